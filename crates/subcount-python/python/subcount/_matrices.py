"""Vectors and matrices of lists, NumPy, SymPy or Sage, to and from the entries of an automaton."""

import math
import numbers
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native, _values
from ._errors import Error

Vector: TypeAlias = list[Fraction | None]
Matrix: TypeAlias = list[Vector]

# The float that stands for no transition.
_INFINITIES = {"min-plus": math.inf, "max-plus": -math.inf}


class Matrices(dict[str, Matrix]):
    """A matrix for each letter. It knows its semiring, so that it is never read back in another."""

    semiring: str


def build(left: Any, matrices: Any, right: Any, semiring: str, limits: list[tuple[str, int]]) -> _native.Automaton:
    """The automaton with these vectors and matrices."""
    if not hasattr(matrices, "items"):
        raise TypeError(f"the matrices are a mapping from letters, not {_values.kind(matrices)}")
    initial, final = _vector(left, "left"), _vector(right, "right")
    states = len(initial)
    if len(final) != states:
        raise Error(f"left has {states} entries, and right has {len(final)}")
    letters, transitions = [], []
    for position, (letter, matrix) in enumerate(matrices.items()):
        letters.append(_values.letter(letter))
        name = f"the matrix of {letter!r:.60}"
        rows = _listed(matrix, name)
        if len(rows) != states:
            raise Error(f"{name} has {len(rows)} rows, and left has {states} entries")
        for source, row in enumerate(rows):
            entries = _listed(row, f"a row of {name}")
            if len(entries) != states:
                raise Error(f"the row {source} of {name} has {len(entries)} entries, and left has {states}")
            for target, weight in _weights(entries, semiring):
                transitions.append((source, position, target, weight))
    all_entries = (_weights(initial, semiring), transitions, _weights(final, semiring))
    return _native.from_entries(semiring, letters, states, all_entries, limits)


def _listed(value: Any, name: str) -> list[Any]:
    if hasattr(value, "tolist"):
        value = value.tolist()
    # Over a pandas table, as over a mapping, a loop would run through the labels.
    is_labelled = isinstance(value, (str, bytes, Mapping, AbstractSet)) or hasattr(value, "iloc")
    if is_labelled or not _is_sequence(value):
        raise TypeError(f"{name} is a list, an array or a matrix, not {_values.kind(value)}")
    return list(value)


def _is_sequence(value: object) -> bool:
    # Sage's vectors can only be indexed.
    has_items = isinstance(value, Iterable) or (hasattr(value, "__len__") and hasattr(value, "__getitem__"))
    return has_items and not isinstance(value, (str, numbers.Number))


def _vector(value: Any, name: str) -> list[Any]:
    """The entries of a vector, or of a matrix with one row or one column."""
    entries = _listed(value, name)
    if not entries or not _is_sequence(entries[0]):
        return entries
    rows = [_listed(row, f"a row of {name}") for row in entries]
    if len(rows) == 1:
        return rows[0]
    if any(len(row) != 1 for row in rows):
        raise Error(f"{name} is a vector, or a matrix with one row or one column")
    return [row[0] for row in rows]


def _weights(entries: list[Any], semiring: str) -> list[tuple[int, Any]]:
    """Each position with its entry, unless that is the semiring's zero."""
    return [(position, entry) for position, entry in enumerate(entries) if not is_zero(entry, semiring)]


def is_zero(weight: Any, semiring: str) -> bool:
    """Whether this is the semiring's zero, which stands for no transition."""
    if semiring in _INFINITIES:
        return bool(weight is None or weight == _INFINITIES[semiring])
    if weight is None:
        raise Error('None is no weight here; add semiring="min-plus" or "max-plus"')
    return bool(weight == 0)


def unit(semiring: str) -> int:
    """The weight that changes nothing along a run."""
    return 0 if semiring in _INFINITIES else 1


def lay_out(automaton: _native.Automaton, limits: list[tuple[str, int]]) -> tuple[Vector, Matrices, Vector]:
    """The vectors and matrices of an automaton."""
    initial, transitions, final = _native.to_entries(automaton, limits)
    zero = None if automaton.semiring in _INFINITIES else Fraction(0)

    def vector(weights: Iterable[tuple[int, Fraction]] = ()) -> Vector:
        entries = [zero] * automaton.states
        for state, weight in weights:
            entries[state] = weight
        return entries

    by_position = [[vector() for _ in range(automaton.states)] for _ in automaton.alphabet]
    for source, letter, target, weight in transitions:
        by_position[letter][source][target] = weight
    matrices = Matrices(zip(automaton.alphabet, by_position, strict=True))
    matrices.semiring = automaton.semiring
    return vector(initial), matrices, vector(final)
