import pytest

from loadatlas.pipelines.workspace.grids import coarse_grid


def test_a_coarse_grid_keeps_its_cells_values_and_the_regions_area(atlas_run):
    whole = atlas_run.table("grid")
    coarse, stride = coarse_grid(atlas_run, len(whole) // 3)
    assert stride == 2
    assert coarse["upper"].tolist() == whole.query("row % 2 == 0 and column % 2 == 0")["upper"].tolist()
    edges = 1 / whole["row"].nunique() + 1 / whole["column"].nunique()
    assert coarse["area_km2"].sum() == pytest.approx(whole["area_km2"].sum(), rel=edges)
