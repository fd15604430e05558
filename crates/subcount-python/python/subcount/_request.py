"""Spells the library's requests. Their defaults, names and conflicts are the library's, as for the command."""

import os
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from . import _native, _values
from ._values import Letter, Spelling, Word

if TYPE_CHECKING:
    from ._automaton import Automaton

Alphabet: TypeAlias = str | Iterable[Letter] | None
Forbid: TypeAlias = str | Iterable[Word] | None
Within: TypeAlias = "str | Automaton | os.PathLike[str] | None"
Images: TypeAlias = str | Mapping[Any, Word]
Limits: TypeAlias = Mapping[str, SupportsIndex | float] | None
File: TypeAlias = str | os.PathLike[str]


def ask(request: str, limits: Limits, **options: object) -> _native.Report:
    """The report of a request. A native object, a path or an iterator of terms may stand among its options."""
    return _native.ask({request: options}, pairs(limits))


def make(request: str, limits: Limits, *, encoding: str | None = None, **options: object) -> Any:
    """The native value that a request makes. `encoding` is that of its files."""
    return _native.make({request: options}, pairs(limits), encoding)


class NamedFile:
    """A path that a request takes for a file, even if it was given as a string."""

    def __init__(self, path: File) -> None:
        self._name = os.fspath(path)

    def __fspath__(self) -> str:
        return self._name


def reading(
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
) -> dict[str, Any]:
    """The keywords for the alphabet and the domain, without those that were left out."""
    options: dict[str, Any] = {}
    if alphabet is not None:
        options["alphabet"] = _alphabet(alphabet)
    if group:
        options["group"] = True
    if forbid is not None:
        options["forbid"] = word_list(forbid, "forbid", options.get("alphabet"))
    if within is not None:
        options["within"] = _language(within)
    if tokens:
        options["tokens"] = True
    return options


def restriction(group: bool, forbid: Forbid, within: Within, letters: tuple[str, ...]) -> dict[str, Any]:
    """The keywords for the domain of an automaton that has these `letters`."""
    options = reading(letters, group, forbid, within)
    del options["alphabet"]
    return options


def rules(images: Images) -> list[object]:
    """The rules of a substitution."""
    if isinstance(images, str):
        return [images]
    if not isinstance(images, Mapping):
        raise TypeError(f'a substitution is a mapping such as {{"a": "ab"}} or a text, not {_values.kind(images)}')
    return [[_values.letter(letter), _values.word(image)] for letter, image in images.items()]


def word_list(words: str | Iterable[Word], name: str, alphabet: Spelling | None) -> object:
    """The words of the argument `name`. A string may hold several."""
    return {"joined": [words]} if isinstance(words, str) else _values.words(words, name, alphabet)


def pairs(limits: Limits) -> list[tuple[str, int]]:
    """Each limit's name with its value."""
    if limits is None:
        return []
    if not isinstance(limits, Mapping):
        raise TypeError(f'limits is a mapping such as {{"terms": 10**8}}, not {_values.kind(limits)}')
    return [(name, _values.count(value, f"the limit {name}")) for name, value in limits.items()]


def _alphabet(alphabet: str | Iterable[Letter]) -> Spelling:
    if isinstance(alphabet, str):
        return alphabet
    if isinstance(alphabet, (bytes, bytearray)) or not isinstance(alphabet, Iterable):
        raise TypeError(f"an alphabet is a string or a sequence of names, not {_values.kind(alphabet)}")
    names = [_values.letter(name) for name in alphabet]
    # The order of a set changes from run to run, and that of the letters fixes the bases.
    is_unordered = isinstance(alphabet, AbstractSet) and not hasattr(alphabet, "__reversed__")
    return tuple(sorted(names) if is_unordered else names)


def _language(within: object) -> object:
    if isinstance(within, (str, os.PathLike)):
        return within
    handle = getattr(within, "_handle", None)
    if not isinstance(handle, _native.Automaton):
        raise TypeError(
            f"within is the text of a regular expression, an Automaton or a Path, not {_values.kind(within)}"
        )
    return handle
