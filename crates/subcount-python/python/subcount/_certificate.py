"""Proofs of verdicts, of ranges and of growth."""

import json
import os
from collections.abc import Mapping
from typing import Any, Literal

from . import _native, _values, reports
from ._automaton import Automaton
from ._errors import Error
from ._function import FunctionLike, operand
from ._request import Alphabet, File, Forbid, Limits, Within, ask, make, pairs, reading
from ._values import Number


class Certificate:
    """A proof, from `subcount.certify` or `read`. It does not hold the function or the automaton.

    It has no truth value: `verdict` is only its claim, and `subcount.verify` says whether that is proved.
    """

    __slots__ = ("_handle",)
    _handle: _native.Certificate

    def __init__(self) -> None:
        raise TypeError("a Certificate comes from subcount.certify or Certificate.read")

    @classmethod
    def _of(cls, handle: _native.Certificate) -> "Certificate":
        certificate = object.__new__(cls)
        certificate._handle = handle
        return certificate

    @classmethod
    def read(cls, path: File, *, limits: Limits = None) -> "Certificate":
        """Read one that this or an earlier release saved, for a function or for an automaton."""
        return cls._of(_native.Certificate.read(path, pairs(limits)))

    def write(self, path: File) -> None:
        """Save it as the command's --certificate does."""
        self._handle.write(path)

    def to_dict(self) -> dict[str, Any]:
        """The members of its file."""
        return _values.from_json(self._handle.json())

    @property
    def verdict(self) -> str:
        """What it claims: "bounded" or "unbounded". For two functions, that is about their difference.

        The certificate of a measure has "range" or "growth" here, and `subcount.verify` gives its numbers.
        """
        return self._handle.claim

    def __bool__(self) -> bool:
        raise TypeError("a Certificate is neither true nor false; look at its verdict, or call subcount.verify")

    def __eq__(self, other: object) -> bool:
        return self._handle.json() == other._handle.json() if isinstance(other, Certificate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle.json())

    def __reduce__(self) -> tuple[Any, ...]:
        # The text has a version of its own.
        return Certificate._restore, (self._handle.json(),)

    @classmethod
    def _restore(cls, text: str) -> "Certificate":
        return cls._of(_native.Certificate.parse(text, None))

    def __repr__(self) -> str:
        subject = "an automaton" if self._handle.is_about_automaton else "a function"
        if self.verdict in ("range", "growth"):
            return f"<Certificate of the {self.verdict} of {subject}>"
        return f"<Certificate that {subject} is {self.verdict}>"


def certify(
    f: "FunctionLike | Automaton",
    g: "FunctionLike | None" = None,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    cohomologous: bool = False,
    method: str | None = None,
    measure: Literal["range", "growth"] | None = None,
    error: Number | None = None,
    limits: Limits = None,
) -> Certificate:
    """Prove the verdict of `check(f)`, of `equiv(f, g)`, or of `f.bounded()` for an automaton.

    It raises UnknownError if there is no verdict. With a `measure`, it proves the numbers of `range(f)`, of
    `f.range()` or of `f.growth(error=error)`, as far as those call them proved.

    >>> certify("[ab] - [ba]").verdict
    'bounded'
    >>> verify(certify("[ab] - [ba]", measure="range"), "[ab] - [ba]").numbers[:21]
    'minimum -1; maximum 1'
    """
    how = reading(alphabet, group, forbid, within, tokens)
    if error is not None and measure != "growth":
        raise Error('error= goes with measure="growth"')
    if measure is not None:
        if g is not None or cohomologous or method is not None:
            raise Error("a measure is that of one function or automaton, and has no method to choose")
        return Certificate._of(_measured(f, measure, how, error, limits))
    if isinstance(f, Automaton):
        domain = _domain_alone(g, how, cohomologous)
        proof = make("automaton_bounded", limits, automaton=f._handle, domain=domain, method=method, certify=True)
        return Certificate._of(proof)
    functions = [operand(f)] if g is None else [operand(f), operand(g)]
    proof = make(
        "check", limits, functions=functions, reading=how, method=method, cohomologous=cohomologous, certify=True
    )
    return Certificate._of(proof)


def verify(
    certificate: Certificate | Mapping[str, Any] | File,
    f: "FunctionLike | Automaton",
    g: "FunctionLike | None" = None,
    *,
    alphabet: Alphabet = None,
    group: bool = False,
    forbid: Forbid = None,
    within: Within = None,
    tokens: bool = False,
    cohomologous: bool = False,
    limits: Limits = None,
) -> reports.Verification:
    """Whether a certificate proves its verdict, given the arguments of `certify` again.

    The certificate may also be its dict, or the path of its file. A valid one may well prove "unbounded", so look
    at the report's `verdict` too.

    >>> verify(certify("[a]"), "[a]").verdict
    'unbounded'
    """
    how = reading(alphabet, group, forbid, within, tokens)
    if isinstance(certificate, Certificate):
        proof = certificate._handle
    elif isinstance(certificate, Mapping):
        proof = _native.Certificate.parse(json.dumps(dict(certificate)), pairs(limits))
    elif isinstance(certificate, (str, os.PathLike)):
        proof = _native.Certificate.read(certificate, pairs(limits))
    else:
        raise TypeError(f"the first argument is a Certificate, its dict or its path, not {_values.kind(certificate)}")
    if isinstance(f, Automaton):
        domain = _domain_alone(g, how, cohomologous)
        report = ask("automaton_verify", limits, certificate=proof, automaton=f._handle, domain=domain)
        return reports.Verification._of(report)
    functions = [operand(f)] if g is None else [operand(f), operand(g)]
    report = ask("verify", limits, certificate=proof, functions=functions, reading=how, cohomologous=cohomologous)
    return reports.Verification._of(report)


def _measured(
    f: "FunctionLike | Automaton", measure: str, how: dict[str, Any], error: Number | None, limits: Limits
) -> _native.Certificate:
    options: dict[str, Any]
    match measure, f:
        case "range", Automaton():
            request, options = "automaton_range", {"automaton": f._handle, "domain": _domain_alone(None, how, False)}
        case "growth", Automaton():
            request, options = "automaton_growth", {"automaton": f._handle, "domain": _domain_alone(None, how, False)}
            options["error"] = None if error is None else _values.text(error)
        case "range", _ if not isinstance(f, Automaton):
            request, options = "range", {"function": operand(f), "reading": how}
        case _:
            raise Error('measure is "range", or for an automaton "growth"')
    proof: _native.Certificate = make(request, limits, certify=True, **options)
    return proof


def _domain_alone(g: object, how: dict[str, Any], cohomologous: bool) -> dict[str, Any]:
    """The keywords `how`, which for an automaton may only restrict its domain."""
    if g is not None or cohomologous or "alphabet" in how or "tokens" in how:
        raise Error("the certificate of an automaton is about it alone, on its own alphabet")
    return how
