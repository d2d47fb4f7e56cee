import importlib
import math
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest

from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.worker import Worker

CALLER = """
import os, sys, time
from loadatlas.pipelines.base.worker import Worker
worker = Worker()
"""


@pytest.fixture
def worker():
    with closing(Worker()) as started:
        yield started


@pytest.mark.parametrize("size", [0, 1, 2**16, 5 * 2**20])
def test_a_message_of_any_size_comes_back_whole(worker, size):
    content = (bytes(range(256)) * (size // 256 + 1))[:size]
    assert worker.call(bytes, content) == content


def test_an_error_comes_back_with_its_place_and_the_worker_goes_on(worker):
    with pytest.raises(ValueError, match="nonnegative") as caught:
        worker.call(math.isqrt, -1)
    assert str(caught.value) == "isqrt() argument must be nonnegative"
    assert "Traceback" in caught.value.__notes__[0]
    assert worker.call(math.isqrt, 49) == 7


def test_what_is_printed_in_a_worker_is_not_taken_for_a_reply(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome\\nto this machine', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with closing(Worker()) as worker:
        assert worker.call(os.write, 1, b"noise") == 5
        assert worker.call(os.read, 0, 9) == b""
        assert worker.call(math.isqrt, 49) == 7


def test_a_worker_finds_the_caller_s_modules_and_not_those_of_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "own_laws.py").write_text("def twice(x): return 2 * x")
    (tmp_path / "queue.py").write_text("raise SystemExit")
    monkeypatch.setattr(sys, "path", [str(tmp_path / "own"), *filter(os.path.isabs, sys.path)])
    monkeypatch.chdir(tmp_path)
    with closing(Worker()) as worker:
        assert worker.call(importlib.import_module("own_laws").twice, 21) == 42


def test_a_worker_that_dies_is_reported_at_each_call(worker):
    for call in [(os._exit, 9), (math.isqrt, 4)]:
        with pytest.raises(RunError, match="a worker process was lost"):
            worker.call(*call)


def test_closing_ends_a_call_that_is_under_way(worker):
    pid = worker.call(os.getpid)
    with ThreadPoolExecutor(1) as pool:
        sleeping = pool.submit(worker.call, time.sleep, 600)
        worker.close()
        assert isinstance(sleeping.exception(60), RunError)
    assert not psutil.pid_exists(pid)


def test_a_busy_worker_ends_when_its_caller_is_killed():
    kill_caller_and_sleep = f"import os, time; os.kill(%d, {int(signal.SIGTERM)}); time.sleep(600)"
    script = CALLER + f"worker.call(exec, {kill_caller_and_sleep!r} % os.getpid())"
    # The worker holds the caller's stderr, so this returns only once both are gone.
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (abs(done.returncode), done.stderr) == (signal.SIGTERM, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_reaches_only_the_caller():
    script = CALLER + (
        "import signal; signal.signal(signal.SIGINT, lambda *_: None)\n"
        "for _ in range(2):\n"
        "    os.killpg(0, signal.SIGINT)\n"
        "    print(worker.call(abs, -1))\n"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, start_new_session=True)
    assert (done.stdout, done.stderr) == (b"1\n1\n", b"")
