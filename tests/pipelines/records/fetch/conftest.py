"""A loopback server laid out like NOAA's, with invented records and faults to order."""

import gzip
import threading
import zlib
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.download import transfer

DAILY = "/pub/data/ghcn/daily"
HOURLY = "/oa/global-historical-climatology-network/hourly"
MODIFIED = "Mon, 05 Jan 2026 10:00:00 GMT"
PLACES = {
    "UPM00000001": (50.4, 30.5, 160.0),
    "UPM00000002": (49.6, 34.5, 150.0),
    "UPM00000003": (46.4, 30.8, 40.0),
    "PLM00000004": (52.2, 21.0, 110.0),
}


def dly(station, years, seed):
    """Fixed-width lines of id, year, month, element and 31 values with three flags each."""
    rng, lines = np.random.default_rng(seed), []
    for month in pd.period_range(f"{2020 - years}-08", "2020-07", freq="M"):
        cold = np.cos(2 * np.pi * (month.month - 1) / 12)
        depth = max(cold, 0) * rng.uniform(50, 400) * np.linspace(0.8, 1, 31)
        for element, values in {"SNWD": depth, "TAVG": rng.normal(80 - 130 * cold, 25, 31)}.items():
            values[month.days_in_month :] = -9999
            cells = "".join(f"{value:5.0f}   " for value in values.round() + 0.0)
            lines.append(f"{station}{month.year}{month.month:02d}{element}{cells}\n")
    return "".join(lines).encode()


def isd_lite(year):
    """Date and hour, then eight values: temperature, dew point, pressure, direction, speed and more."""
    times = pd.date_range(f"{year}-01-01", f"{year}-12-31 21:00", freq="3h")
    speeds = (50 * np.random.default_rng(year).weibull(2, len(times))).round()
    rows = zip(times.strftime("%Y %m %d %H"), speeds, strict=True)
    text = "".join(f"{time} -9999 -9999 -9999   270{speed:6.0f} -9999 -9999 -9999\n" for time, speed in rows)
    return gzip.compress(text.encode(), 1)


def daily_files(places):
    listed, inventory, files = [], [], {}
    for seed, (station, (north, east, height)) in enumerate(places.items()):
        years = 5 if station.endswith("3") else 30
        listed.append(f"{station} {north:8.4f} {east:9.4f} {height:6.1f}    {f'INVENTED {seed}':44}\n")
        inventory += [
            f"{station} {north:8.4f} {east:9.4f} {e} {2020 - years} 2020\n" for e in ("SNWD", "TAVG")
        ]
        files[f"{DAILY}/all/{station}.dly"] = dly(station, years, seed)
    return files | {
        f"{DAILY}/ghcnd-stations.txt": "".join(listed).encode(),
        f"{DAILY}/ghcnd-inventory.txt": "".join(inventory).encode(),
    }


@pytest.fixture
def enough_to_map():
    """The files of GHCN-Daily with four more stations in Ukraine."""
    return daily_files(PLACES | {f"UPM0000000{k}": (44.0 + k, 42.0 - 2 * k, 20.0 * k) for k in range(5, 9)})


@pytest.fixture(scope="session")
def noaa_files():
    files = daily_files(PLACES)
    for year in {*range(2000, 2021)} - {2018}:
        files[f"/pub/data/noaa/isd-lite/{year}/330010-99999-{year}.gz"] = isd_lite(year)
    return files | {
        "/pub/data/noaa/isd-history.csv": (
            b'"USAF","WBAN","STATION NAME","CTRY","STATE","ICAO","LAT","LON","ELEV(M)","BEGIN","END"\n'
            b'"330010","99999","INVENTED","UP","","","+50.400","+030.450","+0178.0","20000101","20201231"\n'
            b'"330020","99999","UNPLACED","UP","","","","","","19420101","19421231"\n'
        ),
        f"{HOURLY}/doc/ghcnh-station-list.csv": (
            b"GHCN_ID,LATITUDE,LONGITUDE,ELEVATION,STATE,NAME,GSN,(US)HCN_(US)CRN,WMO_ID,ICAO,ISO_CODE\n"
            b"UPI0000UKAA,50.3,30.9,-999.9,,INVENTED,,,,UKAA,UA\n"
            b"UP/../OTHER,50.3,30.9,100.0,,MALFORMED,,,,,UA\n"
        ),
        f"{HOURLY}/access/by-station/GHCNh_UPI0000UKAA_por.psv": b"STATION|DATE|wind_speed\n",
    }


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        fault = server.faults[self.path].pop(0) if server.faults[self.path] else None
        body = server.files.get(self.path)
        etag = f'"{zlib.crc32(body or b"")}"'
        validators = {"ETag": etag} if server.has_etags else {"Last-Modified": MODIFIED}
        is_same = self.headers["If-None-Match"] == etag or self.headers["If-Modified-Since"] == MODIFIED
        if fault == "silence":
            server.closing.wait(5)
        elif fault == "hang up":
            self.close_connection = True
        elif fault == "cut off":
            self.answer(200, body[: len(body) // 2], {"Content-Length": len(body)})
        elif fault == "cut on the server":
            self.answer(200, body[:-9])
        elif fault == "web page":
            self.answer(200, b"<html>Down for maintenance</html>\n")
        elif fault == "message":
            self.answer(200, b"504 Gateway Timeout\n")
        elif fault == "empty":
            self.answer(200)
        elif fault == "encoded":
            packed = body if self.path.endswith(".gz") else gzip.compress(body)
            self.answer(200, packed, {"Content-Encoding": "gzip"})
        elif fault:
            self.answer(fault, headers={"Retry-After": 7} if fault == 429 else {})
        elif body is None:
            self.answer(404)
        else:
            self.answer(304) if is_same else self.answer(200, body, validators)

    def answer(self, status, body=b"", headers=None):
        self.server.answers.append((self.path, status))
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def noaa(noaa_files, monkeypatch):
    """``faults[path]`` are served first. ``waits`` collects the client's pauses, which take no time."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.files, server.faults, server.has_etags = dict(noaa_files), defaultdict(list), True
    server.answers, server.waits, server.closing = [], [], threading.Event()
    server.url = f"http://127.0.0.1:{server.server_port}"
    monkeypatch.setattr(transfer, "time", SimpleNamespace(sleep=server.waits.append))
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.setenv(name, "*")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.closing.set()
    server.shutdown()
    server.server_close()


@pytest.fixture
def fetch(noaa, cli, tmp_path):
    """Run ``loadatlas fetch`` on a project with these keys under [[fetch]]."""

    def run(keys):
        project = tmp_path / "project.toml"
        project.write_text(f'[[fetch]]\nbase_url = "{noaa.url}"\n{keys}\n', encoding="utf-8")
        return cli("fetch", project)

    return run
