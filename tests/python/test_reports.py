"""Each question has its own class of report, and messages speak Python."""

import pickle
import re
import types
import typing
import warnings

import pytest
import subcount as sc
from subcount import reports
from subcount._keywords import respelled


def least_count():
    matrices = {"a": [[1, None], [None, 0]], "b": [[0, None], [None, 1]]}
    return sc.Automaton.from_matrices([0, 0], matrices, [0, 0], semiring="min-plus")


def samples():
    """Reports in which each declared member applies at least once."""
    encoded = sc.encode("[ab] - [ba]")
    least = least_count()
    doubling = sc.Automaton.from_matrices([1, 0], {"a": [[1, 1], [1, 1]]}, [1, 0])
    return [
        (reports.Check, sc.check("[a]", within="(ab)*")),
        (reports.Equiv, sc.equiv("phi[ab] + phi[a]", "0", group=True, cohomologous=True)),
        (reports.Verification, sc.verify(sc.certify("[a]"), "[a]")),
        (reports.Verification, sc.verify(sc.certify("[a]"), "2[a]")),
        (reports.Range, sc.range("[ab] - [ba]")),
        (reports.Span, sc.span("f = phi[a]\nphi[ab]", group=True, cohomologous=True)),
        (reports.NormalForm, sc.normalize("[aabaa]", basis="shorthand")),
        (reports.Basis, sc.basis("ab", 2)),
        (reports.Crosscheck, sc.crosscheck("[a]", within="(ab)*")),
        (reports.Crosscheck, sc.crosscheck("[abb]", within="(a|b)*", limits={"states": 19})),
        (reports.Defect, sc.defect("phi[ab]")),
        (reports.Defect, sc.defect("[ab]")),
        (reports.Bavard, sc.bavard("[a,b]", length=2)),
        (reports.Bavard, sc.bavard("[a,b]", "[ab]")),
        (reports.AutomatonBounded, least.bounded()),
        (reports.AutomatonBounded, least.bounded(method="general", limits={"search": 1})),
        (reports.AutomatonEquiv, encoded.equiv(sc.encode("[ab]"))),
        (reports.AutomatonEquiv, least.equiv(sc.encode("0", "deterministic", alphabet="ab"), limits={"search": 0})),
        (reports.AutomatonBounded, least.bounded(forbid="ba")),
        (reports.AutomatonEquiv, least.equiv(least, within="a*")),
        (reports.AutomatonBounded, encoded.bounded()),
        (reports.Verification, sc.verify(sc.certify("[a]", measure="range"), "[a]")),
        (reports.AutomatonRange, encoded.range(forbid="aa")),
        (reports.AutomatonRange, least.range()),
        (reports.AutomatonRange, (-least).range()),
        (reports.AutomatonRange, sc.Automaton.from_expression("(<1/2>a)*").range()),
        (reports.AutomatonGrowth, encoded.growth(forbid="aa")),
        (reports.AutomatonGrowth, sc.Automaton.from_expression("0*0*1*").growth()),
        (reports.AutomatonGrowth, sc.Automaton.from_expression("(0 + 00 + 01 + 1)*").growth(error="1e-30")),
        (reports.AutomatonGrowth, sc.Automaton.from_expression("(a + aa + <-3>ab + b)*").growth(limits={"search": 1})),
        (reports.AutomatonInfo, encoded.info()),
        (reports.AutomatonInfo, sc.encode("[ab]", "cra").info()),
        (reports.AutomatonInfo, doubling.info()),
        (reports.Fuzz, sc.fuzz(lambda f: None, cases=1)),
        (reports.Fuzz, sc.fuzz(lambda f: True, seed=1)),
        (reports.Fuzz, sc.fuzz(reduction=lambda f: sc.encode("[a]"), seed=1)),
        (reports.Fuzz, sc.fuzz(lambda a: True, automata="min-plus", seed=1)),
    ]


def fits(value, annotation, seen):
    if annotation is typing.Any:
        return True
    if isinstance(annotation, types.UnionType):
        return any(fits(value, option, seen) for option in typing.get_args(annotation))
    if typing.get_origin(annotation) is list:
        return isinstance(value, list) and all(fits(item, *typing.get_args(annotation), seen) for item in value)
    if isinstance(value, sc.Record):
        return type(value) is annotation and has_declared_members(value, vars(value), seen)
    return type(value) is annotation


def has_declared_members(value, names, seen):
    declared = {name: kind for name, kind in typing.get_type_hints(type(value)).items() if name[0] != "_"}
    # No attribute can be called `from`.
    assert set(names) - {"from"} <= set(declared), type(value)
    for name, annotation in declared.items():
        if name in names or annotation is not typing.Any:
            assert fits(getattr(value, name), annotation, seen), (type(value), name)
    seen.update((type(value), name) for name in names)
    return True


def test_each_report_has_the_members_that_its_class_declares():
    seen = set()
    for kind, report in samples():
        assert type(report) is kind
        assert has_declared_members(report, report.to_dict(), seen)
        again = pickle.loads(pickle.dumps(report))
        assert (type(again), again, str(again)) == (kind, report, str(report))
    for kind in (getattr(reports, name) for name in reports.__all__):
        assert {(kind, name) for name in kind.__annotations__} <= seen


def test_a_mistyped_member_is_an_error():
    with pytest.raises(AttributeError, match="no member 'maximum'"):
        _ = sc.range("[a]").maximum
    assert not hasattr(sc.fuzz(lambda f: True, seed=1).failures[0], "automaton")


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (lambda: sc.check("phi[ab]"), "add group=True"),
        (lambda: sc.normalize("[a]", basis="standard", length=2), 'length=, tree= and group=True go with basis="tree"'),
        (lambda: sc.check("[a^100]", limits={"letters": 5}), 'limits={"letters": 50}'),
        (lambda: sc.bavard("ab"), "either function= or length="),
        (lambda: sc.generate("bounded", states=3), "states= goes with automata="),
    ],
)
def test_an_error_names_keywords(call, expected):
    with pytest.raises(sc.Error) as raised:
        call()
    assert expected in str(raised.value)


def test_an_unknown_names_its_limit():
    hard = least_count()
    report = hard.bounded(method="general", limits={"search": 1})
    assert (report.verdict, report.limit) == ("unknown", "search")
    assert str(report).endswith('such as limits={"search": 10}')
    with pytest.raises(sc.UnknownError, match='limits={"search": 10}'):
        sc.certify(hard, method="general", limits={"search": 1})


def test_a_note_names_keywords_and_the_json_stays_the_commands(tmp_path, command):
    path = tmp_path / "f.txt"
    path.write_bytes(b"[\xe9a] - [a\xe9]")
    with warnings.catch_warnings(record=True) as shown:
        warnings.simplefilter("always")
        report = sc.check(path)
    assert report.notes == [str(warning.message) for warning in shown]
    assert "encoding= names the code page" in report.notes[0]
    assert report.to_dict() == command("check", path)


def test_the_users_own_text_is_left_alone():
    with pytest.raises(sc.Error) as raised:
        sc.check("[a] --group ?")
    assert "| [a] --group ?" in str(raised.value)
    assert respelled("`--group` is no letter; add --group") == "`--group` is no letter; add group=True"


def test_each_flag_in_a_message_of_the_library_has_a_keyword(project):
    spoken = []
    for path in project.glob("crates/*/src/**/*.rs"):
        is_about_the_command = path.relative_to(project).parts[1] in ("subcount-cli", "subcount-fuzz")
        if not is_about_the_command and path.parts[-2:] != ("report", "fuzz.rs"):
            code = re.sub(r"^\s*//.*", "", path.read_text(), flags=re.MULTILINE)
            joined = re.sub(r"\\\n\s*", "", code)
            spoken += re.findall(r'"([^"\n]*--[a-z][^"\n]*)"', joined)
    assert len(spoken) > 30
    for message in spoken:
        assert not re.search(r"(?<!fstconvert )--[a-z]", respelled(message)), message
