import os
import time
from concurrent.futures import Future

import pytest
import xxhash

from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.entry import project as entry
from loadatlas.pipelines.workspace import inputs
from loadatlas.pipelines.workspace.inputs import Inputs, hash_ahead


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_WHILE_LOADING_S", 600)
    paths = [tmp_path / f"{k}.csv" for k in range(5)]
    for k, path in enumerate(paths):
        path.write_text(f"station {k}")
    return paths


@pytest.fixture
def errands(monkeypatch):
    """The head starts of a run, for which the small project has enough files. Each is waited for."""
    started, head_start = [], Cores.head_start

    def watched(cores, module, errand):
        cores.workers = 2
        started.append((future := head_start(cores, module, errand)).result(60))
        return future

    monkeypatch.setattr(entry, "_MANY_FILES", 10)
    monkeypatch.setattr(Cores, "head_start", watched)
    return started


def true_hashes(paths):
    return [xxhash.xxh3_128_hexdigest(path.read_bytes()) for path in paths]


def test_a_hash_made_ahead_is_used_only_while_its_file_is_untouched(files, tmp_path, monkeypatch):
    (ahead := Future()).set_result(hash_ahead([tmp_path / "*.csv", tmp_path / "absent" / "*.csv"]))
    files[3].write_text("another record")
    read, digest = [], inputs.file_digest
    monkeypatch.setattr(inputs, "file_digest", lambda path: read.append(path) or digest(path))
    known = Inputs(ahead)
    assert known.digests(files) == true_hashes(files)
    assert (read, known.changed()) == ([files[3]], [])
    files[1].write_text("written during the run")
    assert known.changed() == [files[1]]


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps no time of a file's last touch")
def test_new_content_is_noticed_under_the_old_size_and_time_but_a_new_mode_is_no_change(files):
    (ahead := Future()).set_result(hash_ahead(files))
    known = Inputs(ahead)
    known.digests(files[1:])
    time.sleep(0.05)  # A tick of the file system's clock.
    for path in files[:2]:
        before = path.stat()
        path.write_text("station 9")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    files[2].chmod(0o400)
    assert known.digests(files[:1]) == true_hashes(files[:1])
    assert known.changed() == [files[1]]


def test_a_worker_that_is_slow_or_lost_is_not_waited_for(files):
    (lost := Future()).set_exception(RuntimeError())
    assert Inputs(Future()).digests(files) == Inputs(lost).digests(files) == true_hashes(files)


def test_hashing_ahead_stops_when_its_time_is_up(files, monkeypatch):
    monkeypatch.setattr(inputs, "_WHILE_LOADING_S", -1)
    assert hash_ahead(files) == {}


@pytest.mark.slow
def test_a_head_start_changes_no_result(small_project, errands, tmp_path, assert_same_tables):
    with_worker = small_project.run()
    alone = small_project.append("[compute]\nworkers = 1\n").run(tmp_path / "alone")
    (hashed,) = errands
    records = {name: each for name, each in alone.manifest["inputs"].items() if "daily" in name}
    assert hashed
    assert set(hashed.values()) <= set(records.values())
    assert with_worker.manifest["inputs"] == alone.manifest["inputs"]
    assert_same_tables(with_worker, alone)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"simulated_daily/*.csv"', "3", "records[1].path: should be a path in quotes, not 3."),
        ('path = "simulated_daily/*.csv"', "", '"path" is missing'),
        ("[[records]]", "[records]", "double brackets: [[records]]"),
        ("simulated = true", "compute = 4", "compute"),
        ("[loads.snow]", '[compute]\nworkers = "many"\n[loads.snow]', "compute.workers"),
        ("[loads.snow]", "[loads.snw]", "loads.snw"),
    ],
)
def test_a_mistake_that_the_first_glance_meets_gets_its_usual_message(
    small_project, errands, cli, old, new, named
):
    small_project.replace(old, new)
    outcome = cli("run", small_project.file, "--direct")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert named in outcome.err


def test_a_folder_is_not_taken_for_a_missing_project_file(tmp_path, cli):
    assert "this is a folder" in cli("run", tmp_path, "--direct").err
