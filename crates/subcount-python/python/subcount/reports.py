"""The report of each question, and the objects inside it. Each member is that of the command's JSON.

These classes only declare the members, so that an editor completes them and a type checker knows them. A member that
does not apply is None. Later releases may add members, and values to a member that is a name.
"""

from fractions import Fraction
from typing import Any, TypeAlias

from ._report import Record, Report

__all__ = [
    "Attained",
    "AutomatonBounded",
    "AutomatonEquiv",
    "AutomatonGrowth",
    "AutomatonInfo",
    "AutomatonRange",
    "Basis",
    "Bavard",
    "Check",
    "Crosscheck",
    "Defect",
    "Degree",
    "Digits",
    "Equiv",
    "Escape",
    "Extreme",
    "Extremum",
    "Failure",
    "Fork",
    "Fuzz",
    "Interval",
    "Language",
    "NormalForm",
    "Opinion",
    "Range",
    "Rate",
    "Sigma",
    "Span",
    "Verification",
    "Witness",
]

# A list of two items: a word and its Fraction.
_Term: TypeAlias = list[Any]


class Witness(Record):
    """The words prefix + n * cycle + suffix, on which the values are unbounded."""

    __slots__ = ()
    prefix: str
    cycle: str
    suffix: str
    slope: Fraction | None
    """What each cycle adds from some n on, if that is a constant. For a function it always is."""


class Language(Record):
    """A regular language as a domain."""

    __slots__ = ()
    description: str
    empty: bool
    finite: bool


class Extreme(Record):
    """A least or greatest value, and a word that has it."""

    __slots__ = ()
    value: Fraction
    word: str


class Rate(Record):
    """A least or greatest growth for each letter, and a cycle that has it."""

    __slots__ = ()
    value: Fraction
    cycle: str


class Extremum(Record):
    """One side of the range of an automaton. It is exact if the value is the bound."""

    __slots__ = ()
    value: Fraction
    word: str
    bound: Fraction | None
    """No word has a value beyond this. It is None if no bound was proved."""


class Escape(Record):
    """Words on which the values have no bound on one side."""

    __slots__ = ()
    witness: Witness | None
    family: list[Any] | None


class Interval(Record):
    """Exact bounds on a real number."""

    __slots__ = ()
    lower: Fraction
    upper: Fraction


class Degree(Record):
    """Bounds on the degree of growth."""

    __slots__ = ()
    lower: int
    upper: int | None


class Digits(Record):
    """The letters as the digits of a number N. A degree d then means (log N)^d."""

    __slots__ = ()
    base: int
    ignores_padding: bool
    """Whether zeros at one end change no value. If they do, the growth in N may be slower."""
    exponent: Interval | None
    """For exponential growth, the e in N^e."""


class Sigma(Record):
    """A sum of the paper's shorthand basis, with its coefficient."""

    __slots__ = ()
    left: str
    k: int
    core: str
    m: int
    right: str
    coefficient: Fraction


class Opinion(Record):
    """What one method says."""

    __slots__ = ()
    name: str
    verdict: str
    """One of "bounded", "unbounded" or "skipped"."""
    witness: Witness | None
    reason: str | None
    """Why it was skipped, or what is wrong with its witness."""


class Attained(Record):
    """A defect, and two elements of the group that attain it."""

    __slots__ = ()
    value: Fraction
    g: str
    h: str


class Fork(Record):
    """A word that loops at two states and leads from one to the other. The first is `vars(fork)["from"]`."""

    __slots__ = ()
    to: int
    word: str


class Failure(Record):
    """A case on which the tested routine failed, after shrinking."""

    __slots__ = ()
    kind: str
    """One of "wrong", "crash" or "timeout"."""
    expected: str
    function: Any
    """A Function, if the cases are functions."""
    automaton: Any
    """An Automaton, if the cases are automata."""
    case: int
    detail: str
    """What the routine did. If it raised, this has the exception and its traceback."""
    path: str | None
    replay: str | None
    stderr: str | None
    """Only a program that the command runs has one."""
    returned: Any
    """The Automaton that a wrong reduction returned, or else None."""
    ruling: "AutomatonBounded | None"
    """The report of `returned.bounded()`, with the witness if that is unbounded."""
    computes: Any
    """The Function that `returned` computes, if the ruling found one, or else None."""


class _OnDomain(Report):
    """A report that names its alphabet and its domain."""

    __slots__ = ()
    alphabet: list[str]
    inferred: bool
    """Whether the alphabet is only the letters that appear."""
    domain: str
    """One of "monoid", "group" or "language"."""
    language: Language | None


class Check(_OnDomain):
    """Whether a function is bounded."""

    __slots__ = ()
    verdict: str
    """One of "bounded" or "unbounded"."""
    method: str
    witness: Witness | None


class Equiv(_OnDomain):
    """Whether two functions differ by a bounded one."""

    __slots__ = ()
    verdict: str
    """One of "equivalent" or "inequivalent"."""
    method: str
    witness: Witness | None
    homomorphism: list[_Term] | None
    """With `cohomologous`, its values on the generators."""


class Verification(_OnDomain):
    """Whether a certificate proves its verdict."""

    __slots__ = ()
    valid: bool
    verdict: str | None
    """What a valid one proves."""
    numbers: str | None
    """For a range or a growth, the numbers that it proves."""
    reason: str | None
    """Why another is rejected."""


class Range(_OnDomain):
    """The extremes of a function. Each is None if there is none."""

    __slots__ = ()
    min: Extreme | None
    max: Extreme | None
    min_rate: Rate | None
    max_rate: Rate | None


class Span(_OnDomain):
    """The rank of a family modulo bounded functions."""

    __slots__ = ()
    rank: int
    relations: list[list[list[Any]]]
    """A basis of the bounded combinations. Each is a list of a position from 0 and a Fraction."""
    names: list[str | None]
    cohomologous: bool | None


class NormalForm(_OnDomain):
    """A function modulo bounded functions: in a basis, or after a substitution."""

    __slots__ = ()
    terms: list[_Term]
    sigma: list[Sigma] | None


class Basis(_OnDomain):
    """The edges of a de Bruijn graph outside a spanning tree, and those in it."""

    __slots__ = ()
    dimension: int
    words: list[str]
    tree: list[str]


class Crosscheck(_OnDomain):
    """What the independent methods say of one function."""

    __slots__ = ()
    agree: bool
    answered: int
    limit: str | None
    verdict: str | None
    methods: list[Opinion]
    certificate: str
    """One of "valid", "invalid" or "skipped"."""


class Defect(_OnDomain):
    """The defects of a quasimorphism."""

    __slots__ = ()
    _advises = True
    defect: Attained | None
    """That of the function itself, if it is exactly antisymmetric."""
    homogeneous_defect: Attained | None
    witness: Witness | None
    """It shows that the function is no quasimorphism."""


class Bavard(_OnDomain):
    """A lower bound on the stable commutator length of a chain."""

    __slots__ = ()
    lower_bound: Fraction | None
    infinite: bool
    value: Fraction | None
    homogeneous_defect: Fraction | None
    optimal: bool | None
    """With `length`, whether it was confirmed exactly that no such function gives more."""
    terms: list[_Term] | None
    witness: Witness | None


class AutomatonBounded(Report):
    """Whether the absolute values of an automaton are bounded."""

    __slots__ = ()
    _advises = True
    verdict: str
    """One of "bounded", "unbounded" or "unknown"."""
    alphabet: list[str]
    domain: str | None
    """If the question had a domain: "group" or "language"."""
    language: Language | None
    method: str
    """One of "checker" or "general"."""
    reason: str
    bound: Fraction | None
    """No absolute value is above this, if the proof gives a bound cheaply."""
    witness: Witness | None
    family: list[Any] | None
    """Words with nested loops: a string is a word, and an inner list is repeated n times."""
    limit: str | None
    """If the verdict is unknown, the limit that ended the search."""


class AutomatonRange(Report):
    """The extremes of an automaton. Each is None if there is no bound on its side, or no word has a value."""

    __slots__ = ()
    _advises = True
    min: Extremum | None
    max: Extremum | None
    values: list[Fraction] | None
    """All values in order, if they were found to be finitely many."""
    below: Escape | None
    above: Escape | None
    alphabet: list[str]
    domain: str | None
    """If the question had a domain: "group" or "language"."""
    language: Language | None
    limit: str | None
    """If a side is not exact, the limit that ended the search."""


class AutomatonGrowth(Report):
    """How the largest absolute value on at most n letters grows."""

    __slots__ = ()
    _advises = True
    growth: str
    """One of "bounded", "polynomial", "exponential" or "unknown"."""
    bound: Fraction | None
    degree: Degree | None
    family: list[Any] | None
    """Words that attain the lower degree: a string is a word, and an inner list is repeated up to n times."""
    rate: Interval | None
    witness: Witness | None
    """Words that attain the lower rate."""
    digits: Digits | None
    alphabet: list[str]
    domain: str | None
    """If the question had a domain: "group" or "language"."""
    language: Language | None
    limit: str | None
    """If the answer is less exact than was asked, the limit that ended the search."""


class AutomatonEquiv(Report):
    """Whether two automata have exactly the same values."""

    __slots__ = ()
    _advises = True
    verdict: str
    """One of "equivalent", "inequivalent" or "unknown"."""
    alphabet: list[str] | None
    domain: str | None
    """If the question had a domain: "group" or "language"."""
    language: Language | None
    word: str | None
    """A word on which they differ."""
    values: list[Fraction | None] | None
    reason: str | None
    limit: str | None
    """If the verdict is unknown, the limit that ended the search."""


class AutomatonInfo(Report):
    """The size and the ambiguity of an automaton. For a cost-register automaton they are those of its weighted form."""

    __slots__ = ()
    semiring: str
    alphabet: list[str]
    states: int
    transitions: int
    deterministic: bool
    ambiguity: str
    """One of "unambiguous", "finite", "polynomial" or "exponential"."""
    degree: int | None
    chain: list[Fork] | None
    state: int | None
    word: str | None
    registers: int | None
    """Their number, for a cost-register automaton."""
    copyless: bool | None
    """Whether no transition uses a register twice."""


class Fuzz(Report):
    """What a run of the fuzzer found."""

    __slots__ = ()
    cases: int
    unknown: int
    failed: int
    seed: int
    interrupted: bool
    limit: str | None
    failures: list[Failure]
