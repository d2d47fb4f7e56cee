"""Real exports, read with no setting, against the same cells decoded here with pandas."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.records import read_record_file

KT, MPH, KMH = 1852 / 3600, 0.44704, 1 / 3.6
CANADA = {
    "snow_depth": ("Snow on Grnd (cm)", 10),
    "wind_gust": ("Spd of Max Gust (km/h)", KMH),
    "temperature_min": ("Min Temp (°C)", 1),
}
KNMI = {"wind_speed": ("FF", 0.1), "wind_gust": ("FX", 0.1), "temperature": ("T", 0.1)}
# Each file: its header's start, how pandas reads it, its first station, and each column with its factor.
FILES = {
    "dwd-hourly/*.zip": (
        "STATIONS_ID;MESS",
        {"sep": ";", "na_values": [-999]},
        "04911",
        {"wind_speed": ("F", 1)},
    ),
    "environment-canada/2017*": (
        '"Long',
        {},
        "1108395",
        {"wind_speed": ("Wind Spd (km/h)", KMH), "temperature": ("Temp (°C)", 1)},
    ),
    "environment-canada/en_*": (
        '"Long',
        {},
        "8403505",
        CANADA | {"wind_direction": ("Dir of Max Gust (10s deg)", 10)},
    ),
    "environment-canada/eng*": ('"Date/Time', {}, "6158731", CANADA),
    "fmi/Mess*": ("Observation", {}, "Lahti Laune", {"snow_depth": ("Snow depth [cm]", 10)}),
    "fmi/kump*": (
        "Year",
        {},
        "kumpula-weather-2017",
        {"snow_depth": ("Snow depth (cm)", 10), "temperature_mean": ("Air temperature (degC)", 1)},
    ),
    "imgw/*.csv": ('"2', {"header": None}, "249180010", {"snow_depth": (16, 10), "temperature_max": (5, 1)}),
    "jma/*.csv": (
        "2013/10/20,",
        {"header": None},
        "東京",
        {"snow_depth": (5, 10), "wind_speed": (57, 1), "wind_gust": (83, 1)},
    ),
    "knmi-hourly/get*": ("YYYY", {}, "260", KNMI),
    "knmi-hourly/uur*": ("# STN", {}, "260", KNMI),
    "met-eireann/*.csv": (
        "date,",
        {},
        "dly532",
        {"wind_speed": ("hm", KT), "wind_gust": ("hg", KT), "temperature_max": ("maxtp", 1)},
    ),
    "met-norway/*.csv": (
        "Navn",
        {"sep": ";", "decimal": ",", "na_values": ["-"]},
        "SN13420",
        {"snow_depth": ("Snødybde", 10), "wind_speed": ("Høyeste middelvind (døgn)", 1)},
    ),
    "met-office/*daily*": ("ob_end_time,id,", {}, "838", {"snow_depth": ("snow_depth", 10)}),
    "met-office/*wind*": (
        "ob_end_time,id_",
        {},
        "838",
        {"wind_speed": ("mean_wind_speed", KT), "wind_gust": ("max_gust_speed", KT)},
    ),
    "met-office/uk2*": (
        "1961   7",
        {"sep": r"\s+", "names": range(8)},
        "uk2",
        {"temperature_max": (2, 1), "temperature_min": (3, 1)},
    ),
    "meteo-france/*.xlsx": (
        "",
        {},
        "04230001",
        {"wind_gust": ("FXI", 1), "wind_speed": ("FXY", 1), "temperature_min": ("TN", 1)},
    ),
    "meteoswiss/*.csv": (
        "station/",
        {"sep": ";"},
        "SIO",
        {"snow_depth": ("hto000d0", 10), "temperature_max": ("tre200dx", 1)},
    ),
    "noaa-lcd/*.csv": (
        "STATION",
        {},
        "72219013874",
        {"wind_speed": ("HourlyWindSpeed", MPH), "wind_gust": ("DailyPeakWindSpeed", MPH)},
    ),
    "smhi/*.csv": (
        "Datum;",
        {"sep": ";", "usecols": range(4)},
        "72450",
        {"temperature": ("Lufttemperatur", 1)},
    ),
    "snotel/*.csv": (
        "Date",
        {},
        "335",
        {"snow_water_equivalent": ("Snow.Water.Equivalent..in..Start.of.Day.Values", 25.4)},
    ),
}


def as_published(path, start, keys):
    if path.suffix == ".xlsx":
        return pd.read_excel(path, engine="calamine")
    data = path.read_bytes()
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            data = archive.read(archive.namelist()[-1])
    text = data.decode(errors="replace")
    return pd.read_csv(io.StringIO(text[text.index(start) :]), skipinitialspace=True, **keys)


@pytest.fixture
def samples(real_data):
    return real_data / "weather/national-samples"


@pytest.mark.parametrize("pattern", FILES)
def test_every_value_is_the_publishers(samples, pattern):
    start, keys, station, columns = FILES[pattern]
    (path,) = samples.glob(pattern)
    series, table = read_record_file(path).series, as_published(path, start, keys)
    assert series[0].station_id == station
    if "imgw" in pattern:  # Status 8: not measured.
        table[16], table[5] = table[16].where(table[17] != 8), table[5].where(table[6] != 8)
    for variable, (column, factor) in columns.items():
        cells = table[column].astype(str).str.rstrip("*s").replace("<31", "0")
        expected = pd.to_numeric(cells, errors="coerce").dropna().to_numpy() * factor
        expected = expected.clip(min=0) if variable == "snow_depth" else expected  # FMI's -1 is bare ground.
        found = np.concatenate([each.value for each in series if each.variable == variable])
        assert np.sort(found) == pytest.approx(np.sort(expected)), variable


def test_the_canadian_inventory_is_a_list_of_stations_by_climate_id(samples):
    file = read_record_file(next(samples.glob("environment-canada/ECCC*")))
    last = file.sites[-1]
    assert (file.is_station_list, len(file.sites)) == (True, 2531)
    assert (last.station_id, last.latitude, last.longitude, last.elevation_m) == (
        "850B5R1",
        52.3,
        -55.83,
        11.6,
    )


def test_netcdf_agrees_with_xarray(samples):
    import xarray as xr

    for pattern, place in (("daily*", {"location": 4}), ("snw*", {"lat": 5, "lon": 4})):
        (path,) = samples.glob(f"netcdf/{pattern}")
        last = [each for each in read_record_file(path).series if each.variable == "snow_water_equivalent"][
            -1
        ]
        with xr.open_dataset(path) as dataset:
            assert last.value == pytest.approx(dataset["snw"].isel(place).to_numpy(), abs=0.01)
            assert str(last.time[-1])[:10] == dataset["time"].dt.strftime("%Y-%m-%d")[-1]
