"""The zones of walls and roofs, EN 1991-1-4 sections 7.2 and 7.4."""

import math
from itertools import pairwise

from loadatlas.design.buildings.en1991 import coefficients as tables
from loadatlas.design.buildings.patterns import (
    TINY_M,
    WindPattern,
    WindZone,
    flanks,
    from_windward,
    parapet_zone,
    roof_zone,
)
from loadatlas.design.buildings.record import SIGNED, Record, unchecked
from loadatlas.design.buildings.shape import OPPOSITE, SIDES, Shape, Side, is_across
from loadatlas.design.loads.lookup import within
from loadatlas.design.phrases import joined
from loadatlas.stats.errors import RefusalError

Values = dict[str, float]
Variants = dict[str, list[WindZone]]

_CODE = "EN 1991-1-4"
_FLAT_BELOW_DEG = 5
_TALLEST_BAND_M = 10


def wind_patterns(shape: Shape, record: Record) -> list[WindPattern]:
    """Wind from each of the four sides, with each choice of signs on the roof."""
    within(shape.pitch, 0, 75, name="the roof pitch in degrees", source=f"{_CODE} 7.2")
    if shape.openings == "sealed":
        raise RefusalError(f'{_CODE} takes no building as sealed. Leave openings = "sealed" out.')
    patterns = []
    for side in SIDES:
        record.sheet.part = "Wind across the ridge" if is_across(side) else "Wind along the ridge"
        where = {"b": shape.breadth_m(side), "h": shape.height_m}
        equation = "e = min(b, 2 h)"
        scale = record.sheet.derive("Scale of the zones", equation, "m", f"{_CODE} 7.2.2", where=where)
        ratio = shape.height_m / shape.depth_m(side)
        within(ratio, 0, 5, name="the building's height over its depth", source=f"{_CODE} Table 7.1")
        values = tables.read(tables.WALLS, tables.SLENDERNESS, ratio, shape.wind_area_m2)
        walls = [*_walls(shape, side, scale, values, record), *_parapets(shape, side)]
        clause, variants = _roof(shape, side, scale, record)
        internal = _internal(shape, side, values, record)
        patterns += [
            WindPattern(side, name if len(variants) > 1 else "", clause, (*zones, *walls), internal)
            for name, zones in variants.items()
        ]
    return patterns


def _walls(shape: Shape, side: Side, scale: float, values: Values, record: Record) -> list[WindZone]:
    along, depth = (0.0, shape.breadth_m(side)), shape.depth_m(side)
    zones = [
        WindZone(f"{side} wall", "D", along, band, values["D"], height)
        for band, height in _windward_bands(shape, side, record)
    ]
    parts = [(OPPOSITE[side], "E", along)]
    for label, (near, far) in zip("ABC", pairwise((0.0, scale / 5, scale, math.inf)), strict=True):
        if near < depth - TINY_M:
            parts += [
                (wall, label, from_windward(shape, side, near, min(far, depth))) for wall in flanks(side)
            ]
    zones += [
        WindZone(f"{wall} wall", label, extent, (0.0, shape.wall_height_m(wall)), values[label], shape.top_m)
        for wall, label, extent in parts
    ]
    return [zone for zone in zones if zone.second_m[1] - zone.second_m[0] > TINY_M]


def _windward_bands(shape: Shape, side: Side, record: Record) -> list[tuple[tuple[float, float], float]]:
    """Each band with its reference height. Figure 7.4."""
    breadth, top, wall = shape.breadth_m(side), shape.top_m, shape.wall_height_m(side)
    if breadth >= shape.eaves_m:
        return [((0.0, wall), top)]
    quantity, clause = "Lowest reference height of the windward wall", unchecked(f"{_CODE} 7.2.2")
    key = f"wind_lowest_height_{'across' if is_across(side) else 'along'}_m"
    lowest = record.take(key, quantity, "z_e", breadth, clause, "m", within=(1, 200))
    upper = min(max(breadth, top - breadth), shape.eaves_m)
    count = math.ceil((upper - breadth) / min(breadth, _TALLEST_BAND_M))
    levels = [0.0, breadth, *(breadth + (upper - breadth) * k / count for k in range(1, count + 1))]
    return [*((band, min(max(band[1], lowest), top)) for band in pairwise(levels)), ((upper, wall), top)]


def _parapets(shape: Shape, side: Side) -> list[WindZone]:
    """Each parapet across the wind is a free-standing wall with two free ends, pushed downwind."""
    zones = []
    for wall, sign in ((side, 1), (OPPOSITE[side], -1)):
        if wall in shape.parapet_sides:
            height, length = shape.parapet_m, shape.breadth_m(wall)
            values = tables.read(tables.FREE_WALL, tables.WALL_LENGTHS, length / height, 10)
            edges = [min(each * height, length / 2) for each in (0, 0.3, 2, 4, math.inf)]
            for label, (near, far) in zip(values, pairwise(edges), strict=True):
                ends = [(near, far), (length - far, length - near)] if far - near > TINY_M else []
                zones += [parapet_zone(shape, wall, label, end, sign * values[label]) for end in ends]
    return zones


def _internal(shape: Shape, side: Side, values: Values, record: Record) -> tuple[float, ...]:
    clause = f"{_CODE} 7.2.9"
    found = [
        record.take("wind_internal_pressure", "Internal pressure", "c_pi", 0.2, clause, within=SIGNED),
        record.take("wind_internal_suction", "Internal suction", "c_pi", -0.3, clause, within=SIGNED),
    ]
    if shape.open_side:
        quantity = "Share of the open side's coefficient that acts inside"
        share = record.take("wind_internal_share", quantity, "k_i", 0.9, clause, within=(0, 1))
        found.append(share * values[{side: "D", OPPOSITE[side]: "E"}.get(shape.open_side, "A")])
    return tuple(dict.fromkeys(found))


def _roof(shape: Shape, side: Side, scale: float, record: Record) -> tuple[str, Variants]:
    def read(table: tables.Table) -> Values:
        return tables.read(table, tables.PITCHES, shape.pitch, shape.wind_area_m2)

    if shape.roof == "vault":
        return f"{_CODE} 7.2.8", {"": _vault(shape, side, record)}
    if shape.pitch < _FLAT_BELOW_DEG:
        ratio = shape.parapet_m / shape.height_m if side in shape.parapet_sides else 0.0
        flat = tables.read(tables.FLAT, tables.PARAPET_RATIOS, ratio, shape.wind_area_m2)
        signs = {"suction in zone I": -0.2, "pressure in zone I": 0.2}
        if shape.depth_m(side) <= scale / 2:
            signs = {"": 0.0}
        zones = {name: _lengthwise(shape, side, scale, {**flat, "I": each}) for name, each in signs.items()}
        return f"{_CODE} 7.2.3", zones
    clause = f"{_CODE} 7.2.4" if shape.roof == "monopitch" else f"{_CODE} 7.2.5"
    if not is_across(side):
        table = tables.MONOPITCH_ALONG if shape.roof == "monopitch" else tables.GABLE_ALONG
        return clause, {"": _lengthwise(shape, side, scale, read(table))}
    if (shape.roof, side) == ("monopitch", "right"):
        return clause, {"": _slope(shape, side, scale, read(tables.MONOPITCH_HIGH_EAVES), shape.width_m)}
    windward = {"suction to windward": tables.WINDWARD_SUCTION} if shape.pitch <= 45 else {}
    windward["pressure to windward"] = tables.WINDWARD_PRESSURE
    reach = shape.width_m if shape.roof == "monopitch" else shape.span_m / 2
    fronts = {name: _slope(shape, side, scale, read(table), reach) for name, table in windward.items()}
    if shape.roof == "monopitch":
        return clause, fronts
    backs = _leeward(shape, side, scale, read(tables.LEEWARD_LOW), read(tables.LEEWARD_HIGH), record)
    return unchecked(clause), {
        joined(filter(None, (front, back)), ", "): [*fronts[front], *backs[back]]
        for front in fronts
        for back in backs
    }


def _edge(shape: Shape, side: Side, scale: float, values: Values, reach_m: float) -> list[WindZone]:
    """Zones F and G along the windward edge."""
    breadth, strip = shape.breadth_m(side), (0.0, min(scale / 10, reach_m))
    first, last = ("F", "F") if "F" in values else ("F_low", "F_up")
    parts = zip((first, "G", last), pairwise((0.0, scale / 4, breadth - scale / 4, breadth)), strict=True)
    return [
        zone for label, part in parts for zone in roof_zone(shape, side, label, values[label], strip, part)
    ]


def _slope(shape: Shape, side: Side, scale: float, values: Values, reach_m: float) -> list[WindZone]:
    rest = roof_zone(shape, side, "H", values["H"], (scale / 10, reach_m))
    return _edge(shape, side, scale, values, reach_m) + rest


def _lengthwise(shape: Shape, side: Side, scale: float, values: Values) -> list[WindZone]:
    rest = roof_zone(shape, side, "I", values["I"], (scale / 2, math.inf))
    return _slope(shape, side, scale, values, scale / 2) + rest


def _leeward(shape: Shape, side: Side, scale: float, low: Values, high: Values, record: Record) -> Variants:
    ridge, span = shape.span_m / 2, shape.span_m
    if shape.spans > 1:
        record.need(
            ("wind_later_spans",), f"the wind on troughed roofs ({_CODE} 7.2.7, Figure 7.10) is not built in."
        )
        rest = record.take("wind_later_spans", "Slopes behind the first", "c_pe", 0, "", within=SIGNED)
        return {"": roof_zone(shape, side, "later spans", rest, (ridge, math.inf))}
    if shape.pitch < tables.PITCHES[1]:
        quantity, clause = "Higher value of zone I", unchecked(f"{_CODE} Table 7.4a")
        high = {**high, "I": record.take("wind_zone_i", quantity, "c_pe", high["I"], clause, within=SIGNED)}
    behind = min(ridge + scale / 10, span)
    choices = {"more suction to leeward": low, "less suction to leeward": high} if low != high else {"": low}
    return {
        name: roof_zone(shape, side, "J", values["J"], (ridge, behind))
        + roof_zone(shape, side, "I", values["I"], (behind, span))
        for name, values in choices.items()
    }


def _vault(shape: Shape, side: Side, record: Record) -> list[WindZone]:
    record.need(
        ("wind_vault_windward", "wind_vault_crown", "wind_vault_leeward", "wind_roof_along"),
        f"{_CODE} gives the wind on a vault as a graph, Figure 7.11, which is not built in.",
    )
    if not is_across(side):
        whole = record.take("wind_roof_along", "Whole roof", "c_pe", 0, "", within=SIGNED)
        return roof_zone(shape, side, "whole", whole, (0, math.inf))
    names = {"windward": "Windward quarter", "crown": "Middle half", "leeward": "Leeward quarter"}
    zones = []
    for (label, quantity), (near, far) in zip(names.items(), pairwise((0, 0.25, 0.75, 1)), strict=True):
        value = record.take(f"wind_vault_{label}", quantity, "c_pe", 0, "", within=SIGNED)
        zones += roof_zone(shape, side, label, value, (near * shape.width_m, far * shape.width_m))
    return zones
