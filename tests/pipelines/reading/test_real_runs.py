import numpy as np
import pytest


def test_a_grid_of_snow_runs_to_a_map_and_back_to_netcdf(real_data, run_toml, cli, tmp_path):
    import xarray as xr

    (path,) = (real_data / "weather/national-samples/netcdf").glob("snw*.nc")
    run = run_toml(
        tmp_path, f'name = "a"\n[[records]]\npath = "{path.as_posix()}"\n[map]\nresolution_km = 40\n'
    )
    assert run.table("stations")["name"].str.endswith("(modelled)").all()
    assert "modelled" in (run.folder / "maps/snow.svg").read_text(encoding="utf-8")
    assert cli("grid", run.folder, tmp_path / "map.nc").code == 0
    cells = run.table("grid").query("load == 'snow'")
    with xr.open_dataset(tmp_path / "map.nc") as written:
        at = {name: xr.DataArray(cells[name].to_numpy()) for name in ("latitude", "longitude")}
        assert written["snow"].sel(at, method="nearest").to_numpy() == pytest.approx(cells["value"], rel=1e-6)
        assert (np.isfinite(written["snow"]).sum(), written["snow"].units) == (len(cells), "Pa")


def test_isd_and_gsod_give_one_wind_maximum(real_data, run_toml, tmp_path):
    found = []
    for name in ("isd-beside-gsod/722874-93134-2007.gz", "native-samples/gsod/GSOD.op.gz"):
        path = (real_data / "weather" / name).as_posix()
        run = run_toml(tmp_path, f'name = "a"\n[[records]]\npath = "{path}"\n[loads.wind]\n')
        found += run.table("maxima").query("load == 'wind'")["value"].tolist()
    # GSOD rounds the same report to a tenth of a knot.
    assert found[1] == pytest.approx(found[0], rel=0.005)
