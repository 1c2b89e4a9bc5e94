# SPDX-License-Identifier: GPL-2.0
"""Small helpers for C text in the kernel's style."""

import re

MAX_COLUMNS = 100

_OPAQUE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])*\'', re.S)


def code_of(text: str) -> str:
    """The text with its comments and strings blanked out. All offsets stay."""
    return _OPAQUE.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def open_brackets(code: str, kinds: str = "([{") -> int:
    """How many brackets of those kinds are still open at the end."""
    closing = {"(": ")", "[": "]", "{": "}"}
    return sum(code.count(kind) - code.count(closing[kind]) for kind in kinds)


def split_outside_brackets(text: str, separator: str) -> list[str]:
    code, pieces, start = code_of(text), [], 0
    for match in re.finditer(re.escape(separator), code):
        if not open_brackets(code[:match.start()]):
            pieces.append(text[start:match.start()].strip())
            start = match.end()
    return pieces + [text[start:].strip()]


def one_line(text: str) -> str:
    return re.sub(r"\n\s*", " ", text)


def wrap(line: str, depth: int, hang: int) -> str:
    """Break a line that will get depth tabs. Its rest is indented by hang columns."""
    room = MAX_COLUMNS - 8 * depth
    if len(line.expandtabs()) <= room:
        return line

    breaks = [match.end() for match in re.finditer(r"&&|\|\||,", code_of(line))
              if len(line[:match.end()].expandtabs()) <= room]
    at = min(reversed(breaks), key=lambda end: open_brackets(code_of(line[:end])))
    indent = "\t" * (hang // 8) + " " * (hang % 8)
    return line[:at] + "\n" + wrap(indent + line[at:].lstrip(), depth, hang)
