"""Faults that befall the small project's inputs between two runs, and what the second run must do."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from loadatlas.outputs.store.latest import latest_id

LIMITS = "[publish]\nmax_change_percent = 5000\n"
WATER = "snow_water_equivalent_mm"


def records(project):
    return sorted((project.folder / "simulated_daily").iterdir())


def swap_latitude_and_longitude(project):
    path = project.folder / "simulated_stations.csv"
    path.write_text(path.read_text().replace("latitude,longitude", "longitude,latitude"))


def time_out_once(project):
    records(project)[2].write_text("Gateway Timeout")


def time_out_everywhere(project):
    for path in records(project):
        path.write_text("Gateway Timeout\n")


def delete_half(project):
    for path in records(project)[8:]:
        path.unlink()


def cut_a_file(project):
    lines = (path := records(project)[2]).read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:-1100]))


def multiply_by_ten(project):
    days = pd.read_csv(path := records(project)[2])
    days.assign(**{WATER: 10 * days[WATER]}).to_csv(path, index=False)


def cut_the_station_list(project):
    lines = (path := project.folder / "simulated_stations.csv").read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:8]))


def lose_the_link_and_a_file(project):
    link = project.results / "latest"
    link.unlink() if link.is_symlink() else link.rmdir()
    records(project)[2].unlink()


@dataclass(frozen=True)
class Night:
    fault: Callable
    has_limits: bool
    outcome: str
    """published, held or failed."""
    words: tuple[str, ...]

    def __str__(self):
        return self.fault.__name__ + (" with limits" if self.has_limits else "")

    def befall(self, published):
        """Put the project back as it was after its good run, and let the fault happen."""
        project, copy, _ = published
        shutil.rmtree(project.folder)
        shutil.copytree(copy, project.folder, symlinks=True)
        self.fault(project.append(LIMITS if self.has_limits else ""))
        return project

    def check(self, published, said):
        project, _, first = published
        assert [each for each in self.words if each not in said] == [], said
        assert (latest_id(project.results) == first) == (self.outcome != "published")
        assert (project.results / "latest" / "grid.parquet").is_file()


LOST = ("8 stations lost their value: SIM009, SIM010",)
CUT = ("Station SIM003 got a shorter record", "Station SIM003 lost years")
REWRITTEN = ("Station SIM003 got other values for past years",)
NIGHTS = (
    Night(swap_latitude_and_longitude, False, "failed", ("The snow map is lost",)),
    Night(time_out_once, False, "failed", ('SIM003.csv: the file holds no records, only "Gateway Timeout"',)),
    Night(time_out_everywhere, False, "failed", ("SIM001.csv: the file holds no records",)),
    Night(delete_half, False, "published", LOST),
    Night(delete_half, True, "held", LOST),
    Night(cut_a_file, False, "published", CUT),
    Night(multiply_by_ten, True, "held", REWRITTEN),
    Night(
        cut_the_station_list, True, "held", ("9 stations lost or changed their position", "no position now")
    ),
    Night(lose_the_link_and_a_file, True, "held", ("Station SIM003 lost its value",)),
)
