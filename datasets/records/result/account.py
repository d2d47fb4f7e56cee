"""What a reader took for what, in words and as the settings that would pin it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from loadatlas.datasets.readings import Element
from loadatlas.wording import some

_MOST_LEFT = 40


@dataclass(frozen=True)
class Account:
    source: str
    format: str
    elements: Sequence[Element] = ()
    roles: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The columns of the time, the station, the position and the flags."""
    columns: Sequence[str] = ()
    """All that the file has, where the reader knows them."""
    separator: str | None = None

    @property
    def left(self) -> list[str]:
        used = {each.name for each in self.elements}.union(*self.roles.values())
        return [name for name in dict.fromkeys(self.columns) if name not in used]

    def settings(self) -> list[str]:
        """The lines of a ``[[records]]`` table that insist on this reading."""
        keys: dict[str, object] = {"format": self.format}
        if self.format == "table":
            time = list(self.roles.get("time", ()))
            keys["separator"] = self.separator if self.separator in (",", ";", "\t", "|", " ") else None
            keys["time_column"] = time[0] if len(time) == 1 else time
            keys["station_column"] = next(iter(self.roles.get("station", ())), None)
        lines = [f"{key} = {_toml(value)}" for key, value in keys.items() if value]
        by_variable: dict[str, list[Element]] = {}
        for element in self.elements:
            by_variable.setdefault(element.variable, []).append(element)
        for variable, (first, *more) in by_variable.items():
            # Several elements of a format fill each other's gaps; several columns of a table are stations.
            column = ("*" if "stations" in self.roles else None) if more else first.name
            own = {"column": column, "unit": first.unit if column else None}
            if self.format == "table" and column:
                own |= {"averaging_s": first.averaging_s, "is_daily_peak": first.is_daily_peak}  # type: ignore[dict-item]
            pairs = ", ".join(f"{key} = {_toml(value)}" for key, value in own.items() if value)
            lines.append(f"variables.{variable} = {{ {pairs} }}" if pairs else f"variables.{variable} = {{}}")
        return lines

    def lines(self) -> list[str]:
        rows = [("file", self.source), ("format", self.format)]
        rows += [(role, _quoted(names)) for role, names in self.roles.items() if names and role != "stations"]
        rows += [(each.variable, _described(each)) for each in self.elements]
        if self.left:
            rows.append(("not used", some([f'"{name}"' for name in self.left], _MOST_LEFT)))
        width = max(len(role) for role, _ in rows)
        return [f"{role:{width}}  {text}" for role, text in rows]


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _quoted(names: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)


def _described(element: Element) -> str:
    words = [f'"{element.name}" in {element.unit}']
    if element.averaging_s:
        words.append(f"averaged over {element.averaging_s:g} s")
    return ", ".join([*words, *["the day's highest"] * element.is_daily_peak])
