"""Each file holds one known plane in latitude and longitude, so any misplacement shows in the values."""

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr
from pyproj import CRS, Transformer

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.grids.codes import without_codes
from loadatlas.datasets.grids.reading import read_grid
from loadatlas.datasets.tables import TableOptions
from loadatlas.stats.zoning.lattice import bilinear

LATITUDE, LONGITUDE = np.array([49.3, 51.05, 10.0]), np.array([-98.2, -95.6, 60.0])
LATS, LONS = np.arange(45.0, 55, 0.25), np.arange(-104.0, -90, 0.25)


def plane(latitude, longitude):
    return 10 * latitude + (longitude + 180) % 360


def assert_placed(path, tolerance=0.01, **keys):
    raster = read_grid(path, LATITUDE, LONGITUDE, **keys)
    found = bilinear(raster.values, raster.rows, raster.columns)
    assert found[:2] == pytest.approx(plane(LATITUDE, LONGITUDE)[:2], abs=tolerance)
    assert np.isnan(found[2])


def regular(lats=LATS, lons=LONS):
    return xr.Dataset({"snow": (("lat", "lon"), plane(lats[:, None], lons))}, {"lat": lats, "lon": lons})


def saved(dataset, folder):
    dataset.to_netcdf(folder / "grid.nc")
    return folder / "grid.nc"


def unrotated(rlat, rlon, pole_latitude=42.5, pole_longitude=83.0):
    """By spherical trigonometry, and not by the library that the reader uses."""
    north, east, pole = np.radians(rlat), np.radians(rlon), np.radians(pole_latitude)
    up = np.sin(pole) * np.sin(north) + np.cos(pole) * np.cos(north) * np.cos(east)
    out = np.sin(pole) * np.cos(north) * np.cos(east) - np.cos(pole) * np.sin(north)
    return np.degrees(np.arcsin(up)), pole_longitude - 180 + np.degrees(
        np.arctan2(np.cos(north) * np.sin(east), out)
    )


@pytest.mark.parametrize(
    "dataset",
    [
        regular(),
        regular(LATS[::-1], LONS + 360),
        regular(45 + np.linspace(0, 3, 30) ** 2).transpose("lon", "lat").expand_dims(time=[0.0]),
    ],
    ids=["plain", "falling and from 0 to 360", "uneven, transposed, with one time"],
)
def test_a_netcdf_grid_on_axes_of_latitude_and_longitude(tmp_path, dataset):
    assert_placed(saved(dataset, tmp_path))


@pytest.mark.parametrize(("has_mapping", "tolerance"), [(True, 0.01), (False, 0.7)])
def test_a_rotated_pole_is_placed_by_its_mapping_or_by_its_cells_positions(tmp_path, has_mapping, tolerance):
    axis, dims = np.arange(-6, 6, 0.1), ("rlat", "rlon")
    latitude, longitude = unrotated(axis[:, None], axis)
    dataset = xr.Dataset({"snow": (dims, plane(latitude, longitude))}, {"rlat": axis, "rlon": axis})
    if has_mapping:
        pole = {"grid_north_pole_latitude": 42.5, "grid_north_pole_longitude": 83}
        dataset["pole"] = (), 0, {"grid_mapping_name": "rotated_latitude_longitude", **pole}
        dataset["snow"].attrs["grid_mapping"] = "pole"
    else:
        dataset = dataset.assign(lat=(dims, latitude), lon=(dims, longitude))
    assert_placed(saved(dataset, tmp_path), tolerance)


def projected():
    x, y = np.arange(300e3, 900e3, 5e3), np.arange(5900e3, 5300e3, -5e3)
    longitude, latitude = Transformer.from_crs(32614, 4326, always_xy=True).transform(*np.meshgrid(x, y))
    return x, y, plane(latitude, longitude)


def test_a_projected_netcdf_grid_in_kilometres(tmp_path):
    x, y, values = projected()
    dataset = xr.Dataset(
        {"snow": (("x", "y"), values.T, {"grid_mapping": "crs"}), "crs": ((), 0, CRS(32614).to_cf())},
        {"x": ("x", x / 1000, {"units": "km"}), "y": ("y", y / 1000, {"units": "km"})},
    )
    assert_placed(saved(dataset, tmp_path))


def geotiff(folder, crs):
    x, y, values = projected()
    corner = rasterio.Affine(5e3, 0, x[0] - 2500, 0, -5e3, y[0] + 2500)
    with rasterio.open(folder / "grid.tif", "w", "GTiff", len(x), len(y), 2, crs, corner, "float64") as file:
        file.write(np.stack([0 * values, values]))
    return folder / "grid.tif"


def test_a_band_of_a_projected_geotiff(tmp_path):
    assert_placed(geotiff(tmp_path, "EPSG:32614"), band=2)
    with pytest.raises(InputError, match="no band 3"):
        assert_placed(tmp_path / "grid.tif", band=3)


def test_a_table_with_two_columns_needs_one_named(tmp_path):
    regular().to_dataframe().assign(rain=1.0).to_csv(tmp_path / "grid.csv")
    assert_placed(tmp_path / "grid.csv", variable="snow")
    with pytest.raises(InputError, match=r"snow, rain\. Name one"):
        assert_placed(tmp_path / "grid.csv")


def test_a_grid_with_no_coordinate_system_is_named(tmp_path):
    pd.DataFrame({"x": [1, 2], "y": [3, 4], "snow": [5, 6]}).to_csv(tmp_path / "grid.csv", index=False)
    paths = (
        tmp_path / "grid.csv",
        geotiff(tmp_path, None),
        saved(regular().rename(lat="y", lon="x"), tmp_path),
    )
    for path in paths:
        with pytest.raises(InputError, match=f"{path.name}.*no coordinate system, so it misses 100%"):
            assert_placed(path)


@pytest.mark.parametrize(
    ("dataset", "variable", "message"),
    [
        (regular().expand_dims(time=[0.0, 1.0]), None, "2 time .* Reduce it to one map"),
        (regular().assign(rain=regular()["snow"]), None, "snow, rain. Name one"),
        (regular(), "snwo", "no grid .*snow"),
    ],
)
def test_a_netcdf_file_that_leaves_the_map_open_is_refused(tmp_path, dataset, variable, message):
    with pytest.raises(InputError, match=message):
        assert_placed(saved(dataset, tmp_path), variable=variable)


def undeclared(folder, values, step=0.25):
    """Of the same cells as ``regular``, with no declared code for no value."""
    west, north = LONS[0] - step / 2, LATS[0] + (len(values) - 0.5) * step
    layout = {"height": len(values), "width": values.shape[1], "count": 1, "dtype": "float32", "crs": 4326}
    transform = rasterio.Affine(step, 0, west, 0, -step, north)
    with rasterio.open(folder / "grid.tif", "w", driver="GTiff", transform=transform, **layout) as file:
        file.write(values[::-1].astype("float32"), 1)
    return folder / "grid.tif"


@pytest.mark.parametrize("code", [-9999, -999.9, -32768, 9999, 65535, 1e20, 9.97e36, -3.4e38, -1])
@pytest.mark.parametrize("form", ["netcdf", "geotiff", "table"])
def test_a_code_for_no_value_that_the_file_does_not_declare_is_a_gap(tmp_path, form, code):
    grid = regular()
    grid["snow"] = grid["snow"].where(grid["lon"] < -97, code)
    if form == "table":
        grid.to_dataframe().to_csv(path := tmp_path / "grid.csv")
    else:
        path = saved(grid, tmp_path) if form == "netcdf" else undeclared(tmp_path, grid["snow"].to_numpy())
    raster = read_grid(path, LATITUDE, LONGITUDE, options=TableOptions(missing=("-1",) * (code == -1)))
    found = bilinear(raster.values, raster.rows, raster.columns)
    assert found[0] == pytest.approx(plane(LATITUDE, LONGITUDE)[0], abs=0.01)
    assert np.isnan(found[1])
    assert form == "table" or f"holds the code {code:g}" in raster.notes[0]


def test_a_code_is_not_averaged_into_the_values_of_a_fine_geotiff(tmp_path, monkeypatch):
    monkeypatch.setattr("loadatlas.datasets.grids.geotiff._MANY_PIXELS", 100)
    values = np.where(np.arange(len(LONS)) % 5, regular()["snow"], -9999)
    assert np.nanmin(read_grid(undeclared(tmp_path, values), LATITUDE, LONGITUDE).values) > 500


@pytest.mark.parametrize("values", [[0, 100, 250, 255], [0, 255, 0, 255], [-99, -60, 20, 999, 800]])
def test_a_value_that_only_looks_like_a_code_is_kept(values):
    assert without_codes(np.array(values, dtype=float)).tolist() == values
