"""Starting a new project from a commented template."""

import json
from pathlib import Path
from string import Template

from loadatlas.datasets.errors import InputError


def init_project(folder: Path | str, *, country: str | None = None) -> Path:
    """Write ``project.toml`` into a folder, which is made if need be. Returns the file.

    With a ``country``, by ISO code or English name, it is ready to fetch NOAA's records and map them.
    """
    path = Path(folder) / "project.toml"
    name = json.dumps(path.absolute().parent.resolve().name or "project", ensure_ascii=False)
    text = _read("template.toml").replace('"project"', name, 1) if country is None else _of(country, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8", errors="replace") as file:
            file.write(text)
    except FileExistsError:
        raise InputError.at(path, "it exists already and is left as it is. Choose another folder.") from None
    return path


def _read(template: str) -> str:
    return Path(__file__).with_name(template).read_text(encoding="utf-8")


def _of(country_name: str, project_name: str) -> str:
    from loadatlas.datasets.geography.countries import find_country, station_box

    country = find_country(country_name)
    if box := station_box(country):
        line, comment = f"box = {list(box)}", "west, south, east, north: with the neighbours' stations"
    else:
        line, comment = f'country = "{country.noaa}"', "NOAA's own code, which need not be the ISO one"
    return Template(_read("country.toml")).substitute(
        country=country.name, iso=country.iso, name=project_name, stations=f"{line:38} # {comment}"
    )
