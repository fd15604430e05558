import math
import pickle
from fractions import Fraction

import numpy
import pandas
import pytest
import subcount as sc
import sympy

# Its value is the number of a's.
LEFT, MATRICES, RIGHT = [1, 0], {"a": [[1, 1], [0, 1]], "b": [[1, 0], [0, 1]]}, [0, 1]


class Indexed:
    """Like Sage's vectors, it has no `__iter__`."""

    def __init__(self, items):
        self.items = [Indexed(item) if isinstance(item, list) else item for item in items]

    def __len__(self):
        return len(self.items)

    def __getitem__(self, position):
        return self.items[position]


@pytest.mark.parametrize(
    "make", [list, Indexed, numpy.array, sympy.Matrix, lambda rows: numpy.array(rows, dtype=float)]
)
def test_matrices_of_any_library(make):
    matrices = {letter: make(rows) for letter, rows in MATRICES.items()}
    for left, right in ((make(LEFT), make(RIGHT)), (make([LEFT]), make([[0], [1]]))):
        automaton = sc.Automaton.from_matrices(left, matrices, right)
        assert automaton.to_matrices() == (LEFT, MATRICES, RIGHT)
        assert automaton("aba") == automaton(("a", "a")) == 2
        assert automaton.recover() == sc.Function("[a]", alphabet="ab")


@pytest.mark.parametrize("semiring", ["min-plus", "max-plus", "sum-product"])
def test_matrices_come_back_in_their_own_semiring(semiring):
    for seed in range(20):
        automaton = sc.generate("bounded", automata=semiring, seed=seed)
        assert sc.Automaton.from_matrices(*automaton.to_matrices()) == automaton
        assert pickle.loads(pickle.dumps(automaton)) == automaton


def test_no_transition_is_none_or_the_infinity():
    matrices = {"a": [[0]], "b": [[math.inf]], "c": [[None]]}
    automaton = sc.Automaton.from_matrices([0], matrices, [5], semiring="min-plus")
    assert [automaton(word) for word in "abc"] == [5, None, None]
    with pytest.raises(sc.Error, match="the weight"):
        sc.Automaton.from_matrices([0], matrices, [5], semiring="max-plus")


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (([1], MATRICES, RIGHT), sc.Error, "left has 1 entries, and right has 2"),
        ((LEFT, {"a": [[1, 1]]}, RIGHT), sc.Error, "has 1 rows"),
        ((LEFT, {"a": [[1, 1], [1]]}, RIGHT), sc.Error, "the row 1"),
        ((MATRICES["a"], MATRICES, RIGHT), sc.Error, "one row or one column"),
        ((LEFT, {}, RIGHT), sc.Error, "at least one letter"),
        (([1], {"a": [[None]]}, [1]), sc.Error, "semiring="),
        (([1], {"a": [[1 / 3]]}, [1]), sc.Note, "rounded"),
        (([1], {"a": ["1"]}, [1]), TypeError, "not str"),
        ((LEFT, {"a": pandas.DataFrame(MATRICES["a"])}, RIGHT), TypeError, "not DataFrame"),
        ((LEFT, [MATRICES["a"]], RIGHT), TypeError, "mapping"),
    ],
)
def test_matrices_that_do_not_fit(arguments, error, cause):
    with pytest.raises(error, match=cause):
        sc.Automaton.from_matrices(*arguments)


def test_matrices_past_the_limit():
    with pytest.raises(sc.LimitError, match="matrices"):
        sc.encode("[a^20000 b]").to_matrices()


def test_each_question_gives_the_json_of_its_command(project, command):
    path = project / "docs/examples/blocks.daut"
    automaton = sc.Automaton.read(path)
    assert automaton.bounded().to_dict() == command("automaton", "bounded", path)
    assert automaton.bounded().family == [[["a"], "b"], ["a"]]
    assert automaton.info().to_dict() == command("automaton", "info", path)
    assert automaton.equiv(automaton).to_dict() == command("automaton", "equiv", path, path)
    assert automaton.to_dict() == command("automaton", "convert", path, "--to", "json")
    assert sc.verify(sc.certify(automaton), automaton).verdict == "unbounded"


def test_minimize_and_recover():
    f = sc.Function("[abb]/3 - [bbb]")
    minimal = sc.encode(f).minimize()
    assert minimal.states < sc.encode(f).states
    assert minimal.equiv(sc.encode(f))
    assert minimal.recover() == f
    assert minimal.bounded(method="general").method == "general"
    assert sc.Automaton.from_matrices([1], {"a": [[2]]}, [1]).recover() is None


def test_unknown_is_neither_true_nor_false(project):
    automaton = sc.Automaton.read(project / "docs/examples/blocks.daut")
    report = automaton.bounded(method="general", limits={"search": 0})
    assert report.verdict == "unknown"
    with pytest.raises(sc.UnknownError):
        bool(report)
    with pytest.raises(sc.UnknownError):
        sc.certify(automaton, method="general", limits={"search": 0})


@pytest.mark.parametrize(
    ("name", "to"), [("a.json", None), ("a.gv", None), ("a.daut", None), ("a.att", None), ("a", "fst")]
)
def test_files_read_back(tmp_path, name, to):
    automaton = sc.encode("2[ab] - [ba]", "deterministic")
    automaton.write(tmp_path / name, to)
    assert sc.Automaton.read(tmp_path / name).equiv(automaton)


def test_a_failed_write_leaves_the_file(tmp_path):
    path = tmp_path / "a.att"
    path.write_text("kept")
    with pytest.raises(sc.Error):
        sc.encode("[ab]").write(path)
    with pytest.raises(sc.Note, match="float"):
        sc.encode("[ab]/3", "deterministic").write(path)
    with pytest.raises(sc.Error, match="Graphviz"):
        sc.encode("[ab]").write(tmp_path / "a.svg")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.att", "kept")]


def test_no_file_has_a_name_that_promises_another_format(tmp_path):
    automaton, function, certificate = sc.encode("[ab]"), sc.Function("[ab]"), sc.certify("[ab]")
    with pytest.raises(sc.Error, match='promises TeX.* add to="json"'):
        automaton.write(tmp_path / "a.tex")
    for value in (function, certificate):
        for name in ("f.tex", "f.csv", "f.gv", "f.svg"):
            with pytest.raises(sc.Error, match="use the extension .json"):
                value.write(tmp_path / name)
    assert not list(tmp_path.iterdir())
    automaton.write(tmp_path / "a.tex", "json")
    function.write(tmp_path / "f.txt")
    certificate.write(tmp_path / "f.cert")
    assert sc.Automaton.read(tmp_path / "a.tex") == automaton
    assert sc.verify(tmp_path / "f.cert", tmp_path / "f.txt")


def test_an_automaton_as_a_domain(tmp_path):
    path = tmp_path / "alternating.att"
    path.write_text("0 1 a x\n1 0 b y\n0\n")
    with pytest.raises(sc.Error, match="transducer"):
        sc.check("[a] - [b]", within=path)
    language = sc.Automaton.read(path, project="input")
    assert sc.range("[a] - [b]/2 - [ab]/2", within=language).max.value == Fraction(0)
