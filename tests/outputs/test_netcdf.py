import numpy as np
import pyarrow as pa
import pytest

from loadatlas.outputs.gis.netcdf import write_grid

xr = pytest.importorskip("xarray")


def test_cells_land_at_their_positions_across_the_date_line_and_an_empty_row(tmp_path):
    cells = {"row": [4, 6], "column": [1, 3], "latitude": [50.0, 52.0], "longitude": [179.0, -179.0]}
    values = {"value": [1.0, 2.0], "upper": [3.0, 4.0], "zone_value": [5.0, 5.0], "elevation_m": [None, 9.0]}
    about = {"load": ["temperature_min"] * 2, "unit": ["°C"] * 2, "extrapolated": [False, True]}
    batches = pa.table(cells | values | about).to_batches(1)
    write_grid(tmp_path / "a.nc", lambda: batches, {"temperature_min": "Cold"}, {"title": "Test"})
    with xr.open_dataset(tmp_path / "a.nc") as written:
        assert written["longitude"].to_numpy().tolist() == [179, 180, 181]
        assert written["temperature_min_upper"].sel(latitude=52, longitude=181) == 4
        assert np.isfinite(written["temperature_min"]).sum() == 2
        assert (written["temperature_min"].units, written.Conventions) == ("degC", "CF-1.8")
