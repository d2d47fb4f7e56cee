import re
import shutil
import socket
import threading
from contextlib import ExitStack, contextmanager

import numpy as np
import pandas as pd
import pytest
import uvicorn

from loadatlas import create_api
from loadatlas.datasets.simulated.network import write_network
from loadatlas.pipelines.maps.atlas import open_atlas
from loadatlas.pipelines.maps.sites.details import site_details
from loadatlas.pipelines.maps.sites.wording import BASES

FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
DESK = {"viewport": {"width": 1300, "height": 900}}
PHONE = {"viewport": {"width": 360, "height": 680}, "has_touch": True, "is_mobile": True}
PROJECT = """
name = "Atlas </title> & <i>co</i>"
simulated = true
[stations]
path = "simulated_stations.csv"
[[records]]
path = "simulated_daily/*.csv"
variables.snow_water_equivalent = "snow_water_equivalent_mm"
variables.temperature_mean = "temperature_mean_c"
[[station_values]]
path = "wind.csv"
load = "wind"
column = "wind_pa"
[map]
boundary = "ukraine.geojson"
elevation = "simulated_terrain.csv"
resolution_km = 30
loads = ["snow", "wind", "temperature_cold"]
code_values = [{ path = "code.csv", load = "snow" }]
"""
NAMES = {"SIM001": "Aachen", "SIM002": "Gießen/Wettenberg", "SIM003": "Frankfurt/Main", "SIM004": "Münster"}
ASK = """([load, places]) => {
  const set = (id, value) =>
    Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event("input"));
  const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
  set("map-load", load);
  return places.map(([where, height]) => {
    set("place-query", where);
    set("place-height", height);
    document.getElementById("place-form").requestSubmit();
    return {
      answer: texts("#answer")[0],
      figure: texts("#answer .headline b")[0],
      basis: texts("#answer .basis")[0],
      warnings: texts("#answer li, #map-numbers .aside"),
      numbers: texts("#map-numbers td.n"),
      design: texts("#design-values td.n"),
    };
  });
}"""


@pytest.fixture(scope="session")
def script_name():
    return "</script><script>document.title = 'changed'</script>"


@pytest.fixture(scope="session")
def run_unprinted(run_toml, unprinted):
    def run(folder, text):
        with unprinted():
            return run_toml(folder, text)

    return run


@pytest.fixture(scope="session")
def atlas_run(tmp_path_factory, run_unprinted, script_name):
    """A mapped network of simulated records.

    SIM008 has the awkward name, a winter without data and an impossible value. The first station by name has
    no snow record. Winters at SIM002 are of two kinds, which no Gumbel law fits, and the deepest snow of
    SIM003 lies in a winter that was hardly observed. The last station is moved up into the Carpathians.
    """
    folder = tmp_path_factory.mktemp("atlas")
    write_network(folder, stations=24, years=20)
    stations = pd.read_csv(folder / "simulated_stations.csv")
    stations["name"] = stations["station_id"].map(NAMES | {"SIM008": script_name}).fillna(stations["name"])
    stations.loc[23, ["latitude", "longitude", "elevation_m"]] = 48.5, 24.1, 1400
    stations.to_csv(folder / "simulated_stations.csv", index=False)
    wind_pa = (
        300 + 6 * (stations["longitude"] - 22) + 0.2 * stations["elevation_m"] + 9 * (stations.index % 5)
    )
    stations[["station_id"]].assign(wind_pa=wind_pa).to_csv(folder / "wind.csv", index=False)
    (folder / "code.csv").write_text("city,lat,lon,S0_Pa\nLviv,49.84,24.02,1000\nOdesa,46.48,30.73,3000\n")

    @contextmanager
    def snow_of(station):
        daily = pd.read_csv(path := folder / f"simulated_daily/{station}.csv", index_col="date")
        snow = daily["snow_water_equivalent_mm"].copy()
        yield snow
        daily.assign(snow_water_equivalent_mm=snow).to_csv(path)

    with snow_of("SIM001") as snow:
        snow[:] = np.nan
    with snow_of("SIM002") as snow:
        winter = pd.to_datetime(snow.index).shift(150, "D").year
        snow *= np.where(winter % 2, 20 + winter % 7 / 2, 70 + winter % 5) / snow.groupby(winter).transform(
            "max"
        )
    with snow_of("SIM003") as snow:
        snow["2017-07":"2018-06-30"] = np.nan
        snow["2018-01-15":"2018-01-30"] = snow.max() * (1.3 - np.abs(np.linspace(-0.4, 0.4, 16)))
    with snow_of("SIM008") as snow:
        snow["2020-01-15"], snow["2014-10":"2015-06"] = -50, np.nan
    return run_unprinted(folder, PROJECT)


@pytest.fixture(scope="session")
def server(atlas_run):
    server = uvicorn.Server(uvicorn.Config(create_api(atlas_run.folder), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        server.should_exit = True
        thread.join()


# No longer than a module: while Playwright's event loop runs, Prefect answers other tests with coroutines.
@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("there is no Chromium on the PATH to open the report in")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=FLAGS.split())
        yield browser
        browser.close()


@pytest.fixture(scope="module")
def tabs(browser):
    """One for the desk and one for the phone, since opening a tab costs more than most tests."""
    return {is_phone: browser.new_page(**(PHONE if is_phone else DESK)) for is_phone in (False, True)}


@pytest.fixture
def visit(tabs):
    """Open a file offline, or an address. The page must ask for nothing else, and raise no error."""
    strays, faults = [], []

    def open_page(where, is_phone=False, may_ask=None):
        page, url = tabs[is_phone], where if isinstance(where, str) else where.as_uri()
        own = re.compile(f"data:|blob:|{re.escape(url)}(#|$)|{may_ask or '$'}")
        page.context.set_offline(url.startswith("file:"))
        listeners = {
            "request": lambda request: own.match(request.url) or strays.append(request.url),
            "pageerror": lambda error: faults.append(str(error)),
            # A request that the page's own policy blocks shows only on the console.
            "console": lambda message: message.type == "error" and faults.append(message.text),
        }
        for event, listener in listeners.items():
            page.on(event, listener)
            undo.callback(page.remove_listener, event, listener)
        undo.callback(page.emulate_media, media="null")
        undo.callback(page.set_viewport_size, page.viewport_size)
        page.goto(url)
        return page

    with ExitStack() as undo:
        yield open_page
    assert (strays, faults) == ([], [])


@pytest.fixture(params=["desk, from disk", "phone, served"])
def page(request, visit, atlas_run, server):
    return visit(server, True) if "phone" in request.param else visit(atlas_run.folder / "report.html")


@pytest.fixture(scope="session")
def find():
    def type_in(page, where, height=""):
        page.fill("#place-query", where)
        page.fill("#place-height", height)
        page.keyboard.press("Enter")
        return page.inner_text("#answer")

    return type_in


@pytest.fixture(scope="session")
def agrees_with_site():
    """Type each point into the page, and compare all that it shows with ``site``. It returns site's rows."""

    def figures(texts):
        return [float(text.split(" ")[0].replace("–", "nan").replace("\u202f", "")) for text in texts]

    def check(page, run, points):
        atlas = open_atlas(run)
        details = site_details(atlas, points)
        typed = [
            [f"{lat}, {lon}", "" if np.isnan(height) else f"{height:g}"]
            for lat, lon, height in points[["latitude", "longitude", "elevation_m"]].to_numpy()
        ]
        design = dict(list(details.design_values.groupby(["load", "point"])["value"]))
        for load, rows in details.values.groupby("load"):
            rule = atlas.maps_of([load])[0].rule
            for site, shown in zip(rows.itertuples(), page.evaluate(ASK, [load, typed]), strict=True):
                if site.status != "ok":
                    assert (shown["figure"], "outside the mapped" in shown["answer"]) == (None, True), site
                    continue
                assert shown["basis"] == f"Basis: {BASES[site.characteristic_basis]}.", site
                expected = [site.value, site.upper, site.zone_value, site.code_zone_value]
                numbers = figures(shown["numbers"])
                if site.upper == pytest.approx(site.zone_value, rel=2e-3):  # The page may take the next zone.
                    assert rule.sign * numbers[2] >= rule.sign * site.zone_value, site
                    expected[2] = numbers[2]
                else:
                    warnings = filter(None, re.split(r"(?<=\.) ", site.warning))
                    assert sorted(shown["warnings"]) == sorted(warnings), site
                assert numbers == pytest.approx(expected[: len(numbers)], rel=6e-4, nan_ok=True), site
                if np.isnan(site.characteristic):
                    assert (shown["figure"], shown["design"]) == ("Site study needed", []), site
                    continue
                severity, (figure,) = rule.sign * site.characteristic, figures([shown["figure"]])
                next_step = rule.sign * rule.rounded(np.array(site.characteristic + rule.sign * 1e-6))
                assert severity <= rule.sign * figure <= max(next_step, severity + abs(severity) / 500), site
                if figure != pytest.approx(site.characteristic, rel=2e-3):
                    assert "on the very edge" in shown["answer"], site
                elif (load, site.point) in design:
                    expected = design[load, site.point].tolist()
                    assert figures(shown["design"]) == pytest.approx(
                        expected, rel=3e-3, abs=0.5 * (load == "snow"), nan_ok=True
                    ), site
        return details.values

    return check
