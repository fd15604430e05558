"""The package inside a program that has signals, threads, forks and limits of its own."""

import os
import pty
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import subcount as sc

# Each would run for hours.
ENDLESS = [
    "sc.fuzz(cases=10**12)",
    "sc.fuzz(solver=sc.check, cases=10**12)",
    "sc.bavard('abAABBabbABaaaBBAbAbabABAbbaBB', length=7, limits={'unknowns': 10**6})",
    "sc.Function(itertools.repeat(('a' * 9, 1)), limits={})",
]


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_ends_a_long_call_while_other_threads_run(script, call):
    # The timer's thread can send the signal only if the call gives up the interpreter's lock.
    done = script(f"""
import itertools, os, signal, threading
import subcount as sc
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print(sc.check("[a]").verdict)
""")
    assert done.stdout == "unbounded\n"


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        (["-c", "import subcount as sc; sc.encode('[ab]', 'deterministic').write('f.att')"], signal.SIGINT),
        (["-m", "subcount", "encode", "[ab]", "-o", "f.att"], signal.SIGINT),
        (["-m", "subcount", "encode", "[ab]", "-o", "f.att"], signal.SIGTERM),
    ],
)
def test_a_signal_in_mid_write_leaves_only_the_old_files(tmp_path, arguments, number):
    # The pipe has no reader, so the write stalls while the symbol table is a draft.
    os.mkfifo(tmp_path / "f.att")
    (tmp_path / "f.att.syms").write_text("old")
    with subprocess.Popen([sys.executable, *arguments], cwd=tmp_path) as process:
        while len(os.listdir(tmp_path)) == 2:
            assert process.poll() is None
        process.send_signal(number)
        assert process.wait(timeout=60) == -number
    assert sorted(os.listdir(tmp_path)) == ["f.att", "f.att.syms"]
    assert (tmp_path / "f.att.syms").read_text() == "old"


def test_calls_from_many_threads():
    def agrees(seed):
        answer = ("bounded", "unbounded")[seed % 2]
        return sc.check(sc.generate(answer, seed=seed)).verdict == answer

    with ThreadPoolExecutor(8) as threads:
        assert all(threads.map(agrees, range(400)))


def test_it_works_after_a_fork(script):
    done = script("""
import multiprocessing, threading
import subcount as sc
f = sc.Function({format(number, "b"): 1 for number in range(50_000)})
expected = sc.check(f + f)
threading.Thread(target=lambda: sc.fuzz(cases=10**12), daemon=True).start()
with multiprocessing.get_context("fork").Pool(3) as pool:
    print(pool.map(sc.check, [f + f] * 6) == [expected] * 6)
""")
    assert done.stdout == "True\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it counts the threads in /proc")
def test_no_idle_thread_is_left_for_a_fork_to_warn_of(script):
    done = script("""
import os, time
import subcount as sc
sc.check("[a]")
if os.fork() == 0:
    os._exit(0)
os.wait()
while len(os.listdir("/proc/self/task")) > 1:
    time.sleep(0.01)
print(sc.check("[a]").verdict)
""")
    assert (done.stdout, done.stderr) == ("unbounded\n", "")


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux is the allocator subcount's own")
@pytest.mark.parametrize(
    "call", ["sc.basis('ab', 28, limits=no_limits)", "sc.check('[a^9000 b a^9000]', method='naive', limits=no_limits)"]
)
def test_a_lack_of_memory_is_an_exception(script, call):
    done = script(
        f"""
import resource
import subcount as sc
no_limits = dict.fromkeys(["states", "transitions", "terms", "letters"], 4 * 10**9) | {{"letters": 10**13}}
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
try:
    {call}
except MemoryError:
    print("alive")
""",
        env=os.environ | {"RAYON_NUM_THREADS": "2"},
    )
    assert done.stdout == "alive\n"


def test_progress_shows_on_a_terminal_and_nowhere_else(script):
    program = "import subcount as sc; sc.fuzz(time=1.5)"
    assert script(program).stderr == ""
    screen, terminal = pty.openpty()
    script(program, stderr=terminal)
    os.close(terminal)
    shown = os.read(screen, 10_000).decode()
    os.close(screen)
    assert "cases (1 s)" in shown
    assert shown.endswith(" \r")
