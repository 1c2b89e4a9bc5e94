# SPDX-License-Identifier: GPL-2.0
"""From the factory to the field, with Linux behind the real Aspeed controller driver."""

from checks import (BOOT_SIZE, KIB, SCRATCH, SPARE, cycle_into_linux, holds, power_cycle, same,
                    wait_for_cut)
from machine import BOARD_DIR

BOARD_FILE = "--board=evb.board --serial=SN-1 --set mac0=02:00:00:00:01:23"
PASSWORD = "--password-file=/tmp/password.hex"
UPDATE_SPARE = f"mxnor update spare --image=/tmp/next.img {PASSWORD}"


def has_password(board):
    return board.part == "mx25l51245g"


def factory_image(name):
    return (BOARD_DIR / "root/factory" / name).read_bytes().ljust(BOOT_SIZE, b"\xff")


def unpack_factory_files(board):
    seal = "password" if has_password(board) else "forever"

    board.run("cp /factory/* . && echo 0123456789abcdef >password.hex")
    board.run(f"sed -i 's/mx25l51245g/{board.part}/; s/\"password\"/\"{seal}\"/' evb.board")


def linux_write_lands(board, byte):
    board.run(f"head -c 8192 /dev/zero | tr '\\0' {byte} >data")
    board.run("flashcp data /dev/flash/scratch")
    same(board.cells(SCRATCH, 8 * KIB), byte.encode() * 8 * KIB)


def boots_from_the_flash(board):
    holds(power_cycle(board), "U-Boot SPL 20")
    board.run("setenv from_u_boot open && saveenv")
    board.boot_linux()
    holds(board.run("grep ' / ' /proc/mounts"), "squashfs")
    holds(board.run("mxnor info boot"), board.part)


def shares_the_environment_before_sealing(board):
    holds(board.run("fw_printenv from_u_boot"), "=open")
    board.run("fw_setenv from_linux open")
    holds(power_cycle(board) + board.run("printenv from_linux"), "from_linux=open")
    board.run("saveenv")
    board.boot_linux()


def locks_with_the_bp_bits(board):
    top = board.image.stat().st_size // KIB - 128

    board.run(f"mxnor lock boot @{top}K+128K")
    same(board.view("locks").lstrip("."), "p" * (1 + 16))
    board.refused("mxnor lock boot")
    board.run(f"mxnor open boot @{top}K+128K")
    same(board.view("locks").strip("."), "")


def writes_and_reads_otp(board):
    before = board.cells(0, KIB)

    board.run("printf revision-B | flash_otp_write -u /dev/flash/boot 256")
    holds(board.run("flash_otp_dump -u /dev/flash/boot"), "0x0100: 72 65 76 69 73 69 6f 6e 2d 42")
    same(board.cells(0, KIB), before)


def is_provisioned_and_sealed(board):
    provision = f"mxnor provision boot {BOARD_FILE} {PASSWORD if has_password(board) else ''}"

    unpack_factory_files(board)
    board.run("echo 1 >/sys/module/spi_nor/parameters/macronix_one_time")
    one_time = board.chip()["one_time_writes"]
    board.refused(provision, "--irreversible")
    same(board.chip()["one_time_writes"], one_time)
    board.run(f"{provision} --irreversible={board.part}")
    same(board.cells(SPARE, BOOT_SIZE), factory_image("boot.img"))
    board.run("fw_setenv from_linux sealed")


def u_boot_cannot_change_itself(board):
    power_cycle(board)
    board.run("sf probe; mw.b 83000000 0 100")
    for command in ("erase 0 10000", "write 83000000 0 100", "update 83000000 d0000 100",
                    "protect unlock 0 0x10000"):
        board.refused(f"sf {command}")
    same(board.cells(0, BOOT_SIZE), factory_image("boot.img"))
    holds(board.run("sf otpread 83000000 80 6 && md.b 83000000 6"), "02 00 00 00 01 23")


def shares_the_environment_after_sealing(board):
    holds(board.run("printenv from_linux"), "from_linux=sealed")
    board.run("setenv from_u_boot sealed && saveenv")
    board.boot_linux()
    holds(board.run("fw_printenv from_u_boot"), "=sealed")
    board.run("fw_setenv from_linux again")


def root_cannot_change_the_boot_loader(board):
    unpack_factory_files(board)
    board.run(f"mxnor verify boot {BOARD_FILE}")
    board.refused("flash_unlock /dev/flash/boot", "Read-only")
    board.refused("mxnor unprotect-all boot")
    board.refused("flashcp new.img /dev/flash/boot")
    if not has_password(board):
        board.refused("mxnor update boot --image=new.img", "for good")
    board.refused("printf x | flash_otp_write -u /dev/flash/boot 300")
    same(board.cells(0, BOOT_SIZE), factory_image("boot.img"))


def locks_single_units(board):
    linux_write_lands(board, "a")
    board.run("flash_lock /dev/flash/scratch 0 16")
    board.refused("flashcp new.img /dev/flash/scratch")
    board.run("flash_unlock /dev/flash/scratch 0 16")
    linux_write_lands(board, "b")


def boots_an_updated_boot_loader(board):
    board.run("echo fedcba9876543210 >wrong.hex")
    board.refused("mxnor update boot --image=new.img --password-file=wrong.hex", "password")
    board.run(f"mxnor update boot --image=new.img {PASSWORD}")
    same(board.cells(0, BOOT_SIZE), factory_image("new.img"))
    holds(power_cycle(board), "U-Boot SPL updated")
    holds(board.run("printenv from_linux"), "from_linux=again")
    board.boot_linux()


def prepare_next_image(board, mark):
    board.run("echo 0123456789abcdef >password.hex")
    board.run(f"(cat /factory/new.img; yes {mark} | head -c 12000) >next.img")
    start = (BOARD_DIR / "root/factory/new.img").read_bytes()
    tail = (f"{mark}\n".encode() * 12000)[:12000]
    return (start + tail).ljust(BOOT_SIZE, b"\xff")


def outlasts_a_cut(name, opcode, count):
    def step(board):
        spbs = board.view("locks").replace("b", "s").replace("d", ".")

        prepare_next_image(board, name)
        board.control(f"after {opcode} {count} cut")
        board.type(UPDATE_SPARE)
        wait_for_cut(board)

        holds(cycle_into_linux(board), "U-Boot SPL updated")
        image = prepare_next_image(board, name)
        board.run(UPDATE_SPARE)
        same(board.cells(SPARE, BOOT_SIZE), image)
        same(board.view("locks").replace("b", "s").replace("d", "."), spbs)
        same(board.chip()["frozen"], "1")

    step.__name__ = f"update_outlasts_a_cut_{name}"
    return step


# The update records its intent on the same chip, and then clears and sets the SPBs.
CUT_IN_THE_RECORD = outlasts_a_cut("in_its_record", "12", 1)
CUT_IN_CLEARING = outlasts_a_cut("while_it_clears_the_spbs", "e4", 1)
CUT_IN_SETTING = outlasts_a_cut("while_it_sets_them_again", "e3", 9)
CUT_IN_AN_ERASE = outlasts_a_cut("in_an_erase", "21", 2)
CUT_IN_A_PROGRAM = outlasts_a_cut("in_a_program", "12", 40)


def bite(board, opcode, command):
    """The watchdog resets the processor just after the chip has been sent that opcode."""
    board.control(f"time_percent 100; after {opcode} 1 watchdog")
    board.type(command)


def bite_in_an_erase(board):
    """A thousandfold time keeps the erase going, however slow the host is."""
    board.control("time_percent 100000; after 21 1 watchdog")
    board.type("flash_erase /dev/flash/scratch 0 1")


def boots_after_a_watchdog_reset_in_a_write(board):
    cycle_into_linux(board, in_place=True)
    bite(board, "12", "dd if=/factory/new.img of=/dev/flash/scratch bs=4K seek=100")
    board.stop_in_u_boot()


def boots_after_u_boots_reset(board):
    board.type("sf probe; reset")
    board.stop_in_u_boot()


def boots_after_a_reset_in_an_erase_with_reset_wired(board):
    cycle_into_linux(board, in_place=True, settings="reset_gpio=1")
    bite_in_an_erase(board)
    board.stop_in_u_boot()
    board.control("time_percent 10")
    same(board.chip()["aborted"], "1")


def boots_after_a_reset_in_an_otp_read_with_reset_wired(board):
    board.boot_linux()
    bite(board, "b1", "flash_otp_dump -u /dev/flash/boot")
    board.stop_in_u_boot()


def needs_a_second_reset_after_one_in_an_erase(board):
    """Without RESET#, no software runs that could wait for the erase."""
    board.boot_linux()
    bite_in_an_erase(board)
    board.wait_until("the boot ROM's read", lambda: "first_violation" in board.chip())
    same(board.chip()["first_violation"], "03: command while busy")

    board.control("finish; time_percent 10; clear")
    board.qmp("system_reset")
    board.stop_in_u_boot()


def needs_a_power_cycle_after_a_reset_in_an_otp_read(board):
    """Without RESET#, the boot ROM finds the OTP area in the array's place."""
    board.boot_linux()
    board.control("clear")
    bite(board, "b1", "flash_otp_dump -u /dev/flash/boot")
    board.wait_until("the boot ROM's reads", lambda: int(board.chip().get("op_03", 0)) > 1000)
    same(board.chip()["boot_rom"], "otp")
    board.unplug()
    power_cycle(board)


def the_stock_driver_can_write(board):
    power_cycle(board)
    board.run("setenv bootargs $bootargs DRIVER=stock")
    board.boot_linux()
    board.refused("ls /sys/module/spi_nor/parameters/macronix_one_time")
    linux_write_lands(board, "s")

    before = board.cells(0, BOOT_SIZE)
    board.attempt("flashcp data /dev/flash/boot")
    same(board.cells(0, BOOT_SIZE), before)


BEFORE_SEALING = [
    boots_from_the_flash, shares_the_environment_before_sealing, locks_with_the_bp_bits,
    writes_and_reads_otp,
]
SEALING = [
    is_provisioned_and_sealed, u_boot_cannot_change_itself, shares_the_environment_after_sealing,
    root_cannot_change_the_boot_loader, locks_single_units,
]
WITHOUT_RESET_PIN = [
    boots_after_a_watchdog_reset_in_a_write, boots_after_u_boots_reset,
    needs_a_second_reset_after_one_in_an_erase, needs_a_power_cycle_after_a_reset_in_an_otp_read,
]

WITH_PASSWORD = BEFORE_SEALING + SEALING + [
    boots_an_updated_boot_loader, CUT_IN_THE_RECORD, CUT_IN_CLEARING, CUT_IN_SETTING,
    CUT_IN_AN_ERASE, CUT_IN_A_PROGRAM, *WITHOUT_RESET_PIN,
    boots_after_a_reset_in_an_erase_with_reset_wired,
    boots_after_a_reset_in_an_otp_read_with_reset_wired, the_stock_driver_can_write,
]
# This part has no password, and loses its RESET# once QE is set.
SEALED_FOR_GOOD = BEFORE_SEALING + SEALING + WITHOUT_RESET_PIN + [the_stock_driver_can_write]
SHORT = [boots_from_the_flash, locks_with_the_bp_bits, writes_and_reads_otp] + SEALING + [
    boots_an_updated_boot_loader, CUT_IN_SETTING, the_stock_driver_can_write,
]
