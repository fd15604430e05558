"""The second verifier on its own: its command line, its readers, its limits, and its exact tests."""

import io
import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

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
    letters = {"alphabet": ["α", "\x1b"]}
    console = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console, encoding="ascii"))
    assert main(save(tmp_path, witness("α", "1") | letters, letters | {"terms": [["α", 1]]})) == 0
    assert rb"alphabet: \u03b1 \x1b" in console.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"[ab] - [ba]",
        pytest.param(b"[" * 100_000, id="deep"),
        b'{"alphabet": ["a"], "terms": [], "terms": []}',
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
