# SPDX-License-Identifier: GPL-2.0
"""
The life of a board that boots from our chip, as KTAP. The steps of a story build on each
other, so a failure ends it. Any violation fails the step in which the chip saw it.

usage: story.py [NAME], where NAME picks the stories whose name contains it. With SHORT=y,
there are fewer steps.
"""

import os
import sys
import time

import device
import life
import panic
import product
import u_boot
from machine import MIB, Board, Failure

SHORT = os.environ.get("SHORT") == "y"
# A tenth of the datasheet's times is still long enough for every wait to be real.
QUICK = "time_percent=10"
BIG = ("mx25l51245g", 64 * MIB)
SMALL = ("kh25l25645g", 32 * MIB)
# The driver takes this part only if the device tree names it.
UNNAMED = ("mx25r1635f", 2 * MIB)
OTHERS = [("mx25l25835e", 16 * MIB), ("mx25l25635f", 32 * MIB), ("mx66l1g45g", 128 * MIB)]

STORIES = [
    ("device", BIG, device.STEPS),
    ("u-boot", BIG, u_boot.STEPS),
    ("u-boot", SMALL, u_boot.STEPS),
    *[("u-boot", chip, [u_boot.writes_with_and_without_wpsel]) for chip in OTHERS],
    ("panic", BIG, panic.STEPS),
    ("u-boot", UNNAMED, [u_boot.reads_changes_back_on_a_part_that_it_does_not_know]),
    ("life", BIG, life.WITH_PASSWORD),
    ("life", SMALL, life.SEALED_FOR_GOOD),
    ("product", BIG, product.STEPS),
]
SHORT_STORIES = [
    ("device", BIG, device.STEPS),
    ("u-boot", SMALL, u_boot.STEPS),
    ("panic", BIG, panic.SHORT),
    ("life", BIG, life.SHORT),
]


def attempt(step, board):
    """Returns why the step has failed, or None."""
    try:
        step(board)
        violation = board.powered and board.chip().get("first_violation")
        return f"violation {violation}" if violation else None
    except Failure as failure:
        return str(failure)


def tell(name, chip, steps):
    """Yields each step's name and whether it has passed."""
    board = Board(f"{name}-{chip[0]}", *chip, QUICK)
    try:
        for step in steps:
            start = time.monotonic()
            cause = attempt(step, board)
            for line in (cause or f"{time.monotonic() - start:.0f} s").splitlines():
                print("#", line)
            yield f"board.{name}.{step.__name__}/{board.part}", not cause
            if cause:
                print(f"# the rest of this story was not run; its console is in {board.folder}")
                return
    finally:
        board.unplug()


def main():
    number = 0

    print("KTAP version 1")
    for name, chip, steps in SHORT_STORIES if SHORT else STORIES:
        if "".join(sys.argv[1:]) not in f"{name}/{chip[0]}":
            continue
        for case, passed in tell(name, chip, steps):
            number += 1
            print("ok" if passed else "not ok", number, case)
    print(f"1..{number}")


main()
