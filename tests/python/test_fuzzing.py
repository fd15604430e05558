import threading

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
