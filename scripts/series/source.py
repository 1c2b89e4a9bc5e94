# SPDX-License-Identifier: GPL-2.0
"""A C file as a list of its top-level items."""

import re
from dataclasses import dataclass

from text import code_of, open_brackets

_NAME_PATTERNS = (
    r"#define (?!_|TRACE_|CREATE_)(\w+)",
    r"(?:struct|enum|union) (\w+)(?: \{|;)",
    r"static const struct \w+ \{[^}]*\} (\w+)",
    # A function. What stands before its name tells it from the call of a macro.
    r"(?:__printf\(\d, \d\) |\w+[ \n*]+)+?(?!__printf)(\w+)\(",
)


@dataclass
class Item:
    """A function, type, variable or preprocessor line, with the comment above it."""

    text: str
    comment: str
    after_gap: bool

    def is_function(self) -> bool:
        return "\n{\n" in self.text

    def type_tag(self) -> str | None:
        match = re.match(r"(?:struct|enum) (\w+) \{", self.text)
        return match[1] if match else None

    def uses(self) -> list[str]:
        code = re.sub(r"DEVICE_ATTR_RO\((\w+)", r"\1_show", code_of(self.text))
        return re.findall(r"\w+", code)

    def names(self) -> set[str]:
        """What it defines or declares. The call of a macro has no name."""
        code = code_of(self.text)
        if code.startswith("enum ") and self.type_tag():
            return set(re.findall(r"^(?:enum |\t)(\w+)", code, re.M))
        if re.match(r"(static )?\w+\(", code):
            return set()

        for pattern in _NAME_PATTERNS:
            if match := re.match(pattern, code):
                return {match[1]}
        if code.startswith("#"):
            return set()
        return set(re.findall(r"(\w+)(?:\[\w*\])?(?: =|[,;])", code.split(" = ")[0] + ";"))


def parse(text: str) -> list[Item]:
    """A comment that stands by itself is an item without text."""
    items: list[Item] = []
    comment, body, after_gap = "", "", False

    for line, code in zip(text.split("\n"), code_of(text).split("\n")):
        if not body and not code.strip():
            comment += line + "\n" if line else ""
            if not line and comment:
                items.append(Item("", comment, after_gap))
                comment = ""
            after_gap = after_gap or not line
            continue

        body += line + "\n"
        if _is_complete(code_of(body).rstrip()):
            items.append(Item(body[:-1], comment, after_gap))
            comment, body, after_gap = "", "", False
    return items


def _is_complete(code: str) -> bool:
    if code.startswith("#"):
        return not code.endswith("\\")
    return code.endswith((";", "\n}")) and not open_brackets(code)


def without(items: list[Item], gone: list[Item]) -> list[Item]:
    """The first item of a paragraph leaves its comment to the next, if that has none."""
    kept: list[Item] = []
    comment, gap = "", False

    for item in items:
        if item.after_gap or item.comment:
            comment = item.comment
        gap = gap or item.after_gap
        if not any(item is other for other in gone):
            kept.append(Item(item.text, comment, gap))
            comment, gap = "", False
    return kept


def show(items: list[Item]) -> str:
    text = "".join("\n" * item.after_gap + item.comment + (item.text and item.text + "\n")
                   for item in items)
    # Conditionals that have nothing left in them.
    return re.sub(r"(\n/\*[^\n]*\n|\n)?#ifdef \w+\n+(#else\n+)?#endif\n", "", text)
