# SPDX-License-Identifier: GPL-2.0
"""Give a console on the board, with the user's IMAGE in a simulated PART."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from machine import BOARD_DIR, QEMU, qemu_command

image = Path(os.environ["IMAGE"]).resolve()
part = os.environ["PART"].strip().lower()

devices = subprocess.check_output([QEMU, "-device", "help"], text=True).split('"')
parts = [name.removeprefix("mxsim-") for name in devices if name.startswith("mxsim-")]
if part not in parts:
    sys.exit(f"error: PART={part} is none of {', '.join(parts)}")

if os.environ.get("BOOT") == "y":
    options, images = f"fmc-model=mxsim-{part}", [image]
else:
    # The image is for another processor, so our own system boots from another flash.
    system = BOARD_DIR / "rehearsal.img"
    shutil.copy(BOARD_DIR / "flash.img", system)
    options, images = f"fmc-model=w25q256,spi-model=mxsim-{part}", [system, image]
    print("At Linux's prompt, your chip is /dev/flash/spi1.")
print("Ctrl-A and then X turns the power off.")

command = qemu_command(options, images, Path(f"{image}.state"), os.environ.get("SETTINGS", ""))
os.execv(command[0], command + ["-serial", "mon:stdio"])
