"""From the keys of a file to the towers that are assessed, with every assumption named."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import Any, TypeVar

from loadatlas.design.loads.dbn2006 import wind as dbn_wind
from loadatlas.design.phrases import phrase
from loadatlas.design.towers.limits.sheet import slips
from loadatlas.design.towers.structure.parts import Flag, PointMass, Segment, Shaft, Sign, Summary
from loadatlas.design.towers.structure.sections import Shape
from loadatlas.design.towers.tower import HIGHEST_SHARP_STROUHAL, Bolts, Detail, Tower
from loadatlas.pipelines.base.settings import Settings
from loadatlas.pipelines.project.settings.towers import TowerSettings
from loadatlas.pipelines.references.places import Characteristic
from loadatlas.stats.errors import RefusalError

_SAME_WIND = 0.1

Part = TypeVar("Part", Tower, Summary, Shaft, Segment, PointMass, Sign, Flag, Detail, Bolts)


@dataclass(frozen=True)
class Entry:
    tower: Tower
    assumptions: tuple[str, ...]


def named(towers: Iterable[TowerSettings]) -> list[TowerSettings]:
    """Every tower with a name of its own, since the names join the tables."""
    taken: Counter[str] = Counter()
    result = []
    for position, tower in enumerate(towers, 1):
        name = first = tower.name or f"tower {position}"
        while taken[name]:
            taken[first] += 1
            name = f"{first} ({taken[first]})"
        taken[name] = 1
        result.append(tower if name == tower.name else tower.model_copy(update={"name": name}))
    return result


def entry(keys: TowerSettings, of_place: Characteristic | None = None) -> Entry:
    """The place's characteristic wind pressure stands in where the tower states no wind of its own."""
    pressure_pa, speed_mps = keys.wind_pressure_pa, keys.basic_speed_mps
    origin: list[str] = []
    if pressure_pa is not None and speed_mps is not None:
        pressure_pa = _one_pressure_pa(pressure_pa, speed_mps)
        speed_mps = max(speed_mps, float(dbn_wind.speed_mps(pressure_pa)))
        note = "Of the given speed and pressure, the worse is taken: {speed:.3g} m/s, or {pressure:.4g} Pa."
        origin = [phrase(note, speed=speed_mps, pressure=pressure_pa)]
    elif pressure_pa is None and speed_mps is not None:
        pressure_pa = float(dbn_wind.pressure_pa(speed_mps))
    elif pressure_pa is None and of_place and of_place.value:
        pressure_pa = of_place.value
        origin = [f"The wind pressure, {pressure_pa:.4g} Pa, is that of {of_place.source}."]
    if speed_mps is None and pressure_pa is not None:
        speed_mps = float(dbn_wind.speed_mps(pressure_pa))
    body: Summary | Shaft
    if keys.segments:
        body = _part(
            Shaft, keys, segments=_parts(Segment, keys.segments), masses=_parts(PointMass, keys.masses)
        )
    else:
        body = _part(Summary, keys)
    tower = _part(
        Tower,
        keys,
        body=body,
        shape=_shape(keys),
        signs=_parts(Sign, keys.signs) + _top_sign(keys),
        flags=_parts(Flag, keys.flags),
        details=_parts(Detail, keys.details),
        bolts=keys.bolts and _part(Bolts, keys.bolts),
        is_approach_chosen="approach" in keys.model_fields_set,
        basic_speed_mps=speed_mps,
        wind_pressure_pa=pressure_pa,
    )
    derived = {key for key in ("basic_speed_mps", "wind_pressure_pa") if getattr(keys, key) is None}
    return Entry(tower, (*slips(tower, derived), *origin, *_assumptions(keys, tower)))


def _one_pressure_pa(pressure_pa: float, speed_mps: float) -> float:
    """The greater, where they differ by no more than rounding does."""
    of_speed = float(dbn_wind.pressure_pa(speed_mps))
    if not math.isclose(of_speed, pressure_pa, rel_tol=_SAME_WIND):
        raise RefusalError(
            f"basic_speed_mps = {speed_mps:g} and wind_pressure_pa = {pressure_pa:g} contradict each other: "
            f"that pressure is a speed of {float(dbn_wind.speed_mps(pressure_pa)):.3g} m/s. Keep one."
        )
    return max(of_speed, pressure_pa)


def _part(kind: type[Part], keys: Settings, **converted: Any) -> Part:
    """A key has the name of the field that it fills."""
    return kind(
        **{f.name: getattr(keys, f.name) for f in fields(kind) if f.name not in converted}, **converted
    )


def _parts(kind: type[Part], keys: Iterable[Settings]) -> tuple[Part, ...]:
    return tuple(_part(kind, each) for each in keys)


def _shape(keys: TowerSettings) -> Shape:
    """A tube whose stresses are wanted is never taken as square: that would flatter its section."""
    if keys.shape is None and "sides" in keys.model_fields_set:
        return "polygonal"
    is_sharp = keys.strouhal is not None and keys.strouhal <= HIGHEST_SHARP_STROUHAL
    return keys.shape or ("rectangular" if is_sharp and not (keys.segments or keys.wall_mm) else "round")


def _top_sign(keys: TowerSettings) -> tuple[Sign, ...]:
    top_m = sum(each.length_m for each in keys.segments) or keys.shaft_height_m
    if not keys.sign_area_m2 or top_m is None:
        return ()
    return (Sign(keys.sign_area_m2, min(top_m + math.sqrt(keys.sign_area_m2) / 2, 200.0)),)


def _assumptions(keys: TowerSettings, tower: Tower) -> Iterator[str]:
    if keys.shape is None and not keys.segments and tower.shape != "polygonal":
        yield (
            "No shape is given; the section is taken as round."
            if tower.shape == "round"
            else "No shape is given; by its Strouhal number the section is taken as a sharp-edged square."
        )
    if not keys.segments and keys.equivalent_mass_kg_per_m is None and keys.total_mass_kg is not None:
        yield "The equivalent mass comes from total_mass_kg, spread evenly, with top_mass_kg at the top."
    if _top_sign(keys) and tower.basic_speed_mps is not None:
        yield "sign_area_m2 is taken as a square sign standing on top of the shaft; signs gives its height."
    if not keys.details and (keys.segments or keys.wall_mm):
        joints = ", and segments of matching width are butt-welded" if len(keys.segments) > 1 else ""
        yield f"No details are given. The tube is taken as seamed and fillet-welded to its plates{joints}."
    if keys.top_mass_kg and keys.total_mass_kg is None:
        yield "top_mass_kg is not used without total_mass_kg; an equivalent mass must include it."
