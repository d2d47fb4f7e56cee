import numpy as np
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import RecordSpec, VariableSpec, read_record_file

xr = pytest.importorskip("xarray")

SNOW = {"standard_name": "surface_snow_amount", "units": "kg m-2"}


@pytest.fixture
def grid(tmp_path):
    """Each value is 1000 times its row, 100 times its column, plus its day."""

    def write(calendar="standard", days=90, attributes=SNOW, name="snw", **saving):
        day, row, column = np.ogrid[:days, :2, :3]
        coordinates = {
            "time": ("time", np.arange(days) + 0.5, {"units": "days since 2000-01-01", "calendar": calendar}),
            "lat": ("lat", [50.0, 49.0], {"units": "degrees_north"}),
            "lon": ("lon", [0.0, 179.0, 350.0], {"units": "degrees_east"}),
        }
        values = (("time", "lat", "lon"), 1000.0 * row + 100 * column + day, attributes)
        xr.Dataset({name: values}, coordinates).to_netcdf(path := tmp_path / "grid.nc", **saving)
        return path

    return write


def test_cells_are_modelled_stations_however_small_the_chunks(grid, monkeypatch):
    monkeypatch.setattr("loadatlas.datasets.netcdf.records._CHUNK_VALUES", 40)
    file = read_record_file(grid())
    assert (file.sites[-1].name, file.sites[-1].longitude) == ("49.000N_10.000W (modelled)", -10)
    assert file.series[-1].value.tolist() == list(range(1200, 1290))
    assert str(file.series[-1].time[0]) == "2000-01-01T00:00:00"


@pytest.mark.parametrize(
    ("box", "firsts"), [((-20, 48, 5, 49.5), [1000, 1200]), ((170, 49.5, -170, 51), [100])]
)
def test_a_box_picks_cells_across_either_meridian(grid, box, firsts):
    assert [each.value[0] for each in read_record_file(grid(), RecordSpec(box=box)).series] == firsts


@pytest.mark.parametrize(
    ("calendar", "days", "last"),
    [
        ("standard", 366, "2000-12-31"),
        ("noleap", 365, "2000-12-31"),
        ("360_day", 720, "2001-12-31"),
        ("all_leap", 732, "2001-12-31"),
    ],
)
def test_a_model_year_ends_with_the_real_one(grid, calendar, days, last):
    time = read_record_file(grid(calendar, days)).series[0].time
    assert str(time[-1])[:10] == last
    assert (np.diff(time).astype(int) > 0).all()


def test_era5_snow_is_water_and_its_packing_leaves_bare_ground_at_zero(grid):
    packing = {"sd": {"dtype": "int16", "scale_factor": 0.05, "add_offset": 600.013, "_FillValue": -32767}}
    path = grid(attributes={"units": "m of water equivalent"}, name="sd", encoding=packing)
    first = read_record_file(path).series[0]
    assert (first.variable, first.value[0]) == ("snow_water_equivalent", 0)
    assert first.value[1] == pytest.approx(1000, abs=25)


def test_a_missing_unit_is_asked_for_and_the_answer_works(grid):
    path = grid(attributes={})
    with pytest.raises(InputError, match=r'"snw" states no unit.*--variable'):
        read_record_file(path)
    spec = RecordSpec((VariableSpec("snow_water_equivalent", "snw", "cm"),))
    assert read_record_file(path, spec).series[0].value[2] == 20


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_file_that_is_cut_short_is_refused(grid, kind):
    path = grid(format=kind)
    path.write_bytes(path.read_bytes()[:-900])
    with pytest.raises(InputError, match="cut short"):
        read_record_file(path)


def test_stations_keep_their_ids_heights_and_hours(tmp_path):
    data = {
        "u10": (("station", "time"), [[3.0, 6.0], [5.0, np.nan]], {"units": "m s**-1"}),
        "v10": (("station", "time"), [[4.0, 8.0], [12.0, 1.0]], {"units": "m s**-1"}),
        "code": ("station", ["A1", "B2"], {"cf_role": "timeseries_id"}),
        "lat": ("station", [50.0, 51.0]),
        "lon": ("station", [30.0, 31.0]),
        "alt": ("station", [100.0, 1000.0], {"units": "ft"}),
    }
    xr.Dataset(data, {"time": ("time", [6, 7], {"units": "hours since 2000-01-01"})}).to_netcdf(
        tmp_path / "a"
    )
    file = read_record_file(tmp_path / "a")
    assert [(each.station_id, each.value.tolist()) for each in file.series] == [("A1", [5, 10]), ("B2", [13])]
    assert (file.sites[1].elevation_m, file.notes) == (304.8, [])
    assert str(file.series[0].time[1]) == "2000-01-01T07:00:00"
