"""The package among threads, signals and other processes."""

import doctest
import os
import re
import signal
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from oracles import texts

import lcs_tradeoff as lcs

PRELUDE = "import lcs_tradeoff as lcs, os, random, signal, sys, threading\n"


def run(script):
    ran = subprocess.run([sys.executable, "-c", PRELUDE + script], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def test_the_gil_is_released(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        found = pool.submit(lcs.longest, pipe, b"a boathouse")
        # Opening waits until the search is reading, and writing then needs the GIL.
        pipe.write_bytes(b"sailboat")
    assert found.result().length == 4


def test_several_threads_at_once():
    def search(seed):
        return lcs.dedup(texts(seed, 300, longest=300), min_length=20)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(search, range(4))) == list(map(search, range(4)))


def test_ctrl_c_stops_a_search_that_would_take_hours():
    script = """
class Screen:
    def write(self, text):
        if "round" in text and sys.stderr is self:
            sys.stderr = None
            threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()
    def flush(self): pass
signal.signal(signal.SIGINT, signal.default_int_handler)
a, b = random.Random(1).randbytes(1 << 23), random.Random(2).randbytes(1 << 23)
sys.stderr = Screen()
try:
    lcs.longest(a, b, engine="constant-space", progress=True)
except KeyboardInterrupt:
    while os.path.isdir("/proc/self/task") and len(os.listdir("/proc/self/task")) > 1:
        pass
    print(lcs.repeat("banana").length)
"""
    assert run(script) == "3\n"


def test_ctrl_c_stops_the_wait_for_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    script = "import pathlib; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += "lcs.repeat(pathlib.Path(sys.argv[1]))"
    child = subprocess.Popen([sys.executable, "-c", PRELUDE + script, pipe], stderr=subprocess.PIPE)
    with open(pipe, "wb"):
        child.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in child.communicate()[1]


def test_a_small_stack_and_a_fork():
    script = """
text = random.Random(1).randbytes(100_000)
def search():
    short = lcs.longest("é" * 200, "é" * 900), lcs.longest(b"ab", b"b")
    long = lcs.longest(bytearray(text), text, threads=2), lcs.repeat(text * 2, memory=0)
    print(*(found.length for found in short + long), flush=True)
threading.stack_size(32 << 10 if os.uname().machine == "x86_64" else 128 << 10)
thread = threading.Thread(target=search)
thread.start()
thread.join()
if os.fork() == 0:
    search()
    os._exit(0)
assert os.wait()[1] == 0
"""
    assert run(script) == "200 1 100000 100000\n" * 2


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_no_signal_handler_is_installed():
    script = """
from pathlib import Path
def handlers():
    lines = Path("/proc/self/status").read_text().splitlines()
    # The C library takes two signals above these for its threads.
    return [int(line[-8:], 16) % 2**31 for line in lines if line[:6] in ("SigCgt", "SigIgn")]
before = handlers()
lcs.dedup(Path(lcs.__file__), min_length=9)
print(handlers() == before)
"""
    assert run(script) == "True\n"


def test_progress_shows_a_bar(capsys):
    lcs.repeat("banana")
    assert capsys.readouterr().err == ""
    lcs.repeat("banana", progress=True)
    assert "[####################] 100%" in capsys.readouterr().err


def test_the_command_is_installed(tmp_path):
    command = Path(sysconfig.get_path("scripts"), "lcs")
    (tmp_path / "a").write_text("sailboat")

    def status_and_output(*words, stdin=b""):
        ran = subprocess.run([command, *words], cwd=tmp_path, input=stdin, capture_output=True)
        return ran.returncode, ran.stdout

    assert status_and_output("a", "-", "--print", stdin=b"boathouse") == (0, b"boat")
    assert status_and_output("a", "-", "--print", stdin=b"?") == (1, b"")
    assert status_and_output("a", b"\xff") == (2, b"")


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    root = Path(__file__).parents[2]
    pages = "".join((root / name).read_text() for name in ("README.md", "docs/python.md"))
    examples = re.findall(r"```python\n(.*?)```", pages, re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {})
    assert doctest.testmod(lcs) == (0, 1)
