from types import SimpleNamespace

import pandas as pd
import pytest
import rasterio

from loadatlas.pipelines.changes.differences import area_changes
from loadatlas.pipelines.workspace.grids import coarse_grid


def test_a_coarse_grid_keeps_its_cells_values_and_the_regions_area(atlas_run):
    whole = atlas_run.table("grid")
    coarse, stride = coarse_grid(atlas_run, len(whole) // 3)
    assert stride == 2
    assert coarse["upper"].tolist() == whole.query("row % 2 == 0 and column % 2 == 0")["upper"].tolist()
    edges = 1 / whole["row"].nunique() + 1 / whole["column"].nunique()
    assert coarse["area_km2"].sum() == pytest.approx(whole["area_km2"].sum(), rel=edges)


@pytest.mark.usefixtures("without_print")
def test_the_size_of_the_tiles_changes_no_cell(tmp_path, upland, run_toml, atlas_run, monkeypatch):
    monkeypatch.setattr("loadatlas.pipelines.maps.ground._TILE_NODES", 500)
    monkeypatch.setattr("loadatlas.outputs.gis.raster._TILE_SIDE", 7)
    run = run_toml(upland.write(tmp_path), upland.project + 'zones.snow = "dbn"\nmost_code_zones = 0\n')
    pd.testing.assert_frame_equal(run.table("grid"), atlas_run.table("grid").query("load == 'snow'"))
    assert run.table("map_terrain").equals(atlas_run.table("map_terrain"))
    with (
        rasterio.open(run.folder / "maps/snow.tif") as tiled,
        rasterio.open(atlas_run.folder / "maps/snow.tif") as whole,
    ):
        assert tiled.read() == pytest.approx(whole.read(), nan_ok=True)


def test_two_grids_of_unlike_size_are_compared_at_the_same_cells(atlas_run, monkeypatch):
    whole = atlas_run.table("grid")
    monkeypatch.setattr("loadatlas.pipelines.changes.differences._MOST_GRID_ROWS", len(whole) - 1)
    snow = whole.query("load == 'snow'")
    fewer = SimpleNamespace(has=lambda name: True, table=lambda name: snow)
    found = area_changes(atlas_run, fewer).set_index("load")
    assert set(found.index) == set(whole["load"]) - {"snow"} != set()
    assert found["changed_area_km2"].tolist() == pytest.approx([snow["area_km2"].sum()] * len(found), rel=0.1)
