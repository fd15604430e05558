"""Cases with a known answer, and the fuzzer."""

import json
import sys
import traceback
from collections.abc import Callable
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeAlias, overload

from . import _native, _values, reports
from ._automaton import Automaton
from ._function import Function
from ._report import Report
from ._request import Alphabet, File, Forbid, Limits, NamedFile, Within, ask, make, reading

Semiring: TypeAlias = Literal["min-plus", "max-plus", "sum-product", "cra"]
Ambiguity: TypeAlias = Literal["finite", "polynomial"]
Answer: TypeAlias = Literal["bounded", "unbounded"]
_Case: TypeAlias = _native.Function | _native.Automaton
# A verdict, an automaton, or the story of a crash.
_Reply: TypeAlias = bool | _native.Automaton | str | None


@overload
def generate(
    answer: Answer,
    *,
    seed: SupportsIndex = 0,
    terms: SupportsIndex | None = None,
    length: SupportsIndex | None = None,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    limits: Limits = None,
) -> Function: ...
@overload
def generate(
    answer: Answer,
    *,
    automata: Semiring,
    seed: SupportsIndex = 0,
    states: SupportsIndex | None = None,
    ambiguity: Ambiguity | None = None,
    alphabet: Alphabet = None,
    limits: Limits = None,
) -> Automaton: ...
def generate(
    answer: Answer,
    *,
    seed: SupportsIndex = 0,
    terms: SupportsIndex | None = None,
    length: SupportsIndex | None = None,
    automata: Semiring | None = None,
    states: SupportsIndex | None = None,
    ambiguity: Ambiguity | None = None,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    limits: Limits = None,
) -> Function | Automaton:
    """A function on its domain with this answer, and about so many `terms` of at most `length` letters.

    With `automata`, it is an automaton over that semiring, with at most `states` states and that `ambiguity`.
    "cra" gives a copyless cost-register automaton with non-negative coefficients. A seed gives the same case in
    every release, and in the command.

    >>> subcount.check(generate("unbounded", seed=7)).verdict
    'unbounded'
    """
    shape = _shape(reading(alphabet, group, forbid, within), terms, length, automata, states, ambiguity)
    return _wrapped(make("generate", limits, answer=answer, seed=_values.count(seed, "seed"), shape=shape))


def fuzz(
    solver: Callable[[Any], bool | Report | None] | None = None,
    *,
    reduction: Callable[[Any], Automaton] | None = None,
    seed: SupportsIndex = 0,
    cases: SupportsIndex | None = None,
    time: SupportsFloat | None = None,
    keep_going: bool = False,
    out: File | None = None,
    replay: File | reports.Failure | None = None,
    terms: SupportsIndex | None = None,
    length: SupportsIndex | None = None,
    automata: Semiring | None = None,
    states: SupportsIndex | None = None,
    ambiguity: Ambiguity | None = None,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    limits: Limits = None,
) -> reports.Fuzz:
    """Test a callable, or else subcount's own methods, on the cases of `generate`.

    A `solver` returns True for bounded, False, or None for unknown. A `reduction` returns an Automaton that is bounded
    exactly when the case is. Either gets a Function, or with `automata` an Automaton. It runs on this thread, with no
    time-out, and an exception is a crash.

    The run has 1,000 cases unless `cases` or `time` in seconds is given, and ends at the first failure unless
    `keep_going`. Each of the report's `failures` has its `kind`, a `detail` with any traceback, and the shrunk
    `function` or `automaton`. That of a wrong reduction also has the automaton that it `returned`, the `ruling` on
    that, and the function that it `computes`. Failures are saved only if `out` names a folder.

    `replay` runs one case in place of generated ones: an earlier failure, or the file or folder in which it was saved.

    >>> failure = fuzz(lambda f: not f.terms, seed=1).failures[0]
    >>> failure.kind, failure.expected, len(failure.function.terms)
    ('wrong', 'bounded', 2)
    """
    found = ask(
        "fuzz",
        limits,
        solver=None if solver is None else _routine(solver, _verdict),
        reduction=None if reduction is None else _routine(reduction, _reduced),
        seed=_values.count(seed, "seed"),
        cases=_values.optional_count(cases, "cases"),
        time=None if time is None else _finite(float(time)),
        keep_going=bool(keep_going),
        out=None if out is None else NamedFile(out),
        replay=None if replay is None else _saved_case(replay),
        shape=_shape(reading(alphabet, group, forbid, within), terms, length, automata, states, ambiguity),
    )
    report = reports.Fuzz._of(found)
    for failure, saved, reduced in zip(report.failures, report.to_dict()["failures"], found.reduced(), strict=True):
        members = vars(failure)
        for name in ("function", "computes"):
            if saved.get(name) is not None:
                members[name] = Function(json.dumps(saved[name]), limits=limits)
        if "automaton" in saved:
            members["automaton"] = Automaton._of(_native.Automaton.restored(json.dumps(saved["automaton"]), []))
        members["returned"] = None
        if reduced is not None:
            automaton, ruling = reduced
            members["returned"] = Automaton._of(automaton)
            members["ruling"] = reports.AutomatonBounded._of(ruling)
    return report


def _saved_case(case: File | reports.Failure) -> NamedFile | str:
    """The file of a saved case, or the text that such a file would have."""
    if not isinstance(case, reports.Failure):
        return NamedFile(case)
    if "automaton" in vars(case):
        members = case.automaton.to_dict()
    else:
        members = {"format": "subcount-fuzz-case", "version": 1, **case.function.to_dict()}
    return json.dumps({**members, "expected": case.expected})


def _shape(
    how: dict[str, Any],
    terms: SupportsIndex | None,
    length: SupportsIndex | None,
    automata: str | None,
    states: SupportsIndex | None,
    ambiguity: str | None,
) -> dict[str, object]:
    return {
        "reading": how,
        "terms": _values.optional_count(terms, "terms"),
        "length": _values.optional_count(length, "length"),
        "automata": automata,
        "states": _values.optional_count(states, "states"),
        "ambiguity": ambiguity,
    }


def _finite(seconds: float) -> float:
    """A request is JSON, which has neither an infinity nor NaN."""
    return min(seconds, sys.float_info.max) if seconds > 0 else 0.0


def _wrapped(case: _Case) -> Function | Automaton:
    return Function._of(case) if isinstance(case, _native.Function) else Automaton._of(case)


def _routine(tested: Callable[[Any], object], reply: Callable[[object], _Reply]) -> Callable[[_Case], _Reply]:
    if not callable(tested):
        raise TypeError(f"expected a callable, not {_values.kind(tested)}; the command `subcount fuzz` tests programs")

    def routine(case: _Case) -> _Reply:
        try:
            returned = tested(_wrapped(case))
        except Exception as error:  # noqa: BLE001 - whatever it raises is a finding
            own_frames = error.__traceback__ and error.__traceback__.tb_next
            story = "".join(traceback.format_exception(type(error), error, own_frames))
            return _sendable(f"it raised {_values.kind(error)}\n{story.rstrip()}")
        return reply(returned)

    return routine


def _sendable(text: str) -> str:
    """The native module takes no lone surrogate."""
    return text.encode(errors="backslashreplace").decode()


def _verdict(returned: object) -> _Reply:
    """Any other value is a crash, since a guess at its truth could hide a wrong answer: "unbounded" is true."""
    if returned is None or isinstance(returned, bool):
        return returned
    if isinstance(returned, Report) and returned.verdict in ("bounded", "unbounded", "unknown"):
        return None if returned.verdict == "unknown" else bool(returned.verdict == "bounded")
    is_numpy_bool = type(returned).__module__ == "numpy" and _values.kind(returned) in ("bool", "bool_")
    if is_numpy_bool:
        return bool(returned)
    return f"it returned a {_values.kind(returned)}, which is not True, False or None"


def _reduced(returned: object) -> _Reply:
    if isinstance(returned, Automaton):
        return returned._handle
    return f"it returned a {_values.kind(returned)}, which is no Automaton"
