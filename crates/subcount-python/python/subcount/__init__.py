"""Decide whether a weighted sum of subword counts is bounded, and prove the answer.

>>> import subcount as sc
>>> f = sc.Function("[ab] - [ba]")
>>> sc.check(f).verdict
'bounded'
>>> sc.check(f, alphabet="abc").witness.cycle
'abc'

Each question is the command of the same name, with keywords for its flags. It returns a subclass of Report from
`subcount.reports`. Most take these:

alphabet
    The letters, as "abc" or a sequence of names. By default they are the declared ones, or else those that appear.
group
    Work in the free group, where A is the inverse of a.
forbid
    Keep only the words without these subwords: a list, or a string with commas.
within
    Keep only the words that a regular expression matches whole, or that an Automaton or its Path accepts.
tokens
    Let spaces separate the letters, so that any token is one.
limits
    A mapping such as {"terms": 10**8}, for the steps that would else raise LimitError.
"""

import os as _os

from . import _native
from . import reports as reports
from ._automaton import Automaton
from ._certificate import Certificate, certify, verify
from ._errors import Error, LimitError, Note, UnknownError
from ._function import Function
from ._fuzzing import fuzz, generate
from ._questions import basis, bavard, check, crosscheck, defect, encode, equiv, normalize, span, substitute
from ._questions import range as range
from ._report import Record, Report

__version__: str = _native.VERSION

# `range` and `reports` are left out, so that `from subcount import *` hides no common name.
__all__ = [
    "Automaton",
    "Certificate",
    "Error",
    "Function",
    "LimitError",
    "Note",
    "Record",
    "Report",
    "UnknownError",
    "basis",
    "bavard",
    "certify",
    "check",
    "crosscheck",
    "defect",
    "encode",
    "equiv",
    "fuzz",
    "generate",
    "normalize",
    "span",
    "substitute",
    "verify",
]

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(before=_native.end_idle_threads)

# Tracebacks and pickles then have the public names, which stay.
for _class in (Automaton, Certificate, Error, Function, LimitError, Note, Record, Report, UnknownError):
    _class.__module__ = __name__
