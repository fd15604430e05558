"""A list of transitions between states of any kind, as the entries of an automaton."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, NamedTuple

from . import _native, _values
from ._errors import Error, warn
from ._matrices import is_zero, unit


class Transition(NamedTuple):
    """A transition as it was given. The letter "" is the empty word."""

    source: Hashable
    letter: str
    target: Hashable
    weight: Any


def build(
    given: Iterable[Any],
    initial: Any,
    final: Any,
    semiring: str,
    letters: list[str] | None,
    limits: list[tuple[str, int]],
) -> _native.Automaton:
    """The automaton with these transitions. Without `letters`, it has those that appear."""
    if isinstance(given, (str, bytes, Mapping)) or not isinstance(given, Iterable):
        raise TypeError(f"the transitions are a list of tuples, not {_values.kind(given)}")
    transitions = [_transition(item, semiring) for item in given]
    known = dict.fromkeys(state for step in transitions for state in (step.source, step.target))
    starts, ends = _ends(initial, "initial", known, semiring), _ends(final, "final", known, semiring)
    numbers = _numbered([*(state for state, _ in starts), *known, *(state for state, _ in ends)])
    if letters is None:
        letters = _sorted_letters({step.letter for step in transitions} - {""})
    positions: dict[str, int | None] = {"": None, **{name: position for position, name in enumerate(letters)}}

    steps = []
    for source, letter, target, weight in transitions:
        if letter not in positions:
            raise Error(f"the letter {letter!r:.60} is not in the alphabet {tuple(letters)!r:.200}")
        if not is_zero(weight, semiring):
            steps.append((numbers[source], positions[letter], numbers[target], weight))

    def vector(weights: list[tuple[Hashable, Any]]) -> list[tuple[int, Any]]:
        return [(numbers[state], weight) for state, weight in weights if not is_zero(weight, semiring)]

    return _native.from_entries(semiring, letters, len(numbers), (vector(starts), steps, vector(ends)), limits)


def _transition(item: Any, semiring: str) -> Transition:
    if not isinstance(item, (tuple, list)) or len(item) not in (3, 4):
        raise TypeError(f"a transition is (source, letter, target) with perhaps a weight, not {item!r:.60}")
    source, letter, target, *weight = item
    name = "" if letter is None else _values.letter(letter)
    return Transition(source, name, target, weight[0] if weight else unit(semiring))


def _ends(given: Any, name: str, known: Collection[Hashable], semiring: str) -> list[tuple[Hashable, Any]]:
    """Each state with its weight. A tuple that some transition has is a state, and not a list or a pair."""

    def is_state(value: Any) -> bool:
        is_collection = isinstance(value, Iterable) and not isinstance(value, (str, bytes))
        return not is_collection or (isinstance(value, Hashable) and value in known)

    if isinstance(given, Mapping):
        weights = list(given.items())
    else:
        weights = []
        for item in [given] if is_state(given) else _in_order(given):
            if is_state(item):
                weights.append((item, unit(semiring)))
            elif isinstance(item, (tuple, list)) and len(item) == 2:
                weights.append((item[0], item[1]))
            else:
                raise TypeError(f"{name} has states, or pairs of a state and a weight, not {item!r:.60}")
    strays = [state for state, _ in weights if state not in known]
    if known and strays:
        warn(f"the {name} state {strays[0]!r:.60} is on no transition; a transition is (source, letter, target)")
    return weights


def _in_order(states: Iterable[Any]) -> Iterable[Any]:
    # The order of a set changes from run to run, and a certificate depends on the numbers of the states.
    return sorted(states, key=repr) if isinstance(states, AbstractSet) else states


def _numbered(states: list[Hashable]) -> dict[Hashable, int]:
    """The number of each state: by size if all are integers, and else by first use."""
    distinct: list[Any] = list(dict.fromkeys(states))
    if all(hasattr(state, "__index__") for state in distinct):
        distinct.sort()
    return {state: number for number, state in enumerate(distinct)}


def _sorted_letters(names: set[str]) -> list[str]:
    if epsilon := names & {"ε", "\\e", "eps", "<eps>", "epsilon"}:
        warn(f'`{min(epsilon)}` was read as a letter; the empty word is "" or None, and alphabet= settles it')
    return sorted(names, key=lambda name: (len(name) if name.isdigit() else 0, name)) or ["a"]
