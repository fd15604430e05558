import pickle
import threading
from pathlib import Path

import numpy
import pytest
import subcount as sc


@pytest.mark.parametrize("shape", [{}, {"group": True}, {"forbid": "aa"}, {"within": "(ab|c)*"}])
def test_a_right_solver_gets_the_domain_with_the_case(shape):
    report = sc.fuzz(solver=sc.check, cases=60, seed=2, **shape)
    assert report
    assert (report.cases, report.unknown, report.failures) == (60, 0, [])


def test_a_wrong_solver_is_shrunk_to_a_true_counterexample(tmp_path):
    def adds_up_to_zero(f):
        return numpy.bool_(sum(f.terms.values()) == 0)

    report = sc.fuzz(solver=adds_up_to_zero, seed=1, out=tmp_path)
    [failure] = report.failures
    assert not report
    assert failure.kind == "wrong"
    assert len(failure.function.terms) <= 3
    assert sc.check(failure.function).verdict == failure.expected
    assert bool(sc.check(failure.function)) != adds_up_to_zero(failure.function)
    assert sc.Function.read(failure.path) == failure.function


def test_an_exception_is_a_crash_with_its_traceback():
    def fragile(f):
        return 1 // (len(f.terms) < 2) == 1 or None

    report = sc.fuzz(reduction=lambda f: fragile(f) and sc.encode(f), seed=1)
    [failure] = report.failures
    assert (failure.kind, len(failure.function.terms)) == ("crash", 2)
    for text in (failure.detail, str(report)):
        assert "in fragile\n" in text
        assert "ZeroDivisionError" in text


@pytest.mark.parametrize("returned", ["unbounded", 1, 0.0, sc.range("[a]")])
def test_no_other_value_is_taken_for_an_answer(returned):
    for role in ("solver", "reduction"):
        assert sc.fuzz(**{role: lambda _: returned}).failures[0].kind == "crash"


def test_a_run_without_an_answer_is_unknown():
    report = sc.fuzz(solver=lambda _: None, cases=10)
    assert report.unknown == 10
    with pytest.raises(sc.UnknownError):
        bool(report)


def test_reductions():
    assert sc.fuzz(reduction=lambda f: sc.encode(f).minimize(), cases=50, length=3)
    failure = sc.fuzz(reduction=lambda f: sc.encode(f, forbid=[f.alphabet[:1]]), seed=1).failures[0]
    assert (failure.kind, failure.detail) == ("wrong", "its automaton is bounded")


@pytest.mark.parametrize("semiring", ["min-plus", "sum-product"])
def test_general_automata(semiring):
    assert sc.fuzz(solver=lambda a: a.bounded(), automata=semiring, cases=40)
    assert sc.fuzz(reduction=lambda a: a, automata=semiring, cases=40, states=3)
    [failure] = sc.fuzz(solver=lambda _: True, automata=semiring).failures
    assert failure.automaton.bounded().verdict == "unbounded"
    assert failure.automaton.states <= 3


def test_the_callable_gets_the_same_cases_in_order_on_the_calling_thread():
    def seen():
        calls = []
        sc.fuzz(solver=lambda f: calls.append((threading.get_ident(), str(f))), cases=300, seed=4)
        return calls

    calls = seen()
    assert calls == seen()
    assert len(calls) == 300
    assert {thread for thread, _ in calls} == {threading.get_ident()}


def test_an_interrupt_in_the_callable_ends_the_run():
    def interrupted(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sc.fuzz(solver=interrupted)


def without_signs(f):
    return sc.encode(sc.Function({word: abs(value) for word, value in f.terms.items()}, alphabet=f.alphabet))


def test_a_wrong_reduction_shows_what_it_returned_for_the_shrunk_case():
    report = sc.fuzz(reduction=without_signs, seed=1)
    [failure] = report.failures
    assert failure.returned == without_signs(failure.function)
    assert failure.ruling == failure.returned.bounded()
    assert (str(failure.computes), failure.ruling.witness.cycle, failure.ruling.witness.slope) == ("[] + [a]", "a", 2)
    assert report.to_dict()["failures"][0]["ruling"] == failure.ruling.to_dict()
    assert "its automaton computes [] + [a]" in str(report)
    assert pickle.loads(pickle.dumps(report)).failures == [failure]


def test_a_solver_has_no_automaton_to_show():
    [failure] = sc.fuzz(lambda _: True).failures
    assert (failure.returned, failure.ruling, failure.computes, failure.stderr) == (None, None, None, None)


def test_the_exception_is_that_of_the_shrunk_case():
    def fragile(f):
        if len(f.terms) > 1:
            raise ValueError(f"cannot do {f}\x1b[2J" + "\n." * 1000)

    report = sc.fuzz(fragile, seed=1)
    [failure] = report.failures
    assert f"ValueError: cannot do {failure.function}\x1b" in failure.detail
    assert f"ValueError: cannot do {failure.function}\ufffd" in str(report)
    assert len(str(report).splitlines()) < 30


@pytest.mark.parametrize("shape", [{}, {"group": True}, {"forbid": "aa"}, {"automata": "min-plus"}])
def test_a_failure_replays_from_itself_and_from_its_files(tmp_path, shape):
    [failure] = sc.fuzz(lambda _: True, out=tmp_path, **shape).failures
    case = failure.automaton if "automata" in shape else failure.function
    for saved in (failure, failure.path, Path(failure.path).parent):
        seen = []
        assert sc.fuzz(seen.append, replay=saved).unknown == 1
        assert seen == [case]
        assert sc.fuzz(lambda _: False, replay=saved)
        assert sc.fuzz(lambda _: True, replay=saved).failures[0].kind == "wrong"
    with pytest.raises(sc.Error, match="replay= runs one case"):
        sc.fuzz(replay=failure, cases=2)


def test_a_replay_has_the_same_evidence():
    [failure] = sc.fuzz(reduction=without_signs, seed=1).failures
    [again] = sc.fuzz(reduction=without_signs, replay=failure).failures
    assert (again.returned, again.ruling, again.computes) == (failure.returned, failure.ruling, failure.computes)


def test_the_notes_on_a_returned_automaton_stay_without_a_second_warning(tmp_path):
    (tmp_path / "a.att").write_text("0 0 a 1\n0\n")
    with pytest.warns(sc.Note, match="four columns"):
        automaton = sc.Automaton.read(tmp_path / "a.att")
    report = sc.fuzz(reduction=lambda _: automaton)
    assert report.notes == report.failures[0].ruling.notes == automaton.bounded().notes
