"""A function as LaTeX that TeX, MathJax and KaTeX all read."""

import re

# All in mathematics, since the three disagree on escapes inside \text.
_ESCAPES = {
    "\\": r"{\backslash}",
    "^": r"{\hat{}}",
    "~": r"{\sim}",
    "'": r"\text{'}",
    **{mark: "\\" + mark for mark in "#$%&_{}"},
}
_INDEXED = re.compile("([A-Za-z])_([0-9]+)")
_SHOWN_DIGITS = 60


def formula(terms: list[tuple[list[str], str]], total: int, most_letters: int, is_spaced: bool) -> str:
    """The sum of the first of `total` terms, each of which has its letters and the text of its coefficient."""
    parts = []
    for letters, coefficient in terms:
        if coefficient.startswith("-"):
            parts.append("-")
        elif parts:
            parts.append("+")
        word = (r"\," if is_spaced else "").join(_letter(name) for name in letters[:most_letters])
        if len(letters) > most_letters:
            word += r"\cdots"
        parts.append(_factor(coefficient.removeprefix("-")) + r"\rho_{" + (word or r"\varepsilon") + "}")
    if total > len(terms):
        parts.append(rf"+ \cdots \quad (\text{{{total} terms}})")
    return " ".join(parts) or "0"


def _factor(magnitude: str) -> str:
    numerator, _, denominator = magnitude.partition("/")
    if denominator:
        return rf"\frac{{{_digits(numerator)}}}{{{_digits(denominator)}}}\,"
    return "" if numerator == "1" else _digits(numerator) + r"\,"


def _digits(digits: str) -> str:
    if len(digits) <= _SHOWN_DIGITS:
        return digits
    return rf"\underbrace{{{digits[:10]}\cdots {digits[-10:]}}}_{{{len(digits)}\text{{ digits}}}}"


def _letter(name: str) -> str:
    if len(name) == 1 and name.isascii() and name.isalnum():
        return name
    if indexed := _INDEXED.fullmatch(name):
        return f"{indexed[1]}_{{{indexed[2]}}}"
    return r"\mathtt{" + "".join(_character(character) for character in name) + "}"


def _character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if not character.isascii():
        return r"\text{" + character + "}"
    # Braces keep a sign from taking the space of an operator, and `<b` from looking like HTML.
    return character if character.isalnum() else "{" + character + "}"
