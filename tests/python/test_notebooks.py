import shutil
from xml.etree import ElementTree

import pytest
import subcount as sc
from IPython.core.formatters import DisplayFormatter

PICTURED = [sc.encode("2[ab] - [ba]"), sc.basis("ab", 3), sc.check("[ab]", within="c(ab)*c").witness]

needs_graphviz = pytest.mark.skipif(shutil.which("dot") is None, reason="Graphviz is not installed")


def shown(value):
    return DisplayFormatter().format(value)[0]


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_function_is_latex():
    assert shown(sc.Function("[a_1 a_2]/3 - 2[] - [a_1]"))["text/latex"] == (
        r"$- 2\,\rho_{\varepsilon} - \rho_{a_{1}} + \frac{1}{3}\,\rho_{a_{1}\,a_{2}}$"
    )
    assert shown(sc.Function())["text/latex"] == "$0$"


def test_letters_stay_text_in_latex():
    assert sc.Function({(r"\input{x}", "$%_^"): 1})._repr_latex_() == (
        r"$\rho_{\mathtt{{\backslash}input\{x\}}\,\mathtt{\$\%\_{\hat{}}}}$"
    )


def test_a_large_function_and_a_long_report_are_cut():
    f = 10**5000 * sc.Function({f"{number:0200b}": 1 for number in range(500)})
    assert "500 terms" in f._repr_latex_()
    assert len(f._repr_latex_()) < 10_000
    assert len(repr(f)) < 3000
    report = sc.basis("ab", 10)
    assert "more characters" in shown(report)["text/plain"]
    assert "no picture: it would have more than" in shown(report)["text/plain"]
    assert len(str(report).splitlines()) > 2**10


def test_a_report_is_its_text():
    for report in (sc.check("[ab]"), sc.range("[ab] - [ba]")):
        assert shown(report) == {"text/plain": str(report)}


@needs_graphviz
def test_pictures():
    automaton, basis, witness = (texts(shown(value)["image/svg+xml"]) for value in PICTURED)
    assert any("<2>" in text for text in automaton)
    assert {"aa", "ab", "ba", "bb"} <= set(basis)
    word = PICTURED[2].prefix + PICTURED[2].cycle + PICTURED[2].suffix
    assert sorted(text for text in witness if text in "abc") == sorted(word)
    assert "slope 1" in witness


@needs_graphviz
def test_letters_stay_text_in_pictures():
    letters = ("<script>", "&amp;", '"\\N')
    f = sc.Function({letters: 1})
    for value in (sc.encode(f), sc.basis(letters, 2), sc.check(f).witness):
        svg = value._repr_svg_()
        assert "<script" not in svg
        for name in letters:
            assert any(name in text for text in texts(svg)), texts(svg)


@pytest.mark.parametrize("value", PICTURED)
def test_without_graphviz_the_text_says_so(value, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    [(kind, text)] = shown(value).items()
    assert kind == "text/plain"
    assert text.startswith(repr(value))
    assert "Graphviz is not installed" in text
