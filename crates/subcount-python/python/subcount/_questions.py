"""The questions about counting functions. `help(subcount)` describes the keywords that they share."""

import os
from collections.abc import Iterable, Mapping
from typing import Literal, SupportsIndex, TypeAlias

from . import _native, _values
from ._automaton import Automaton
from ._errors import Error
from ._function import FunctionLike, operand
from ._report import Report
from ._setting import Alphabet, Forbid, Limits, Within, setting
from ._values import Spelling, Word

Method: TypeAlias = Literal["shorthand", "naive", "peeling", "automaton", "debruijn"]
Tree: TypeAlias = Literal["standard", "bfs", "random"] | Iterable[Word]


def check(
    f: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    method: Method | None = None,
    limits: Limits = None,
) -> Report:
    """Whether f is bounded. The report has `verdict`, `method` and `witness`.

    >>> bool(check("[a] - [b]", within="(ab|ba)*"))
    True
    """
    how = setting(alphabet, group, forbid, within, tokens, limits)
    return Report._of(_native.check(how, [operand(f)], method, False))


def equiv(
    f: FunctionLike,
    g: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    cohomologous: bool = False,
    method: Method | None = None,
    limits: Limits = None,
) -> Report:
    """Whether f - g is bounded, or with `cohomologous` near a homomorphism of the free group.

    The report has `verdict`, `witness` and `homomorphism`.

    >>> equiv("[ab]", "[ba]").verdict
    'equivalent'
    """
    how = setting(alphabet, group, forbid, within, tokens, limits)
    return Report._of(_native.check(how, [operand(f), operand(g)], method, cohomologous))


def range(
    f: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    limits: Limits = None,
) -> Report:
    """The extremes `min` and `max` of f, and its extreme growth for each letter, `min_rate` and `max_rate`.

    >>> range("[ab] - [ba]").max
    Record(value=Fraction(1, 1), word='ab')
    """
    return Report._of(_native.range(setting(alphabet, group, forbid, within, tokens, limits), operand(f)))


def span(
    functions: Iterable[FunctionLike] | str | os.PathLike[str],
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    cohomologous: bool = False,
    limits: Limits = None,
) -> Report:
    """The `rank` of a family modulo bounded functions, and its bounded combinations, `relations`.

    The family is a list, or a text or a Path with an expression on each line.

    >>> span(["[a]", "[ab]", "[ba]"]).rank
    2
    """
    how = setting(alphabet, group, forbid, within, tokens, limits)
    if isinstance(functions, (str, os.PathLike)):
        return Report._of(_native.span(how, [functions], True, cohomologous))
    if isinstance(functions, Mapping) or not isinstance(functions, Iterable):
        raise TypeError(f"a family is a list of functions, not {_values.kind(functions)}")
    return Report._of(_native.span(how, [operand(f) for f in functions], False, cohomologous))


def normalize(
    f: FunctionLike,
    *,
    basis: Literal["standard", "shorthand", "tree"] | None = None,
    length: SupportsIndex | None = None,
    tree: Tree | None = None,
    seed: SupportsIndex = 0,
    alphabet: Alphabet = None,
    group: bool = False,
    tokens: bool = False,
    limits: Limits = None,
) -> Report:
    """The `terms` of f in a basis, modulo bounded functions. The shorthand basis has `sigma` too.

    The basis is "standard", or "tree" in a group or with a `length` or a `tree`, which are as for `subcount.basis`.

    >>> print(subcount.Function(normalize("[aab]")))
    [b] - [bb] - [bab]
    """
    how = setting(alphabet, group, tokens=tokens, limits=limits)
    size = _values.optional_count(length, "length")
    edges = None if tree is None else _tree(tree)
    return Report._of(_native.normalize(how, operand(f), basis, size, edges, _values.count(seed, "seed")))


def basis(
    alphabet: str | Iterable[_values.Letter],
    length: SupportsIndex,
    *,
    tree: Tree = "standard",
    seed: SupportsIndex = 0,
    group: bool = False,
    limits: Limits = None,
) -> Report:
    """A basis of the functions with words up to `length`: the edges of the de Bruijn graph outside a spanning tree.

    `tree` is a name or a list of edges, and `seed` is for a random one. The report has `dimension`, `words` and
    `tree`, and shows as the graph in a notebook.

    >>> basis("ab", 2).dimension
    3
    """
    how = setting(alphabet, group, limits=limits)
    return Report._of(_native.basis(how, _values.count(length, "length"), _tree(tree), _values.count(seed, "seed")))


def _tree(tree: Tree) -> str | list[Spelling]:
    return tree if isinstance(tree, str) else [_values.word(edge) for edge in tree]


def crosscheck(
    f: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    limits: Limits = None,
) -> Report:
    """Whether the independent methods `agree` on f. The report has their `verdict`, and each of the `methods`.

    >>> crosscheck("[abb] - [bab]").agree
    True
    """
    return Report._of(_native.crosscheck(setting(alphabet, group, forbid, within, tokens, limits), operand(f)))


def encode(
    f: FunctionLike,
    kind: Literal["ambiguous", "deterministic", "cra"] = "ambiguous",
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    limits: Limits = None,
) -> Automaton:
    """An automaton that equals f on the words of the domain, and has no run on others.

    The ambiguous kind is sum-product. The others are min-plus, as OpenFst's files need.

    >>> encode("2[ab] - [ba]")("abab")
    Fraction(3, 1)
    """
    return Automaton._of(_native.encode(setting(alphabet, group, forbid, within, tokens, limits), operand(f), kind))


def defect(
    f: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: Literal[True] = True,
    tokens: bool = False,
    limits: Limits = None,
) -> Report:
    """The `defect` and the `homogeneous_defect` of a quasimorphism, each with a pair `g`, `h` that attains it.

    If f is no quasimorphism the report is false, and has a `witness`. This is always in the free group.

    >>> defect("phi[ab]").homogeneous_defect.value
    Fraction(2, 1)
    """
    return Report._of(_native.defect(setting(alphabet, group, tokens=tokens, limits=limits), operand(f)))


def bavard(
    chain: str | Iterable[Word],
    function: "FunctionLike | None" = None,
    *,
    length: SupportsIndex | None = None,
    alphabet: Alphabet = None,
    group: Literal[True] = True,
    tokens: bool = False,
    limits: Limits = None,
) -> Report:
    """A `lower_bound` on the stable commutator length of a list of words, or of a string with + between them.

    It comes from `function`, or from the best function with words up to `length`. The report then has its `terms`.

    >>> bavard("[a,b]", length=2).lower_bound
    Fraction(1, 2)
    """
    if (function is None) == (length is None):
        raise Error("give either a function or a length")
    how = setting(alphabet, group, tokens=tokens, limits=limits)
    listed = (
        [word for word in chain.split("+") if word.strip() or "+" not in chain] if isinstance(chain, str) else chain
    )
    words = _values.words(listed, "chain", how.alphabet)
    if not words:
        raise Error("the chain has no word")
    functions = [] if function is None else [operand(function)]
    return Report._of(_native.bavard(how, words, functions, _values.optional_count(length, "length")))
