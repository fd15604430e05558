"""Numbers and words of any library, as the few types that the native module takes.

They are known by what they can do, so Sage, NumPy, SymPy and pandas are never imported.
"""

import json
import numbers
import operator
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

from ._errors import Error, warn

Number: TypeAlias = SupportsIndex | SupportsFloat | str
Letter: TypeAlias = str | SupportsIndex
Word: TypeAlias = str | Iterable[Letter]
Spelling: TypeAlias = str | tuple[str, ...]

_DOUBLE_BITS = 53
# The bits in the mantissa of NumPy's short floats, by their bytes.
_SHORT_BITS = {2: 11, 4: 24}


def kind(value: object) -> str:
    """The name of a value's type, for a message."""
    return type(value).__name__


def from_json(text: str) -> dict[str, Any]:
    """The members of an object that subcount wrote."""
    # Only in Python's own code is Ctrl-C noticed, which a large automaton needs.
    members: dict[str, Any] = json.loads(text, parse_int=lambda digits: int(digits))
    return members


def is_number(value: object) -> bool:
    """Whether `exact` takes this as a number, and not as the text of one."""
    return isinstance(value, (numbers.Real, Decimal)) or hasattr(value, "__index__")


def exact(value: Any) -> tuple[int, int] | str:
    """A numerator and a denominator, or the decimal that a float prints as."""
    if type(value) is Fraction:
        return value.numerator, value.denominator
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, (str, Decimal)):
        return str(value)
    if isinstance(value, numbers.Integral):
        return int(value), 1
    if isinstance(value, numbers.Rational):
        return _part(value.numerator), _part(value.denominator)
    if isinstance(value, numbers.Real):
        return _printed(value)
    # An element of another of Sage's rings may have an index too, but in GF(2) 1 + 1 is not 2.
    if hasattr(value, "__index__") and not hasattr(value, "parent"):
        return operator.index(value), 1
    raise TypeError(f"expected an integer, a fraction or a float, not {kind(value)}")


def text(value: Any) -> str:
    """An exact number as text."""
    found = exact(value)
    # `str` would refuse an integer of more than 4,300 digits.
    return found if isinstance(found, str) else f"{Decimal(found[0]):f}/{Decimal(found[1]):f}"


def _part(part: Any) -> int:
    # In Sage these are methods.
    return operator.index(part() if callable(part) else part)


def _printed(value: Any) -> str:
    """A short float of NumPy or Sage is rounded long before it has the 15 digits that get a note."""
    text = str(value)
    bits = _SHORT_BITS.get(getattr(value, "itemsize", 0), _DOUBLE_BITS)
    if hasattr(value, "precision"):
        bits = value.precision()
    digits = text.partition("e")[0].replace(".", "").lstrip("-").strip("0")
    is_full = bits < _DOUBLE_BITS and digits.isdigit() and len(digits) >= (bits - 1) * 3 // 10
    if is_full and Fraction(text) != float(value):
        warn(f"`{text}` looks like a rounded {kind(value)}, but was read exactly as written; a fraction settles it")
    return text


def letter(value: Any) -> str:
    """The name of a letter. An integer is named by its digits."""
    if isinstance(value, str):
        return value
    try:
        return str(operator.index(value))
    except TypeError:
        raise TypeError(f"a letter is a string or an integer, not {kind(value)}") from None


def letters(value: Any) -> tuple[str, ...]:
    """The letters of a word that is no string."""
    if isinstance(value, numbers.Number):
        raise TypeError(
            f"a word is a string or a tuple of letters, not the number {value}; "
            "with pandas, read words with dtype=str and keep_default_na=False"
        )
    if isinstance(value, (bytes, bytearray, AbstractSet, Mapping)) or not isinstance(value, Iterable):
        raise TypeError(f"a word is a string or a tuple of letters, not {kind(value)}")
    return tuple(letter(item) for item in value)


def word(value: Word) -> Spelling:
    """A text with its notation, or exact letters."""
    return value if isinstance(value, str) else letters(value)


def words(values: Iterable[Word], name: str, alphabet: Spelling | None) -> list[Spelling]:
    """The words of the argument `name`. A tuple is refused if it could be one word too."""
    if isinstance(values, tuple) and len(values) > 1 and all(_may_be_letter(item, alphabet) for item in values):
        raise Error(f"{name}={values!r:.100} may be one word or several; put the word or the words in a list")
    return [word(item) for item in values]


def _may_be_letter(item: object, alphabet: Spelling | None) -> bool:
    if not isinstance(item, str):
        return hasattr(item, "__index__")
    names = alphabet.split(",") if isinstance(alphabet, str) else alphabet or ()
    return len(item) == 1 or item in names


def count(value: Any, name: str) -> int:
    """A whole number of 64 bits. It may be written as a float, such as 1e9."""
    is_whole_float = isinstance(value, numbers.Real) and not hasattr(value, "__index__") and float(value).is_integer()
    try:
        whole = int(value) if is_whole_float else operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is a whole number, not {value!r:.60}") from None
    if not 0 <= whole < 2**64:
        raise Error(f"{name} is at least 0, and less than 2**64")
    return whole


def optional_count(value: SupportsIndex | None, name: str) -> int | None:
    """As `count`, for an argument that may be left out."""
    return None if value is None else count(value, name)
