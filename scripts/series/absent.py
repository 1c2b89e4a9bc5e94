# SPDX-License-Identifier: GPL-2.0
"""The names that an earlier patch lacks, and what becomes of an expression without them."""

import re
from dataclasses import dataclass, field

from text import code_of, open_brackets, split_outside_brackets

# An expression, or its value if that is now constant.
Value = str | bool


@dataclass
class Absent:
    """An absent name counts as false, or zero, unless it is among the true ones.

    A name may be a member, as in ".wpsel" or "board.dtr". The dot stands for "->" too.
    A wrapper is a function whose call stands for its last argument.
    """

    names: set[str] = field(default_factory=set)
    true: set[str] = field(default_factory=set)
    wrappers: set[str] = field(default_factory=set)

    def also(self, names: set[str]) -> "Absent":
        return Absent(self.names | names, self.true, self.wrappers)

    def mentioned_in(self, text: str) -> bool:
        return _mentions(code_of(text), self.names | self.true | self.wrappers)

    def lacks_member(self, struct: str, member: str) -> bool:
        return bool({f".{member}", f"{struct.removeprefix('mx_')}.{member}"} & self.names)

    def simplify(self, expression: str) -> Value:
        if not self.mentioned_in(expression):
            return expression

        condition, *choices = split_outside_brackets(expression, "?")
        if len(choices) == 1 and isinstance(value := self.simplify(condition), bool):
            return self.simplify(split_outside_brackets(choices[0], ":")[not value])

        for operator, decisive in (("||", True), ("&&", False)):
            terms = split_outside_brackets(expression, operator)
            if len(terms) > 1:
                values = [self.simplify(term) for term in terms]
                if decisive in values:
                    return decisive
                left = [value for value in values if isinstance(value, str)]
                if len(left) == 1 and _is_in_parentheses(left[0]):
                    return left[0][1:-1]
                return f" {operator} ".join(left) if left else not decisive

        return self._simplify_term(expression)

    def _simplify_term(self, term: str) -> Value:
        if term.startswith("!"):
            value = self.simplify(term[1:])
            return not value if isinstance(value, bool) else f"!{value}"

        if _is_in_parentheses(term):
            value = self.simplify(term[1:-1])
            return f"({value})" if isinstance(value, str) and "||" in value else value

        call = re.fullmatch(r"(\w+)\((.*)\)", term)
        if call and call[1] in self.wrappers:
            return self.simplify(split_outside_brackets(call[2], ",")[-1])

        # Nothing can be equal to a constant that does not exist.
        unequal = re.fullmatch(r".* != ([A-Z_]+)", term)
        return bool(unequal and unequal[1] in self.names) or _mentions(code_of(term), self.true)


def _is_in_parentheses(term: str) -> bool:
    code = code_of(term)
    return code.startswith("(") and all(open_brackets(code[:end]) for end in range(1, len(code)))


def _mentions(code: str, names: set[str]) -> bool:
    code = code.replace("->", ".")
    return any(re.search(rf"{'' if name[0] == '.' else _WORD}{re.escape(name)}{_WORD}", code)
               for name in names if name in code)


_WORD = r"\b"
