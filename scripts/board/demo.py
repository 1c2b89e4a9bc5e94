# SPDX-License-Identifier: GPL-2.0
"""Boot the board from its flash, seal it, and show what that holds against."""

import sys

from machine import MIB, Board, Failure


def title(text: str) -> None:
    print(f"\n== {text}")


def show(board: Board) -> None:
    title("SPL, U-Boot, Linux and the root file system, all from one MX25L51245G")
    board.power_on()
    board.stop_in_u_boot()
    board.boot_linux()
    board.run("grep ' / ' /proc/mounts")
    board.run("mxnor info boot")

    title("Provision and seal it")
    board.run("cat /factory/evb.board")
    board.run("echo 0123456789abcdef >password.hex")
    board.run("echo 1 >/sys/module/spi_nor/parameters/macronix_one_time")
    board.run("mxnor provision boot --board=/factory/evb.board --serial=SN-000123 "
              "--set mac0=02:00:00:00:01:23 --password-file=password.hex "
              "--irreversible=mx25l51245g")
    board.power_off()

    title("After a power cycle, U-Boot can save its environment, but not touch itself")
    board.power_on()
    board.stop_in_u_boot()
    board.run("sf probe")
    board.refused("sf erase 0 10000")
    board.run("sf otpread 83000000 80 6 && md.b 83000000 6")
    board.run("setenv greeting hello && saveenv")

    title("Nor can root, without the password")
    board.boot_linux()
    board.run("fw_printenv greeting")
    board.refused("flashcp /factory/new.img /dev/flash/boot", "Read-only")
    board.run("echo 0123456789abcdef >password.hex")
    board.run("mxnor update boot --image=/factory/new.img --password-file=password.hex")
    board.power_off()

    title("The new boot loader")
    board.power_on()
    if "SPL updated" not in board.stop_in_u_boot():
        raise Failure("the old boot loader has started")
    board.power_off()
    print("\nThe chip saw no violation.\ndemo complete")


def main() -> None:
    board = Board("demo", "mx25l51245g", 64 * MIB, echo=True)
    try:
        show(board)
    except Failure as failure:
        sys.exit(f"error: {failure}")
    finally:
        board.unplug()


main()
