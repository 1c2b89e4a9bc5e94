# SPDX-License-Identifier: GPL-2.0
"""What the stories share."""

from machine import Failure

KIB = 1 << 10
# From dts/board-ast2600.dts
BOOT_SIZE = 0xe0000
ENV = 0xe0000
SPARE = 0x1c00000
SCRATCH = 0x1f00000


def same(got, wanted):
    if got != wanted:
        raise Failure(f"wanted {wanted!r:.300}, got {got!r:.300}")


def holds(text, piece):
    if piece not in text:
        raise Failure(f"no '{piece}' in:\n{text[-1500:]}")


def power_cycle(board, **options):
    """Returns what the boot loader has printed on the way to its prompt."""
    board.power_off()
    board.power_on(**options)
    return board.stop_in_u_boot()


def cycle_into_linux(board, **options):
    banner = power_cycle(board, **options)
    board.boot_linux()
    return banner


def wait_for_cut(board):
    board.wait_until("the power cut", lambda: board.prompt in board.unread
                     or not board.qmp("query-status")["running"])
    same(board.chip()["cut"], "1")
