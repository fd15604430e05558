"""Times the installed Python package, and prints the tables of docs/performance.md."""

import random
import statistics
import timeit
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import subcount as sc

RUNS = 5
CALLS = 5000
TERMS = 10**6
SMALL_CALLS = ['sc.Function("[ab] - [ba]")', 'f("abab")', "f + f", "sc.check(f)", "sc.check(f).verdict"]


def small_calls() -> None:
    print("| Call | Time |\n|---|---|")
    names = {"sc": sc, "f": sc.Function("[ab] - [ba]")}
    for call in SMALL_CALLS:
        seconds = statistics.median(timeit.repeat(call, globals=names, number=CALLS, repeat=RUNS)) / CALLS
        print(f"| `{call}` | {seconds * 1e6:.0f} µs |")


def bounded_terms(coefficient: Callable[[int], object]) -> list[tuple[str, object]]:
    """A shuffled sum of tests starts[u], so that nothing short of all its terms shows that it is bounded."""
    generator = random.Random(1)
    terms: dict[str, int] = {}
    while len(terms) < TERMS:
        word = "".join(generator.choices("ab", k=generator.randint(20, 40)))
        weight = generator.randint(1, 999)
        for key, signed in ((word, weight), ("a" + word, -weight), ("b" + word, -weight)):
            terms[key] = terms.get(key, 0) + signed
    pairs = [(word, coefficient(weight)) for word, weight in terms.items()]
    generator.shuffle(pairs)
    return pairs


def large_mapping(name: str, mapping: dict[Any, object]) -> None:
    def check() -> None:
        if not sc.check(mapping):
            raise SystemExit(f"the verdict on {name} is wrong")

    sorting, checking = [], []
    for _ in range(RUNS):
        sorting.append(timeit.timeit(lambda: dict(sorted(mapping.items())), number=1))
        checking.append(timeit.timeit(check, number=1))
    seconds = statistics.median(checking)
    print(f"| {name} | {seconds:.2f} s | {seconds / statistics.median(sorting):.2f} |")


def main() -> None:
    small_calls()
    print("\n| `sc.check` on a dict of a million terms | Time | × `dict(sorted(…))` |\n|---|---|---|")
    integers = bounded_terms(int)
    large_mapping("Integers", dict(integers))
    large_mapping("Integers, already sorted", dict(sorted(integers)))
    large_mapping("Fractions", dict(bounded_terms(lambda weight: Fraction(weight, 12))))
    large_mapping("Floats", dict(bounded_terms(lambda weight: weight / 8)))
    large_mapping("Words as tuples", {tuple(word): weight for word, weight in integers})


if __name__ == "__main__":
    main()
