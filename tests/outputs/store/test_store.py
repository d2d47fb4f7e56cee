import json
import struct
import threading
import time

import pandas as pd
import pytest

from loadatlas.outputs.errors import BusyError, StoreError
from loadatlas.outputs.store.draft import Draft
from loadatlas.outputs.store.history import approve_run, list_runs, prune_runs
from loadatlas.outputs.store.latest import junction_data, latest_id, switch_latest
from loadatlas.outputs.store.reading import FORMAT_VERSION, open_run
from loadatlas.outputs.store.writing import new_run_id, writing_to
from loadatlas.outputs.tables import all_schemas
from loadatlas.outputs.tables.maps import STATION_LAYERS


def layers(*values):
    rows = pd.DataFrame({"station_id": "007", "load": "snow", "value": values, "unit": "Pa"})
    return {"station_layers": STATION_LAYERS.to_arrow(rows)}


def store(root, *values, held=(), version=FORMAT_VERSION):
    with writing_to(root), Draft(root) as draft:
        for count in range(len(values)):
            draft.write_ahead(layers(*values[:count]))
        manifest = {
            "format_version": version,
            "run_id": new_run_id(root),
            "name": "Тест 1",
            "simulated": False,
            "created": "2026-01-01T00:00:00Z",
            "held": list(held),
            "tables": {"station_layers": len(values)},
        }
        draft.finish(manifest, layers(*values), {})
        if not held:
            switch_latest(root, manifest["run_id"])
    return manifest["run_id"]


def stored_value(run):
    return run.table("station_layers")["value"].item()


def test_parquet_csv_and_data_package_agree(tmp_path):
    store(tmp_path, 709.25)
    folder = tmp_path / "latest"
    resource = json.loads((folder / "datapackage.json").read_text(encoding="utf-8"))["resources"][0]
    from_csv = pd.read_csv(folder / resource["path"], dtype={"station_id": "str"})
    pd.testing.assert_frame_equal(from_csv, pd.read_parquet(folder / "station_layers.parquet"))
    assert [field["name"] for field in resource["schema"]["fields"]] == list(from_csv)
    assert from_csv.iloc[0].tolist() == ["007", "snow", 709.25, "Pa"]


def test_a_table_that_grows_after_it_was_written_ahead_is_stored_whole(tmp_path):
    store(tmp_path, *(values := [float(k) for k in range(30)]))
    assert open_run(tmp_path).table("station_layers")["value"].tolist() == values
    assert pd.read_csv(tmp_path / "latest" / "station_layers.csv")["value"].tolist() == values


def test_a_draft_is_no_run_and_is_gone_after_a_failure(tmp_path):
    first = store(tmp_path, 1.0)

    def fail():
        with writing_to(tmp_path), Draft(tmp_path) as draft:
            draft.write_ahead(layers(2.0))
            while not list(tmp_path.glob("runs/.*/*.csv")):
                time.sleep(0.01)
            raise LookupError(list_runs(tmp_path)["run_id"].tolist())

    with pytest.raises(LookupError) as caught:
        fail()
    assert caught.value.args[0] == [path.name for path in (tmp_path / "runs").iterdir()] == [first]


def test_an_opened_run_stays_the_same_run(tmp_path):
    store(tmp_path, 1.0)
    first = open_run(tmp_path)
    store(tmp_path, 2.0)
    assert (stored_value(first), stored_value(open_run(tmp_path))) == (1.0, 2.0)


def test_a_reader_always_finds_a_run_while_latest_is_switched(tmp_path):
    ids = [store(tmp_path, value) for value in (1.0, 2.0)]
    switcher = threading.Thread(target=lambda: [switch_latest(tmp_path, each) for each in ids * 300])
    switcher.start()
    seen = {open_run(tmp_path).run_id}
    while switcher.is_alive():
        seen.add(open_run(tmp_path).run_id)
    assert seen <= set(ids)


def test_a_results_folder_can_be_moved(tmp_path):
    store(tmp_path / "here", 1.0)
    assert stored_value(open_run((tmp_path / "here").rename(tmp_path / "there"))) == 1.0


def test_a_second_writer_is_turned_away(tmp_path):
    with writing_to(tmp_path), pytest.raises(BusyError, match="another run is writing"):
        store(tmp_path, 1.0)


def test_a_folder_of_the_user_named_latest_is_not_replaced(tmp_path):
    (tmp_path / "latest").mkdir()
    (tmp_path / "latest" / "notes.txt").write_text("mine")
    with pytest.raises(StoreError, match="Move it away"):
        store(tmp_path, 1.0)
    assert (tmp_path / "latest" / "notes.txt").read_text() == "mine"


def test_a_newer_format_is_refused(tmp_path):
    store(tmp_path, 1.0, version=FORMAT_VERSION + 1)
    with pytest.raises(StoreError, match="Upgrade loadatlas"):
        open_run(tmp_path)


def test_a_flipped_bit_in_a_table_is_noticed(tmp_path):
    store(tmp_path, 709.25)
    path = tmp_path / "latest" / "station_layers.parquet"
    content = bytearray(path.read_bytes())
    content[content.index(struct.pack("<d", 709.25)) + 5] ^= 1
    path.write_bytes(content)
    with pytest.raises(StoreError, match="damaged"):
        stored_value(open_run(tmp_path))


def test_a_held_run_becomes_the_latest_on_approval_and_can_be_undone(tmp_path):
    first, second = store(tmp_path, 1.0), store(tmp_path, 9.0, held=["Too large."])
    assert list_runs(tmp_path)["state"].tolist() == ["latest", "held"]
    assert approve_run(tmp_path) == latest_id(tmp_path) == second
    with pytest.raises(StoreError, match="no run is waiting"):
        approve_run(tmp_path)
    approve_run(tmp_path, first)
    assert list_runs(tmp_path)["state"].tolist() == ["latest", "kept"]


def test_pruning_spares_the_latest(tmp_path):
    ids = [store(tmp_path, 1.0), store(tmp_path, 2.0), *(store(tmp_path, 9.0, held=["x"]) for _ in range(2))]
    assert prune_runs(tmp_path, keep=1) == [ids[0], ids[2]]
    assert stored_value(open_run(tmp_path)) == 2.0


def test_pruning_spares_a_run_that_was_given_a_name(tmp_path):
    first, _, _ = (store(tmp_path, value) for value in (1.0, 2.0, 3.0))
    kept = (tmp_path / "runs" / first).rename(tmp_path / "runs" / "2010 edition")
    assert len(prune_runs(tmp_path, keep=1)) == 1
    assert stored_value(open_run(kept)) == 1.0


def test_a_run_id_cannot_name_a_folder_outside(tmp_path):
    other = store(tmp_path / "other", 1.0)
    store(tmp_path / "mine", 2.0)
    with pytest.raises(StoreError, match="there is no run"):
        open_run(tmp_path / "mine", f"../../other/runs/{other}")


def test_the_windows_junction_buffer_has_the_documented_layout():
    data = junction_data("C:\\r")
    tag, length, _, start, size, shown_start, shown_size = struct.unpack_from("<IHH4H", data)
    assert (tag, length) == (0xA0000003, len(data) - 8)
    assert data[16 + start :][:size].decode("utf-16-le") == "\\??\\C:\\r"
    assert data[16 + shown_start :][:shown_size].decode("utf-16-le") == "C:\\r"


@pytest.mark.parametrize("schema", all_schemas().values(), ids=lambda schema: schema.name)
def test_every_column_is_declared_once_with_its_meaning(schema):
    assert len(set(schema.names)) == len(schema.names)
    assert all(column.meaning and column.name.islower() for column in schema.columns)
