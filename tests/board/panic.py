# SPDX-License-Identifier: GPL-2.0
"""The kernel's last log, kept in the partition "spare" across a panic or a reboot."""

import io
import os
import random
import re
import tarfile
from pathlib import Path

from checks import BOOT_SIZE, KIB, SCRATCH, SPARE, cycle_into_linux, holds, same
from machine import Failure

MODULES = ["mtdoops", "panic_at", "pstore", "pstore_zone", "pstore_blk", "mtdpstore"]
# The interrupted work uses the first block of "scratch", and the modules lie in its second half.
WORK = 64 * KIB
MODULES_AT = 512 * KIB
DATA = b"w" * 8 * KIB
RECORD = 4 * KIB
seeded = random.Random(os.environ.get("SEED") or "1")


def put(board, offset, data):
    with open(board.image, "r+b") as image:
        image.seek(offset)
        image.write(data)


def boots_with_the_modules(board):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        for name in MODULES:
            tar.add(Path(os.environ["TEST_MODULES"], f"{name}.ko"), f"{name}.ko")
    put(board, SCRATCH + MODULES_AT, archive.getvalue())
    cycle_into_linux(board, in_place=True)


def prepare(board):
    """Leaves nothing that writes to the flash in the background."""
    board.run(f"dd if=/dev/flash/scratch bs={MODULES_AT} skip=1 | tar x")
    board.run("umount /var/lib/mxnor && flash_erase -q /dev/flash/spare 0 0")
    board.run(f"head -c {len(DATA)} /dev/zero | tr '\\0' w >data")


def contents(board):
    """All that must not change: the cells but for the log and the work, and the chip's state."""
    cells = bytearray(board.image.read_bytes())
    cells[SCRATCH:SCRATCH + WORK] = bytes(WORK)
    cells[SPARE:SPARE + BOOT_SIZE] = bytes(BOOT_SIZE)
    return cells, board.state_file.read_text()


def go_down(board, command, last_words):
    """The reset reaches only the processor, whose boot ROM then reads the chip as it was left."""
    before = contents(board)
    board.type(command)
    board.wait_until(last_words, lambda: last_words in board.unread)
    console, board.unread = board.unread, ""
    same(board.chip()["boot_rom"], "ok")
    board.qmp("system_reset")
    board.stop_in_u_boot()
    if contents(board) != before:
        raise Failure("something has changed outside the log and the interrupted work")
    same(board.chip()["aborted"], "0")
    board.boot_linux()
    return console


def panic(board, command, moment=""):
    """Runs the command, which ends in a panic, and has the rebooted board read the record."""
    board.run("insmod mtdoops.ko mtddev=spare dump_oops=0")
    board.run("echo 1 >/proc/sys/kernel/panic_on_oops; echo 0 >/proc/sys/kernel/panic")
    if moment:
        print("#", moment)
        board.run(f"insmod panic_at.ko {moment}")
    console = go_down(board, command, "---[ end Kernel panic")
    cause = re.search("not syncing: .*", console)[0]
    board.run(f"head -c {RECORD} /dev/flash/spare | strings | grep -q '{cause}'")


def keeps_a_panic_while_idle(board):
    """The next record's place is taken, so mtdoops also erases from within the panic."""
    prepare(board)
    board.run(f"dd if=data of=/dev/flash/spare bs={RECORD} seek=1 count=1")
    panic(board, "echo c >/proc/sysrq-trigger")
    same(board.cells(SPARE + RECORD, RECORD), b"\xff" * RECORD)


def interrupt_a_write(board, moment):
    """Returns how much of the data has landed."""
    prepare(board)
    board.run("flash_erase -q /dev/flash/scratch 0 2")
    panic(board, "dd if=data of=/dev/flash/scratch bs=8K", f"opcode=0x12 {moment}")
    written = board.cells(SCRATCH, len(DATA)).rstrip(b"\xff")
    same(written, DATA[:len(written)])
    return len(written)


def keeps_a_panic_in_mid_transfer(board):
    """The chip programs those bytes of the page that it has been sent, which go in sixteens."""
    sent = seeded.randrange(16, 256, 16)
    same(interrupt_a_write(board, f"bytes={sent}"), sent)


def keeps_a_panic_in_a_write(board):
    if not 0 < interrupt_a_write(board, f"later={seeded.randrange(1, 60)}") < len(DATA):
        raise Failure("the panic has missed the write")


def keeps_a_panic_in_an_erase(board):
    prepare(board)
    board.run("dd if=data of=/dev/flash/scratch")
    board.control("time_percent 300")
    panic(board, "flash_erase /dev/flash/scratch 0 1",
          f"opcode=0x21 later={seeded.randrange(1, 4)}")
    board.control("time_percent 10")
    same(board.cells(SCRATCH, 4 * KIB), b"\xff" * 4 * KIB)


def keeps_a_panic_in_otp_mode(board):
    """Two transfers enter the mode, and the driver then takes at least four to read."""
    prepare(board)
    panic(board, "flash_otp_dump -u /dev/flash/boot", f"opcode=0xb1 later={seeded.randrange(2, 6)}")


def load_pstore(board):
    board.run("insmod pstore.ko && insmod pstore_zone.ko")
    board.run("insmod pstore_blk.ko blkdev=spare max_reason=4 && insmod mtdpstore.ko")
    board.run("mkdir pstore && mount -t pstore pstore pstore")


def field_43_mtdpstore_keeps_a_reboot(board):
    """pstore writes after the drivers have been shut down, with interrupts off."""
    prepare(board)
    load_pstore(board)
    # The board's kernel has no driver for the reset, and says so once pstore has had its turn.
    board.run("echo 5 >/proc/sys/kernel/printk")
    console = go_down(board, "reboot -f", "Reboot failed")
    if "BUG:" in console:
        raise Failure(console)
    board.run(f"dd if=/dev/flash/scratch bs={MODULES_AT} skip=1 | tar x")
    load_pstore(board)
    holds(board.run("cat pstore/dmesg-*"), "Restarting system")


STEPS = [
    boots_with_the_modules, keeps_a_panic_while_idle, keeps_a_panic_in_mid_transfer,
    keeps_a_panic_in_a_write, keeps_a_panic_in_an_erase, keeps_a_panic_in_otp_mode,
    field_43_mtdpstore_keeps_a_reboot,
]
SHORT = [boots_with_the_modules, keeps_a_panic_in_mid_transfer, field_43_mtdpstore_keeps_a_reboot]
