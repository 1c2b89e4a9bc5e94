# SPDX-License-Identifier: GPL-2.0
"""The driver's files, from which one feature after another is taken out."""

import os
import re

import source
from absent import Absent
from function import slice_function
from source import Item
from text import code_of

DRIVER = "drivers/mtd/spi-nor/macronix"
UAPI_HEADER = "include/uapi/mtd/mxnor.h"
TRACE_HEADER = "include/trace/events/mxnor.h"
# The table of parts comes whole, before the code that uses it.
TABLES = {"mx_parts", "mx_n_parts", "mx_commands"}
HOOK = re.compile(r"macronix_nor_\w+|MACRONIX_NOR_PM_OPS")


class Tree:
    def __init__(self, files: dict[str, str]):
        self.files = files

    def _sources(self) -> dict[str, list[Item]]:
        return {path: source.parse(text) for path, text in self.files.items()
                if path.endswith((".c", ".h")) and path != TRACE_HEADER}

    def remove_file(self, path: str) -> set[str]:
        """Returns the names that it offered to other files."""
        text = self.files.pop(path)
        objects = f"{DRIVER}/objects.mk"
        name = os.path.relpath(path, DRIVER).removesuffix(".c")
        self.files[objects] = re.sub(rf".* {name}\.o\n", "", self.files[objects])

        if path.endswith(".h"):
            self._include_instead(path, re.findall(r'#include "(.*)"', text))
            return set()
        return {name for item in source.parse(text) for name in item.names()
                if not item.text.startswith(("static", "#")) and not item.type_tag()}

    def _include_instead(self, header: str, includes: list[str]) -> None:
        """Those who included a header get what it included."""
        wanted = [os.path.normpath(f"{os.path.dirname(header)}/{name}") for name in includes]
        for path, text in self.files.items():
            here = os.path.dirname(path)
            lines = "".join(f'#include "{os.path.relpath(other, here)}"\n' for other in wanted)
            text = text.replace(f'#include "{os.path.relpath(header, here)}"\n', lines)
            text = text.replace(f"#include <{header.removeprefix('include/')}>\n", "")
            self.files[path] = re.sub(r"\n{3,}", "\n\n", text)

    def remove(self, absent: Absent) -> None:
        """Take out the absent names, and then all that was there only for their sake."""
        before = None
        while before != self.files:
            before = dict(self.files)
            self._remove_uses(absent)
            self._remove_unreachable()
            self._remove_unused_members(absent)
            self._remove_empty_files()

    def _remove_uses(self, absent: Absent) -> None:
        for path, items in self._sources().items():
            gone = [item for item in items if _defines_absent(item, absent)]
            items = source.without(items, gone)
            for item in items:
                if item.is_function() and absent.mentioned_in(item.text.split("\n{\n")[1]):
                    item.text, value = slice_function(item.text, absent)
                    if value is not None:
                        (absent.true if value else absent.names).update(item.names())
            self.files[path] = source.show(items)

    def _remove_unreachable(self) -> None:
        sources = self._sources()
        live = set(TABLES)
        # With the ioctls, user space may use anything in their header.
        if f"{DRIVER}/front/ioctls.c" in sources:
            live.update(*(item.names() for item in sources[UAPI_HEADER]))
        dead = {path: [item for item in items if item.text] for path, items in sources.items()}
        count = 0
        while count != len(live):
            count = len(live)
            for items in dead.values():
                for item in list(items):
                    names = item.names()
                    if not names or names & live or any(map(HOOK.fullmatch, names)):
                        live.update(item.uses())
                        items.remove(item)

        for path, items in sources.items():
            self.files[path] = source.show(source.without(items, dead[path]))

    def _remove_unused_members(self, absent: Absent) -> None:
        sources = self._sources()
        code = code_of("\n".join(item.text for items in sources.values() for item in items
                                 if not item.text.startswith("enum")))
        used = set(re.findall(r"(?:\.|->)(\w+)", code) + re.findall(r"\bMX_\w+", code))

        for path, items in sources.items():
            # These are laid out by position, or by a datasheet.
            fixed = "/parts/" in path or path == UAPI_HEADER
            for item in items:
                if tag := item.type_tag():
                    _remove_members(item, tag, absent, None if fixed else used)
            self.files[path] = source.show(items)

    def _remove_empty_files(self) -> None:
        for path, items in self._sources().items():
            if not any(item.names() or "CREATE_TRACE_POINTS" in item.text for item in items):
                self.remove_file(path)


def _defines_absent(item: Item, absent: Absent) -> bool:
    if item.text.startswith("#include <"):
        return item.text.split()[1] in absent.names
    tag = item.type_tag()
    names = {tag} if tag else item.names()
    return bool(names & (absent.names | absent.true | absent.wrappers))


def _remove_members(item: Item, tag: str, absent: Absent, used: set[str] | None) -> None:
    is_enum = item.text.startswith("enum")
    lines = item.text.split("\n")

    # The first constant of an enum is what zeroed memory holds, so it stays.
    for line in lines[1 + is_enum:-1]:
        match = re.search(r"^\t(MX_\w+)" if is_enum else r"(\w+)(\[\w+\])?;", code_of(line))
        if not match:
            continue
        name = match[1]
        if absent.lacks_member(tag, name) or absent.mentioned_in(line) or \
                (used is not None and name not in used):
            lines.remove(line)
            item.comment = re.sub(rf" \* @{name}:.*\n( \*\t.*\n)*", "", item.comment)
    item.text = "\n".join(lines).replace("\n\n}", "\n}")
