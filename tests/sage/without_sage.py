"""Runs a script that subcount wrote for Sage on plain fractions, and prints its value on each word of a JSON file.

This shows that the script is Python and holds the right matrices. `compare.py` runs it in Sage itself.
"""

import json
import runpy
import sys
from fractions import Fraction
from pathlib import Path
from types import ModuleType

Matrix = dict[tuple[int, int], Fraction]


class Series:
    """As much of Sage's recognizable series as the script uses."""

    def __init__(self, mu: dict[str, Matrix], left: list[Fraction], right: list[Fraction]) -> None:
        self.mu, self.left, self.right = mu, left, right

    def parent(self) -> "Series":
        return self

    def indices(self) -> type[list[str]]:
        return list

    def __getitem__(self, word: list[str]) -> Fraction:
        vector = self.left
        for letter in word:
            after = [Fraction(0)] * len(vector)
            for (source, target), weight in self.mu[letter].items():
                after[target] += vector[source] * weight
            vector = after
        return sum((x * y for x, y in zip(vector, self.right, strict=True)), Fraction(0))


def provide(name: str, **members: object) -> None:
    sys.modules[name] = ModuleType(name)
    vars(sys.modules[name]).update(members)


if __name__ == "__main__":
    provide("passagemath_combinat")
    provide(
        "passagemath_modules",
        QQ=Fraction,
        matrix=lambda _ring, _rows, _columns, entries, **_options: entries,
        vector=lambda _ring, entries: entries,
    )
    provide("sage.combinat.recognizable_series", RecognizableSeriesSpace=lambda _ring, _letters: Series)
    value = runpy.run_path(sys.argv[1])["value"]
    for word in json.loads(Path(sys.argv[2]).read_text()):
        print(value(word))
