#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Write the driver as it stands after each patch: OUT/STEP/message and OUT/STEP/tree.

usage: series.py OUT

There is one source, the finished driver. Each earlier tree is the later one without what
that step adds. Documentation/series.md describes the files in steps/.
"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from absent import Absent
from tree import DRIVER, TRACE_HEADER, UAPI_HEADER, Tree

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent


@dataclass
class Edit:
    """Text in a file, and what stands there before the step."""

    path: str
    after: str
    before: str


@dataclass
class Step:
    name: str
    message: str
    adds: list[str]
    edits: list[Edit]


def full_path(name: str) -> str:
    return name if name.startswith("include/") else f"{DRIVER}/{name}"


def read_step(path: Path) -> Step:
    message, rest = path.read_text().split("\nAdds:", 1)
    adds, *blocks = rest.split("\nBefore: ")
    edits = []
    for block in blocks:
        name, *lines = block.splitlines()
        after, before = ("".join(line[1:] + "\n" for line in lines if line.startswith(sign))
                         for sign in "+-")
        edits.append(Edit(full_path(name), after, before))
    return Step(path.name, message, adds.split(), edits)


def undo_edit(tree: Tree, edit: Edit) -> None:
    """A line of three dots stands for any lines."""
    pieces = re.split(r"(?m)^\.\.\.\n", edit.after)
    pattern = r"(?:.*\n)*?".join(re.escape(piece) for piece in pieces)
    text, count = re.subn(f"(?m)^{pattern}", lambda _: edit.before, tree.files.get(edit.path, ""))
    if count != 1:
        raise ValueError(f"{edit.path} has this {count} times, not once:\n{edit.after}")
    tree.files[edit.path] = text


def undo(tree: Tree, step: Step) -> None:
    absent = Absent()
    for edit in step.edits:
        undo_edit(tree, edit)

    for name in step.adds:
        if full_path(name) in tree.files:
            absent.names |= tree.remove_file(full_path(name))
        elif not any(re.sub(r".*\.(?!h>)|[()]", "", name) in text for text in tree.files.values()):
            raise ValueError(f"the driver has no {name}")
        elif name.endswith("()"):
            absent.wrappers.add(name[:-2])
        else:
            absent.names.add(name)
    tree.remove(absent)


def write(tree: Tree, step: Step, out: Path) -> None:
    for name, text in tree.files.items():
        path = out / step.name / "tree" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    (out / step.name / "message").write_text(step.message)


def main(out: Path) -> None:
    paths = [path for path in (TOP / DRIVER).rglob("*") if path.is_file()]
    paths += [TOP / UAPI_HEADER, TOP / TRACE_HEADER]
    tree = Tree({str(path.relative_to(TOP)): path.read_text() for path in sorted(paths)})
    first, *later = (read_step(path) for path in sorted((HERE / "steps").iterdir()))

    # A check of the parser: with nothing absent, nothing may change.
    finished = dict(tree.files)
    tree.remove(Absent())
    if changed := [name for name, text in finished.items() if tree.files.get(name) != text]:
        sys.exit(f"error: unused code, or a layout that this script misreads, in {changed}")

    for step in reversed(later):
        write(tree, step, out)
        try:
            undo(tree, step)
        except ValueError as error:
            sys.exit(f"error: scripts/series/steps/{step.name}: {error}")
    write(tree, first, out)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
