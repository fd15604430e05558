"""Weighted automata as values."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _matrices, _native, _transitions, _values, reports
from ._function import Function, require_version
from ._matrices import Matrix, Vector
from ._picture import Pictured, draw
from ._request import Alphabet, File, Forbid, Limits, NamedFile, Within, ask, make, pairs, reading, restriction
from ._values import Number, Word

Semiring: TypeAlias = Literal["sum-product", "min-plus", "max-plus", "boolean"]

# The layout of a pickle. Each later release reads this one.
_PICKLE_VERSION = 1


class Automaton(Pictured):
    """An immutable weighted automaton, from `subcount.encode`, `read`, or a constructor such as `from_expression`.

    `+`, `-` and `*` act on the values, in every semiring, and so do `*` and `/` with a number. `==` compares states and
    transitions, and `equiv` compares values.

    >>> doubling = Automaton.from_expression("(<2>a + b)*")
    >>> doubling("a^10 b"), doubling.bounded().verdict
    (Fraction(1024, 1), 'unbounded')
    >>> (doubling * doubling - doubling / 2)("aa")
    Fraction(14, 1)
    """

    __slots__ = ("_handle",)
    _handle: _native.Automaton
    # NumPy then leaves a product with one of its numbers to `__rmul__`.
    __array_ufunc__ = None

    def __init__(self) -> None:
        raise TypeError("an Automaton comes from subcount.encode, Automaton.read, or one such as Automaton.from_text")

    @classmethod
    def _of(cls, handle: _native.Automaton) -> "Automaton":
        automaton = object.__new__(cls)
        automaton._handle = handle
        return automaton

    @classmethod
    def read(
        cls,
        path: File,
        *,
        symbols: File | None = None,
        dialect: Literal["openfst", "hfst"] | None = None,
        acceptor: bool = False,
        project: Literal["input", "output"] | None = None,
        labels: Literal["names", "numbers"] | None = None,
        encoding: str | None = None,
        limits: Limits = None,
    ) -> "Automaton":
        """Read subcount's JSON, a cost-register automaton, or a file of OpenFst, HFST, Vcsn, Awali or Walnut.

        The keywords settle how the AT&T text is read, as the command's flags do.
        """
        att = {
            "symbols": None if symbols is None else NamedFile(symbols),
            "dialect": dialect,
            "acceptor": acceptor,
            "project": project,
            "labels": labels,
        }
        return cls._of(make("automaton_read", limits, encoding=encoding, automaton=NamedFile(path), att=att))

    @classmethod
    def from_text(
        cls,
        text: str,
        *,
        symbols: str | None = None,
        dialect: Literal["openfst", "hfst"] | None = None,
        acceptor: bool = False,
        project: Literal["input", "output"] | None = None,
        labels: Literal["names", "numbers"] | None = None,
        limits: Limits = None,
    ) -> "Automaton":
        r"""The automaton that `read` would give for a file with this text. `symbols` is the text of a symbol table.

        >>> Automaton.from_text("registers: x = 0 \n a: x := x/2 + 1 \n output: x")("aa")
        Fraction(3, 2)
        """
        att = {"symbols": symbols, "dialect": dialect, "acceptor": acceptor, "project": project, "labels": labels}
        return cls._of(make("automaton_read", limits, automaton=_string(text, "the text"), att=att))

    @classmethod
    def from_dict(cls, members: Mapping[str, Any], *, limits: Limits = None) -> "Automaton":
        """The automaton whose `to_dict()` this is. A weight may be any number."""
        if not isinstance(members, Mapping):
            raise TypeError(f"expected the dict of an automaton, not {_values.kind(members)}")
        return cls.from_text(json.dumps(dict(members), default=_as_json), limits=limits)

    @classmethod
    def from_expression(
        cls,
        expression: str,
        *,
        semiring: Semiring | None = None,
        alphabet: Alphabet = None,
        tokens: bool = False,
        limits: Limits = None,
    ) -> "Automaton":
        """The automaton of a weighted expression in Vcsn's notation. The semiring is sum-product by default.

        >>> Automaton.from_expression("[01]* 1 (<2>[01])*")("1101")
        Fraction(13, 1)
        """
        text, letters = _string(expression, "an expression"), reading(alphabet, tokens=tokens)
        return cls._of(make("automaton_build", limits, expression=text, semiring=semiring, **letters))

    @classmethod
    def from_transitions(
        cls,
        transitions: Iterable[Sequence[Any]],
        initial: Any,
        final: Any,
        *,
        semiring: Semiring = "sum-product",
        alphabet: Alphabet = None,
        limits: Limits = None,
    ) -> "Automaton":
        """The automaton with transitions (source, letter, target, weight), whose weight may be left out.

        A state is any hashable value, and the letter "" or None is the empty word. `initial` and `final` are each a
        state, several states, or a mapping from states to weights.

        >>> Automaton.from_transitions([("p", "a", "p", 2), ("p", "b", "q")], "p", {"q": 3})("aab")
        Fraction(12, 1)
        """
        letters = None if alphabet is None else list(Function("0", alphabet).alphabet)
        return cls._of(_transitions.build(transitions, initial, final, semiring, letters, pairs(limits)))

    @classmethod
    def from_matrices(
        cls,
        left: Any,
        matrices: Mapping[Any, Any],
        right: Any,
        *,
        semiring: Semiring | None = None,
        limits: Limits = None,
    ) -> "Automaton":
        """The automaton whose value on xy…z is left · matrices[x] · matrices[y] ⋯ matrices[z] · right.

        These are lists, or vectors and matrices of NumPy, SymPy or Sage. The semiring is sum-product, unless the
        matrices come from `to_matrices`. Over min-plus and max-plus, None or the infinity means no transition.
        """
        own = matrices.semiring if isinstance(matrices, _matrices.Matrices) else "sum-product"
        return cls._of(_matrices.build(left, matrices, right, semiring or own, pairs(limits)))

    def to_matrices(self, *, limits: Limits = None) -> tuple[Vector, dict[str, Matrix], Vector]:
        """The arguments of `from_matrices`, as lists of Fractions."""
        return _matrices.lay_out(self._handle, pairs(limits))

    def write(
        self,
        path: File,
        to: Literal["json", "dot", "daut", "awali", "openfst", "fst", "sage", "cra"] | None = None,
        *,
        limits: Limits = None,
    ) -> None:
        """Save it in the format `to`, or the one that the extension implies, or else as JSON."""
        # Only the extension of the name matters, so a byte that is no text may go.
        name = os.fspath(path).encode(errors="replace").decode()
        make("automaton_write", limits, automaton=self._handle, output={"to": to, "name": name}).save(path)

    def to_dict(self) -> dict[str, Any]:
        """The members of its JSON file."""
        return _values.from_json(self._handle.json())

    def to_text(
        self, to: Literal["json", "dot", "daut", "awali", "sage", "cra"] = "json", *, limits: Limits = None
    ) -> str:
        """The text that `write` would save in the format `to`."""
        export: _native.Export = make("automaton_write", limits, automaton=self._handle, output={"to": to})
        return export.text

    def to_dot(self, highlight: Word = "") -> str:
        """Its graph for Graphviz, with the runs on the word `highlight` in bold."""
        output = {"to": "dot", "highlight": _values.word(highlight)}
        export: _native.Export = make("automaton_write", None, automaton=self._handle, output=output)
        return export.text

    @property
    def alphabet(self) -> tuple[str, ...]:
        """The names of the letters, in order."""
        return tuple(self._handle.alphabet)

    @property
    def semiring(self) -> str:
        """One of "sum-product", "min-plus", "max-plus" and "boolean"."""
        return self._handle.semiring

    @property
    def states(self) -> int:
        """The number of states. For a cost-register automaton, they are those of its weighted form."""
        return self._handle.states

    def __call__(self, word: Word, *, limits: Limits = None) -> Fraction | None:
        """The value on a word, or None where a min-plus or max-plus automaton has no run."""
        value: Fraction | None = make("automaton_eval", limits, automaton=self._handle, words=[_values.word(word)])
        return value

    def bounded(
        self,
        *,
        method: Literal["auto", "general"] = "auto",
        group: bool = False,
        forbid: Forbid = None,
        within: Within = None,
        limits: Limits = None,
    ) -> reports.AutomatonBounded:
        """Whether its values are bounded in absolute value, on the words that `restrict` keeps.

        The verdict may be "unknown".
        """
        domain = restriction(group, forbid, within, self.alphabet)
        report = ask("automaton_bounded", limits, automaton=self._handle, domain=domain, method=method)
        return reports.AutomatonBounded._of(report)

    def range(
        self, *, group: bool = False, forbid: Forbid = None, within: Within = None, limits: Limits = None
    ) -> reports.AutomatonRange:
        """Its least and its greatest value, on the words of a domain. A side is exact if its value is its bound.

        >>> Automaton.from_expression("(<-1/2>a)*").range().min
        Record(value=Fraction(-1, 2), word='a', bound=Fraction(-1, 2))
        """
        domain = restriction(group, forbid, within, self.alphabet)
        return reports.AutomatonRange._of(ask("automaton_range", limits, automaton=self._handle, domain=domain))

    def growth(
        self,
        *,
        error: Number | None = None,
        group: bool = False,
        forbid: Forbid = None,
        within: Within = None,
        limits: Limits = None,
    ) -> reports.AutomatonGrowth:
        """How fast the absolute values of a sum-product automaton grow, on the words that `restrict` keeps.

        The ends of a rate differ by at most `error` times the upper one, by default a millionth.

        >>> Automaton.from_expression("a*a*a*").growth().degree
        Record(lower=2, upper=2)
        """
        domain = restriction(group, forbid, within, self.alphabet)
        width = None if error is None else _values.text(error)
        report = ask("automaton_growth", limits, automaton=self._handle, domain=domain, error=width)
        return reports.AutomatonGrowth._of(report)

    def equiv(
        self,
        other: "Automaton",
        *,
        group: bool = False,
        forbid: Forbid = None,
        within: Within = None,
        limits: Limits = None,
    ) -> reports.AutomatonEquiv:
        """Whether the two have exactly the same values, on the words that `restrict` keeps.

        The verdict may be "unknown".
        """
        domain = restriction(group, forbid, within, self.alphabet)
        report = ask("automaton_equiv", limits, automaton=self._handle, other=_handle_of(other), domain=domain)
        return reports.AutomatonEquiv._of(report)

    def info(self, *, limits: Limits = None) -> reports.AutomatonInfo:
        """Its size, its ambiguity and any registers."""
        return reports.AutomatonInfo._of(ask("automaton_info", limits, automaton=self._handle))

    def minimize(self, *, limits: Limits = None) -> "Automaton":
        """One with the same values and the fewest states. Unless it is sum-product, the result is deterministic."""
        return self._transformed("minimize", limits)

    def determinize(self, *, limits: Limits = None) -> "Automaton":
        """One with the same values and one run on each word. It raises Error, with the reason, if none is found."""
        return self._transformed("determinize", limits)

    def recover(self, *, limits: Limits = None) -> Function | None:
        """The counting function that it computes, or None if there is none."""
        found = make("automaton_recover", limits, automaton=self._handle)
        return None if found is None else Function._of(found)

    def restrict(
        self, *, group: bool = False, forbid: Forbid = None, within: Within = None, limits: Limits = None
    ) -> "Automaton":
        """One with the same runs on the words of a domain, and none on others. `help(subcount)` has the keywords."""
        domain = restriction(group, forbid, within, self.alphabet)
        return self._of(make("automaton_read", limits, automaton=self._handle, domain=domain))

    def weighted(self) -> "Automaton":
        """The same states and transitions, which are then written and drawn without registers."""
        return self._of(make("automaton_read", None, automaton=self._handle, weighted=True))

    def reverse(self, *, limits: Limits = None) -> "Automaton":
        """One whose value on a word is this one's on the word read backwards."""
        return self._transformed("reverse", limits)

    def star(self, *, limits: Limits = None) -> "Automaton":
        """The sum in the semiring of all its powers under `concatenate`."""
        return self._transformed("star", limits)

    def concatenate(self, other: "Automaton", *, limits: Limits = None) -> "Automaton":
        """The Cauchy product: on w, the sum in the semiring of self(u) times other(v), over all ways to cut w into uv."""
        return self._combined("concatenate", other, limits)

    def add(self, other: "Automaton", *, limits: Limits = None) -> "Automaton":
        """`self + other`, which has a run only where both have a value."""
        return self._combined("add", other, limits)

    def subtract(self, other: "Automaton", *, limits: Limits = None) -> "Automaton":
        """`self - other`. In min-plus and max-plus, `other` must be unambiguous."""
        return self._combined("subtract", other, limits)

    def multiply(self, other: "Automaton", *, limits: Limits = None) -> "Automaton":
        """`self * other`. A min-plus or max-plus automaton must be unambiguous."""
        return self._combined("multiply", other, limits)

    def min(self, other: "Automaton", *, limits: Limits = None) -> "Automaton":
        """The min-plus automaton of the least of the values that a word has in the two."""
        return self._combined("min", other, limits)

    def max(self, other: "Automaton", *, limits: Limits = None) -> "Automaton":
        """The max-plus automaton of the greatest of the values that a word has in the two."""
        return self._combined("max", other, limits)

    def scale(self, factor: Number, *, limits: Limits = None) -> "Automaton":
        """`factor * self`. A negative factor exchanges min-plus and max-plus."""
        return self._of(make("automaton_scale", limits, automaton=self._handle, factor=_values.text(factor)))

    def _transformed(self, operation: str, limits: Limits) -> "Automaton":
        return self._of(make("automaton_transform", limits, operation=operation, automaton=self._handle))

    def _combined(self, operation: str, other: "Automaton", limits: Limits) -> "Automaton":
        second = _handle_of(other)
        return self._of(make("automaton_combine", limits, operation=operation, automaton=self._handle, other=second))

    def __add__(self, other: "Automaton") -> "Automaton":
        return self.add(other) if isinstance(other, Automaton) else NotImplemented

    def __radd__(self, other: int) -> "Automaton":
        # `sum` starts from 0.
        return self if _values.is_number(other) and other == 0 else NotImplemented

    def __sub__(self, other: "Automaton") -> "Automaton":
        return self.subtract(other) if isinstance(other, Automaton) else NotImplemented

    def __pos__(self) -> "Automaton":
        return self

    def __neg__(self) -> "Automaton":
        return self.scale(-1)

    def __mul__(self, other: "Automaton | Number") -> "Automaton":
        return self.multiply(other) if isinstance(other, Automaton) else self.__rmul__(other)

    def __rmul__(self, factor: Number) -> "Automaton":
        return self.scale(factor) if _values.is_number(factor) else NotImplemented

    def __truediv__(self, divisor: Number) -> "Automaton":
        if not _values.is_number(divisor):
            return NotImplemented
        if divisor == 0:
            raise ZeroDivisionError("division of an automaton by zero")
        factor = _values.text(divisor)
        return self._of(make("automaton_scale", None, automaton=self._handle, factor=factor, divide=True))

    def __eq__(self, other: object) -> bool:
        return self._handle.json() == other._handle.json() if isinstance(other, Automaton) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle.json())

    def __reduce__(self) -> tuple[Any, ...]:
        return Automaton._restore, (_PICKLE_VERSION, self._handle.json(), self._handle.notes)

    @classmethod
    def _restore(cls, version: int, *state: Any) -> "Automaton":
        require_version(version, _PICKLE_VERSION)
        return cls._of(_native.Automaton.restored(*state))

    def __repr__(self) -> str:
        size = f"states={self.states}, transitions={self._handle.transitions}"
        return f"<Automaton {self.semiring}, {size}, alphabet={self.alphabet!r:.200}>"

    def _svg(self) -> str:
        return draw(self.states, self._handle.transitions, self._handle.plain_dot)


def _handle_of(other: object) -> _native.Automaton:
    if not isinstance(other, Automaton):
        raise TypeError(f"expected an Automaton, not {_values.kind(other)}")
    return other._handle


def _string(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} is a string, not {_values.kind(value)}; Automaton.read takes a file")
    return value


def _as_json(number: Any) -> int | str:
    """A number of another library, which may be a state or a weight."""
    exact = _values.exact(number)
    return exact[0] if isinstance(exact, tuple) and exact[1] == 1 else _values.text(number)
