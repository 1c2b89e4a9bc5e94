# SPDX-License-Identifier: GPL-2.0
"""One board from the desk to the repair bench: check, image, seal, update, tear and repair."""

import os
import re
import subprocess

from checks import BOOT_SIZE, cycle_into_linux, holds, power_cycle, same, wait_for_cut
from life import factory_image
from machine import BOARD_DIR, Failure

BOARD_FILE = """version = 1; part = "mx25l51245g"; seal = "password";
otp = ( {{ type = "serial"; }} ); lock_otp = true;
partitions = (
{{ name = "boot"; range = "0+896K"; protection = "spb"; {boot} }},
{{ name = "spare"; range = "28M+896K"; copy_of = "boot"; }}{rest}
);
"""
SYSTEM = """,
{{ name = "kernel"; {kernel} }},
{{ name = "root"; {root} }}"""
KEY = "--master-key-file=master.hex"


def on_the_desk(board, command, *options):
    result = subprocess.run(
        [os.environ["HOST_MXNOR"], command, f"--board={board.folder}/desk.board",
         f"--dtb={BOARD_DIR}/board.dtb", *options], capture_output=True, text=True)
    if result.returncode:
        raise Failure(result.stderr)
    return result.stdout


def bring_files(board, boot, rest=""):
    """Type the master key and a board file into the running board."""
    board.run("echo 8c1f0a6be2d94377b05e19c4a8f3d621 >master.hex; rm -f board")
    for line in BOARD_FILE.format(boot=boot, rest=rest).splitlines():
        board.run(f"echo '{line}' >>board")


def is_checked_without_a_chip(board):
    image = {name: f'image = "{BOARD_DIR}/{name}.img";' for name in ("boot", "kernel", "root")}
    text = BOARD_FILE.format(boot=image["boot"], rest=SYSTEM.format(**image))

    (board.folder / "desk.board").write_text(text)
    holds(on_the_desk(board, "check"), "OTP 0x010+1: serial")


def gets_its_image_from_a_programmer(board):
    printed = on_the_desk(board, "image", f"--output={board.image}")
    board.digests = dict(re.findall(r"[(](\w+)[)]: (sha256.*)", printed))
    same(board.cells(0, BOOT_SIZE), factory_image("boot.img"))


def is_sealed_by_digest(board):
    cycle_into_linux(board)
    bring_files(board, board.digests["boot"], SYSTEM.format(**board.digests))
    board.run("echo 1 >/sys/module/spi_nor/parameters/macronix_one_time")
    output = board.run(f"mxnor provision --board=board --serial=SN-7 {KEY} "
                       "--irreversible=mx25l51245g --ledger=ledger")
    same("write and verify" in output, False)
    holds(board.run("cat ledger"), '"board_serial":"SN-7"')


def boots_and_is_updated(board):
    holds(cycle_into_linux(board), "U-Boot SPL 20")
    bring_files(board, board.digests["boot"])
    board.run("mxnor verify --board=board --serial=SN-7")
    board.refused("mxnor write root --image=/factory/new.img", "is in use")

    bring_files(board, 'image = "/factory/new.img";')
    board.run(f"mxnor update --board=board {KEY}")
    holds(cycle_into_linux(board), "U-Boot SPL updated")


def is_torn_by_a_power_cut(board):
    bring_files(board, 'image = "/factory/boot.img";')
    board.control("after 21 1 cut")
    board.type(f"mxnor update --board=board boot {KEY}")
    wait_for_cut(board)
    board.unplug()
    same(board.cells(0, BOOT_SIZE) in map(factory_image, ("boot.img", "new.img")), False)


def is_repaired_on_the_bench(board):
    cycle_into_linux(board, on_bench=True)
    bring_files(board, 'image = "/factory/new.img";')
    board.refused("mxnor verify spi1 --board=board")
    board.run(f"mxnor update spi1 --board=board {KEY}")
    board.run("mxnor verify spi1 --board=board --serial=SN-7")


def boots_again_and_settles_its_journal(board):
    holds(power_cycle(board), "U-Boot SPL updated")
    board.boot_linux()
    bring_files(board, 'image = "/factory/new.img";')
    board.refused("mxnor verify --board=board", "cut short")
    board.run(f"mxnor update --board=board {KEY}")
    board.run("mxnor verify --board=board")


STEPS = [
    is_checked_without_a_chip, gets_its_image_from_a_programmer, is_sealed_by_digest,
    boots_and_is_updated, is_torn_by_a_power_cut, is_repaired_on_the_bench,
    boots_again_and_settles_its_journal,
]
