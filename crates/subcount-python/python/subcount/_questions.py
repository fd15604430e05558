"""The questions about counting functions. `help(subcount)` describes the keywords that they share."""

import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal, SupportsIndex, TypeAlias

from . import _values, reports
from ._automaton import Automaton
from ._function import FunctionLike, operand
from ._request import Alphabet, Forbid, Images, Limits, Within, ask, make, reading, rules, word_list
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
) -> reports.Check:
    """Whether f is bounded. The report has `verdict`, `method` and `witness`.

    >>> bool(check("[a] - [b]", within="(ab|ba)*"))
    True
    """
    how = reading(alphabet, group, forbid, within, tokens)
    return reports.Check._of(ask("check", limits, functions=[operand(f)], reading=how, method=method))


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
) -> reports.Equiv:
    """Whether f - g is bounded, or with `cohomologous` near a homomorphism of the free group.

    The report has `verdict`, `witness` and `homomorphism`.

    >>> equiv("[ab]", "[ba]").verdict
    'equivalent'
    """
    how, functions = reading(alphabet, group, forbid, within, tokens), [operand(f), operand(g)]
    return reports.Equiv._of(
        ask("check", limits, functions=functions, reading=how, method=method, cohomologous=cohomologous)
    )


def range(
    f: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    limits: Limits = None,
) -> reports.Range:
    """The extremes `min` and `max` of f, and its extreme growth for each letter, `min_rate` and `max_rate`.

    >>> range("[ab] - [ba]").max
    Record(value=Fraction(1, 1), word='ab')
    """
    how = reading(alphabet, group, forbid, within, tokens)
    return reports.Range._of(ask("range", limits, function=operand(f), reading=how))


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
) -> reports.Span:
    """The `rank` of a family modulo bounded functions, and its bounded combinations, `relations`.

    The family is a list, or a text or a Path with an expression on each line.

    >>> span(["[a]", "[ab]", "[ba]"]).rank
    2
    """
    how = reading(alphabet, group, forbid, within, tokens)
    family: dict[str, object]
    if isinstance(functions, (str, os.PathLike)):
        family = {"lines": functions}
    elif isinstance(functions, Mapping) or not isinstance(functions, Iterable):
        raise TypeError(f"a family is a list of functions, not {_values.kind(functions)}")
    else:
        family = {"each": [operand(f) for f in functions]}
    return reports.Span._of(ask("span", limits, family=family, reading=how, cohomologous=cohomologous))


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
) -> reports.NormalForm:
    """The `terms` of f in a basis, modulo bounded functions. The shorthand basis has `sigma` too.

    The basis is "standard", or "tree" in a group or with a `length` or a `tree`, which are as for `subcount.basis`.

    >>> print(subcount.Function(normalize("[aab]")))
    [b] - [bb] - [bab]
    """
    report = ask(
        "normalize",
        limits,
        function=operand(f),
        reading=reading(alphabet, group, tokens=tokens),
        basis=basis,
        length=_values.optional_count(length, "length"),
        tree=None if tree is None else _tree(tree),
        seed=_values.count(seed, "seed"),
    )
    return reports.NormalForm._of(report)


def substitute(
    f: FunctionLike,
    images: Images,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    tokens: bool = False,
    limits: Limits = None,
) -> reports.NormalForm:
    """The `terms` of w ↦ f(φ(w)) modulo bounded functions, where φ has these images and keeps other letters.

    `images` is a mapping from letters to words, or a text such as "a=ab, b=a". On a monoid φ must erase no letter, and
    in a free group it must be an automorphism.

    >>> print(subcount.Function(substitute("phi[ab]", {"a": "ab"}, group=True)))
    [a] - [A] - [aB] + [bA]
    """
    how = reading(alphabet, group, tokens=tokens)
    return reports.NormalForm._of(ask("substitute", limits, function=operand(f), rules=rules(images), reading=how))


def basis(
    alphabet: str | Iterable[_values.Letter],
    length: SupportsIndex,
    *,
    tree: Tree = "standard",
    seed: SupportsIndex = 0,
    group: bool = False,
    limits: Limits = None,
) -> reports.Basis:
    """A basis of the functions with words up to `length`: the edges of the de Bruijn graph outside a spanning tree.

    `tree` is a name or a list of edges, and `seed` is for a random one. The report has `dimension`, `words` and
    `tree`, and shows as the graph in a notebook.

    >>> basis("ab", 2).dimension
    3
    """
    report = ask(
        "basis",
        limits,
        reading=reading(alphabet, group),
        length=_values.count(length, "length"),
        tree=_tree(tree),
        seed=_values.count(seed, "seed"),
    )
    return reports.Basis._of(report)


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
) -> reports.Crosscheck:
    """Whether the independent methods `agree` on f. The report has their `verdict`, and each of the `methods`.

    >>> crosscheck("[abb] - [bab]").agree
    True
    """
    how = reading(alphabet, group, forbid, within, tokens)
    return reports.Crosscheck._of(ask("crosscheck", limits, function=operand(f), reading=how))


def encode(
    f: FunctionLike,
    kind: Literal["ambiguous", "deterministic", "cra"] = "ambiguous",
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    disjoint: bool = False,
    limits: Limits = None,
) -> Automaton:
    """An automaton that equals f on the words of the domain, and has no run on others.

    The ambiguous kind is sum-product. The others are min-plus, as OpenFst's files need. With `disjoint`, each term
    counts the most copies of its word that do not overlap.

    >>> encode("2[ab] - [ba]")("abab")
    Fraction(3, 1)
    """
    how = reading(alphabet, group, forbid, within, tokens)
    return Automaton._of(make("encode", limits, function=operand(f), reading=how, kind=kind, disjoint=disjoint))


def defect(
    f: FunctionLike,
    *,
    alphabet: Alphabet = None,
    group: Literal[True] = True,
    tokens: bool = False,
    limits: Limits = None,
) -> reports.Defect:
    """The `defect` and the `homogeneous_defect` of a quasimorphism, each with a pair `g`, `h` that attains it.

    If f is no quasimorphism the report is false, and has a `witness`. This is always in the free group.

    >>> defect("phi[ab]").homogeneous_defect.value
    Fraction(2, 1)
    """
    how = reading(alphabet, group, tokens=tokens)
    return reports.Defect._of(ask("defect", limits, function=operand(f), reading=how))


def bavard(
    chain: str | Iterable[Word] | Mapping[Any, _values.Number],
    function: "FunctionLike | None" = None,
    *,
    length: SupportsIndex | None = None,
    alphabet: Alphabet = None,
    group: Literal[True] = True,
    tokens: bool = False,
    limits: Limits = None,
) -> reports.Bavard:
    """A `lower_bound` on the stable commutator length of a chain.

    The chain is a string such as "ab - a - b", a list of words, or a mapping from words to their coefficients.

    It comes from `function`, or from the best function with words up to `length`. The report then has its `terms`.

    >>> bavard("[a,b]", length=2).lower_bound
    Fraction(1, 2)
    """
    how = reading(alphabet, group, tokens=tokens)
    report = ask(
        "bavard",
        limits,
        chain=_summands(chain) if isinstance(chain, Mapping) else word_list(chain, "chain", how.get("alphabet")),
        function=None if function is None else operand(function),
        length=_values.optional_count(length, "length"),
        reading=how,
    )
    return reports.Bavard._of(report)


def _summands(chain: Mapping[Any, _values.Number]) -> list[_values.Spelling]:
    """Each coefficient and then its word, as the entries of a chain."""
    entries: list[_values.Spelling] = []
    for word, coefficient in chain.items():
        exact = _values.exact(coefficient)
        if isinstance(exact, tuple):
            entries.append(f"{exact[0]}/{exact[1]}")
        else:
            # In a chain, the e of 1e-3 would be a generator.
            entries.append(f"{Decimal(exact):f}" if re.fullmatch(r"-?[\d.]+[eE][-+]?\d{1,4}", exact) else exact)
        entries.append(f"({word})" if isinstance(word, str) else _values.letters(word))
    return entries
