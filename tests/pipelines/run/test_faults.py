import errno
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest

from loadatlas.outputs.store.latest import latest_id
from loadatlas.outputs.store.reading import open_run, run_ids
from loadatlas.outputs.store.writing import writing_to
from loadatlas.pipelines.run.runner import Engine
from loadatlas.pipelines.run.stages import Stage

pytestmark = pytest.mark.slow
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and resource limits")

RUN_FOR_EVER = """
import time
from loadatlas.pipelines.entry.project import run_project
for count in range(100):
    started = time.monotonic()
    record.write_bytes(versions[count % 2] + b"\\n" * (attempt * 100 + count))  # New content each time.
    run_project(project_file, direct=True)
    durations.send(time.monotonic() - started)
"""


def assert_whole(results):
    run = open_run(results)
    assert (run.folder / "report.html").read_text(encoding="utf-8").rstrip().endswith("</html>")
    for name, rows in run.manifest["tables"].items():
        assert len(run.arrow(name)) == len(pd.read_csv(run.folder / f"{name}.csv")) == rows
    return run


def assert_plain_failure(code, message, expected):
    assert (code, message.count("\n")) == (1, 1), message
    assert expected in message


@needs_posix
def test_latest_survives_a_kill_at_twenty_random_moments(small_project, tmp_path, assert_same_tables):
    record = small_project.folder / "simulated_daily" / "SIM003.csv"
    versions, truths = [], []
    for _ in range(2):
        versions.append(record.read_bytes())
        truths.append(small_project.run().table("station_values"))
        small_project.add_record_winter("SIM003")
    context = multiprocessing.get_context("forkserver")
    modules = ("entry.project", "run.runner", "run.publishing", "records.stage", "fits.stage", "loads.stage")
    context.set_forkserver_preload([f"loadatlas.pipelines.{name}" for name in modules])
    moments = random.Random(20)
    for attempt in range(20):
        reading, writing = context.Pipe(duplex=False)
        names = {"record": record, "versions": versions, "project_file": small_project.file}
        process = context.Process(
            target=exec, args=(RUN_FOR_EVER, names | {"durations": writing, "attempt": attempt})
        )
        process.start()
        writing.close()
        time.sleep(moments.uniform(0, reading.recv()))  # One run has recovered from the last kill.
        process.kill()
        process.join()
        assert any(
            assert_whole(small_project.results).table("station_values").equals(each) for each in truths
        )
    record.write_bytes(versions[1])
    assert_same_tables(small_project.run(), small_project.run(tmp_path / "fresh"))
    assert list(small_project.results.glob("runs/.*")) == []


@pytest.mark.parametrize("files_that_fit", [0, 7, 15])
def test_a_disk_that_fills_while_publishing_leaves_latest_alone(
    small_project, cli, monkeypatch, files_that_fit
):
    first = small_project.run().run_id
    room = iter(range(files_that_fit))

    def flush(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", flush)
        outcome = cli("run", small_project.file, "--direct")
    assert_plain_failure(outcome.code, outcome.err, "the disk is full")
    assert [path.name for path in (small_project.results / "runs").iterdir()] == [first]
    assert assert_whole(small_project.results).run_id == first
    assert small_project.run().run_id == latest_id(small_project.results) != first


@needs_posix
def test_a_disk_that_the_system_will_not_write_to_is_a_plain_error(small_project, program):
    first = small_project.run().run_id
    small_project.add_record_winter("SIM003")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)); "
    command = [program[0], "-B", "-c", limit + program[-1], "run", small_project.file, "--direct"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert_plain_failure(done.returncode, done.stderr, "the disk is full")
    assert assert_whole(small_project.results).run_id == first
    assert small_project.run().table("changes")["station_id"].tolist() == ["SIM003"]


def test_a_worker_that_is_killed_leaves_latest_alone(small_project, cli, monkeypatch):
    first = small_project.append("[compute]\nworkers = 2\n").run().run_id
    small_project.add_record_winter("SIM003")
    parent = os.getpid()

    def die_in_a_worker(_):
        return time.sleep(0.1) if os.getpid() == parent else psutil.Process().kill()

    die_in_a_worker.__module__ = "math"  # Workers cannot import a test module.
    with monkeypatch.context() as patch:
        patch.setattr(Engine, "map", lambda engine, *_: engine.cores.map(die_in_a_worker, range(600)))
        outcome = cli("run", small_project.file, "--direct")
    assert_plain_failure(outcome.code, outcome.err, "a worker process was lost")
    assert assert_whole(small_project.results).run_id == first
    assert small_project.run().manifest["recomputed_stations"] == ["SIM003"]


def test_a_second_run_at_once_is_turned_away(small_project, program):
    first = small_project.run().run_id
    with writing_to(small_project.results):
        done = subprocess.run(
            [*program, "run", small_project.file, "--direct"], capture_output=True, text=True
        )
    assert_plain_failure(done.returncode, done.stderr, "another run is writing")
    assert run_ids(small_project.results) == [first]
    assert small_project.run().run_id != first


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:-9],
        lambda content: content[:-9] + b"\xff" + content[-8:],
    ],
    ids=["emptied", "cut", "altered"],
)
def test_damaged_cache_entries_are_computed_again(small_project, assert_same_tables, damage):
    first = small_project.run()
    for entry in (small_project.results / "cache").iterdir():
        entry.write_bytes(damage(entry.read_bytes()))
    second = small_project.run()
    assert len(second.manifest["recomputed_stations"]) == 16
    assert_same_tables(first, second)


def test_a_damaged_latest_is_replaced_with_a_warning(small_project):
    (small_project.run().folder / "station_values.parquet").write_bytes(b"PAR1")
    assert "damaged" in small_project.run().manifest["warnings"][-1]
    assert_whole(small_project.results)


def test_bad_input_leaves_the_last_good_run_in_place(small_project, cli):
    first = small_project.run().run_id
    small_project.replace('"snow_water_equivalent_mm"', '"snow_water_equivalnt_mm"')
    outcome = cli("run", small_project.file, "--direct")
    assert outcome.code == 2
    assert "snow_water_equivalent_mm" in outcome.err
    assert assert_whole(small_project.results).run_id == first


def test_an_input_that_is_deleted_during_the_run_is_named_as_changed(small_project, cli, monkeypatch):
    spread = Engine.map

    def delete_before_reading(*arguments):
        (small_project.folder / "simulated_daily" / "SIM003.csv").unlink()
        return spread(*arguments)

    monkeypatch.setattr(Engine, "map", delete_before_reading)
    outcome = cli("run", small_project.file, "--direct")
    assert_plain_failure(outcome.code, outcome.err, "SIM003.csv: the file changed during the run")


@needs_posix
def test_a_run_that_is_stopped_while_it_has_a_worker_prints_nothing(small_project, program):
    stop = (
        "import os, signal, loadatlas.pipelines.entry.project as entry; entry._MANY_FILES = 1; "
        "import loky; loky.cpu_count = lambda: 2; "
        "entry.loading = lambda: os.kill(os.getpid(), signal.SIGTERM); "
    )
    command = [*program[:-1], stop + program[-1], "run", small_project.file, "--direct"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (-signal.SIGTERM, "")


def test_an_input_that_changes_during_the_run_is_not_published(small_project, cli, monkeypatch):
    load = Stage.load

    def edit_between_stages(stage):
        if stage.name == "fits":
            small_project.add_record_winter("SIM003")
        return load(stage)

    monkeypatch.setattr(Stage, "load", edit_between_stages)
    outcome = cli("run", small_project.file, "--direct")
    assert_plain_failure(outcome.code, outcome.err, "SIM003.csv: the file changed during the run")
    assert latest_id(small_project.results) is None
