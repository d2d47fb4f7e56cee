import os
import pickle
import re
import shutil

import pytest
import xxhash

from loadatlas.pipelines.project.model import Project, load_project
from loadatlas.pipelines.run import runner
from loadatlas.pipelines.run.stages import Stage
from loadatlas.pipelines.workspace.watching import is_set, watched

pytestmark = pytest.mark.usefixtures("module_without_print")


def test_the_manifest_holds_the_provenance(small_project):
    manifest = small_project.run().manifest
    content = (small_project.folder / "simulated_daily" / "SIM001.csv").read_bytes()
    assert manifest["inputs"]["simulated_daily/SIM001.csv"] == xxhash.xxh3_128_hexdigest(content)
    assert manifest["settings"]["loads"]["snow"]["method"] == "moments"
    assert (manifest["format_version"], manifest["seed"], manifest["simulated"]) == (2, 0, True)
    assert {"python", "loadatlas", "numpy", "scipy"} <= set(manifest["libraries"])
    assert str(small_project.folder) not in str(manifest)


def test_an_unchanged_project_runs_no_stage_again(small_project, monkeypatch, assert_same_tables):
    first = small_project.run()
    (small_project.folder / "simulated_daily" / "SIM001.csv").touch()
    monkeypatch.delattr(Stage, "load")
    second = small_project.run()
    assert second.manifest["recomputed_stations"] == []
    assert_same_tables(first, second)


def test_new_records_redo_their_station_and_equal_a_run_from_nothing(
    small_project, tmp_path, assert_same_tables
):
    small_project.with_map().run()
    small_project.add_record_winter("SIM003")
    again = small_project.run()
    assert again.manifest["recomputed_stations"] == ["SIM003"]
    assert_same_tables(again, small_project.run(tmp_path / "fresh"))


def test_an_edit_that_keeps_size_and_time_is_noticed(small_project):
    small_project.run()
    path = small_project.folder / "simulated_daily" / "SIM005.csv"
    before = path.stat()
    path.write_text(path.read_text().replace(".1,", ".2,"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert small_project.run().manifest["recomputed_stations"] == ["SIM005"]


def test_a_removed_file_is_noticed(small_project):
    small_project.run()
    (small_project.folder / "simulated_daily" / "SIM005.csv").unlink()
    assert "SIM005" not in set(small_project.run().table("maxima")["station_id"])


def test_new_code_redoes_every_station(small_project, monkeypatch):
    small_project.run()
    monkeypatch.setattr(runner, "code_version", lambda: "another release")
    assert len(small_project.run().manifest["recomputed_stations"]) == 16


def test_stale_cache_entries_go_and_files_of_the_user_stay(small_project):
    (cache := small_project.results / "cache").mkdir(parents=True)
    for path in (stale := cache / ("0" * 32), mine := cache / "kyiv.csv"):
        path.touch()
        os.utime(path, (0, 0))
    small_project.run()
    assert (stale.exists(), mine.exists()) == (False, True)


def test_a_stage_is_replayed_unless_a_setting_that_it_reads_has_changed(small_project, cli, repository):
    shutil.copy(repository / "datasets/worked/towers.csv", small_project.folder)
    small_project.with_map().append('most_code_zones = 0\n[[towers]]\npath = "towers.csv"\n').run()
    small_project.append("service_life_years = 30\n")
    log = cli("run", small_project.file, "--direct", "--verbose").err
    assert 'towers: computing, as the setting "towers" has changed.' in log
    assert set(re.findall(r"INFO (.+): Replayed", log)) >= {"records", "fits", "design values", "maps"}
    assert "INFO" not in cli("run", small_project.file, "--direct").err


@pytest.mark.parametrize("use", [lambda project: project.model_dump(), pickle.dumps], ids=["dump", "pickle"])
def test_a_stage_that_takes_the_whole_project_depends_on_all_of_it(small_project, use):
    project = watched(load_project(small_project.file), read := set())
    assert (project.seed, is_set(project, "towers"), read) == (0, False, {"seed", "has towers"})
    use(project)
    assert read >= set(Project.model_fields)
