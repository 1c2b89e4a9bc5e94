# SPDX-License-Identifier: GPL-2.0
"""Taking the statements that need absent names out of a function.

It goes by lines, and so counts on the layout that checkpatch enforces.
"""

import re
from dataclasses import dataclass, field

from absent import Absent
from text import code_of, one_line, open_brackets, split_outside_brackets, wrap

_CONTROL = re.compile(r"(if|for|while|switch|do|\w*for_each\w*)\b")
_DECLARATION = re.compile(r"((?:(?:static|const|struct|enum|unsigned) )*(?!return|goto)\w+) "
                          r"(\*?\w+(?:\[\w*\])?(?: = .*|, .*)?);")


@dataclass
class Statement:
    """The head is all of a simple statement. No text here is indented."""

    head: str
    comment: list[str] = field(default_factory=list)
    after_gap: bool = False
    body: list["Statement"] = field(default_factory=list)
    otherwise: list["Statement"] = field(default_factory=list)
    tail: str = ""
    had_braces: bool = False

    def is_label(self) -> bool:
        return self.head.endswith(":")


class _Parser:
    def __init__(self, lines: list[str]):
        self.lines = lines

    def block(self, depth: int) -> list[Statement]:
        statements = []
        while not self.lines[0].lstrip().startswith("}"):
            statements.append(self.statement(depth))
        return statements

    def statement(self, depth: int) -> Statement:
        after_gap, comment = not self.lines[0], []
        while not self.lines[0] or re.match(r"\t*(/\*| \*)", self.lines[0]):
            comment.append(self.lines.pop(0)[depth:])

        statement = Statement(self.head(depth), [line for line in comment if line], after_gap)
        if _CONTROL.match(statement.head):
            statement.body = self.branch(statement.head, depth)
            statement.had_braces = statement.head.endswith("{")
            statement.head = statement.head.removesuffix(" {")
            if statement.head == "do":
                statement.tail = self.head(depth)
            elif re.match(rf"\t{{{depth}}}else\b", self.lines[0]):
                statement.otherwise = self.otherwise(depth)
        return statement

    def head(self, depth: int) -> str:
        text = self.lines.pop(0).lstrip()
        kinds, ends = ("(", (")", "{", ";")) if _CONTROL.match(text) else ("({", (";", ":"))
        while open_brackets(code_of(text), kinds) or not text.endswith(ends):
            text += "\n" + self.lines.pop(0)[depth:]
        return text

    def branch(self, head: str, depth: int) -> list[Statement]:
        if not head.endswith("{"):
            return [self.statement(depth + 1)]

        statements = self.block(depth + 1)
        rest = self.lines.pop(0).strip().removeprefix("}").strip()
        if rest:
            self.lines.insert(0, "\t" * depth + rest)
        return statements

    def otherwise(self, depth: int) -> list[Statement]:
        if self.lines[0].lstrip().startswith("else if"):
            self.lines[0] = self.lines[0].replace("else ", "", 1)
            return [self.statement(depth)]
        return self.branch(self.lines.pop(0), depth)


def _show(statements: list[Statement], depth: int) -> list[str]:
    lines: list[str] = []
    for statement in statements:
        if statement.after_gap and lines:
            lines.append("")
        lines += ["\t" * depth + line for line in statement.comment]
        if statement.body:
            lines += _show_control(statement, depth)
        else:
            lines += _indent(statement.head, depth - statement.is_label())
    return lines


def _show_control(statement: Statement, depth: int) -> list[str]:
    arms = [(statement.head, statement.body)]
    rest = statement.otherwise
    while len(rest) == 1 and rest[0].head.startswith("if "):
        arms.append(("else " + rest[0].head, rest[0].body))
        rest = rest[0].otherwise
    if rest:
        arms.append(("else", rest))

    braces = statement.tail or any(
        len(body) > 1 or body[0].comment or (body[0].body and statement.had_braces)
        for _, body in arms)
    lines = []
    for head, body in arms:
        if braces:
            head = ("} " if head.startswith("else") else "") + head + " {"
        lines += _indent(head, depth) + _show(body, depth + 1)
    return lines + (_indent(f"}} {statement.tail}".strip(), depth) if braces else [])


def _indent(text: str, depth: int) -> list[str]:
    return ["\t" * depth + line for line in text.split("\n")]


def _slice(statements: list[Statement], absent: Absent, depth: int) -> list[Statement]:
    kept: list[Statement] = []
    zero: set[str] = set()
    gap = unreachable = False

    for statement in statements:
        unreachable = unreachable and not statement.is_label()
        result = [] if unreachable else _slice_one(statement, absent, zero, depth)
        gap = gap or statement.after_gap
        if result:
            result[0].after_gap, gap, zero = gap, False, set()
            unreachable = result[-1].head.startswith("return")
        elif statement.head.startswith("ret = "):
            # The check that follows a call goes with that call.
            zero = {"ret"}
        kept += result
    return kept


def _slice_one(statement: Statement, absent: Absent, zero: set[str],
               depth: int) -> list[Statement]:
    if statement.body:
        return _slice_control(statement, absent, zero, depth)
    if not absent.mentioned_in(statement.head):
        return [statement]

    match = re.fullmatch(r"(return |[^=(]+ = )(.*);", one_line(statement.head))
    if not match or absent.mentioned_in(match[1]):
        return []

    value = absent.simplify(match[2])
    if isinstance(value, str):
        statement.head = wrap(f"{match[1]}{value};", depth, len(match[1]))
        return [statement]
    if match[1] == "return ":
        return [Statement("return true;" if value else "return 0;")]
    return []


def _slice_control(statement: Statement, absent: Absent, zero: set[str],
                   depth: int) -> list[Statement]:
    if statement.head.startswith("if "):
        condition = one_line(statement.head)[4:-1]
        value = absent.also(zero).simplify(condition)
        if isinstance(value, bool):
            taken = _slice(statement.body if value else statement.otherwise, absent, depth)
            if value and taken and not taken[0].comment:
                taken[0].comment = statement.comment
            return taken
        if value != condition:
            statement.head = wrap(f"if ({value})", depth, 4)
    elif absent.mentioned_in(statement.head):
        return []

    statement.body = _slice(statement.body, absent, depth + 1)
    statement.otherwise = _slice(statement.otherwise, absent, depth + 1)
    if statement.otherwise and not statement.body:
        raise ValueError(f"only the else of '{statement.head}' is left; use a Before: block")
    return [statement] if statement.body else []


def _shorten_end(statements: list[Statement]) -> None:
    """Leave no test before a final "return 0" whose outcome changes nothing."""
    while _show(statements[-1:], 0)[-1:] == ["return 0;"] and len(statements) > 1:
        last = _show(statements[-2:-1], 0)
        if last[-1] == "\treturn 0;" and statements[-2].head.startswith("if "):
            del statements[-2]
        elif last == ["if (ret)", "\treturn ret;"] and len(statements) > 2 and \
                re.fullmatch(r"ret = (.*)", statements[-3].head):
            statements[-3].head = statements[-3].head.replace("ret = ", "return ", 1)
            del statements[-2:]
        else:
            return


def _drop_unused_locals(statements: list[Statement]) -> None:
    # From the last, since one may serve only to set up another.
    for index, statement in reversed(list(enumerate(statements))):
        match = _DECLARATION.fullmatch(statement.head)
        if not match:
            continue

        rest = code_of("\n".join(_show(statements[index + 1:], 0)))
        used = [declarator for declarator in split_outside_brackets(match[2], ",")
                if re.search(rf"(?<![\w.>]){re.findall(r'[a-z_0-9]+', declarator)[0]}\b", rest)]
        if used:
            statement.head = f"{match[1]} {', '.join(used)};"
        else:
            del statements[index]


def slice_function(text: str, absent: Absent) -> tuple[str, bool | None]:
    """The function without what is absent, and its value if that is all that is left."""
    signature, body = text.split("\n{\n", 1)
    statements = _slice(_Parser(body.split("\n")).block(1), absent, 1)
    _shorten_end(statements)
    _drop_unused_locals(statements)

    lines = _show(statements, 1)
    constants = {(): False, ("\treturn 0;",): False, ("\treturn true;",): True}
    return "\n".join([signature, "{", *lines, "}"]), constants.get(tuple(lines))
