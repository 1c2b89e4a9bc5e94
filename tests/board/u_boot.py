# SPDX-License-Identifier: GPL-2.0
"""The driver in u-boot/, at U-Boot's prompt. Every write is judged by the chip's cells."""

from checks import ENV, KIB, SCRATCH, holds, power_cycle, same

BLOCK = 64 * KIB
MEMORY = "83000000"


def size(board):
    return board.image.stat().st_size


def locked(board):
    return board.view("locks").replace(".", " ").strip()


def writes_land(board, offset):
    board.run(f"mw.b {MEMORY} a5 300; sf erase {offset:x} {BLOCK:x}")
    board.run(f"sf write {MEMORY} {offset + 3:x} 300")
    same(board.cells(offset, 0x304), b"\xff" * 3 + b"\xa5" * 0x300 + b"\xff")
    board.run(f"mw.b {MEMORY} 5a 10; sf update {MEMORY} {offset:x} 10")
    same(board.cells(offset, 0x11), b"\x5a" * 0x10 + b"\xa5")


def writes_fail(board, offset):
    before = board.cells(offset, BLOCK)

    board.run(f"mw.b {MEMORY} 0 10")
    board.refused(f"sf erase {offset:x} {BLOCK:x}")
    board.refused(f"sf write {MEMORY} {offset:x} 10")
    board.refused(f"sf update {MEMORY} {offset:x} 10")
    same(board.cells(offset, BLOCK), before)


def saveenv_lands(board, value):
    board.run(f"setenv mark {value}; saveenv")
    holds(board.cells(ENV, BLOCK).decode("latin-1"), f"mark={value}\0")


def saveenv_fails(board):
    before = board.cells(ENV, BLOCK)

    board.refused("setenv mark lost; saveenv")
    same(board.cells(ENV, BLOCK), before)


def writes_with_four_wires_in_the_device_tree(board):
    power_cycle(board)
    board.run("sf probe")
    writes_land(board, SCRATCH)
    saveenv_lands(board, "first")


def leaves_the_chip_to_a_boot_rom(board):
    same(board.chip()["boot_rom"], "ok")
    # As an earlier stage might leave it.
    board.control("send b7; send b1")
    board.run("sf probe")
    same(board.chip()["boot_rom"], "ok")
    writes_land(board, SCRATCH)


def reports_a_failed_program_or_erase(board):
    board.control("fail_erase 1")
    board.refused(f"sf erase {SCRATCH:x} {BLOCK:x}", "erase failed at 0x1f00000")
    # The other kind's flag is stale, and must not count.
    board.run(f"sf write {MEMORY} {SCRATCH + BLOCK:x} 10")
    board.control("fail_program 2")
    board.refused(f"sf write {MEMORY} {SCRATCH + 2 * BLOCK:x} 300", "program failed at 0x1f20100")
    writes_land(board, SCRATCH)

    # A command that the chip misses sets no flag.
    board.control("ignore_opcode 0x12")
    board.refused(f"sf write {MEMORY} {SCRATCH + 4 * KIB:x} 10")
    board.control("ignore_opcode 0")


def protects_exact_ranges_with_the_bp_bits(board):
    top = size(board)

    board.run(f"sf protect lock {top - 4 * BLOCK:#x} {4 * BLOCK:#x}")
    same(locked(board), "p" * (3 + 16))
    writes_fail(board, top - 4 * BLOCK)
    writes_land(board, top - 5 * BLOCK)

    board.refused(f"sf protect lock {top - 5 * BLOCK:#x} {BLOCK:#x}")
    board.refused(f"sf protect lock 0 {BLOCK:#x}")
    board.refused(f"sf protect unlock {top - BLOCK:#x} {BLOCK:#x}")
    board.refused(f"sf protect unlock {top - 4 * BLOCK:#x} {BLOCK:#x}")
    same(locked(board), "p" * (3 + 16))
    board.run(f"sf protect unlock {top - 4 * BLOCK:#x} {2 * BLOCK:#x}")
    same(locked(board), "p" * (1 + 16))

    board.run(f"sf protect lock 0 {top:#x}")
    saveenv_fails(board)
    board.run(f"sf protect unlock 0 {top:#x}")
    same(locked(board), "")
    same(board.chip()["one_time_writes"], "0")


def counts_from_the_bottom_with_tb(board):
    config = int(board.chip()["config"], 16) | 0x08

    board.control(f"send 06; send 01 data=40{config:02x}; finish")
    board.run(f"sf protect lock 0 {2 * BLOCK:#x}")
    same(board.view("locks")[:18], "p" * 17 + ".")
    board.run(f"sf protect unlock 0 {2 * BLOCK:#x}")


def leaves_wp_armed(board):
    board.control("send 06; send 01 data=84; finish")
    power_cycle(board, settings="wp_low=1")
    board.run("sf probe")
    board.refused(f"sf protect unlock 0 {BLOCK:#x}", "WP#")
    same(board.chip()["status"], "0x84")
    writes_land(board, SCRATCH)
    board.control("wp_low 0")
    board.run(f"sf protect unlock 0 {BLOCK:#x}")
    board.control("send 06; send 01 data=00; finish")


def writes_after_wpsel_but_for_spbs(board):
    board.control("send 06; send 68; finish")
    board.control(f"send 06; send e3 addr={SCRATCH + BLOCK:x}; finish")
    power_cycle(board)
    saveenv_lands(board, "second")
    board.run("sf probe")
    writes_land(board, SCRATCH)
    writes_fail(board, SCRATCH + BLOCK)
    board.refused(f"sf protect unlock {SCRATCH:#x} {2 * BLOCK:#x}", "SPB")


def protects_exact_ranges_after_wpsel(board):
    board.refused(f"sf protect lock {ENV:#x} 0x1000")
    board.run("sf protect lock 0xf000 0x11000")
    same(board.view("locks")[14:18], ".dd.")
    board.run("sf protect unlock 0xf000 0x11000")
    same(locked(board), "s")

    board.run(f"sf protect lock {ENV:#x} {BLOCK:#x}")
    board.run("sf probe")
    saveenv_fails(board)
    board.run(f"sf protect unlock {ENV:#x} {BLOCK:#x}")
    saveenv_lands(board, "third")


def reads_the_otp_area(board):
    same(board.chip()["one_time_writes"], "0")
    board.control("send b1; send 06; send 02 data=020000000123 addr=81; finish; send c1")
    holds(board.run(f"sf otpread {MEMORY} 80 8 && md.b {MEMORY} 8"), "ff 02 00 00 00 01 23 ff")
    board.refused(f"sf otpread {MEMORY} 400 2", "the OTP area has")
    same(board.chip()["boot_rom"], "ok")


def write_otp(board, offset, data):
    board.control(f"send b1; send 06; send 02 data={data.hex()} addr={offset:x}; finish; send c1")


def takes_serial_and_address_from_otp_unless_set(board):
    # As a power cut leaves them: mxnor clears one bit of the first byte last.
    write_otp(board, 0x10, b"\xd3N 0123")
    write_otp(board, 0x80, b"\x03")
    holds(power_cycle(board), "no serial#")
    board.refused("printenv serial#")
    board.refused("printenv ethaddr")

    write_otp(board, 0x10, b"S")
    write_otp(board, 0x80, b"\x02")
    power_cycle(board)
    holds(board.run("printenv serial#"), "serial#=SN 0123\n")
    holds(board.run("printenv ethaddr"), "ethaddr=02:02:00:00:00:01\n")

    board.run("setenv -f ethaddr 02:00:00:00:00:99 && saveenv")
    power_cycle(board)
    holds(board.run("printenv ethaddr"), "ethaddr=02:00:00:00:00:99\n")


def writes_with_and_without_wpsel(board):
    for _ in range(2):
        power_cycle(board)
        board.run("sf probe")
        writes_land(board, size(board) - BLOCK)
        same(board.chip()["boot_rom"], "ok")
        board.control("send 06; send 68; finish")


def reads_changes_back_on_a_part_that_it_does_not_know(board):
    top = size(board) - BLOCK

    power_cycle(board)
    board.run("sf probe")
    board.refused(f"sf otpread {MEMORY} 0 1", "no OTP area is known")
    writes_land(board, top)
    board.control("send 06; send 01 data=44; finish")
    writes_fail(board, top)


STEPS = [
    writes_with_four_wires_in_the_device_tree, leaves_the_chip_to_a_boot_rom,
    reports_a_failed_program_or_erase, protects_exact_ranges_with_the_bp_bits,
    counts_from_the_bottom_with_tb, leaves_wp_armed, writes_after_wpsel_but_for_spbs,
    protects_exact_ranges_after_wpsel, reads_the_otp_area,
    takes_serial_and_address_from_otp_unless_set,
]
