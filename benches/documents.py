"""Writes the same sums as documents in each tool's own notation."""

from dataclasses import dataclass
from pathlib import Path

PER_SECTION = 10


@dataclass(frozen=True)
class Notation:
    """Templates in which {a} and {b} are added to give {sum}."""

    example: str
    opening: str = ""
    closing: str = "\n"
    suffix: str = ".md"


PYTHON = Notation("    >>> {a} + {b}\n    {sum}\n")
BYEXAMPLE = Notation(">>> {a} + {b}\n{sum}\n", "```python\n", "```\n\n")
OSTRICH = Notation("    >>> ;{a} {b}+\n    {sum}\n")
COMMANDS = Notation("$ expr {a} + {b}\n{sum}\n", "```console\n", "```\n\n")
TRYCMD = Notation("$ expr {a} + {b}\n{sum}\n\n", "```console\n", "```\n\n")
PRYSK = Notation("  $ expr {a} + {b}\n  {sum}\n", suffix=".t")


def write(folder: Path, notation: Notation, count: int, per_file: int) -> list[str]:
    """Write `count` examples into a new folder, and return the files' paths."""
    folder.mkdir()
    paths = []
    for first in range(0, count, per_file):
        parts = []
        for section in range(first, first + per_file, PER_SECTION):
            parts += [f"## sums from {section}\n\n", notation.opening]
            for a in range(section, section + PER_SECTION):
                b = 1 + a * 53 % 991
                parts.append(notation.example.format(a=a, b=b, sum=a + b))
            parts.append(notation.closing)
        path = folder / f"sums-{first:06}{notation.suffix}"
        path.write_text("".join(parts), encoding="utf-8")
        paths.append(str(path))
    return paths
