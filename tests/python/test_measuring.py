"""The range, the growth and the deterministic form of an automaton, and their certificates."""

import pickle
from fractions import Fraction

import pytest
import subcount as sc


def stern():
    return sc.Automaton.from_matrices([1, 0], {"0": [[1, 0], [1, 1]], "1": [[1, 1], [0, 1]]}, [0, 1])


def test_reports_are_those_of_the_command(tmp_path, command):
    path = tmp_path / "stern.json"
    stern().write(path)
    assert stern().range(forbid="11").to_dict() == command("automaton", "range", path, "--forbid", "11")
    assert stern().growth(error="1/1000").to_dict() == command("automaton", "growth", path, "--error", "1/1000")


def test_a_rate_is_an_interval_of_fractions():
    report = stern().growth(error=Fraction(1, 10**9))
    lower, upper = report.rate.lower, report.rate.upper
    assert lower**2 < lower + 1 and upper**2 > upper + 1 and upper - lower <= upper / 10**9
    assert 2**report.digits.exponent.lower < lower < upper < 2**report.digits.exponent.upper
    with pytest.raises(sc.Error, match="error= is at least"):
        stern().growth(error=2)


def test_a_domain_leaves_words_out_and_a_restriction_gives_them_zero():
    assert stern().range(within="11|101").values == [2, 3]
    assert stern().restrict(within="11|101").range().values == [0, 2, 3]


def test_determinize_gives_a_word_automaton_or_the_reason():
    words = stern().restrict(within="[01]{0,3}").determinize()
    assert words.info().deterministic and words("101") == 3
    assert sc.Automaton.from_text(words.to_text("walnut")).equiv(words)
    with pytest.raises(sc.Error, match="infinitely many values"):
        stern().determinize()


def test_the_certificate_of_a_measure_is_a_value(tmp_path):
    certificate = sc.certify(stern(), measure="growth", error="1/100")
    assert repr(certificate) == "<Certificate of the growth of an automaton>"
    certificate.write(tmp_path / "proof.json")
    assert pickle.loads(pickle.dumps(certificate)) == sc.Certificate.read(tmp_path / "proof.json") == certificate
    assert sc.verify(certificate, stern()).numbers.startswith("rate at least 1.61")
    assert not sc.verify(certificate, stern() * stern())
    for wrong in ({"measure": "growth"}, {"measure": "size"}, {"error": 1}, {"measure": "range", "method": "naive"}):
        with pytest.raises(sc.Error):
            sc.certify("[a]", **wrong)


def test_the_two_cited_classes_are_generated_and_fuzzed():
    assert sc.generate("bounded", automata="cra", seed=3).info().copyless
    assert sc.generate("bounded", automata="min-plus", ambiguity="finite").info().ambiguity in ("unambiguous", "finite")
    failure = sc.fuzz(lambda automaton: True, automata="cra", seed=1).failures[0]
    assert failure.automaton.info().copyless
    assert sc.fuzz(lambda automaton: automaton.bounded(), replay=failure).failed == 0
