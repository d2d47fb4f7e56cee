from dataclasses import dataclass

from loadatlas.pipelines.records.network.batches import run_jobs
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


def test_jobs_take_their_steps_in_turn_and_keep_their_own_results(tmp_path):
    cache, taken = Cache(tmp_path, "code"), []
    jobs = [Counting("a", 3, taken), Counting("b", 0, taken), Counting("c", 2, taken)]
    assert run_jobs((cache, jobs)) == ["A", "B", "C"]
    assert "".join(taken) == "acaca"
    assert [cache.get(job.key) for job in jobs] == ["A", "B", "C"]
