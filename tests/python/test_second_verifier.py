"""The second verifier on its own: its command line, its readers, its limits, its exact tests, and its rejections."""

import io
import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import pytest
import subcount_verify
from subcount_verify import Rejected, Unreadable, main, verify

Document = dict[str, Any]
F = {"alphabet": ["a", "b"], "terms": [["ab", "1"], ["ba", "-1"]]}
HEAD = {"format": "subcount-certificate", "version": 1, "alphabet": ["a", "b"]}
TESTS = HEAD | {"verdict": "bounded", "starts": [["b", "-1"]], "ends": [["b", "1"]]}
GROUP = {"alphabet": ["a", "A", "b", "B"], "domain": "group"}
NO_AA = {"description": "all words", "next": [{"a": 1, "b": 0}, {"b": 0}], "accepting": [0, 1]}


def check(certificate: Document, *subjects: Document, cohomologous: bool = False) -> str:
    return verify(json.dumps(certificate), [json.dumps(subject) for subject in subjects], cohomologous)


def broken_rule(certificate: Document, subject: Document) -> str:
    with pytest.raises(Rejected) as caught:
        check(certificate, subject)
    return str(caught.value.rule)


def witness(cycle: str, slope: str, **rest: str) -> Document:
    return HEAD | {"verdict": "unbounded", "witness": {"cycle": cycle, "slope": slope, **rest}}


def automaton(semiring: str, transitions: list[list[Any]], states: int = 1) -> Document:
    ends = {"initial": [[0, "1"]], "final": [[0, "1"]], "transitions": transitions}
    return HEAD | {"format": "subcount-automaton", "semiring": semiring, "states": states} | ends


def proof(name: str, verdict: str, **members: Any) -> Document:
    return HEAD | {"format": "subcount-automaton-certificate", "proof": name, "verdict": verdict} | members


def save(folder: Path, *contents: Document | bytes) -> list[str]:
    paths = [folder / f"{index}.json" for index in range(len(contents))]
    for path, content in zip(paths, contents):
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return [str(path) for path in paths]


def test_the_file_runs_alone_with_each_exit_code(tmp_path: Path) -> None:
    cases = [(TESTS, 0, "F is bounded\n  terms: 1[ab] + -1[ba]\n"), (TESTS | {"ends": []}, 1, "`sum`"), (F, 2, "")]
    for certificate, code, text in cases:
        command = [sys.executable, "-I", subcount_verify.__file__, *save(tmp_path, certificate, F)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        assert result.returncode == code
        assert text in result.stdout
        assert result.stderr.startswith("error: ") == (code == 2)


def test_bad_usage_missing_files_and_bad_bytes_give_2(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    for arguments in ([], ["c", "f", "--\x1b"], ["c", "f", "--seconds", "0"]):
        with pytest.raises(SystemExit, match="2"):
            main(arguments)
        assert "\x1b" not in capsys.readouterr().err
    assert main([str(tmp_path / "absent.json"), str(tmp_path)]) == 2
    assert "absent.json" in capsys.readouterr().err
    assert main(save(tmp_path, TESTS, b"\xff")) == 2
    assert "utf-8" in capsys.readouterr().err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_byte_order_marks_and_crlf_are_read(tmp_path: Path, encoding: str) -> None:
    text = "\ufeff" + json.dumps(F, indent=1).replace("\n", "\r\n")
    assert main(save(tmp_path, TESTS, text.encode(encoding))) == 0


def test_any_console_gets_harmless_text(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    letters = {"alphabet": ["α", "\u202e"]}
    console = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console, encoding="ascii"))
    assert main(save(tmp_path, witness("α", "1") | letters, letters | {"terms": [["α", 1]]})) == 0
    assert rb"alphabet: \u03b1 \u202e" in console.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"[ab] - [ba]",
        pytest.param(b"[" * 100_000, id="deep"),
        b'{"alphabet": ["a"], "terms": [], "terms": []}',
        b'{"alphabet": ["a"], "terms": [], "note": "\xed\xa0\x80"}',
        b'{"alphabet": ["a"], "terms": [["a", NaN]]}',
        *(F | {"terms": [["a", number]]} for number in ("1/0", "1/-2", " 1", "1_0", "٣", "1\n", True, None)),
        *(F | {"alphabet": letters} for letters in ([], ["a", "a"], ["a", "b", "c d"], ["a", "b", 1], "ab")),
        *(F | {"domain": NO_AA | {"accepting": [state]}} for state in (-1, 2, 0.0, True, "0")),
        *(F | {"terms": terms} for terms in ([["c", "1"]], ["a1"], [[["a"], "1"]], "", [["a", "1e200001"]])),
        F | {"sigma": [{}]},
        *(F | {"format": "subcount-function", "version": version} for version in (2, True, 1.0)),
        *(F | {"alphabet": list(letters), "terms": [], "domain": "group"} for letters in ("ab", "aAb")),
        GROUP | {"terms": [["aA", "0"]]},
        automaton("boolean", []),
    ],
)
def test_an_unreadable_function_names_its_file_and_the_cure(
    tmp_path: Path, capsys: pytest.CaptureFixture[str], content: Document | bytes
) -> None:
    assert main(save(tmp_path, TESTS, content)) == 2
    out, err = capsys.readouterr()
    assert not out and "1.json" in err and "subcount convert F" in err


def test_files_that_do_not_fit_are_unreadable() -> None:
    boolean = proof("boolean", "bounded")
    for subject in (F, automaton("boolean", [[0, "", 0, "1"]])):
        with pytest.raises(Unreadable, match="automaton convert A --to json"):
            check(boolean, subject)
    for certificate, *subjects in [
        (boolean | {"verdict": "unbounded"}, automaton("boolean", [])),
        (TESTS | {"version": 2}, F),
        (TESTS | {"potentials": []}, F),
        (TESTS, F, F | {"domain": NO_AA}),
    ]:
        with pytest.raises(Unreadable):
            check(certificate, *subjects)


def test_a_key_that_is_given_twice_is_named() -> None:
    with pytest.raises(Unreadable, match='found the key "ends" twice'):
        verify(json.dumps(TESTS)[:-1] + ', "ends": []}', [json.dumps(F)])


def test_the_subject_must_be_the_certificates() -> None:
    assert broken_rule(TESTS, F | {"alphabet": ["a", "b", "c"]}) == "alphabet"
    assert broken_rule(TESTS | {"domain": NO_AA}, F) == "domain"
    assert broken_rule(proof("boolean", "bounded"), automaton("sum-product", [[0, "a", 0, "2"]])) == "semiring"
    assert check(TESTS | {"alphabet": ["b", "a"], "domain": {"next": [{"a": 0, "b": 0}], "accepting": [0]}}, F)


def test_the_statement_shows_the_domain_that_was_checked() -> None:
    f = F | {"terms": [["a", "1"]], "domain": NO_AA}
    statement = check(witness("ab", "1") | {"domain": NO_AA}, f)
    assert "{0: {'a': 1, 'b': 0}, 1: {'b': 0}}" in statement and "all words" not in statement
    assert broken_rule(witness("ab", "1", prefix="a") | {"domain": NO_AA}, f) == "in-domain"


def test_a_difference_less_its_homomorphism() -> None:
    f, g = GROUP | {"terms": [["a", "3"], ["A", "-1"]]}, GROUP | {"terms": [["a", "2"]]}
    statement = check(TESTS | GROUP | {"starts": [], "ends": []}, f, g, cohomologous=True)
    assert "F - G less its homomorphism is bounded\n  terms: 0\n" in statement


def test_numbers_are_exact_and_may_be_long(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    f = F | {"terms": [["a", 0.1], ["a", "2e-1"]]}
    assert "3/10" in check(witness("a", "3/10"), f)
    assert main(save(tmp_path, witness("a", "1" + "0" * 20_000), F | {"terms": [["a", "1e20000"]]})) == 0
    assert "(cut from" in capsys.readouterr().out


def test_cyclic_values_agree_with_plain_counting() -> None:
    rng = random.Random(1)
    for _ in range(300):
        words = ["".join(rng.choices("ab", k=rng.randrange(8))) for _ in range(6)]
        cycle = "".join(rng.choices("ab", k=rng.randint(1, 5)))
        f = subcount_verify.Function(F | {"terms": [[word, "1"] for word in words]})
        expected = sum((cycle * 9).startswith(word, start) for word in words for start in range(len(cycle)))
        assert f.cyclic_value(tuple(cycle)) == expected


def test_potentials_follow_the_longest_suffix() -> None:
    nodes = [[0, "0", {"a": 1, "b": 2}], [0, "0", {"a": 1, "b": 3}], [0, "0", {"a": 4, "b": 2}]]
    nodes += [[0, "1", {"a": 1, "b": 3}], [0, "-1", {"a": 4, "b": 2}]]
    certificate = HEAD | {"verdict": "bounded", "potentials": nodes}
    assert "potentials" in check(certificate, F)
    assert broken_rule(certificate, F | {"terms": [*F["terms"], ["aabab", "1"]]}) == "potential"


def test_a_reversed_witness_is_not_shown() -> None:
    growth = {"witness": {"prefix": "", "cycle": "aab", "suffix": ""}, "recurrence": ["-4", "1"]}
    doubling = automaton("sum-product", [[0, "a", 0, "2"], [0, "b", 0, "1"]])
    assert "aab" not in check(proof("growth", "unbounded", reductions=[{"step": "reverse"}], **growth), doubling)


def test_a_family_nests_64_lists() -> None:
    counter = automaton("min-plus", [[0, "a", 0, "1"]])
    family = proof("family", "unbounded", levels=[0], potential=["0"])
    assert check(family | {"family": json.loads("[" * 65 + '"a"' + "]" * 65)}, counter)
    with pytest.raises(Unreadable, match="64"):
        check(family | {"family": json.loads("[" * 66 + '"a"' + "]" * 66)}, counter)


def test_time_is_limited(tmp_path: Path) -> None:
    slow = proof("one-letter", "bounded", reductions=[], inside=["1"], circle=["-1", "1"])
    paths = save(tmp_path, slow, automaton("sum-product", [[0, "a", 0, "1"]], states=10**12))
    command = [sys.executable, "-I", subcount_verify.__file__, *paths, "--seconds", "1"]
    result = subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)
    assert result.returncode == 2 and "--seconds" in result.stderr


def product(factors: list[list[int]]) -> list[Fraction]:
    result = [Fraction(1)]
    for factor in factors:
        previous, result = result, [Fraction(0)] * (len(result) + len(factor) - 1)
        for i, left in enumerate(previous):
            for j, right in enumerate(factor):
                result[i + j] += left * right
    return result


def test_roots_of_products_of_known_factors() -> None:
    inside = [[0, 1], [1, 2], [-2, 3], [1, 1, -2 * 10**3], [10**30 - 1, 0, 10**30]]
    on_circle = [[1, 1], [1, -1], [1, 0, 1], [5, -6, 5]]
    outside = [[2, 1], [-3, 2], [1, -3, 1], [-1, -1, 1], [10**30 + 1, 0, 10**30]]
    rng = random.Random(2)
    for _ in range(1000):
        factors = rng.choices(rng.choice([inside, on_circle, inside + on_circle]), k=rng.randrange(5))
        factors += rng.choices(outside, k=rng.choice([0, 0, 1, 2]))
        assert subcount_verify.roots_in_disc(product(factors), strictly=True) == all(f in inside for f in factors)
        assert subcount_verify.roots_in_disc(product(factors), strictly=False) == all(f not in outside for f in factors)


def test_a_recurrence_is_least_when_each_root_shows() -> None:
    rng = random.Random(3)
    for _ in range(100):
        roots = [5, *rng.sample(range(-4, 5), 3)]
        weights = [rng.randint(-2, 2) for _ in roots]
        diagonal = automaton("sum-product", [[p, "a", p, root] for p, root in enumerate(roots)], states=4)
        diagonal |= {"initial": list(enumerate(weights)), "final": [[p, 1] for p in range(4)]}
        growth = proof("growth", "unbounded", reductions=[], witness={"prefix": "", "cycle": "a", "suffix": ""})
        growth["recurrence"] = [str(coefficient) for coefficient in product([[-root, 1] for root in roots])]
        assert check(growth, diagonal) if all(weights) else broken_rule(growth, diagonal) == "recurrence-least"


def test_definiteness_of_matrices_congruent_to_a_known_diagonal() -> None:
    rng = random.Random(4)
    for _ in range(500):
        diagonal = rng.choices([Fraction(-1, 10**20), Fraction(0), Fraction(1, 3), Fraction(2)], [1, 2, 4, 4], k=4)
        rows = [[rng.randint(-2, 2) if j < i else int(i == j) for j in range(4)] for i in range(4)]
        rng.shuffle(rows)
        matrix = [[Fraction(sum(x * d * y for x, d, y in zip(u, diagonal, v))) for v in rows] for u in rows]
        assert subcount_verify.is_positive(matrix, strictly=True) == (min(diagonal) > 0)
        assert subcount_verify.is_positive(matrix, strictly=False) == (min(diagonal) >= 0)
    assert not subcount_verify.is_positive([[Fraction(0), Fraction(1)], [Fraction(1), Fraction(0)]], strictly=False)


class Forgery(NamedTuple):
    """A certificate that is wrong for its subject, and the expected rejection as `rule | place | cause`."""

    certificate: Document
    subject: Document
    rejection: str

    @property
    def rule(self) -> str:
        return self.rejection.split(" | ")[0]


def drawn(semiring: str, initial: list[int], final: list[int], text: str) -> Document:
    """An automaton from transitions such as `0a1:-2`, which is source, letter, target and weight."""
    transitions = [[int(item[0]), item[1], int(item[2]), item[4:]] for item in text.split()]
    states = 1 + max(max(source, target) for source, _, target, _ in transitions)
    ends = {"initial": [[state, 1] for state in initial], "final": [[state, 1] for state in final]}
    return automaton(semiring, transitions, states) | ends


def parts(prefix: str, cycle: str, suffix: str) -> Document:
    return {"prefix": prefix, "cycle": cycle, "suffix": suffix}


def potentials(*nodes: list[Any]) -> Document:
    return HEAD | {"verdict": "bounded", "potentials": nodes}


def negative_cycle(witness: Document, run: list[int]) -> Document:
    return proof("negative-cycle", "unbounded", witness=witness, run=run)


def levelled(name: str, verdict: str = "bounded", **members: Any) -> Document:
    """A proof for two states, which have the level 0 and the potential 0 unless others are given."""
    return proof(name, verdict, levels=[0, 0], potential=[0, 0]) | members


def rational(name: str, verdict: str = "bounded", **members: Any) -> Document:
    return proof(name, verdict, reductions=[]) | members


def reduced(*steps: Document) -> Document:
    return rational("ellipsoid", ellipsoid=[[1]], reductions=steps)


def restrict(*basis: list[list[int]]) -> Document:
    return {"step": "restrict", "basis": basis}


def growing(recurrence: list[Any], **members: Any) -> Document:
    return rational("growth", "unbounded", witness=parts("", "a", ""), recurrence=recurrence, **members)


FIRST_NODE = [1, 0, {"a": 0, "b": 1}]
FUNCTION_FORGERIES = [
    Forgery(TESTS, F | {"alphabet": ["a", "b", "c"]}, "alphabet | letter c | only the subject has it"),
    Forgery(TESTS | {"alphabet": ["a", "b", "c"]}, F, "alphabet | letter c | only the certificate has it"),
    Forgery(TESTS | {"domain": NO_AA}, F, """domain | word "aa" | only the function's domain has it"""),
    Forgery(TESTS, F | {"domain": NO_AA}, """domain | word "aa" | only the certificate's domain has it"""),
    Forgery(witness("ab", "0"), F, 'slope | cyclic word "ab" | the slope is 0'),
    Forgery(witness("ab", "1/2"), F, 'slope | cyclic word "ab" | the function has the value 0, not 1/2'),
    Forgery(
        witness("a", "1", prefix="b") | {"domain": NO_AA},
        F | {"terms": [["a", 1]], "domain": NO_AA},
        'in-domain | word "b" "a"^n "" with n = 2 | it is not in the domain',
    ),
    Forgery(TESTS, F | {"terms": [["ab", 1], ["ba", 5]]}, 'sum | coefficient of "ba" | the tests give -1, not 5'),
    Forgery(potentials(), F, "start | node 0 | the list of nodes is empty"),
    Forgery(
        potentials(FIRST_NODE, [0, 0, {"b": 1}]),
        F,
        'step | node 1, letter a, after the word "b" | the node has no move on this letter',
    ),
    Forgery(
        potentials(FIRST_NODE),
        F,
        'step | node 0, letter b, after the word "" | it leads to node 1, which is not in the list',
    ),
    Forgery(
        potentials(FIRST_NODE, [0, 0, {"a": 0}]),
        F,
        'level | node 1, letter a, after the word "b" | the level rises from 0 to 1',
    ),
    Forgery(
        potentials(FIRST_NODE, [0, 0, {"a": 1, "b": 1}]),
        F | {"terms": [["abb", 3]]},
        'potential | node 1, letter b, after the word "ab" | the potential rises by 0, and f by 3',
    ),
]

# The first of these counts the letters b after the first.
COUNTS_B = drawn("min-plus", [0], [1], "0a0:0 0b1:0 1a1:0 1b1:1")
SEESAW = drawn("min-plus", [0], [0], "0a1:2 1b0:-1")
FREE_ON_A = {"witness": parts("b", "a", ""), "run": [0, 1, 1]}
FIRST_ENTRY = [[0], [[0, 0]], [["a", 0], ["b", 1]]]
SEESAW_MEMBERS = [[[0, 1], [], [[0, 1]]], [[1, 0], [], [[1, 0]]]]
MIN_PLUS_FORGERIES = [
    Forgery(
        proof("boolean", "bounded"),
        SEESAW,
        "semiring | proof `boolean` | it is for boolean, and the automaton is min-plus",
    ),
    Forgery(negative_cycle(parts("", "ab", ""), [0, 1]), SEESAW, "run | length of the run | it is 2, not 3"),
    Forgery(
        negative_cycle(parts("", "aa", ""), [0, 1, 0]),
        SEESAW,
        "run | step 1 of the run | no accepting run has a transition 1 -a-> 0",
    ),
    Forgery(
        negative_cycle(parts("", "b", ""), [1, 0]),
        SEESAW,
        "run-accepts | state 1 | the run starts there, but no accepting run does",
    ),
    Forgery(
        negative_cycle(parts("", "a", ""), [0, 1]),
        SEESAW,
        "run-accepts | state 1 | the run ends there, but no accepting run does",
    ),
    Forgery(negative_cycle(parts("ab", "", ""), [0, 1, 0]), SEESAW, 'run-loops | cycle "" | it is empty'),
    Forgery(
        negative_cycle(parts("a", "b", ""), [0, 1, 0]),
        SEESAW,
        'run-loops | cycle "b" | it leads from state 1 to state 0',
    ),
    Forgery(
        negative_cycle(parts("a", "ba", "b"), [0, 1, 0, 1, 0]),
        SEESAW,
        'negative | cycle "ba" | its weight is 1, which is not below 0',
    ),
    Forgery(levelled("all-free", levels=[0]), SEESAW, "states | length of `levels` | it is 1, not 2"),
    Forgery(levelled("all-free", potential=[0, 0, 0]), SEESAW, "states | length of `potential` | it is 3, not 2"),
    Forgery(levelled("all-free", levels=[5, 3]), SEESAW, "levels | transition 1 -b-> 0 | the level rises from 3 to 5"),
    Forgery(
        levelled("all-free", potential=[0, 3]),
        SEESAW,
        "potential | transition 0 -a-> 1 | the potential rises by 3, more than the weight 2",
    ),
    Forgery(
        levelled("all-free"),
        SEESAW | {"semiring": "max-plus"},
        "potential | transition 0 -a-> 1, with the weights negated | the potential rises by 0, more than the weight -2",
    ),
    Forgery(levelled("all-free"), COUNTS_B, "all-free | transition 1 -b-> 1 | it is costly"),
    Forgery(
        levelled("no-free-cycle", "unbounded", **FREE_ON_A),
        drawn("min-plus", [0], [1], "0b1:0 1a1:0"),
        "no-free-cycle | state 1 | it lies on a cycle of free transitions",
    ),
    Forgery(
        levelled("loop", "unbounded", **FREE_ON_A),
        COUNTS_B,
        'loop | state 1 | an accepting run can loop there freely on "a"^n',
    ),
    Forgery(
        levelled("costs", entries=[[[0], [[1, 0]], []]]),
        COUNTS_B,
        "costs-start | initial state 0 | no entry with costs for initial states only answers for it",
    ),
    Forgery(
        levelled("costs", entries=[FIRST_ENTRY, [[1], [], []]]),
        COUNTS_B,
        "costs-final | entry 1 | it answers for accepted words, and has no cost for a final state",
    ),
    Forgery(
        levelled("costs", entries=[FIRST_ENTRY]),
        COUNTS_B,
        "costs-next | entry 0, letter b | the follower 1 is not in the list",
    ),
    Forgery(
        levelled("costs", entries=[FIRST_ENTRY, [[1], [[1, 4]], [["a", 1], ["b", 1]]]]),
        COUNTS_B,
        "costs-true | entry 1, letter b, follower 1 | state 1 costs 5, more than 4",
    ),
    Forgery(
        levelled("costs", entries=[FIRST_ENTRY, [[1], [[0, 0]], []]]),
        COUNTS_B,
        "costs-true | entry 0, letter b, follower 1 | no transition leads to state 0 from a state with a cost",
    ),
    Forgery(
        levelled("costs", entries=[FIRST_ENTRY, [[1], [[1, 0]], [["a", 1]]]]),
        COUNTS_B,
        "costs-closed | entry 1, letter b | no follower answers for state 1",
    ),
    Forgery(
        levelled("costs", entries=[FIRST_ENTRY, [None, [[1, 0]], [["a", 1]]]]),
        COUNTS_B,
        "costs-closed | entry 1, letter b | the entry has null, and no follower does",
    ),
    Forgery(
        levelled("family", "unbounded", family=[["a"]]),
        COUNTS_B,
        "family-accepted | initial states [0] | the certain relation leads to the states [0], and none is final",
    ),
    Forgery(
        levelled("family", "unbounded", family=["b", ["a"]]),
        COUNTS_B,
        "family-costly | initial state 0 and final state 1 | the cheap relation joins them",
    ),
    Forgery(
        levelled("antichain", members=[[[0, 0], [], []], [[0, 1], [], [[0, 7]]]]),
        COUNTS_B,
        "useful | member 1, pair [0, 7] | state 7 lies on no accepting run",
    ),
    Forgery(
        levelled("antichain", members=SEESAW_MEMBERS[:1], potential=[0, 1]),
        SEESAW,
        "antichain-letters | transition 1 -b-> 0 | no member covers the ends [1, 0] with free [[1, 0]] and cheap [[1, 0]]",
    ),
    Forgery(
        levelled("antichain", members=SEESAW_MEMBERS, potential=[0, 1]),
        SEESAW,
        "antichain-products | member 0 times member 1 | no member covers the ends [0, 0] with free [] and cheap [[0, 0]]",
    ),
    Forgery(
        levelled("antichain", members=[[[0, 1], [], []], [[1, 1], [], [[1, 1]]]]),
        drawn("min-plus", [0], [1], "0a1:0 1b1:1"),
        "antichain-loops | member 1 | no member covers the ends [1, 1] with free [] and cheap []",
    ),
    # The first member is not idempotent, and the second is its square.
    Forgery(
        levelled("antichain", members=[[[0, 0], [], [[0, 1], [1, 0]]], [[0, 0], [], [[0, 0], [1, 1]]]]),
        automaton("min-plus", [], states=2) | {"initial": [[0, 0], [1, 0]], "final": [[0, 0], [1, 0]]},
        "antichain-loops | member 0 | no member covers the ends [0, 0] with free [] and cheap []",
    ),
    Forgery(
        levelled("antichain", members=[[[1, 1], [], []], [[0, 1], [], []]]),
        drawn("min-plus", [0], [1], "0a1:0 1b1:1"),
        "antichain-cheap | member 1 | its ends [0, 1] accept, and its cheap relation does not",
    ),
]

# The values of the first two on a^n are n and 2^n. The third doubles on b, after an a.
RISES = drawn("sum-product", [0], [1], "0a0:1 0a1:1 1a1:1")
DOUBLES = drawn("sum-product", [0], [0], "0a0:2")
DOUBLES_LATER = drawn("sum-product", [0], [1], "0a1:1 1b1:2")
FIRST_VERTEX = [[[0, 1]], [["a", [[1, 1]]]]]
FADE = {"step": "fade", "basis": [[[0, 1]]], "ellipsoid": []}
RATIONAL_FORGERIES = [
    Forgery(
        reduced({"step": "reverse"}, restrict([[0, 1]], [])),
        RISES,
        "basis-form | basis vector 1, in reduction 1 | it is 0, so it has no pivot",
    ),
    Forgery(
        reduced(restrict([[0, 1], [2, 1]])),
        RISES,
        "basis-form | basis vector 0, in reduction 0 | its position 2 is no state",
    ),
    Forgery(
        reduced(restrict([[0, 1], [1, 3]], [[1, 1]])),
        RISES,
        "basis-form | basis vector 0, position 1, in reduction 0 | at the pivot of vector 1 it has 3, not 0",
    ),
    Forgery(
        reduced(restrict([[0, 1], [1, 3]])),
        RISES,
        "basis-invariant | basis vector 0, letter a, in reduction 0 | at position 1, the image has 4 and its projection 3",
    ),
    Forgery(
        reduced(restrict([[1, 1]])),
        RISES,
        "basis-start | initial vector, in reduction 0 | at position 0, it has 1 and its projection 0",
    ),
    Forgery(
        reduced({"step": "reverse"}, FADE | {"ellipsoid": [[1]]}),
        DOUBLES_LATER,
        "fading | letter b, state 1, in reduction 1 | elimination in Q - mu Q mu^T meets the pivot -3",
    ),
    Forgery(
        reduced(FADE, restrict([[0, 1]])),
        DOUBLES,
        "ends | step `restrict`, in reduction 1 | it comes after a `fade`",
    ),
    Forgery(
        growing([-2, 1], reductions=[FADE]),
        DOUBLES,
        "ends | step `fade`, in reduction 0 | the proof `growth` cannot follow it",
    ),
    Forgery(reduced(), RISES, "ellipsoid-size | number of rows of the triangle | it is 1, not 2"),
    Forgery(
        reduced(),
        RISES | {"states": 10**12},
        "ellipsoid-size | number of rows of the triangle | it is 1, not 1000000000000",
    ),
    Forgery(
        rational("ellipsoid", ellipsoid=[[1], [1]]),
        RISES,
        "ellipsoid-size | row 1 of the triangle | its length is 1, not 2",
    ),
    Forgery(
        rational("ellipsoid", ellipsoid=[[1], [2, 1]]),
        RISES,
        "ellipsoid-definite | state 1 | elimination in Q meets the pivot -3",
    ),
    Forgery(
        rational("ellipsoid", ellipsoid=[[1], [0, 1]]),
        DOUBLES_LATER,
        "ellipsoid-kept | letter b, state 1 | elimination in Q - mu Q mu^T meets the pivot -3",
    ),
    Forgery(
        rational("ellipsoid", ellipsoid=[[9], [-1, 2]]),
        RISES,
        "ellipsoid-kept | letter a, state 0 | elimination in Q - mu Q mu^T meets the pivot 0 in a row that is not 0",
    ),
    Forgery(
        rational("polytope", vertices=[[[[1, 1]], []]]),
        RISES,
        "polytope-start | state 0 | it has an initial weight but no axis, and the initial vector is no vertex",
    ),
    Forgery(
        rational("polytope", vertices=[], reductions=[FADE]),
        DOUBLES,
        "polytope-start | state 0, after the reductions | it has no axis, which each state needs after a `fade`",
    ),
    Forgery(
        rational("polytope", vertices=[FIRST_VERTEX]),
        DOUBLES_LATER,
        "polytope-image | vertex 0, letter a | the combination names vertex 1, which is not in the list",
    ),
    Forgery(
        rational("polytope", vertices=[FIRST_VERTEX, [[[1, 1]], [["b", [[1, "1/2"]]]]]]),
        DOUBLES_LATER,
        "polytope-image | vertex 1, letter b | at position 1, the image has 2 and the combination 1/2",
    ),
    Forgery(
        rational("polytope", vertices=[FIRST_VERTEX, [[[1, 1]], [["b", [[1, 2]]]]]]),
        DOUBLES_LATER,
        "polytope-inside | vertex 1, letter b | the absolute values add up to 2, more than 1",
    ),
    Forgery(growing([]), RISES, "polynomial | polynomial `recurrence` | it has no coefficient"),
    Forgery(growing([1], repeated=[1, 0]), RISES, "polynomial | polynomial `repeated` | its last coefficient is 0"),
    Forgery(
        rational("one-letter", inside=[1], circle=[1]),
        DOUBLES_LATER,
        "one-letter | letters a and b | both have weights",
    ),
    Forgery(
        growing([0, -2, 1]),
        DOUBLES,
        "recurrence-order | degree of the recurrence | it is 2, and the number of states is 1",
    ),
    Forgery(growing([3]), RISES, 'recurrence | word "" "a"^n "" with n = 1 | the sum of p[i] s(n + i) is 3, not 0'),
    Forgery(
        rational("one-letter", inside=[-2, 1], circle=[1]),
        DOUBLES,
        "roots-inside | polynomial `inside` | [-2, 1] has a root on or outside the unit circle",
    ),
    Forgery(
        rational("one-letter", inside=[1], circle=[-2, 1]),
        DOUBLES,
        "roots-mirrored | polynomial `circle` | [-2, 1] read backwards is neither itself nor its negative",
    ),
    Forgery(
        rational("one-letter", inside=[1], circle=[1, -2, 1]),
        RISES,
        "roots-simple | polynomial `circle` | its derivative [-2, 2] has a root on or outside the unit circle",
    ),
    Forgery(
        growing([6, -5, 1]),
        DOUBLES | {"states": 2},
        "recurrence-least | Hankel matrix of order 2 | it is singular for the values [1, 2, 4]",
    ),
    Forgery(
        growing([1, -2, 1]),
        RISES,
        "root-outside | polynomial `recurrence` | [1, -2, 1] has no root outside the unit circle",
    ),
    Forgery(growing([1, -2, 1], repeated=[1]), RISES, "factor-large | polynomial `repeated` | it is constant"),
    Forgery(
        growing([1, -2, 1], repeated=[-1, 2]),
        RISES,
        "factor-large | polynomial `repeated` | its constant -1 is nearer to 0 than its leading coefficient 2",
    ),
    Forgery(
        growing([1, -2, 1], repeated=[1, 1]),
        RISES,
        "factor-repeated | polynomial `repeated` | dividing the recurrence by it leaves [4]",
    ),
    Forgery(
        growing([-2, 1], repeated=[-2, 1]),
        DOUBLES,
        "factor-repeated | polynomial `repeated` | dividing the derivative by it leaves [1]",
    ),
    Forgery(
        rational("counting", certificate=TESTS),
        DOUBLES,
        'counting | word "baab" | it has 4 letters, more than 3',
    ),
    Forgery(
        rational("counting", "unbounded", certificate=witness("aab", "3")),
        drawn("sum-product", [0], [1], "0a0:1 0b0:1 0a1:1 1a1:1 1b1:1"),
        'slope | cyclic word "aab", in the inner certificate | the function has the value 2, not 3',
    ),
]
FORGERIES = FUNCTION_FORGERIES + MIN_PLUS_FORGERIES + RATIONAL_FORGERIES


@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda forgery: forgery.rule)
def test_a_rejection_has_its_rule_place_and_cause(forgery: Forgery) -> None:
    with pytest.raises(Rejected) as caught:
        check(forgery.certificate, forgery.subject)
    assert f"{caught.value.rule} | {caught.value.place} | {caught.value.cause}" == forgery.rejection
    assert caught.value.args == (forgery.rule,)


def test_a_rejection_is_printed_without_control_characters(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    letters = {"alphabet": ["\u202e"]}
    certificate = potentials([1, 0, {"\u202e": 1}], [0, 0, {"\u202e": 0}]) | letters
    assert main(save(tmp_path, certificate, letters | {"terms": []})) == 1
    assert capsys.readouterr().out.splitlines() == [
        "invalid: the rule `level` of docs/certificates.md is broken",
        r'  place: node 1, letter \u202e, after the word "\u202e"',
        "  cause: the level rises from 0 to 1",
    ]


def test_a_number_too_long_to_print_is_still_rejected() -> None:
    with pytest.raises(Rejected) as caught:
        check(witness("ab", "-1e20000"), F)
    assert caught.value.cause == "the function has the value 0, not (a negative number of 66439 bits)"


@pytest.mark.parametrize("semiring", ["boolean", "min-plus", "sum-product"])
def test_a_listed_proof_without_a_check_is_not_accepted(monkeypatch: pytest.MonkeyPatch, semiring: str) -> None:
    monkeypatch.setitem(subcount_verify.PROOFS, "new", subcount_verify.ProofKind((semiring,), "bounded"))
    with pytest.raises(Unreadable, match="new"):
        check(rational("new"), automaton(semiring, []))
