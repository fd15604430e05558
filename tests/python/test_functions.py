import copy
import pickle
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest
import subcount as sc
import sympy

SWAP = sc.Function("[ab] - [ba]")


@pytest.mark.parametrize(
    "source",
    [
        r"\rho_{ab} - \rho_{ba}",
        {"ab": 1, "ba": -1, "aa": 0},
        {("a", "b"): "1", "b a": -1.0},
        [("ab", 3), ["ba", -1], ("ab", -2)],
        {"alphabet": ["a", "b"], "terms": [["ab", "1"], ["ba", "-1"]]},
        pandas.Series([1, -1], index=["ab", "ba"]),
        pandas.Series([1, -1], index=pandas.MultiIndex.from_tuples([("a", "b"), ("b", "a")]), dtype="Int8"),
        {numpy.str_("ab"): numpy.uint8(1), "ba": numpy.float32(-1)},
        {"ab": sympy.Integer(1), "ba": Decimal("-1.0")},
    ],
)
def test_every_form_gives_the_same_function(source):
    f = sc.Function(source)
    assert f == SWAP
    assert hash(f) == hash(SWAP)
    assert f.terms == {"ab": 1, "ba": -1}
    assert f.alphabet == ("a", "b")


def test_values_agree_with_counting():
    generator = random.Random(1)

    def word(most):
        return "".join(generator.choices("abc", k=generator.randrange(most)))

    for _ in range(200):
        terms = {word(4): Fraction(generator.randrange(-9, 9), generator.randrange(1, 5)) for _ in range(5)}
        text = word(20)
        expected = sum(c for u, c in terms.items() for at in range(len(text) + 1) if text.startswith(u, at))
        f = sc.Function(terms)
        assert f(text) == f(tuple(text)) == expected
        assert type(f(text)) is Fraction
    assert SWAP("(ab)^9") == 1
    assert SWAP("abc", cyclic=True) == 1
    assert sc.Function("phi[ab]", group=True)("a c c^-1 b") == 1


def test_arithmetic():
    assert (2 * SWAP - sc.Function({"ba": 1})).terms == {"ab": 2, "ba": -3}
    assert (-SWAP / 4).terms == (SWAP * -0.25).terms == {"ab": Fraction(-1, 4), "ba": Fraction(1, 4)}
    assert numpy.int64(3) * SWAP == SWAP * sympy.Rational(6, 2) == sum([SWAP, +SWAP, SWAP])
    assert SWAP - SWAP == sc.Function() == 0 * SWAP
    for wrong in (lambda: SWAP + 1, lambda: SWAP * SWAP, lambda: SWAP * "2", lambda: SWAP * 1j, lambda: 1 / SWAP):
        with pytest.raises(TypeError):
            wrong()
    with pytest.raises(ZeroDivisionError):
        SWAP / 0


def test_numbers_of_any_size():
    huge = Fraction(7**20_000, 3**9_000)
    f = huge * SWAP
    assert f("ab") == f.terms["ab"] == sc.Function({"a": huge})("a") == huge
    assert pickle.loads(pickle.dumps(f)) == f
    assert abs(sc.check(f, alphabet="abc").witness.slope) == huge
    assert sc.Function({"a": -(2**63), "b": numpy.uint64(2**64 - 1)}).terms == {"a": -(2**63), "b": 2**64 - 1}
    assert (10**300_000 * SWAP).terms["ab"] == 10**300_000


def test_a_rational_whose_parts_are_methods_as_in_sage():
    class Rational:
        def numerator(self):
            return numpy.int64(2)

        def denominator(self):
            return numpy.int64(3)

    sc._values.numbers.Rational.register(Rational)
    assert sc.Function({"a": Rational()}).terms == {"a": Fraction(2, 3)}


def test_a_float_is_the_decimal_that_it_prints_as():
    assert sc.Function({"a": 0.1, "b": 1e-7, "c": numpy.float32(0.1)}).terms == {
        "a": Fraction(1, 10),
        "b": Fraction(1, 10**7),
        "c": Fraction(1, 10),
    }
    with pytest.warns(sc.Note, match="0.3333333333333333") as said:
        third = sc.Function({"a": 1 / 3})
    assert [note.filename for note in said] == [__file__]
    assert third("a") == Fraction("0.3333333333333333")
    # The note was shown once, and stays in each report.
    assert sc.check(2 * third).notes == [str(said[0].message)]
    for rounded in (lambda: SWAP * (1 / 3), lambda: sc.Function({"a": numpy.float32(1 / 3)})):
        with pytest.raises(sc.Note):
            rounded()


def test_the_spaces_of_a_text_are_not_dropped_in_silence():
    with pytest.warns(sc.Note, match="white space is no letter"):
        assert sc.Function(Counter("a b")).terms == {"": 1, "a": 1, "b": 1}


def test_inferred_alphabets_merge_and_declared_ones_hold():
    assert (SWAP + sc.Function("[c]") - sc.Function("[c]")).alphabet == ("a", "b", "c")
    assert (sc.Function() + sc.Function("[x]")).alphabet == ("x",)
    declared = sc.Function("[a]", alphabet="cba")
    assert (SWAP + declared).alphabet == ("c", "b", "a")
    assert sc.Function(SWAP, alphabet="abc") != SWAP
    assert sc.Function("[a]", alphabet={"b", "a"}).alphabet == ("a", "b")
    for misfit in (sc.Function("[d]"), sc.Function("[a]", alphabet="ab")):
        with pytest.raises(sc.Error, match="alphabet"):
            declared + misfit


def test_tests_and_the_length_follow_the_alphabet():
    starts = pickle.loads(pickle.dumps(2 * sc.Function("starts[a]")))
    assert (starts("ba"), starts("ab")) == (0, 2)
    assert sc.check(starts, alphabet="abc")
    assert sc.check(starts, group=True)
    assert (sc.Function("|w|") - sc.Function("[b]"))("abc") == 2


def test_letters_with_names():
    f = sc.Function(Counter([("up", "down"), ("up", "down"), "down"]))
    assert f.terms == {("up", "down"): 2, ("down",): 1}
    assert f == sc.Function(f.terms) == sc.Function("2[up down] + [down]", tokens=True)
    assert f("up down left") == f(["up", "down"]) == 3
    assert sc.Function({(0, 10): 1})((0, 10, 1, 0)) == 1


@pytest.mark.parametrize(
    "letters", ["ε^", "](", "#\\", "12", ("a^2", "ε"), ("a", "a_1"), ('"', "[]"), ("e", "é", "e\u0301")]
)
def test_awkward_letters_read_back(letters):
    first, second = letters[0], letters[-1]
    f = sc.Function({(first, second, second): 1, (first,): 2, (): 3}, alphabet=tuple(letters))
    assert f((first, second, second)) == 1 + 2 + 12
    for again in (pickle.loads(pickle.dumps(f)), sc.Function(f.terms, f.alphabet), sc.Function(f.to_dict())):
        assert again.terms == f.terms
    assert eval(repr(f), vars(sc)) == f


def test_a_function_keeps_its_group():
    f = sc.Function("phi[ab]", group=True)
    assert (f.domain, f.alphabet) == ("group", ("a", "A", "b", "B"))
    assert (f + sc.Function("[c]")).alphabet == ("a", "A", "b", "B", "c", "C")
    assert f != sc.Function(f.terms, f.alphabet)
    assert "reduced" in sc.check(f, forbid="aa").language.description
    with pytest.raises(sc.Error, match="not reduced"):
        f + sc.Function("[aA]")


def test_it_is_immutable():
    SWAP.terms.clear()
    assert copy.deepcopy(SWAP).terms == {"ab": 1, "ba": -1}
    for name in ("terms", "alphabet", "other"):
        with pytest.raises(AttributeError):
            setattr(SWAP, name, {})


@pytest.mark.parametrize(
    ("source", "place", "cause"),
    [
        ("2[ab] - ba", (1, 9), "bare word"),
        ("[a] +\n [b", (2, 4), "expected `]`"),
        ({"a": 1, "ab?": 2}, (1, 3), "only if the alphabet declares"),
        ({"a": float("nan")}, (1, 1), "the coefficient of `a`"),
        ({"a": float("inf")}, (1, 1), "the coefficient of `a`"),
        ({"0^12": 1}, (1, 2), "braces"),
        ({("a b",): 1}, (None, None), "cannot name a letter"),
    ],
)
def test_an_error_has_its_place(source, place, cause):
    with pytest.raises(sc.Error, match=cause) as raised:
        sc.Function(source)
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, ValueError)
    assert (error.line, error.column) == place


@pytest.mark.parametrize(
    "source",
    [
        None,
        5,
        b"[a]",
        ["ab", "ba"],
        {101: 1},
        {b"ab": 1},
        {frozenset("ab"): 1},
        {"a": None},
        {"a": type("IntegerMod", (), {"__index__": lambda _: 1, "parent": None})()},
        {"a": sympy.sqrt(2)},
        pandas.Series([1], index=[float("nan")]),
        pandas.Series([pandas.NA], index=["a"]),
        pandas.DataFrame({"word": ["ab"], "weight": [1]}),
    ],
)
def test_what_is_no_function_is_refused(source):
    with pytest.raises(TypeError):
        sc.Function(source)


def test_files(tmp_path, command):
    table = tmp_path / "table.csv"
    table.write_bytes("id;слово;вес\r\n1;аб;0,5\r\n".encode("cp1251"))
    f = sc.Function.read(str(table), columns=("слово", 3), encoding="windows-1251", header=True)
    assert f.terms == {"аб": Fraction(1, 2)}
    f.write(tmp_path / "f.json")
    assert sc.Function(tmp_path / "f.json") == f
    assert command("convert", tmp_path / "f.json") == {"format": "subcount-function", "version": 1, **f.to_dict()}
    with pytest.raises(FileNotFoundError):
        sc.Function.read(tmp_path / "none.txt")
