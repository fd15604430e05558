"""The second verifier on degrees, ranges and growth: valid certificates, a forgery for each rule, and random tests."""

import itertools
import random
import re
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
import subcount_verify
from subcount_verify import Rejected, Unreadable
from test_second_verifier import (
    COUNTS_B,
    DOUBLES,
    FADE,
    HEAD,
    NO_AA,
    RISES,
    TESTS,
    Document,
    F,
    Forgery,
    automaton,
    broken_rule,
    check,
    drawn,
    parts,
    product,
    rational,
    witness,
)
from test_second_verifier import FORGERIES as VERDICT_FORGERIES


def measure(name: str, **members: Any) -> Document:
    return HEAD | {"format": "subcount-measure-certificate", "measure": name} | members


def growth(side: str, certificate: Document, degree: int, rate: Any = 1) -> Document:
    return measure("growth", **{side: certificate | {"degree": degree, "rate": rate}})


def known(word: str, value: Any) -> Document:
    return {"verdict": "unknown", "word": word, "value": value}


def bounded(word: str, value: Any, bound: Any, proof: str, **members: Any) -> Document:
    return known(word, value) | {"verdict": "bounded", "bound": bound, "proof": proof, "reductions": []} | members


def unbounded(proof: str, **members: Any) -> Document:
    return {"verdict": "unbounded", "proof": proof, "reductions": []} | members


def maximum(side: Document, **members: Any) -> Document:
    return measure("range", max=side, **members)


def minimum(side: Document, **members: Any) -> Document:
    return measure("range", min=side, **members)


def function_range(**members: Any) -> Document:
    return measure("function-range", **members)


def patterns(levels: list[int], scale: list[Any], ranks: list[int]) -> Document:
    return rational("patterns", levels=levels, scale=scale, ranks=ranks)


def block(basis: list[Any], rate: Any = 1) -> Document:
    """A block of one state."""
    return {"basis": basis, "rate": rate, "reductions": [], "proof": "ellipsoid", "ellipsoid": [[1]]}


def chain(*links: list[Any], suffix: str = "") -> Document:
    return rational("chain", "unbounded", links=links, suffix=suffix)


def loops(*listed: list[Any], suffix: str = "") -> Document:
    return rational("loops", "unbounded", loops=listed, suffix=suffix)


def ray(entry: Any, on_a: Any) -> list[Any]:
    """One vertex on state 0, which the letter a takes to a multiple of itself."""
    return [[[[0, entry]], [["a", [[0, on_a]]]]]]


def table(bound: Any, entries: list[Any], **members: Any) -> Document:
    return bounded("", 1, bound, "table", start=[[0, 1]], entries=entries) | members


def growing(recurrence: list[int], **members: Any) -> Document:
    return unbounded("growth", witness=parts("", "a", ""), recurrence=recurrence, **members)


def rate(value: Any, cycle: str) -> Document:
    return {"value": value, "witness": parts("", cycle, ""), "nodes": ONE_NODE}


# The values on a^n: 1, (-1)^n, (-1/2)^n, (-2)^n, -n, n(n - 1)/2, and 2 - 2^(1 - n).
CONSTANT = drawn("sum-product", [0], [0], "0a0:1")
ALTERNATES = drawn("sum-product", [0], [0], "0a0:-1")
DAMPED = drawn("sum-product", [0], [0], "0a0:-1/2")
SWINGS = drawn("sum-product", [0], [0], "0a0:-2")
FALLS = RISES | {"final": [[1, -1]]}
QUADRATIC = drawn("sum-product", [0], [2], "0a0:1 0a1:1 1a1:1 1a2:1 2a2:1")
CONVERGES = drawn("sum-product", [0], [1], "0a0:1/2 0a1:1 1a1:1")
# The number of letters a, as a series and as a counting function.
COUNTS_A = drawn("sum-product", [0], [1], "0a0:1 0b0:1 0a1:1 1a1:1 1b1:1")
A = F | {"terms": [["a", 1]]}
# Each has the value 2 + n on a^n, and accepts no other word.
MIN_LENGTH = drawn("min-plus", [0], [0], "0a0:1")
MAX_LENGTH = MIN_LENGTH | {"semiring": "max-plus"}
# The least of 2 + n and 2 on a^n.
LEVELS_OFF = drawn("min-plus", [0, 1], [0, 1], "0a0:1 1a1:0")
EVERY_WORD_TWICE = drawn("boolean", [0, 1], [0, 1], "0a0:1 0b0:1 1a1:1 1b1:1")

ONLY_A = {"next": [{"a": 0}], "accepting": [0]}
ONLY_B = {"next": [{"b": 0}], "accepting": [0]}
ONE_NODE = [[0, {"a": 0, "b": 0}]]
# For [ab] - [ba]: the empty word, and then the first and last letters aa, bb, ab and ba.
NODES = [[0, {"a": 1, "b": 2}], [0, {"a": 1, "b": 3}], [0, {"a": 4, "b": 2}]]
NODES += [[1, {"a": 1, "b": 3}], [-1, {"a": 4, "b": 2}]]
ON_A = {"witness": parts("", "a", ""), "run": [0, 0]}
LEVEL_0 = {"levels": [0], "potential": [0]}
DROP_B = {"step": "drop", "letters": ["b"]}
REVERSE = {"step": "reverse"}
TWO_BLOCKS = rational("blocks", blocks=[block([[[1, 1]]]), block([])])
ROUND = {"proof": "ellipsoid", "ellipsoid": [[1]], "factor": 1}
BOTH_RUNS = [[[[0, 1], [1, 1]], [["a", [[0, 1]]], ["b", [[0, 1]]]]]]
STAYS = [[None, [[0, 1]], [["a", 0], ["b", 0]]]]
SECOND_RUN = [[[0, 1], [[1, 1]], [["a", 0]]]]

VALID = [
    (rational("dominating", vertices=ray(3, 1)), DAMPED, "is bounded"),
    (rational("dominating", vertices=ray(1, 1), reductions=[FADE]), ALTERNATES, "is bounded"),
    (
        rational("one-letter", inside=[1], circle=[1, 1], reductions=[DROP_B]),
        drawn("sum-product", [0], [0], "0a0:-1 0b0:1"),
        "is bounded",
    ),
    (patterns([1, 0], [1, 1], [0, 0]), CONVERGES, "is bounded"),
    (patterns([0, 0], [1, 2], [0, 0]), drawn("sum-product", [0], [0], "0a1:2 1a0:-1/2"), "is bounded"),
    (rational("blocks", blocks=[block([[[1, 1]]], "1/2"), block([])]), CONVERGES, "is bounded"),
    (chain(["", "a", 0, 1]), RISES, "is unbounded"),
    (chain(["", "a", 0, 0]), DOUBLES, "is unbounded"),
    (loops(["", "a", [1], [-1, 1], 1]), FALLS, "is unbounded"),
    (measure("growth"), RISES, "lower: no claim\n  upper: no claim\n"),
    (growth("upper", patterns([2, 1, 0], [1, 1, 1], [0, 1, 2]), 2), QUADRATIC, "at most 1, and degree at most 2 ("),
    (growth("upper", TWO_BLOCKS, 1), RISES, "upper: rate at most 1, and degree at most 1 (blocks)"),
    (growth("upper", rational("counting", certificate=witness("a", "1")), 1), COUNTS_A, "degree at most 1"),
    (growth("lower", chain(["", "a", 0, 1], ["", "a", 1, 2]), 2), QUADRATIC, "degree at least 2 (chain)"),
    (growth("lower", loops(["", "a", [1], [-1, 1], 2]), 2), QUADRATIC, "degree at least 2 (loops)"),
    (growth("lower", loops(["", "a", [-1, 2], [-1, 1], 0]), 0), CONVERGES, "degree at least 0 (loops)"),
    (
        growth("lower", loops(["", "a", [1], [1, 1], 0]), 0, rate=2),
        SWINGS,
        "lower: rate at least 2, and degree at least 0 with the matrices divided by that rate (loops)",
    ),
    (function_range(max=known("abab", 1)), F, 'min: no claim\n  max: at least 1 (word "abab")\n'),
    (function_range(max=known("ab", 3)), F | {"terms": [["", 1]]}, "max: at least 3"),
    (function_range(max=bounded("ab", 1, 1, "potentials", nodes=NODES)), F, '"ab"), and at most 1 (potentials)'),
    (function_range(min=bounded("b", 0, -1, "potentials", nodes=ONE_NODE)), A, '0 (word "b"), and at least -1'),
    (function_range(max=unbounded("slope", **ON_A)), A, "max: no upper bound (slope)"),
    (function_range(max_rate=rate(1, "a")), A, "max_rate: 1 for each letter"),
    (function_range(min_rate=rate(-1, "a")), F | {"terms": [["a", -1]]}, "min_rate: -1 for each letter"),
    (minimum(bounded("", 0, 0, "potentials", nodes=ONE_NODE, reductions=[REVERSE] * 2)), COUNTS_A, "at least 0"),
    (maximum(unbounded("slope", **ON_A), domain=ONLY_A), COUNTS_A, "max: no upper bound (slope)\n  domain"),
    (minimum(bounded("", 2, 2, "runs", potential=[-1])), MIN_LENGTH, "and at least 2 (runs)"),
    (minimum(bounded("a", 3, 2, "runs", potential=[-1])), MAX_LENGTH, "and at least 2 (runs)"),
    (maximum(bounded("", 2, 2, "runs", potential=[1])), drawn("max-plus", [0], [0], "0a0:-1"), "and at most 2"),
    (maximum(bounded("aa", 2, 2, "costs", entries=SECOND_RUN)), LEVELS_OFF, "and at most 2 (costs)"),
    (minimum(bounded("", 2, 2, "costs", entries=[[[0], [[0, -1]], [["a", 0]]]])), MAX_LENGTH, "at least 2 (costs)"),
    (maximum(unbounded("negative-cycle", **ON_A)), MAX_LENGTH, "max: no upper bound"),
    (minimum(unbounded("negative-cycle", **ON_A)), drawn("min-plus", [0], [0], "0a0:-1"), "min: no lower bound"),
    (maximum(unbounded("no-free-cycle", **ON_A, **LEVEL_0)), MIN_LENGTH, "max: no upper bound"),
    (maximum(unbounded("loop", **ON_A, **LEVEL_0)), MIN_LENGTH, "max: no upper bound"),
    (maximum(unbounded("family", family=[["a"]], **LEVEL_0)), MIN_LENGTH, "max: no upper bound"),
    (maximum(unbounded("rising", **ON_A)), drawn("min-plus", [0], [0], "0a0:1 0b0:-1"), "max: no upper bound"),
    (maximum(bounded("a", 1, 1, "boolean")), EVERY_WORD_TWICE, "and at most 1 (boolean)"),
    (minimum(bounded("b", 0, 0, "boolean")), drawn("boolean", [0], [0], "0a0:1"), "and at least 0 (boolean)"),
    (minimum(table(1, BOTH_RUNS)), EVERY_WORD_TWICE, "and at least 1 (table)"),
    (maximum(table(1, ray(1, 1))), drawn("boolean", [0], [0], "0a0:1 0a0:1"), "and at most 1 (table)"),
    (maximum(table(1, ray(1, 1))), drawn("sum-product", [0], [0], "0a0:1/2"), "and at most 1 (table)"),
    (minimum(table(1, ray(1, 1)), domain=ONLY_A), DOUBLES, "and at least 1 (table)"),
    (maximum(table(1, ray(1, 0)), domain=ONLY_B), DOUBLES, "domain, as the certificate gives it: from state 0"),
    (maximum(table(1, ray(1, 0), norm=ROUND)), DAMPED, "and at most 1 (table)"),
    (minimum(table("-1/2", ray(1, 0), norm={"proof": "polytope", "vertices": ray(1, "-1/2")})), DAMPED, "least -1/2"),
    (maximum(table(1, ray(1, 0), norm={"proof": "dominating", "vertices": ray(2, 1)})), DAMPED, "and at most 1"),
    (maximum(chain(["", "a", 0, 1])), RISES, "max: no upper bound (chain)"),
    (maximum(chain(["", "a", 0, 1]), domain=ONLY_B), RISES, "on all words, which need not be in the domain"),
    (maximum(growing([2, 1])), SWINGS, "max: no upper bound (growth)"),
    (minimum(growing([2, 1])), SWINGS, "min: no lower bound (growth)"),
    (minimum(growing([1, -2, 1], repeated=[-1, 1])), FALLS, "min: no lower bound (growth)"),
]


@pytest.mark.parametrize(("certificate", "subject", "claim"), VALID, ids=range(len(VALID)))
def test_a_valid_certificate_gives_its_claim(certificate: Document, subject: Document, claim: str) -> None:
    assert claim in check(certificate, subject)


DEGREE_FORGERIES = [
    Forgery(
        rational("ellipsoid", ellipsoid=[[1]], reductions=[DROP_B]),
        drawn("sum-product", [0], [0], "0b0:2"),
        "drop-identity | letter b, in reduction 0",
    ),
    Forgery(
        rational("ellipsoid", ellipsoid=[[1], [0, 1]], reductions=[DROP_B]),
        drawn("sum-product", [0], [1], "0a1:1 0b0:1"),
        "drop-identity | letter b, in reduction 0",
    ),
    Forgery(rational("dominating", vertices=[[[[0, -1]], []]]), DOUBLES, "dominating-positive | vertex 0"),
    Forgery(rational("dominating", vertices=[]), DOUBLES, "dominating-start | state 0"),
    Forgery(
        rational("dominating", vertices=[], reductions=[FADE]),
        DOUBLES,
        "dominating-start | state 0, after the reductions",
    ),
    Forgery(rational("dominating", vertices=ray(1, 1)), SWINGS, "dominating-image | vertex 0, letter a"),
    Forgery(rational("dominating", vertices=ray(1, 2)), SWINGS, "polytope-inside | vertex 0, letter a"),
    Forgery(patterns([1, 0], [1, 1], [0]), RISES, "states | length of `ranks`"),
    Forgery(patterns([0, 1], [1, 1], [0, 0]), CONVERGES, "levels | transition 0 -a-> 1"),
    Forgery(patterns([0], [-1], [0]), DOUBLES, "scale | state 0"),
    Forgery(patterns([0], [1], [0]), SWINGS, "scale | transition 0 -a-> 0"),
    Forgery(growth("upper", patterns([2, 1, 0], [1, 1, 1], [0, 1, 0]), 1), QUADRATIC, "ranks | transition 1 -a-> 2"),
    Forgery(
        patterns([0, 0], [1, 1], [0, 0]),
        drawn("sum-product", [0], [0], "0a0:2/3 0a1:2/3 1a0:2/3 1a1:2/3"),
        "one-run | state 0",
    ),
    Forgery(patterns([1, 0], [1, 1], [0, 0]), RISES, "no-pattern | states 0 and 1"),
    Forgery(patterns([1, 0], [1, 1], [0, 1]), RISES, "degree | proof `patterns`"),
    Forgery(rational("blocks", blocks=[block([], 2)]), DOUBLES, "blocks-rate | block 0"),
    Forgery(rational("blocks", blocks=[block([], 0)]), DOUBLES, "blocks-rate | block 0"),
    Forgery(rational("blocks", blocks=[block([[[1, 1]]])]), RISES, "blocks-end | number of states left"),
    Forgery(rational("blocks", blocks=[block([[[0, 1]]])]), RISES, "basis-invariant | basis vector 0, letter a, in"),
    Forgery(rational("blocks", blocks=[block([], "1/2")]), CONSTANT, "ellipsoid-kept | letter a, state 0, in block 0"),
    Forgery(
        rational("blocks", blocks=[block([]) | {"proof": "polytope", "vertices": []}]),
        DOUBLES,
        "polytope-start | state 0, in block 0",
    ),
    Forgery(TWO_BLOCKS, RISES, "degree | proof `blocks`"),
    Forgery(
        chain(["", "a", 0, 0]),
        drawn("sum-product", [0, 1], [0, 1], "0a0:2 1a1:2") | {"final": [[0, 1], [1, -1]]},
        "non-negative | final vector",
    ),
    Forgery(chain(["", "aa", 0, 0]), SWINGS, "non-negative | letter a"),
    Forgery(growth("lower", chain(), 0), drawn("sum-product", [0], [0], "0a0:1/2"), "cycles | list `links`"),
    Forgery(growth("lower", loops(["", "", [1], [-1, 1], 0]), 0), DAMPED, "cycles | item 0 of `loops`"),
    Forgery(growth("lower", chain(["", "a", 0, 1], ["", "a", 0, 1]), 2), RISES, "chain-joined | link 1"),
    Forgery(chain(["", "a", 0, 1], suffix="b"), RISES, "chain-joined | suffix"),
    Forgery(chain(["", "a", 0, 1]), CONVERGES, "chain-loops | link 0"),
    Forgery(chain(["", "a", 0, 1]), drawn("sum-product", [0], [1], "0a0:1 0b1:1 1a1:1"), "chain-crosses | link 0"),
    Forgery(chain(["", "a", 0, 0]), CONSTANT, "degree | proof `chain`"),
    Forgery(chain(["", "a", 0, 0]) | {"reductions": [FADE]}, DOUBLES, "ends | step `fade`"),
    Forgery(loops(["", "a", [1], [-1, 1], 10**18]), RISES, "loops-power | loop 0"),
    Forgery(loops(["", "a", [1], [-1, 1], 1]), DAMPED, "loops-kept | loop 0"),
    Forgery(loops(["", "a", [1], [-1, 1], 1]), CONSTANT, "loops-value | suffix"),
    Forgery(loops(["", "a", [], [-1, 1], 1]), RISES, "polynomial | polynomial `factor`, in loop 0"),
    Forgery(growth("lower", loops(["", "a", [1], [1, 2], 0]), 0), DAMPED, "roots-mirrored | polynomial `circle`"),
    Forgery(growth("lower", loops(["", "a", [1], [2, 5, 2], 0]), 0), DAMPED, "roots-simple | polynomial `circle`"),
    Forgery(growth("upper", rational("ellipsoid", ellipsoid=[[1]]), 0, "1/2"), DAMPED, "rate | `upper`"),
    Forgery(growth("lower", rational("ellipsoid", ellipsoid=[[1]]), 0, 5), DAMPED, "degree | proof `ellipsoid`"),
    Forgery(growth("upper", chain(["", "a", 0, 0]), 9), DOUBLES, "degree | proof `chain`, in `upper`"),
    Forgery(growth("lower", rational("counting", certificate=witness("a", "1")), 2), COUNTS_A, "degree | proof"),
    Forgery(measure("growth"), COUNTS_B, "semiring | measure `growth`"),
]

RANGE_FORGERIES = [
    Forgery(function_range(max=known("ab", 2)), F, 'value | word "ab", in `max`'),
    Forgery(maximum(known("a", 2), domain=ONLY_B), DOUBLES, 'value | word "a"'),
    Forgery(maximum(known("b", 0)), MIN_LENGTH, 'value | word "b"'),
    Forgery(maximum(known("a", 3)), LEVELS_OFF, 'value | word "a"'),
    Forgery(maximum(known("a", 2)), EVERY_WORD_TWICE, 'value | word "a"'),
    Forgery(function_range(domain=NO_AA), F, 'domain | word "aa"'),
    Forgery(function_range(min=unbounded("slope", **ON_A)), A, 'slope-positive | cyclic word "a", in `min`'),
    Forgery(maximum(unbounded("slope", **ON_A), domain=ONLY_B), COUNTS_A, "in-domain | word"),
    Forgery(function_range(max_rate=rate(2, "a")), A, 'rate-attained | cyclic word "a", in `max_rate`'),
    Forgery(function_range(max_rate=rate(2, "")), A, 'rate-attained | cyclic word ""'),
    Forgery(function_range(max_rate=rate(1, "a"), domain=NO_AA), A | {"domain": NO_AA}, "in-domain | word"),
    Forgery(function_range(max_rate=rate("1/2", "ab")), A, "potential-step | node 0, letter a"),
    Forgery(function_range(max=bounded("", 0, 0, "potentials", nodes=ONE_NODE)), A, "potential-step | node 0"),
    Forgery(
        function_range(max=bounded("", 0, -1, "potentials", nodes=[[-1, {"a": 0, "b": 0}]])),
        F | {"terms": []},
        "potential-start | node 0",
    ),
    Forgery(function_range(max=bounded("", 0, 0, "potentials", nodes=NODES)), F, "potential-bound | node 3"),
    Forgery(maximum(bounded("", 2, 1, "runs", potential=[0])), drawn("max-plus", [0], [0], "0a0:0"), "runs-start | "),
    Forgery(maximum(bounded("", 2, 2, "runs", potential=[1])), MAX_LENGTH, "runs-step | transition 0 -a-> 0"),
    Forgery(minimum(bounded("", 2, 3, "runs", potential=[-1])), MIN_LENGTH, "runs-final | state 0"),
    Forgery(maximum(bounded("", 2, 1, "costs", entries=SECOND_RUN)), LEVELS_OFF, "costs-bound | entry 0"),
    Forgery(
        maximum(bounded("", 2, 1, "costs", entries=[[[0, 1], [[1, 0]], [["a", 0]]]])),
        LEVELS_OFF,
        "costs-start | initial state 0",
    ),
    Forgery(
        maximum(bounded("", 2, 2, "costs", entries=STAYS)),
        drawn("min-plus", [0], [0], "0a0:1/2 0b0:0"),
        "costs-true | entry 0, letter a",
    ),
    Forgery(maximum(bounded("", 2, 2, "costs", entries=STAYS)), MAX_LENGTH, "semiring | proof `costs`"),
    Forgery(minimum(unbounded("negative-cycle", **ON_A)), MAX_LENGTH, "semiring | proof `negative-cycle`"),
    Forgery(maximum(unbounded("rising", **ON_A)), LEVELS_OFF, "rising | state 1"),
    Forgery(maximum(unbounded("rising", **ON_A)), drawn("min-plus", [0], [0, 1], "0a0:1 0a1:0 1a1:0"), "rising | "),
    # State 1 leads to a final state only with a further cycle.
    Forgery(
        maximum(unbounded("rising", **ON_A)),
        drawn("min-plus", [0, 1, 3], [0, 3], "0a0:1 1a1:0 1a3:1"),
        "rising | state 1",
    ),
    Forgery(
        maximum(table(1, ray(1, 0), reductions=[REVERSE]), domain=ONLY_B),
        CONSTANT,
        "same-words | reductions",
    ),
    Forgery(minimum(table(0, ray(1, 1), reductions=[DROP_B])), CONSTANT, "same-words | reduction 0"),
    Forgery(maximum(bounded("a", 1, 0, "boolean")), EVERY_WORD_TWICE, "boolean | proof `boolean`"),
    Forgery(minimum(bounded("a", 1, 1, "boolean")), drawn("boolean", [0], [0], "0a0:1"), "boolean | proof `boolean`"),
    Forgery(minimum(table(2, BOTH_RUNS)), EVERY_WORD_TWICE, "boolean | proof `table`"),
    Forgery(maximum(table("1/2", ray(1, 1))), CONSTANT, "table-value | entry 0"),
    Forgery(maximum(table(1, ray(1, -2))), SWINGS, "table-weights | entry 0, letter a"),
    Forgery(maximum(table(1, [])), CONSTANT, "table-weights | `start`"),
    Forgery(maximum(table(1, ray(1, 2))), DOUBLES, "table-rest | entry 0, letter a"),
    Forgery(maximum(table(1, ray(1, 1))), DOUBLES, "table-rest | entry 0, letter a"),
    Forgery(maximum(table(1, ray(1, 0))), SWINGS, "table-rest | entry 0, letter a"),
    Forgery(minimum(table("-1/3", ray(1, 0), norm=ROUND)), DAMPED, "table-rest | entry 0, letter a"),
    Forgery(minimum(table(0, ray(1, 0), norm=ROUND | {"factor": 0})), DAMPED, "norm-start | factor, in the norm"),
    Forgery(minimum(table(0, ray(1, 0), norm={"proof": "polytope", "vertices": [[[], []]]})), DAMPED, "norm-start | "),
    Forgery(
        minimum(table(0, ray(1, 0), norm={"proof": "dominating", "vertices": [[[], []]]})), DAMPED, "norm-start | "
    ),
    Forgery(maximum(table(2, ray(1, 0), norm=ROUND)), SWINGS, "ellipsoid-kept | letter a, state 0, in the norm"),
    Forgery(minimum(chain(["", "a", 0, 1])), RISES, "non-negative | final vector"),
    Forgery(maximum(chain(["", "a", 0, 0])), CONSTANT, "degree | proof `chain`"),
    Forgery(minimum(growing([-2, 1])), DOUBLES, "pole | first pole"),
    Forgery(maximum(growing([1, -2, 1], repeated=[-1, 1])), FALLS, "pole | first pole"),
]
FORGERIES = DEGREE_FORGERIES + RANGE_FORGERIES


@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda forgery: forgery.rule)
def test_a_rejection_has_its_rule_and_place(forgery: Forgery) -> None:
    with pytest.raises(Rejected) as caught:
        check(forgery.certificate, forgery.subject)
    assert f"{caught.value.rule} | {caught.value.place}".startswith(forgery.rejection)
    assert caught.value.cause


def test_each_rule_of_the_manual_has_a_docstring_and_a_forgery(project: Path) -> None:
    rules = {"alphabet", "domain", "semiring"}
    manual = (project / "docs/certificates.md").read_text(encoding="utf-8")
    for listed in manual.split("| Rule | What must hold |\n")[1:]:
        rules.update(re.findall(r"^\| `([a-z-]+)` \|", listed.split("\n\n")[0], re.MULTILINE))
    assert {forgery.rule for forgery in VERDICT_FORGERIES + FORGERIES} == rules
    source = Path(subcount_verify.__file__).read_text(encoding="utf-8")
    assert set(re.findall(r'^ +(?:""")?`([a-z-]+)`: ', source, re.MULTILINE)) == rules


@pytest.mark.parametrize(
    ("certificate", "subject"),
    [
        (measure("range"), F),
        (measure("growth"), F),
        (measure("size"), RISES),
        (function_range(), RISES),
        (function_range(max=bounded("", 0, 0, "runs", potential=[])), F),
        (maximum(bounded("", 0, 0, "slope", **ON_A)), COUNTS_A),
        (maximum(bounded("", 1, 1, "ellipsoid", ellipsoid=[[1]])), CONSTANT),
        (growth("upper", {"proof": "boolean"}, 0), CONSTANT),
        (growth("lower", chain(["", "a", 0, 1]), -1), RISES),
        (rational("blocks", blocks=[block([]) | TWO_BLOCKS]), RISES),
        (rational("counting", certificate=TESTS, reductions=[DROP_B | {"letters": ["c"]}]), RISES),
        # In each of these a rule is broken too, before the malformed member.
        (measure("range", min=known("", 7), max=table(1, [], norm={"proof": "ellipsoid", "ellipsoid": []})), DAMPED),
        (function_range(min=known("", 7), max_rate={"value": 1}), F),
        (growth("lower", chain(), 0) | {"upper": {"rate": 1}}, RISES),
    ],
)
def test_a_malformed_certificate_is_unreadable(certificate: Document, subject: Document) -> None:
    with pytest.raises(Unreadable):
        check(certificate, subject)


def test_a_table_follows_the_domain_to_each_of_its_states() -> None:
    entries = [[[[0, 1]], [["a", [[1, 1]]]]], [[[0, -1]], [["a", [[0, 1]]]]]]
    side = table(-1, entries, word="a", value=-1)
    odd = {"next": [{"a": 1}, {"a": 0}], "accepting": [1]}
    assert "at most -1" in check(maximum(side, domain=odd), ALTERNATES)
    one_modulo_3 = {"next": [{"a": 1}, {"a": 2}, {"a": 0}], "accepting": [1]}
    assert broken_rule(maximum(side, domain=one_modulo_3), ALTERNATES) == "table-value"


def test_components_are_the_classes_of_mutual_reachability() -> None:
    rng = random.Random(5)
    for _ in range(300):
        edges = {(rng.randrange(8), rng.randrange(8)) for _ in range(rng.randrange(16))}
        expected = {frozenset(subcount_verify.on_paths([p], edges, [p])) for p in range(8)}
        found = list(subcount_verify.components({p: subcount_verify.image([p], edges) for p in range(8)}))
        assert len(found) == len(expected) and set(map(frozenset, found)) == expected


def test_patterns_agree_with_a_search_of_all_matrices() -> None:

    rng = random.Random(6)
    levels = [1, 1, 0, 0]
    outcomes = set()
    for _ in range(300):
        transitions = []
        for p, x, q in itertools.product(range(4), "ab", range(4)):
            if levels[q] <= levels[p] and rng.random() < 0.3:
                transitions.append([p, x, q, rng.choice(["1", "1", "1/2"])])
        ends = [[p, 1] for p in range(4)]
        subject = automaton("sum-product", transitions, states=4) | {"initial": ends, "final": ends}
        try:
            outcome = check(patterns(levels, [1] * 4, [0] * 4), subject) and "valid"
        except Rejected as rejection:
            outcome = rejection.rule
        outcomes.add(outcome)
        assert outcome == expected_outcome(transitions, levels)
    assert outcomes == {"valid", "one-run", "no-pattern"}


def expected_outcome(transitions: list[list[Any]], levels: list[int]) -> str:
    """Finds the runs of every word as triples (source, target, free), and counts those within a level."""
    has_pattern = False
    pending = [frozenset((p, p, True) for p in range(len(levels)))]
    seen = set()
    while pending:
        runs = pending.pop()
        for letter in "ab":
            longer = []
            for (p, q, free), (source, x, target, weight) in itertools.product(runs, transitions):
                if (source, x) == (q, letter):
                    longer.append((p, target, free and weight == "1" and levels[p] == levels[target]))
            within = [(p, q) for p, q, _ in longer if levels[p] == levels[q]]
            if len(set(within)) < len(within):
                return "one-run"
            has_pattern |= any(p != q and (p, p, True) in longer and (q, q, True) in longer for p, q, _ in longer)
            if frozenset(longer) not in seen:
                seen.add(frozenset(longer))
                pending.append(frozenset(longer))
    return "no-pattern" if has_pattern else "valid"


def test_patterns_of_a_copyless_register_automaton_with_50_states_and_10_registers() -> None:
    rng = random.Random(7)
    states, registers = [f"q{i}" for i in range(50)], [f"r{i}" for i in range(10)]
    transitions = []
    for index, state in enumerate(states):
        for letter, target in (("a", states[index - 1]), ("b", rng.choice(states))):
            updates = {new: {old: 1, "1": 1} for new, old in zip(registers, rng.sample(registers, 10))}
            transitions.append([state, letter, target, updates])
    subject = HEAD | {"format": "subcount-cra", "version": 2, "semiring": "sum-product", "start": "q0"}
    subject |= {"states": states, "registers": registers, "transitions": transitions}
    subject |= {"initial": dict.fromkeys(registers, 1), "outputs": {"q0": {"r0": 1}}}
    levels, ranks = ([0] * 10 + [1]) * 50, ([1] * 10 + [0]) * 50
    assert check(growth("upper", patterns(levels, [1] * 550, ranks), 1), subject)
    assert broken_rule(patterns(levels, [1] * 550, [0] * 550), subject) == "no-pattern"


def test_the_first_pole_of_sums_of_known_powers() -> None:
    """The sequence is the sum of c n^k r^n. At its greatest root r >= 1, the sign of the highest term decides."""
    rng = random.Random(8)
    choices = [Fraction(r) for r in ("-3", "-1", "1/2", "1", "2", "2.000001", "3")]
    for _ in range(300):
        terms = [(rng.choice([-5, -1, 1, 2]), rng.randrange(3), r) for r in rng.sample(choices, rng.randint(1, 3))]
        factors = []
        for _, power, root in terms:
            factors += [[-root, 1]] * (power + 1)
        values = [sum(c * n**k * r**n for c, k, r in terms) for n in range(len(factors))]
        coefficient, power, root = max(terms, key=lambda term: term[2])
        if coefficient < 0 and (root, power) > (1, 0):
            with pytest.raises(Rejected, match="pole"):
                subcount_verify.check_pole(product(factors), values)
        else:
            subcount_verify.check_pole(product(factors), values)
