"""The report of 8,000 simulated stations in Chromium, beside that of 200, and its agreement with ``site``.

Give results folders as arguments to measure their pages instead.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright
from timing import best_seconds, report

from loadatlas import open_run, run_project, site_values
from loadatlas.datasets.geography.world import world_heights_m
from loadatlas.pipelines.maps.atlas import open_atlas
from loadatlas.pipelines.report.page import render_report

YEARS, PLACES = 40, 150
PROJECT = """
name = "simulated"
simulated = true
[stations]
path = "stations.csv"
[[maxima]]
path = "maxima.csv"
load = "snow"
column = "snow_pa"
[map]
resolution_km = 10
"""
ASK = """(places) => places.map(([where, height]) => {
  for (const [id, value] of [["place-query", where], ["place-height", height]]) {
    Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event("input"));
  }
  document.getElementById("place-form").requestSubmit();
  const ofEveryLoad = document.querySelectorAll("#readout tr[data-load] .n");
  return [...(ofEveryLoad.length ? ofEveryLoad : document.querySelectorAll("#answer .headline"))]
    .map((cell) => parseFloat(cell.textContent.replaceAll("\\u202f", "")));
})"""


def simulated_run(folder, count):
    rng = np.random.default_rng(0)
    latitude, longitude = rng.uniform((35, -118), (48, -85), (count, 2)).round(4).T
    height_m = np.nan_to_num(world_heights_m(latitude, longitude)).round()
    stations = {"latitude": latitude, "longitude": longitude, "elevation_m": height_m}
    pd.DataFrame(stations).to_csv(folder / "stations.csv", index_label="station_id")
    mode = 300 * np.exp(0.08 * (latitude - 35) + height_m / 1800 + rng.normal(0, 0.1, count))
    maxima = {
        "station_id": np.repeat(np.arange(count), YEARS),
        "year": np.tile(np.arange(1981, 1981 + YEARS), count),
        "snow_pa": (np.repeat(mode, YEARS) * rng.gumbel(1, 0.3, count * YEARS)).round(),
    }
    pd.DataFrame(maxima).to_csv(folder / "maxima.csv", index=False)
    (folder / "project.toml").write_text(PROJECT)
    return open_run(run_project(folder / "project.toml", direct=True).folder)


def compare(page, run):
    """At random cells of the map, moved off their centres, from 200 m below the terrain to 400 m above."""
    rng, atlas = np.random.default_rng(1), open_atlas(run)
    cells = (
        run.table("grid").sample(PLACES, random_state=1)[["latitude", "longitude", "elevation_m"]].fillna(0)
    )
    points = (cells + rng.uniform((-0.05, -0.05, -200), (0.05, 0.05, 400), (PLACES, 3))).round(
        {"elevation_m": 0}
    )
    points = points.round(4).reset_index(drop=True)
    shown = page.evaluate(ASK, [[f"{lat}, {lon}", f"{m:.0f}"] for lat, lon, m in points.to_numpy()])
    order = page.evaluate("[...document.querySelectorAll('#map-load option')].map((each) => each.value)")
    counts = np.zeros(4, dtype=int)
    for k, stored in enumerate(atlas.maps_of(order[: len(atlas.loads)])):
        rule = stored.rule
        ours = rule.sign * np.array([each[k] if each else np.nan for each in shown], dtype=float)
        theirs = site_values(atlas, points, [stored.load])["characteristic"].to_numpy()
        step_up, theirs = rule.sign * rule.rounded(theirs + rule.sign * 1e-6), rule.sign * theirs
        is_wrong = (np.isnan(ours) != np.isnan(theirs)) | (ours > step_up)
        counts += [np.isfinite(theirs).sum(), (ours > theirs).sum(), (ours < theirs).sum(), is_wrong.sum()]
    print("  values compared {}, a step more severe {}, milder {}, otherwise different {}".format(*counts))


def measure(browser, run, path):
    """Times are the CPU time of the page's main thread."""
    print(f"{run.manifest['name']}, {run.manifest['tables']['stations']:,} stations")
    report("  writing the page, s", best_seconds(lambda: render_report(run, [], run.manifest), 2))
    page = browser.new_page(viewport={"width": 1300, "height": 900})
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def clock():
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    def click(right):
        page.click("#map", position={"x": right, "y": 180})

    report("  size, MB", path.stat().st_size / 1e6)
    page.goto(path.as_uri())
    report("  opening, s", clock())
    report("  first click, s", best_seconds(lambda: click(300), 1, clock))
    report("  a click elsewhere, s", best_seconds(lambda: click(380), 1, clock))
    report("  zooming, s", best_seconds(lambda: page.click("#zoom-in"), 1, clock))
    report("  searching the stations, s", best_seconds(lambda: page.fill("#station-search", "1"), 1, clock))
    page.click("#zoom-out")
    compare(page, run)
    page.close()


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        runs = [open_run(Path(folder)) for folder in sys.argv[1:]]
        for count in () if runs else (200, 8000):
            (folder := Path(scratch, str(count))).mkdir()
            runs.append(simulated_run(folder, count))
        for run in runs:
            measure(browser, run, run.folder / "report.html")


if __name__ == "__main__":
    main()
