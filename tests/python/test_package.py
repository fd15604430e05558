import doctest
import importlib.metadata
import inspect
import pickle
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
import subcount as sc

PUBLIC = [getattr(sc, name) for name in (*sc.__all__, "range")]


def test_each_public_name_has_a_docstring_and_types():
    members = [
        member for value in PUBLIC if inspect.isclass(value) for name, member in vars(value).items() if name[0] != "_"
    ]
    for value in PUBLIC + members:
        value = getattr(value, "fget", None) or getattr(value, "__func__", value)
        assert value.__doc__, value
        if inspect.isfunction(value):
            parameters = set(inspect.signature(value).parameters) - {"self", "cls"}
            assert parameters | {"return"} == set(value.__annotations__), value
    assert {"py.typed", "_native.pyi"} <= {file.name for file in importlib.metadata.files("subcount")}


def test_the_examples_in_the_docstrings():
    runner = doctest.DocTestRunner()
    for value in [sc, *PUBLIC]:
        for test in doctest.DocTestFinder(recurse=False).find(value, globs={"subcount": sc, **vars(sc)}):
            runner.run(test)
    assert runner.failures == 0
    assert runner.tries > 20


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_manual(project, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (project / page).read_text().replace("\n```", "\n\n```")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert result.failed == 0
    assert result.attempted > 0


def test_it_needs_no_other_package(script):
    assert not importlib.metadata.requires("subcount")
    done = script("import sys; before = set(sys.modules); import subcount; print(*set(sys.modules) - before)")
    assert {name.split(".")[0] for name in done.stdout.split()} - sys.stdlib_module_names == {"subcount"}


def test_a_star_leaves_the_builtin_range(script):
    assert script("from subcount import *; print(list(range(2)), check('[a]').verdict)").stdout == "[0, 1] unbounded\n"


def test_saved_pickles_open(project):
    def saved(name):
        return pickle.loads((project / f"fixtures/formats/pickles/v1-{name}.pickle").read_bytes())

    assert saved("function") + sc.Function("[c]", group=True) == sc.Function("phi[ab]/3 + ends[a] + [c]", group=True)
    assert saved("automaton")("abab") == 3
    assert (bool(saved("report")), saved("report").witness.slope) == (False, Fraction(1, 2))
    assert sc.verify(saved("certificate"), "[ab] - [ba]")


def test_the_command(program):
    def run(*arguments):
        done = subprocess.run([program, *arguments], capture_output=True, check=False)
        return done.returncode, (done.stdout + done.stderr).decode()

    assert run("--version") == (0, f"subcount {sc.__version__}\n")
    assert sc.__version__ == importlib.metadata.version("subcount")
    assert run("check", "[a]")[0] == 1
    assert run("check", b"\xff.txt")[0] == 2
    assert "Usage: subcount" in run("--nonsense")[1]


def test_ctrl_c_ends_the_command(program):
    with subprocess.Popen([program, "check", "-"], stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        # More than a pipe holds, so the command is reading by the time that this returns.
        process.stdin.write(b"ab\t1\n" * 100_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT
        assert process.stderr.read() == b""


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux is the allocator subcount's own")
def test_the_command_without_memory(program):
    line = 'ulimit -v 500000; exec "$0" basis --alphabet ab --length 28 --limit states=4e9 --limit transitions=4e9 --limit letters=1e13 --limit terms=4e9'
    done = subprocess.run(
        ["sh", "-c", line, program], capture_output=True, text=True, check=False, env={"RAYON_NUM_THREADS": "2"}
    )
    assert (done.returncode, done.stderr.startswith("error: out of memory")) == (2, True)
