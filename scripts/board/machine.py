# SPDX-License-Identifier: GPL-2.0
"""QEMU's ast2600-evb with our chip: its console, and the chip's hardware side."""

import json
import os
import re
import select
import shutil
import socket
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

QEMU = os.environ["BOARD_QEMU"]
BOARD_DIR = Path(os.environ["BOARD_DIR"])
MIB = 1 << 20
# How long the board may take over anything, on a slow and busy host.
PATIENCE = 400
U_BOOT_PROMPT = "=> "
LINUX_PROMPT = "linux# "

# U-Boot leaves the second core spinning, which would cost the host a core of its own.
# These give it "wfi" in a loop instead, in memory that nothing else uses.
PARKING = 0xa0000100
PARK_SECOND_CORE = [
    "-device", f"loader,addr={PARKING:#x},data=0xeafffffde320f003,data-len=8",
    "-device", f"loader,addr={PARKING:#x},cpu-num=1",
]


class Failure(Exception):
    """The board did not do what was expected of it."""


def quoted(path: Path) -> str:
    """QEMU's options take a doubled comma for a plain one."""
    return str(path).replace(",", ",,")


def qemu_command(machine_options: str, images: list[Path], state: Path,
                 settings: str) -> list[str]:
    """The images go to the boot flash and then to the second controller's."""
    command = [QEMU, "-M", f"ast2600-evb,{machine_options}", "-nic", "none", "-display", "none",
               "-global", f"mxsim.state={state}", "-global", f"mxsim.settings={settings}"]
    for image in images:
        command += ["-drive", f"file.filename={quoted(image)},if=mtd,format=raw"]
    return command + PARK_SECOND_CORE


class Board:
    """One board with a new chip. Its image, state file and log are in a folder of that name."""

    def __init__(self, name: str, part: str, size: int, settings: str = "", echo: bool = False):
        self.part = part
        self.settings = settings
        self.echo = echo
        self.folder = BOARD_DIR / name
        self.image = self.folder / "flash.img"
        self.state_file = self.folder / "flash.state"
        self.powered = False
        self.prompt = ""
        self.unread = ""

        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
        self.image.write_bytes((BOARD_DIR / "flash.img").read_bytes()[:size].ljust(size, b"\xff"))

    def power_on(self, in_place: bool = False, settings: str = "", on_bench: bool = False) -> None:
        """
        With in_place the processor fetches the SPL from the chip, and not from a copy.
        With on_bench another flash boots the board, and the chip is on the second controller.
        """
        options = f"fmc-model=mxsim-{self.part},execute-in-place={str(in_place).lower()}"
        images = [self.image]
        if on_bench:
            options = f"fmc-model=w25q256,spi-model=mxsim-{self.part}"
            images.insert(0, self.folder / "bench.img")
            shutil.copy(BOARD_DIR / "flash.img", images[0])
        command = qemu_command(options, images, self.state_file, f"{self.settings} {settings}")
        ours, theirs = socket.socketpair()
        ours.settimeout(PATIENCE)
        command += ["-no-shutdown", "-serial", "stdio", "-mon", "chardev=qmp,mode=control",
                    "-chardev", f"socket,id=qmp,fd={theirs.fileno()}"]
        self.console, serial = socket.socketpair()
        with theirs, serial, open(self.folder / "qemu.log", "w") as log:
            self.qemu = subprocess.Popen(command, stdin=serial.fileno(), stdout=serial.fileno(),
                                         stderr=log, pass_fds=[theirs.fileno()])
        with ours:
            self.monitor = ours.makefile("rw")
        self.powered = True
        self.prompt = ""
        self.unread = ""
        self.qmp("qmp_capabilities")

    def unplug(self) -> None:
        if self.powered:
            self.qemu.kill()
            self.qemu.wait()
            self.console.close()
            self.powered = False

    def ended(self) -> Failure:
        self.qemu.wait()
        return Failure("QEMU has ended: " + (self.folder / "qemu.log").read_text())

    def power_off(self) -> None:
        """Fails if the chip has been sent anything against its datasheet."""
        if self.powered:
            violation = self.chip().get("first_violation")
            self.unplug()
            if violation:
                raise Failure(f"violation {violation}")

    def qmp(self, command: str, **arguments: str) -> Any:
        try:
            print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor,
                  flush=True)
            for line in self.monitor:
                answer = json.loads(line)
                if "error" in answer:
                    raise Failure(answer["error"]["desc"])
                if "return" in answer:
                    return answer["return"]
        except ConnectionError:
            pass
        raise self.ended()

    def view(self, name: str) -> str:
        return str(self.qmp("qom-get", path="/machine/flash0", property=name))

    def chip(self) -> dict[str, str]:
        return dict(line.split("=", 1) for line in self.view("status").splitlines())

    def control(self, commands: str) -> None:
        self.qmp("qom-set", path="/machine/flash0", property="control", value=commands)

    def cells(self, offset: int, length: int) -> bytes:
        with open(self.image, "rb") as image:
            image.seek(offset)
            return image.read(length)

    def listen(self, seconds: float) -> None:
        if not select.select([self.console], [], [], seconds)[0]:
            return
        text = self.console.recv(65536).decode(errors="replace")
        if not text:
            raise self.ended()
        text = text.replace("\r", "")
        self.unread += text
        with open(self.folder / "console.log", "a") as log:
            log.write(text)

    def expect(self, pattern: str) -> tuple[str, re.Match[str]]:
        """Returns the console's output up to the pattern, and the match."""
        deadline = time.monotonic() + PATIENCE
        while not (match := re.search(pattern, self.unread)):
            if time.monotonic() > deadline or re.search("Kernel panic|### ERROR", self.unread):
                raise Failure(f"no '{pattern}' after:\n{self.unread[-2000:]}")
            self.listen(1)
        before, self.unread = self.unread[:match.start()], self.unread[match.end():]
        return before, match

    def wait_until(self, what: str, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if time.monotonic() > deadline:
                raise Failure(f"waited in vain for {what}:\n{self.unread[-2000:]}")
            self.listen(0.1)

    def type(self, line: str) -> None:
        self.console.sendall(line.encode() + b"\n")

    def arrive(self, prompt: str) -> str:
        text = self.expect(re.escape(prompt))[0]
        self.prompt = prompt
        if self.echo:
            print(text.rstrip())
        return text

    def stop_in_u_boot(self) -> str:
        """Returns what the boot loader has printed."""
        banner = self.expect("(?=Hit any key)")[0]
        if self.echo:
            print(banner.rstrip())
        self.type("")
        return banner + self.arrive(U_BOOT_PROMPT)

    def boot_linux(self) -> None:
        """From U-Boot's prompt."""
        self.type("boot")
        self.arrive(LINUX_PROMPT)

    def attempt(self, command: str) -> tuple[int, str]:
        """At either prompt. Returns the exit status and the output."""
        self.type(f"{command}; echo status=$?")
        text, match = self.expect(r"status=(\d+)\n")
        self.expect(re.escape(self.prompt))
        output = text.partition("status=$?\n")[2]
        if self.echo:
            print(f"{self.prompt}{command}\n{output}", end="")
        return int(match[1]), output

    def run(self, command: str) -> str:
        status, output = self.attempt(command)
        if status:
            raise Failure(f"'{command}' failed with {status}:\n{output}")
        return output

    def refused(self, command: str, cause: str = "") -> None:
        status, output = self.attempt(command)
        # The shell's own statuses mean that the command never ran, or crashed.
        if status == 0 or 126 <= status < 255 or cause not in output:
            raise Failure(f"'{command}' should have failed with '{cause}', "
                          f"but gave {status}:\n{output}")
