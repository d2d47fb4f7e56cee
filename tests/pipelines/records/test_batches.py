from dataclasses import dataclass
from types import SimpleNamespace

from hypothesis import given
from hypothesis import strategies as st

from loadatlas.pipelines.records.network.batches import _batches, run_jobs
from loadatlas.pipelines.workspace.cache import Cache


@dataclass
class Counting:
    key: str
    pauses: int
    taken: list

    def steps(self, cache):
        for _ in range(self.pauses):
            self.taken.append(self.key)
            yield
        return self.key.upper()


@given(st.lists(st.floats(0, 1), max_size=60))
def test_every_job_is_in_one_batch_and_in_its_order(efforts):
    jobs = [SimpleNamespace(key=k, seconds=seconds) for k, seconds in enumerate(efforts)]
    batches = list(_batches(jobs))
    assert all(batches)
    assert [job for batch in batches for job in batch] == jobs


def test_only_a_long_job_ends_in_small_batches():
    short, long = ([len(b) for b in _batches([SimpleNamespace(seconds=0.007)] * n)] for n in (86, 2000))
    assert short == [43, 43]
    assert long == sorted(long, reverse=True)
    assert (long[0], long[-2] < 15) == (43, True)


def test_jobs_take_their_steps_in_turn_and_keep_their_own_results(tmp_path):
    cache, taken = Cache(tmp_path, "code"), []
    jobs = [Counting("a", 3, taken), Counting("b", 0, taken), Counting("c", 2, taken)]
    assert run_jobs((cache, jobs)) == ["A", "B", "C"]
    assert "".join(taken) == "acaca"
    assert [cache.get(job.key) for job in jobs] == ["A", "B", "C"]
