import json
import re
import signal
import socket
import subprocess
import threading

import httpx
import pytest
import shapely
import uvicorn

from loadatlas.outputs.store.latest import switch_latest
from loadatlas.pipelines import create_api

pytestmark = pytest.mark.usefixtures("module_without_print")

KYIV = {"lat": 50.45, "lon": 30.52}
POINT = {"latitude": 50.45, "longitude": 30.52}


@pytest.fixture(scope="module")
def published(copy_small_project, tmp_path_factory):
    """A results folder and its two runs, which differ everywhere."""
    project = copy_small_project(tmp_path_factory.mktemp("served")).with_map()
    first = project.run()
    project.replace('method = "moments"', 'distribution = "normal"')
    return project.results, first, project.run()


@pytest.fixture(scope="module")
def url(published):
    server = uvicorn.Server(uvicorn.Config(create_api(published[0]), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


@pytest.fixture
def api(published, url):
    results, _, second = published
    switch_latest(results, second.run_id)
    with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
        yield client


def test_a_site_has_the_numbers_of_the_command_line(api, published, cli):
    results, _, run = published
    answer = api.get("/site", params=KYIV).json()
    (expected,) = cli("site", results, "--lat", KYIV["lat"], "--lon", KYIV["lon"], "--json").json
    keys = ("load", "value", "upper", "zone_value", "unit")
    assert [answer["values"][0][key] for key in keys] == [expected[key] for key in keys]
    assert (answer["run_id"], answer["simulated"], expected["unit"]) == (run.run_id, True, "Pa")


def test_a_town_at_a_height_in_either_spelling_has_the_design_values_of_the_command_line(api, published, cli):
    (expected,) = cli("site", published[0], "--town", "Львів", "--elevation", 40, "--json").json
    for name in ("elevation", "elevation_m"):
        answer = api.get("/site", params={"town": "Lviv", name: 40}).json()
        (row,) = answer["values"]
        assert (row["elevation_m"], row["characteristic"]) == (40, expected["characteristic"])
        assert [(each["clause"], each["value"]) for each in answer["design_values"]] == [
            (each["clause"], each["value"]) for each in expected["design_values"]
        ]
    assert answer["design_values"][0]["value"] == row["characteristic"]
    assert 'Did you mean "elevation_m"?' in api.get("/site", params=KYIV | {"elev_m": 40}).json()["detail"]


def test_every_listed_file_is_the_runs_own(api, published):
    run = published[1]
    addresses = api.get("/files", params={"run": run.run_id}).json()["files"]
    assert {"/tables/stations.csv", "/tables/grid.parquet", "/tables.xlsx", "/maps/snow.png"} <= set(
        addresses
    )
    for address in addresses:
        stored = run.folder / address.removeprefix("/tables/").lstrip("/")
        assert api.get(address, params={"run": run.run_id}).content == stored.read_bytes()


def test_a_batch_keeps_its_order_and_gives_no_number_outside_the_map(api):
    points = [{"latitude": 48, "longitude": 2, "name": "Paris"}, POINT | {"name": "Київ"}]
    values = api.post("/sites", json={"points": points}).json()["values"]
    assert [(row["name"], row["value"] is None) for row in values] == [("Paris", True), ("Київ", False)]


def test_stations_come_with_their_values(api, published):
    answer = api.get("/stations", params={"station_id": "SIM003"}).json()
    stored = published[2].table("station_values").query("station_id == 'SIM003'")
    assert [row["station_id"] for row in answer["stations"]] == ["SIM003"]
    assert [(row["value"], row["unit"]) for row in answer["values"]] == [
        (each, "Pa") for each in stored["value"]
    ]


def test_the_zone_polygon_at_a_site_has_the_zone_value_of_that_site(api):
    features = api.get("/zones", params={"load": "snow"}).json()["features"]
    inside = [
        f for f in features if shapely.geometry.shape(f["geometry"]).contains(shapely.Point(30.52, 50.45))
    ]
    (site,) = api.get("/site", params=KYIV).json()["values"]
    assert [(f["properties"]["zone_value"], f["properties"]["unit"]) for f in inside] == [
        (site["zone_value"], "Pa")
    ]


def test_the_zones_are_those_of_the_file_and_need_no_maps_folder(api, published):
    maps = published[2].folder / "maps"
    stored = json.loads((maps / "snow_zones.geojson").read_bytes())["features"]
    away = maps.rename(maps.with_name("away"))
    try:
        assert api.get("/zones", params={"load": "snow"}).json()["features"] == stored
    finally:
        away.rename(maps)


def test_a_folder_of_files_points_to_their_list(api):
    answer = api.get("/tables")
    assert (answer.status_code, "/files lists" in answer.json()["detail"]) == (404, True)


def test_runs_page_and_description(api, published):
    _, first, second = published
    assert [(run["run_id"], run["state"]) for run in api.get("/runs").json()["runs"]] == [
        (first.run_id, "kept"),
        (second.run_id, "latest"),
    ]
    assert api.get("/", params={"run": first.run_id}).content == (first.folder / "report.html").read_bytes()
    assert set(api.get("/openapi.json").json()["paths"]) == {
        "/",
        "/site",
        "/sites",
        "/stations",
        "/zones",
        "/runs",
        "/structures",
        "/files",
        "/tables/{name}",
        "/tables.xlsx",
        "/maps/{name}",
    }


def test_a_new_run_is_picked_up_and_never_mixed_with_the_old(api, published):
    results, *runs = published
    expected = {run.run_id: api.get("/site", params=KYIV | {"run": run.run_id}).json() for run in runs}
    assert len({answer["values"][0]["value"] for answer in expected.values()}) == 2
    for run_id in expected:
        switch_latest(results, run_id)
        assert api.get("/site", params=KYIV).json() == expected[run_id]
    switcher = threading.Thread(
        target=lambda: [switch_latest(results, each) for each in list(expected) * 1000]
    )
    switcher.start()
    answers = [api.get("/site", params=KYIV).json() for _ in range(20)]
    switcher.join()
    assert all(answer == expected[answer["run_id"]] for answer in answers)


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/site", 422),
        ("/site?lat=91&lon=0", 422),
        ("/site?lat=nan&lon=0", 422),
        ("/site?lat=50,4&lon=30", 422),
        ("/site?lat=50&lon=30&elevation=inf", 422),
        ("/site?lat=50&lon=30&load=rain", 404),
        ("/stations?station_id=%27%20or%201=1", 404),
        ("/zones?load=../../../project.toml", 404),
        ("/?run=../..", 404),
        ("/?run=%00", 404),
        ("/site?lat=50&lon=30&height=900", 422),
        ("/site?lat=50&lon=30&elevation=100&elevation_m=900", 422),
        ("/site?lat=50&lon=30&elevation=900&elevation=100", 422),
        ("/site?lat=50&town=Kyiv", 422),
        ("/site?lat=50", 422),
        ("/site?town=Atlantis", 422),
        ("/stations?station=SIM003", 422),
        ("/runs?load=snow", 422),
        ("/tables/stations.csv?rows=5", 422),
        ("/tables/manifest.json", 404),
        ("/tables/stations", 404),
        ("/tables/..%2f..%2fproject.toml", 404),
        ("/maps/%2e%2e", 404),
        ("/maps/..%5cmanifest.json", 404),
        ("/manifest.json", 404),
        ("/%2e%2e/%2e%2e/project.toml", 404),
        ("/site?lat=" + "1" * 5000, 414),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_address_gets_a_4xx_that_names_no_path(api, published, address, status):
    answer = api.get(address)
    assert (answer.status_code, str(published[0]) in answer.text) == (status, False)


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"\xff\xfe\x00",
        b"[" * 100_000,
        b'{"points": []}',
        b'{"points": [{"latitude": NaN, "longitude": 0}]}',
        b'{"points": [{"latitude": true, "longitude": 0}]}',
        b'{"points": [{"latitude": 50, "longitude": 30, "elevation": 900}]}',
        b'{"points": [{"latitude": 50, "longitude": 30, "name": "\\ud800"}]}',
        json.dumps({"points": [POINT] * 10_001}).encode(),
    ],
    ids=range(10),
)
def test_a_malformed_batch_gets_a_short_4xx(api, body):
    answer = api.post("/sites", content=body, headers={"Content-Type": "application/json"})
    assert (answer.status_code in (400, 422), len(answer.text) < 500) == (True, True)


def test_an_oversized_body_is_refused_with_no_declared_length(api):
    assert api.post("/sites", content=(b" " * 2**20 for _ in range(3))).status_code == 413


def test_nothing_can_be_written(api):
    assert {api.request(method, "/runs").status_code for method in ("POST", "PUT", "DELETE")} == {405}


@pytest.mark.slow
def test_the_command_listens_on_loopback_until_interrupted(published, program):
    command = [*program, "serve", published[0], "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
            with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
                assert client.get("/site", params=KYIV).json()["values"][0]["value"] > 0
                assert client.get("/runs", headers={"Host": "elsewhere.example"}).status_code == 400
        finally:
            process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (0, "")


def test_a_port_in_use_is_a_plain_error(published, cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("serve", published[0], "--port", taken.getsockname()[1])
    assert (outcome.code, "Change --port" in outcome.err) == (2, True)
