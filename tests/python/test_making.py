"""Automata from expressions, texts, transitions and each other, and functions after a substitution."""

import json
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import subcount as sc
import subcount_verify

HALVING = "registers: x = 0\na: x := x/2 + 1\nb: x := 0\noutput: x\n"


def binary():
    return sc.Automaton.from_expression("[ab]*b(<2>a + <2>b)*")


def count(letter):
    return sc.encode(f"[{letter}]", "deterministic", alphabet="ab")


def test_operators_act_on_values():
    a = binary()
    assert (a * a - 2 * a + a / 5)("bab") == 16
    assert [(-a)("bab"), (+a)("bab"), (a * Fraction(1, 3))("bab"), sum([a, a, a])("bab")] == [-5, 5, Fraction(5, 3), 15]
    assert [(np.int64(2) * a)("bab"), (0.5 * a)("bab"), (a * 10**5000 / 10**4999)("bab")] == [10, Fraction(5, 2), 50]
    assert (a - a).bounded() and a.reverse()("bba") == 3
    assert [count("a").min(count("b"))("aab"), count("a").max(count("b"))("aab")] == [1, 2]
    assert (count("a") - count("b")).semiring == "min-plus" and (-count("a")).semiring == "max-plus"
    word = sc.Automaton.from_expression("<3>ab")
    assert word.concatenate(a)("abbb") == 9 and word.star()("abab") == 9


def test_what_is_no_operand_is_refused():
    a = binary()
    for call in (
        lambda: a + 1,
        lambda: a - "b",
        lambda: a * "2",
        lambda: 1 / a,
        lambda: a.min(1),
        lambda: a + sc.Function(),
    ):
        with pytest.raises(TypeError):
            call()
    with pytest.raises(ZeroDivisionError):
        a / 0
    with pytest.raises(sc.Error, match="ambiguous"):
        count("a") - count("a").min(count("b"))
    with pytest.raises(sc.LimitError):
        a.multiply(a, limits={"states": 2})
    with pytest.warns(sc.Note, match="alphabets"):
        a + sc.encode("[c]")


def test_an_expression_has_its_place_and_its_keywords():
    with pytest.raises(sc.Error) as raised:
        sc.Automaton.from_expression("a(b + ")
    assert raised.value.column == 6
    a = sc.Automaton.from_expression("(<1>up + <0>down)*", semiring="min-plus", alphabet=["up", "down"])
    assert a(("up", "down", "up")) == 2
    with pytest.raises(sc.Error, match="from_expression"):
        sc.Automaton.from_text("a*b")


@pytest.mark.parametrize("to", ["json", "dot", "daut", "awali", "cra"])
def test_a_text_in_any_format_reads_back(to):
    a = sc.Automaton.from_expression("[ab]* (ab + <-2>ba) [ab]*")
    assert sc.Automaton.from_text(a.to_text(to)).equiv(a)


def test_the_text_of_a_symbol_table_names_the_letters():
    assert sc.Automaton.from_text("0 1 1 1 2.5\n1\n", symbols="<eps> 0\nup 1\n")(("up",)) == Fraction(5, 2)


def test_registers_survive_a_dict_a_pickle_and_a_domain(command, tmp_path):
    a = sc.Automaton.from_text(HALVING)
    assert a == sc.Automaton.from_dict(a.to_dict()) == pickle.loads(pickle.dumps(a))
    assert (a.info().registers, a.info().copyless, a.weighted().info().registers) == (1, True, None)
    assert a.restrict(forbid="aa").info().registers == 1 and "x := 1/2*x + 1" in a.to_dot()
    a.write(tmp_path / "a.cra")
    assert a.info().to_dict() == command("automaton", "info", tmp_path / "a.cra")


def test_a_dict_may_have_any_numbers():
    members = binary().to_dict() | {"initial": [(np.int64(0), Fraction(1, 3))]}
    assert sc.Automaton.from_dict(members)("bab") == Fraction(5, 3)


def test_transitions_have_states_of_any_kind():
    members = binary().to_dict()
    assert sc.Automaton.from_transitions(members["transitions"], members["initial"], members["final"]) == binary()
    pairs = [((0, 0), "a", (0, 1), 2), ((0, 1), None, (0, 0), Fraction(1, 4)), ((0, 1), 7, "end")]
    for initial in ((0, 0), [(0, 0)], {(0, 0)}, {(0, 0): 1}, [((0, 0), 1)]):
        a = sc.Automaton.from_transitions(pairs, initial, {"end": 3})
        assert (a.alphabet, a("aa7")) == (("a", "7"), 3)
    costs = [("p", "a", "p", 1), ("p", "b", "p"), ("p", "c", "p", float("inf"))]
    a = sc.Automaton.from_transitions(costs, "p", "p", semiring="min-plus", alphabet="abcd")
    assert [a("aba"), a("c"), a("d")] == [2, None, None]


def test_a_slip_in_the_transitions_is_told():
    with pytest.raises(TypeError, match="source, letter, target"):
        sc.Automaton.from_transitions([(0, "a")], 0, 0)
    with pytest.raises(sc.Error, match="not in the alphabet"):
        sc.Automaton.from_transitions([(0, "c", 0)], 0, 0, alphabet="ab")
    with pytest.warns(sc.Note, match="on no transition"):
        sc.Automaton.from_transitions([(0, 1, "a")], 0, 1)


def test_a_domain_is_that_of_the_command(command, tmp_path):
    a = sc.Automaton.from_expression("(<2>a + <1/2>b)*")
    a.write(tmp_path / "a.json")
    assert a.bounded(forbid="aa").to_dict() == command("automaton", "bounded", tmp_path / "a.json", "--forbid", "aa")
    assert a.equiv(sc.Automaton.from_expression("[ab]*"), within="(ab|ba)*")
    proof = sc.certify(a, forbid="aa")
    assert sc.verify(proof, a, forbid="aa") and not sc.verify(proof, a)
    assert "bounded" in subcount_verify.verify(json.dumps(proof.to_dict()), [a.restrict(forbid="aa").to_text()])


def random_registers(generator):
    semiring = generator.choice(["sum-product", "min-plus", "max-plus"])
    weights = ["1", "1/2", "1/3", "-1", "2"] if semiring == "sum-product" else ["0", "0", "1", "-1/2"]

    def form():
        return {name: generator.choice(weights) for name in "xy1" if generator.random() < 0.4}

    steps = [
        [p, x, generator.choice("pq"), {r: form() for r in "xy" if generator.random() < 0.6}]
        for p in "pq"
        for x in "ab"
    ]
    members = {"semiring": semiring, "registers": ["x", "y"], "initial": {"y": "1"}, "states": ["p", "q"], "start": "q"}
    heading = {"format": "subcount-cra", "version": 2, "alphabet": ["a", "b"]}
    return heading | members | {"transitions": steps[:-1], "outputs": {"p": form()}}


def test_the_second_verifier_reads_registers_as_the_first_does():
    generator, verdicts = random.Random(1), []
    for _ in range(200):
        members = random_registers(generator)
        a = sc.Automaton.from_dict(members)
        theirs = subcount_verify.RegisterAutomaton(members).weighted_form()
        assert sc.Automaton.from_dict(theirs) == a.weighted()
        if (verdict := a.bounded(limits={"search": 10**6}).verdict) != "unknown":
            verdicts.append(verdict)
            assert verdict in subcount_verify.verify(json.dumps(sc.certify(a).to_dict()), [json.dumps(members)])
    assert min(verdicts.count("bounded"), verdicts.count("unbounded")) > 10


def test_a_substitution_is_that_of_the_command(command):
    report = sc.substitute("phi[ab]", {"a": "ab", "b": ("a",)}, group=True)
    assert report.to_dict() == command("substitute", "phi[ab]", "a=ab", "b=a", "--group")
    f = sc.Function("phi[ab]", group=True)
    assert f.substitute("a=ab, b=a") == sc.Function(report)
    assert sc.equiv(f.substitute({"a": "ab"}).substitute({"a": "aB"}), f)
    with pytest.raises(sc.Error, match="erases"):
        sc.Function("[ab]").substitute({"a": ""})


def test_counts_without_overlaps():
    assert sc.encode("[aa]", disjoint=True)("aaaaa") == sc.encode("[aa]", "cra", disjoint=True)("aaaaa") == 2
    with pytest.raises(sc.Error, match="disjoint=True"):
        sc.Function("h_{ab}", group=True)
