"""Counting functions as values."""

import json
import os
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias

from . import _latex, _native, _values
from ._errors import Error
from ._request import Alphabet, File, Images, Limits, NamedFile, make, reading, rules
from ._values import Number, Word

if TYPE_CHECKING:
    from ._report import Report

# The layout of a pickle. Each later release reads this one.
_PICKLE_VERSION = 1
_SHOWN_TERMS = 40
_SHOWN_LETTERS = 60
_SHOWN_CHARACTERS = 2000


class Items(Protocol):
    """A dict, a Counter or a pandas Series."""

    def items(self) -> Iterable[tuple[Any, Any]]:
        """Each word with its coefficient."""


FunctionLike: TypeAlias = "Function | str | Items | Iterable[tuple[Word, Number]] | os.PathLike[str] | Report"
Operand: TypeAlias = _native.Function | str | os.PathLike[str] | Iterator[tuple[Any, Any]]


class Function:
    """A weighted sum of subword counts. It is immutable, and has the arithmetic of a vector space.

    `source` is an expression, a mapping from words to coefficients, a list of such pairs, or a report that has terms.
    A word is a string, or a tuple of letters. Unless `alphabet` is given, the function has the letters that appear,
    and gains those of whatever it meets.

    >>> f = Function("[ab]") - Function({"ba": 1})
    >>> (f / 3)("abab")
    Fraction(1, 3)
    >>> Function({("up", "down"): 2}).alphabet
    ('down', 'up')
    """

    __slots__ = ("_handle",)
    _handle: _native.Function
    # NumPy then leaves a product with one of its numbers to `__rmul__`.
    __array_ufunc__ = None

    def __new__(  # noqa: PYI034 - Python 3.10 has no Self
        cls,
        source: FunctionLike = "0",
        alphabet: Alphabet = None,
        *,
        group: bool = False,
        tokens: bool = False,
        limits: Limits = None,
    ) -> "Function":
        return cls._of(make("read", limits, function=operand(source), reading=reading(alphabet, group, tokens=tokens)))

    @classmethod
    def _of(cls, native: _native.Function) -> "Function":
        function = object.__new__(cls)
        function._handle = native
        return function

    @classmethod
    def read(
        cls,
        path: File,
        alphabet: Alphabet = None,
        *,
        group: bool = False,
        tokens: bool = False,
        header: bool | None = None,
        columns: tuple[str | SupportsIndex, str | SupportsIndex] | None = None,
        encoding: str | None = None,
        limits: Limits = None,
    ) -> "Function":
        """Read a file with an expression, a table or JSON, as the command does.

        `header` says whether a table's first row is one. `columns` are those of the words and the coefficients, by
        name or by number from 1. `encoding` names the code page of a file that is not Unicode.
        """
        named = None
        if columns is not None:
            if isinstance(columns, str) or len(columns) != 2:
                raise Error('columns is a pair, such as ("kmer", "weight") or (3, 1)')
            named = (_values.letter(columns[0]), _values.letter(columns[1]))
        how = reading(alphabet, group, tokens=tokens) | {"header": header, "columns": named}
        return cls._of(make("read", limits, encoding=encoding, function=NamedFile(path), reading=how))

    def write(self, path: File) -> None:
        """Save it as `subcount convert` does, for the command and for the second verifier."""
        self._handle.write(path)

    def to_dict(self) -> dict[str, Any]:
        """Its alphabet, its terms and any domain, as in the command's JSON."""
        members = _values.from_json(self._handle.json())
        del members["format"], members["version"]
        return members

    @property
    def alphabet(self) -> tuple[str, ...]:
        """The names of the letters, in order. In a group each generator is followed by its inverse."""
        return tuple(self._handle.alphabet)

    @property
    def domain(self) -> str:
        """Which words it is on: "monoid", "group" or "language". A question about it is about those."""
        return self._handle.domain

    @property
    def terms(self) -> dict[Any, Fraction]:
        """A new dict of the coefficients other than 0. Its words are tuples if a letter has a longer name."""
        return self._handle.terms(any(len(name) > 1 for name in self._handle.alphabet))

    def __call__(self, word: Word, *, cyclic: bool = False, limits: Limits = None) -> Fraction:
        """The value on a word, which may have powers as in "a^9 b", or on its cyclic word."""
        value: Fraction = make("eval", limits, function=self._handle, words=[_values.word(word)], cyclic=cyclic)
        return value

    def substitute(self, images: Images, *, limits: Limits = None) -> "Function":
        """The function w ↦ f(φ(w)) modulo bounded functions, where φ has these images and keeps other letters.

        On a monoid φ must erase no letter, and in a free group it must be an automorphism.

        >>> print(Function("[bb]").substitute({"a": "ab"}))
        [ab] + [bb]
        """
        return self._of(make("substitute", limits, function=self._handle, rules=rules(images)))

    def _combined(self, summands: "list[tuple[Number, Function]]", divisor: Number = 1) -> "Function":
        natives = [(factor, function._handle) for factor, function in summands]
        return self._of(_native.Function.combination(natives, divisor))

    def _signed_sum(self, own_sign: int, other: object, other_sign: int) -> "Function":
        if isinstance(other, Function):
            return self._combined([(own_sign, self), (other_sign, other)])
        # `sum` starts from 0.
        if _values.is_number(other) and other == 0:
            return self._combined([(own_sign, self)])
        return NotImplemented  # type: ignore[no-any-return]

    def __add__(self, other: "Function") -> "Function":
        return self._signed_sum(1, other, 1)

    def __radd__(self, other: int) -> "Function":
        return self._signed_sum(1, other, 1)

    def __sub__(self, other: "Function") -> "Function":
        return self._signed_sum(1, other, -1)

    def __rsub__(self, other: int) -> "Function":
        return self._signed_sum(-1, other, 1)

    def __pos__(self) -> "Function":
        return self

    def __neg__(self) -> "Function":
        return self._combined([(-1, self)])

    def __mul__(self, factor: Number) -> "Function":
        if not _values.is_number(factor):
            return NotImplemented
        return self._combined([(factor, self)])

    def __rmul__(self, factor: Number) -> "Function":
        return self.__mul__(factor)

    def __truediv__(self, divisor: Number) -> "Function":
        if not _values.is_number(divisor):
            return NotImplemented
        if divisor == 0:
            raise ZeroDivisionError("division of a function by zero")
        return self._combined([(1, self)], divisor)

    def __eq__(self, other: object) -> bool:
        """Whether the terms, the alphabet and the domain are the same. All zero functions are equal."""
        if not isinstance(other, Function):
            return NotImplemented
        return self._handle.equals(other._handle)

    def __hash__(self) -> int:
        return self._handle.digest()

    def __reduce__(self) -> tuple[Any, ...]:
        return Function._restore, (_PICKLE_VERSION, *self._handle.saved())

    @classmethod
    def _restore(cls, version: int, *state: Any) -> "Function":
        require_version(version, _PICKLE_VERSION)
        return cls._of(_native.Function.restored(*state))

    def __str__(self) -> str:
        return self._handle.text()

    def __repr__(self) -> str:
        text = str(self)
        if len(text) > _SHOWN_CHARACTERS:
            return f"<Function {text[:_SHOWN_CHARACTERS]}… on {self._handle.description}>"
        if self.domain == "language":
            return f"<Function {text} on {self._handle.description}>"
        in_group = ", group=True" if self.domain == "group" else ""
        return f"Function({text!r}, alphabet={self.alphabet!r}{in_group})"

    def _latex_(self) -> str:
        """The formula, as Sage's `latex` asks for it."""
        terms, total = self._handle.first_terms(_SHOWN_TERMS, _SHOWN_LETTERS + 1)
        is_spaced = any(len(name) > 1 for name in self._handle.alphabet)
        return _latex.formula(terms, total, _SHOWN_LETTERS, is_spaced)

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def require_version(found: int, latest: int) -> None:
    """Refuse a pickle of a later release."""
    if found > latest:
        raise Error("this pickle is in a later format than this release reads: upgrade subcount")


def operand(source: Any) -> Operand:
    """A function in any of its forms, as the native module takes it."""
    if isinstance(source, Function):
        return source._handle
    if isinstance(source, (str, os.PathLike)):
        return source
    if hasattr(type(source), "_as_function"):
        return operand(source._as_function())
    if hasattr(source, "items"):
        if isinstance(source, dict) and isinstance(source.get("terms"), (list, dict)):
            return json.dumps(source)
        items: Iterable[tuple[Any, Any]] = source.items()
        return iter(items)
    if isinstance(source, Iterable) and not isinstance(source, (bytes, bytearray)):
        return _pairs(source)
    raise TypeError(f"a function is a Function, an expression, a mapping or a Path, not {_values.kind(source)}")


def _pairs(source: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    for pair in source:
        if not isinstance(pair, (tuple, list)) or len(pair) != 2:
            raise TypeError(f"a term is a pair of a word and its coefficient, not {pair!r:.60}")
        yield pair[0], pair[1]
