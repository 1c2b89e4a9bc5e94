# SPDX-License-Identifier: GPL-2.0
"""The chip in QEMU itself: its files, its controls, and the bytes on its bus."""

import subprocess

from checks import SCRATCH, holds, power_cycle, same, wait_for_cut
from machine import QEMU, Failure

# The flash controller's register for chip select 0, and the window through which it sends.
CONTROL = "1e620010"
WINDOW = "20000000"


def on_the_bus(board, sent, count):
    """One chip select cycle, made by hand from U-Boot's prompt. Returns the answer in hex."""
    board.run(f"mw.l {CONTROL} 7; mw.l {CONTROL} 3")
    for byte in bytes.fromhex(sent):
        board.run(f"mw.b {WINDOW} {byte:x}")
    if count:
        board.run(f"cp.b {WINDOW} 83000000 {count:x}")
    board.run(f"mw.l {CONTROL} 7")
    return "".join(board.run(f"md.b 83000000 {count:x}").split()[1:count + 1]) if count else ""


def refused_at_start(board, cause, **options):
    try:
        board.power_on(**options)
    except Failure as failure:
        holds(str(failure), cause)
    else:
        raise Failure(f"QEMU has started, in spite of: {cause}")
    finally:
        board.unplug()


def offers_the_parts(board):
    devices = subprocess.run([QEMU, "-device", "help"], capture_output=True, text=True).stdout
    for part in "mx25l512e", "kh25l25645g", "mx66l1g45g", "mx25u25635f":
        holds(devices, f'"mxsim-{part}"')


def keeps_what_lasts_and_no_more(board):
    power_cycle(board)
    for command in "01 data=4c", "68", "e3 addr=20000", "28 data=0102030405060708":
        board.control(f"send 06; send {command}; finish")
    board.control("send b1; send 06; send 02 data=5a addr=21; finish; send b7")

    board.unplug()
    board.power_on()
    board.stop_in_u_boot()
    chip = board.chip()
    same([chip[key] for key in ("status", "security", "password", "boot_rom")],
         ["0x4c", "0x80", "0102030405060708", "ok"])
    same(board.view("locks").index("s"), 17)
    board.control("send b1; send 03 read=3 addr=20")
    same(board.chip()["reply"], "ff5aff")
    board.control("send c1")


def a_job_ends_with_no_later_command(board):
    board.control(f"send 06; send 12 data=1234 addr={SCRATCH:x}")
    board.wait_until("the program", lambda: board.cells(SCRATCH, 3) == b"\x12\x34\xff")


def a_cut_tears_the_page(board):
    page = SCRATCH + 256

    board.run("sf probe; mw.b 83000000 0 200")
    board.control("seed 1; after 12 1 cut")
    board.type(f"sf write 83000000 {page:x} 200")
    wait_for_cut(board)
    board.power_off()
    if board.cells(page, 256) in (bytes(256), b"\xff" * 256):
        raise Failure("the page is not torn")
    same(board.cells(page + 256, 256), b"\xff" * 256)


def streams_the_array_after_a_reset_with_fast_boot(board):
    power_cycle(board)
    # Without QE the stream has one wire. It starts after seven clocks, at 0.
    board.control("send 06; send 01 data=00; finish")
    board.control("send 06; send 17 data=00000000; finish; reset; finish")
    start = int.from_bytes(b"\xff" + board.cells(0, 8), "big") >> 7
    same(on_the_bus(board, "", 8), (start & (1 << 64) - 1).to_bytes(8, "big").hex())
    same(on_the_bus(board, "9f", 3), "c2201a")
    board.control("send 06; send 18; finish; send 06; send 01 data=40; finish")


def reads_on_without_an_opcode(board):
    board.control("send eb read=1 addr=0 mode=a5")
    # Three bytes of address, and one for each of six dummy clocks.
    same(on_the_bus(board, "000104" + "ff" * 6, 4), board.cells(0x104, 4).hex())
    same(board.chip()["boot_rom"], "ok")


def counts_a_violation(board):
    on_the_bus(board, "34", 0)
    same(board.chip()["first_violation"], "34: unlisted opcode")
    holds((board.folder / "qemu.log").read_text(), "violation: 34: unlisted opcode")
    board.unplug()


def refuses_wrong_files_and_settings(board):
    good = board.state_file.read_text()

    for text, cause in [
        (good.replace("security=80", "security=00"), "its checksum is missing or wrong"),
        (good[:len(good) // 2], "it is damaged: otp must be 1024 hex digits"),
        (good.replace(board.part, "kh25l25645g"), "it belongs to kh25l25645g"),
        (good.replace("version=1", "version=2"), "it has version 2"),
        ("", "it is not a state file"),
        (good + "#" * 70000, "more than 64 KiB"),
    ]:
        board.state_file.write_text(text)
        refused_at_start(board, cause)

    board.state_file.write_bytes(b"\xef\xbb\xbf" + good.replace("\n", " \r\n").encode())
    refused_at_start(board, "there is no setting 'wp_lo'", settings="wp_lo=1")
    board.power_on()
    same(board.chip()["security"], "0x80")
    board.unplug()

    board.image.write_bytes(bytes(4096))
    refused_at_start(board, "the flash image has 4096 bytes")


STEPS = [
    offers_the_parts, keeps_what_lasts_and_no_more, a_job_ends_with_no_later_command,
    a_cut_tears_the_page, streams_the_array_after_a_reset_with_fast_boot,
    reads_on_without_an_opcode, counts_a_violation, refuses_wrong_files_and_settings,
]
