import pickle
from fractions import Fraction

import pytest
import subcount as sc

# Each call, with the command line that it stands for.
CALLS = [
    (lambda: sc.check("[01] - [10]", alphabet="012"), "check [01]-[10] --alphabet 012"),
    (lambda: sc.check(sc.Function("[ab]"), forbid="ba,cc"), "check [ab] --forbid ba,cc"),
    (lambda: sc.check({"ab": 1}, forbid=["ba", ("c", "c")]), "check [ab] --forbid ba,cc"),
    (lambda: sc.check("[ab]", method="debruijn"), "check [ab] --method debruijn"),
    (lambda: sc.check("[up]", tokens=True), "check [up] --tokens"),
    (lambda: sc.equiv("[ab]", sc.Function("[ca]")), "equiv [ab] [ca]"),
    (lambda: sc.equiv("phi[a]", "0", group=True, cohomologous=True), "equiv phi[a] 0 --group --cohomologous"),
    (lambda: sc.range("[a]/3 - [b]", within="(ab)*"), "range [a]/3-[b] --within (ab)*"),
    (lambda: sc.normalize("[aab]"), "normalize [aab]"),
    (lambda: sc.normalize("[aaba]", basis="shorthand"), "normalize [aaba] --basis shorthand"),
    (lambda: sc.normalize("phi[ab]", group=True), "normalize phi[ab] --group"),
    (lambda: sc.normalize("[ab]", length=3, tree="bfs"), "normalize [ab] --basis tree --length 3 --tree bfs"),
    (lambda: sc.basis("abc", 2, tree="random", seed=5), "basis --alphabet abc --length 2 --tree random --seed 5"),
    (lambda: sc.crosscheck("[abb] - [bab]"), "crosscheck [abb]-[bab]"),
    (lambda: sc.defect("phi[ab]"), "defect phi[ab]"),
    (lambda: sc.defect("[ab]"), "defect [ab]"),
    (lambda: sc.bavard("abAB", "phi[ab]"), "bavard abAB --function phi[ab]"),
    (lambda: sc.bavard(["abAABB", "ab"], length=3), "bavard abAABB ab --length 3"),
    (lambda: sc.bavard("ab + a", length=2), "bavard ab a --length 2"),
    (lambda: sc.fuzz(cases=20, seed=3, group=True), "fuzz --cases 20 --seed 3 --group"),
    (lambda: sc.generate("bounded", seed=7, forbid="aa"), "generate --answer bounded --seed 7 --forbid aa"),
    (lambda: sc.generate("unbounded", automata="min-plus"), "generate --answer unbounded --automata min-plus"),
    (lambda: sc.encode("[ab]", "cra", forbid="aa"), "encode [ab] --as cra --forbid aa"),
]


def as_json(value):
    if isinstance(value, sc.Record):
        return {name: as_json(member) for name, member in vars(value).items()}
    if isinstance(value, list):
        return [as_json(item) for item in value]
    return str(value) if isinstance(value, Fraction) else value


@pytest.mark.parametrize(("call", "line"), CALLS, ids=[line for _, line in CALLS])
def test_a_call_gives_the_json_of_its_command(command, call, line):
    expected = command(*line.split())
    result = call()
    for report in (result, pickle.loads(pickle.dumps(result))):
        assert report.to_dict() == expected
        assert report == result
        if isinstance(report, sc.Report):
            assert {name: as_json(getattr(report, name)) for name in expected} == expected
            assert set(expected) <= set(dir(report))
            assert str(report) == str(result)


def test_numbers_are_fractions_and_words_of_digits_are_not():
    witness = sc.check("[01]/2").witness
    assert (type(witness.slope), witness.cycle) == (Fraction, "01")
    [[(_, first), (_, second)]] = sc.span(["[ab]", "3[ba]"]).relations
    assert (type(first), first / second) == (Fraction, -3)
    assert sc.check("[ab] - [ba]").witness is None
    with pytest.raises(AttributeError, match="verdict"):
        _ = sc.check("[a]").verdikt


def test_span_takes_a_list_a_text_and_a_file(tmp_path, command):
    lines = ["f = [a]", "[ab]", "g = [ba]"]
    path = tmp_path / "family.txt"
    path.write_text("\n".join(lines))
    for family in (lines, iter(lines), "\n".join(lines), path):
        assert sc.span(family).to_dict() == command("span", path)
    assert sc.span([sc.Function("[ab]"), {"ba": 1}, "[c]"]).rank == 3


def test_a_report_with_terms_is_a_function():
    assert sc.equiv(sc.normalize("[aab] + [ba]"), "[aab] + [ba]")
    assert sc.Function(sc.normalize("phi[ab]", group=True)).domain == "group"
    best = sc.bavard("[a,b]", length=2)
    assert sc.bavard("[a,b]", best).lower_bound == best.lower_bound == Fraction(1, 2)
    with pytest.raises(sc.Error):
        sc.Function(sc.check("[a]"))


def test_a_tree_of_given_edges():
    assert sc.basis("ab", 2, tree=[("b", "a")]).words == ["aa", "ab", "bb"]


def test_certificates(tmp_path, command):
    f = sc.Function("[ab] - [ba]")
    certificate = sc.certify(f)
    certificate.write(tmp_path / "proof.json")
    assert command("verify", tmp_path / "proof.json", "[ab] - [ba]") == sc.verify(certificate, f).to_dict()
    copies = [sc.Certificate.read(tmp_path / "proof.json"), pickle.loads(pickle.dumps(certificate))]
    assert copies == [certificate, certificate]
    for form in (certificate.to_dict(), tmp_path / "proof.json"):
        assert sc.verify(form, "[ab]", "[ba]").verdict == "equivalent"
    assert not sc.verify(certificate, 2 * f)
    assert not sc.verify(certificate, f, alphabet="abc")
    with pytest.raises(TypeError):
        bool(sc.certify("[a]"))
    with pytest.raises(sc.Error, match="not an automaton"):
        sc.verify(certificate, sc.encode(f))


def test_limits():
    with pytest.raises(sc.LimitError, match='limits={"terms": 100000000}'):
        sc.check("[a^9000 b a^9000]", method="naive")
    with pytest.raises(sc.LimitError) as raised:
        sc.check("[b] + [a^99]", limits={"letters": 10})
    assert raised.value.line == 1
    with pytest.warns(sc.Note, match="no higher"):
        sc.check("[a]", limits={"states": 2**40})


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: sc.check("[a]", method="fast"), sc.Error, "one of shorthand"),
        (lambda: sc.check("[a]", limits={"time": 1}), sc.Error, "one of digits"),
        (lambda: sc.check("[a]", limits={"steps": -1}), sc.Error, "at least 0"),
        (lambda: sc.check("[a]", limits={"steps": 1.5}), TypeError, "whole number"),
        (lambda: sc.check("[a]", forbid=("a", "a")), sc.Error, "one word or several"),
        (lambda: sc.check("[a]", forbid="aa,"), sc.Error, "empty entry"),
        (lambda: sc.check("[a]", within="code.daut"), sc.Error, "pathlib.Path"),
        (lambda: sc.check("[a]", within="(a+b)*"), sc.Note, "once or more"),
        (lambda: sc.check("[a]", alphabet=3), TypeError, "alphabet"),
        (lambda: sc.check(sc.encode("[a]")), TypeError, "not Automaton"),
        (lambda: sc.normalize("[a]", basis="standard", length=2), sc.Error, 'basis="tree"'),
        (lambda: sc.bavard("abAB"), sc.Error, "either"),
        (lambda: sc.bavard([], length=2), sc.Error, "no word"),
        (lambda: sc.span({"ab": 1}), TypeError, "list"),
        (lambda: sc.generate("yes"), sc.Error, "bounded"),
        (lambda: sc.generate("bounded", automata="min-plus", group=True), sc.Error, "for functions"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_chain_has_coefficients():
    for chain in ["2ab - 2a - 2b", ["2ab", "-2a", "-2b"], {"ab": 2, ("a",): -2.0, "b": "-2e0"}]:
        assert sc.bavard(chain, length=2).lower_bound == 1
    assert sc.bavard({"[a,b]": Fraction(-1, 3)}, length=2).lower_bound == Fraction(1, 6)
    with pytest.raises(sc.Error):
        sc.bavard({"ab - a - b": 2}, length=2)


def test_the_shorthand_form_is_a_function():
    form = sc.normalize("[aabaa]", basis="shorthand")
    assert form.sigma and sc.equiv(form, "[aabaa]") and sc.equiv(str(form), "[aabaa]")
