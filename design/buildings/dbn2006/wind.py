"""Aerodynamic coefficients of buildings, Annex И."""

from itertools import pairwise

import numpy as np

from loadatlas.design.buildings.patterns import WindPattern, WindZone, flanks, parapet_zone, roof_zone
from loadatlas.design.buildings.record import SIGNED, Record, unchecked
from loadatlas.design.buildings.shape import OPPOSITE, SIDES, Shape, Side, is_across
from loadatlas.design.loads.lookup import within
from loadatlas.design.phrases import phrase

Row = tuple[float, ...]

HEIGHT_RATIOS = (0.0, 0.5, 1.0, 2.0)
"""h1/l, the columns of scheme 2."""

_SCHEME = "DBN V.1.2-2 Annex И, scheme 2"
_DOUBT, _VAULT = unchecked(_SCHEME), unchecked("DBN V.1.2-2 Annex И, scheme 3")
_WINDWARD_SLOPE: dict[float, Row] = {
    0: (0.0, -0.6, -0.7, -0.8),
    20: (0.2, -0.4, -0.7, -0.8),
    40: (0.4, 0.3, -0.2, -0.4),
    60: (0.8, 0.8, 0.8, 0.8),
}
_LEEWARD_SLOPE = (-0.4, -0.4, -0.5, -0.8)
_SHELTERED_WALLS: dict[float, Row] = {1: (-0.4, -0.4, -0.5, -0.6), 2: (-0.5, -0.5, -0.6, -0.6)}
_RISES = (0.1, 0.2, 0.3, 0.4, 0.5)
_WINDWARD_QUARTER: dict[float, Row] = {
    0: (0.1, 0.2, 0.4, 0.6, 0.7),
    0.2: (-0.2, -0.1, 0.2, 0.5, 0.7),
    1: (-0.8, -0.7, -0.3, 0.3, 0.7),
}
_CROWN = (-0.8, -0.9, -1.0, -1.1, -1.2)
_BAND_TOPS_M = (5, 10, 20, 30, 40, 60, 80, 100, 150)


def _both_ways(rows: dict[float, Row], row: float, columns: Row, column: float) -> float:
    return float(np.interp(row, list(rows), [np.interp(column, columns, each) for each in rows.values()]))


def wind_patterns(shape: Shape, record: Record) -> list[WindPattern]:
    """Wind from each of the four sides."""
    within(shape.pitch, 0, 60, name="the roof pitch in degrees", source=_SCHEME)
    patterns = []
    for side in SIDES:
        record.sheet.part = "Wind across the ridge" if is_across(side) else "Wind along the ridge"
        windward, sheltered = _wall_coefficients(shape, side, record)
        zones = [
            *_roof(shape, side, record),
            *_bands(shape, side, "windward", windward),
            *_bands(shape, OPPOSITE[side], "leeward", sheltered),
            *(zone for wall in flanks(side) for zone in _bands(shape, wall, "side", sheltered)),
            *_parapets(shape, side, record),
        ]
        internal = _internal(shape, side, sheltered, record)
        clause = _VAULT if shape.roof == "vault" else _DOUBT
        patterns.append(WindPattern(side, "", clause, tuple(zones), internal))
    return patterns


def _wall_coefficients(shape: Shape, side: Side, record: Record) -> tuple[float, float]:
    eaves = shape.wall_height_m("right")  # The higher eaves of a mono-pitch roof give more suction.
    height, breadth = (each / shape.depth_m(side) for each in (eaves, shape.breadth_m(side)))
    windward = record.take("wind_windward_wall", "Windward wall", "C_e", 0.8, _DOUBT, within=SIGNED)
    return windward, record.take(
        f"wind_other_walls_{'across' if is_across(side) else 'along'}",
        "Leeward and side walls",
        "C_e3",
        _both_ways(_SHELTERED_WALLS, breadth, HEIGHT_RATIOS, height),
        _DOUBT,
        basis=phrase("h1/l = {height:.2f}; b/l = {breadth:.2f}", height=height, breadth=breadth),
        within=SIGNED,
    )


def _bands(shape: Shape, wall: Side, label: str, coefficient: float) -> list[WindZone]:
    """Each band takes the pressure at its top. All above the eaves is one band."""
    eaves = shape.wall_height_m("left")
    levels = sorted({0.0, *(z for z in _BAND_TOPS_M if z < eaves - 0.1), eaves, shape.wall_height_m(wall)})
    along = (0.0, shape.breadth_m(wall))
    return [WindZone(f"{wall} wall", label, along, band, coefficient, band[1]) for band in pairwise(levels)]


def _roof(shape: Shape, side: Side, record: Record) -> list[WindZone]:
    depth, span = shape.depth_m(side), shape.span_m
    if not is_across(side):
        along = record.take("wind_roof_along", "Whole roof", "C_e", -0.7, _SCHEME, within=SIGNED)
        return roof_zone(shape, side, "whole", along, (0, depth))
    if shape.roof == "monopitch":
        record.note(
            "The DBN's scheme is for gables. The single slope takes the windward coefficient when the wind "
            "is on its low eaves, and the leeward one when it is on its high eaves."
        )
        whole = _windward_slope(shape, record) if side == "left" else _leeward_slope(shape, record)
        return roof_zone(shape, side, "whole", whole, (0, depth))
    if shape.roof == "vault":
        zones = _vault(shape, side, record)
    else:
        zones = roof_zone(shape, side, "windward", _windward_slope(shape, record), (0, span / 2))
        zones += roof_zone(shape, side, "leeward", _leeward_slope(shape, record), (span / 2, span))
    if shape.spans > 1:
        clause = unchecked("DBN V.1.2-2 Annex И")
        rest = record.take("wind_later_spans", "Spans behind the first", "C_e", -0.5, clause, within=SIGNED)
        zones += roof_zone(shape, side, "later spans", rest, (span, depth))
    return zones


def _windward_slope(shape: Shape, record: Record) -> float:
    ratio = shape.eaves_m / shape.span_m
    default = _both_ways(_WINDWARD_SLOPE, shape.pitch, HEIGHT_RATIOS, ratio)
    basis = phrase("α = {pitch:g}°; h1/l = {ratio:.2f}", pitch=shape.pitch, ratio=ratio)
    return record.take(
        "wind_windward_slope", "Windward slope", "C_e1", default, _DOUBT, basis=basis, within=SIGNED
    )


def _leeward_slope(shape: Shape, record: Record) -> float:
    ratio = shape.wall_height_m("right") / shape.span_m
    default = float(np.interp(ratio, HEIGHT_RATIOS, _LEEWARD_SLOPE))
    basis = phrase("h1/l = {ratio:.2f}", ratio=ratio)
    return record.take(
        "wind_leeward_slope", "Leeward slope", "C_e2", default, _DOUBT, basis=basis, within=SIGNED
    )


def _vault(shape: Shape, side: Side, record: Record) -> list[WindZone]:
    span = shape.span_m
    rise, height = shape.roof_rise_m / span, shape.eaves_m / span
    if rise < _RISES[0] - 1e-9:
        record.need(
            ("wind_vault_windward", "wind_vault_crown", "wind_vault_leeward"),
            f"the vault rises {rise:.3f} of its span, but the wind coefficients of Annex И begin at 0.1.",
        )
    basis = phrase("f/l = {rise:.3f}; h1/l = {height:.2f}", rise=rise, height=height)
    parts = (
        ("windward", "Windward quarter", "C_e1", _both_ways(_WINDWARD_QUARTER, height, _RISES, rise), 0, 1),
        ("crown", "Middle half", "C_e2", float(np.interp(rise, _RISES, _CROWN)), 1, 3),
        ("leeward", "Leeward quarter", "C_e", -0.4, 3, 4),
    )
    zones = []
    for label, quantity, symbol, default, near, far in parts:
        value = record.take(
            f"wind_vault_{label}", quantity, symbol, default, _VAULT, basis=basis, within=SIGNED
        )
        zones += roof_zone(shape, side, label, value, (near * span / 4, far * span / 4))
    return zones


def _parapets(shape: Shape, side: Side, record: Record) -> list[WindZone]:
    """Each parapet across the wind is a free-standing wall, pushed downwind."""
    zones = []
    for wall, sign in ((side, 1), (OPPOSITE[side], -1)):
        if wall in shape.parapet_sides:
            clause = unchecked("DBN V.1.2-2 Annex И, scheme 1")
            net = record.take("wind_parapet", "Parapet, both faces together", "C_x", 1.4, clause)
            zones.append(parapet_zone(shape, wall, "whole", (0.0, shape.breadth_m(wall)), sign * net))
    return zones


def _internal(shape: Shape, side: Side, sheltered: float, record: Record) -> tuple[float, ...]:
    clause = unchecked("DBN V.1.2-2 Annex И")
    found = [] if shape.openings == "small" else [0.0]
    if shape.openings != "sealed":
        size = record.take("wind_internal", "Internal pressure or suction", "C_i", 0.2, clause, within=(0, 2))
        found += [size, -size]
    if shape.openings is None:
        record.note(
            "The wind cases cover both a sealed building and one with openings of up to 5 % of its walls. "
            'To keep one, set openings = "sealed" or "small". For a wide gate, give open_side.'
        )
    if shape.open_side == side:
        found.append(
            record.take("wind_internal_open", "Inside, with wind on the open side", "C_i", 0.8, clause)
        )
    elif shape.open_side:
        found.append(sheltered)
    return tuple(dict.fromkeys(found))
