import math
import os
import time

import pytest

from loadatlas.pipelines.base.cores import Cores


def test_results_come_in_the_order_of_the_batches():
    with Cores(2) as cores:
        assert list(cores.map(math.isqrt, [k * k for k in range(50)])) == list(range(50))


def test_the_error_of_a_batch_reaches_the_caller():
    with Cores(2) as cores, pytest.raises(ValueError, match="nonnegative"):
        list(cores.map(math.isqrt, [4, -1, 9]))


def test_a_long_job_is_shared_with_another_process(tmp_path):
    parent, joined = os.getpid(), tmp_path / "joined"

    def idle_until_a_worker_joins(_):
        if os.getpid() != parent:
            joined.touch()
        elif not joined.exists():
            time.sleep(0.1)
        return os.getpid()

    idle_until_a_worker_joins.__module__ = "math"  # Workers cannot import a test module.
    with Cores(2) as cores:
        assert len(set(cores.map(idle_until_a_worker_joins, range(600)))) == 2


@pytest.mark.parametrize(("workers", "times_done"), [(1, 0), (2, 1)])
def test_a_chore_is_done_once_and_only_beside_another_worker(workers, times_done):
    done = []
    with Cores(workers) as cores:
        cores.head_start("math", os.getpid)
        cores.meanwhile(lambda: done.append(os.getpid()))
        assert list(cores.map(math.isqrt, [1, 4, 9])) == [1, 2, 3]
    assert done == [os.getpid()] * times_done


def test_a_head_start_runs_its_errand_in_the_worker_if_there_may_be_one():
    with Cores(1) as alone, Cores(2) as pair:
        assert alone.head_start("math", os.getpid) is None
        assert pair.head_start("math", os.getppid).result(60) == os.getpid()


def test_a_worker_that_cannot_start_leaves_the_batches_to_this_process(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import os; os._exit(1)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with Cores(2) as cores:
        assert "was lost" in str(cores.head_start("math", os.getpid).exception(60))
        assert list(cores.map(math.isqrt, [k * k for k in range(50)])) == list(range(50))
