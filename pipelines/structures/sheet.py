"""The calculation sheet of a building."""

from collections.abc import Iterator
from itertools import groupby

from loadatlas.design.buildings.cases import LoadCase, Zone
from loadatlas.design.buildings.loading.building import BuildingLoads
from loadatlas.design.buildings.loading.combining import CaseCombination
from loadatlas.design.buildings.record import is_unchecked
from loadatlas.design.buildings.shape import Shape, Side
from loadatlas.design.codes import LOAD_CODES
from loadatlas.design.formulas import printed
from loadatlas.design.phrases import fixed, joined, phrase
from loadatlas.outputs.sheets.document import Block, Heading, Paragraph, Table, Together
from loadatlas.outputs.sheets.drawings import SnowDrawing, WindDrawing, WindPatch
from loadatlas.outputs.sheets.language import Maths, Verbatim
from loadatlas.pipelines.base.sheets.printable import equations, step_blocks

SUMMARY = {
    "roof_snow_limit_pa": "Even snow on plan, limit value",
    "roof_snow_serviceability_pa": "Even snow on plan, service value",
    "wind_limit_pa": "Wind at the top, before the aerodynamic coefficient, limit value",
    "roof_dead_design_pa": "Weight of the roof on the slope, limit value",
}
_VALUES = ("Characteristic, Pa", "Limit, Pa", "Service, Pa")
_LETTERS = {"snow": "S", "roof use": "R", "wind": "W", "floors": "Q", "crane 1": "C1", "crane 2": "C2"}
_SITUATIONS = {
    "ultimate": "Ultimate limit states, with limit values",
    "service": "Serviceability, with service values",
    "frequent": "Frequent combinations, with characteristic values",
    "quasi-permanent": "Long-term effects, with quasi-permanent values",
}
_OPENINGS: dict[str, tuple[Block, ...]] = {
    "snow": (Heading("Snow cases, on plan"),),
    "wind": (
        Heading("Wind cases"),
        Paragraph(
            "The drawings show the roof from above with the walls folded out, and the characteristic "
            "load of each zone in Pa. A plus is towards the surface, and a minus is suction. In the tables "
            "C is the zone's coefficient, W the pressure at the height z, and W_i the pressure inside."
        ),
    ),
}


def building_blocks(loads: BuildingLoads, place: str) -> Iterator[Block]:
    sheet, code = loads.calculation, LOAD_CODES[loads.structure.code]
    yield Paragraph(
        phrase("Code: {title} ({edition}).", title=fixed(code.title), edition=fixed(code.edition))
    )
    if place:
        yield Paragraph(phrase("Site: {place}.", place=fixed(place)))
    yield from (Paragraph(warning, "warning") for warning in sheet.warnings)
    yield Heading("Main loads, without the importance factor")
    found = ((title, getattr(loads.summary, key)) for key, title in SUMMARY.items())
    yield Table(("Load", "Pa"), tuple((title, _figures(pa)) for title, pa in found if pa is not None))
    yield from (Heading("Inputs"), equations(sheet.inputs), Heading("Calculation"))
    yield from step_blocks(sheet.lines)
    yield from _cases(loads)
    yield from _combinations(loads)
    yield from _frames(loads)
    yield from _unchecked(loads)
    yield Heading("Notes")
    yield from map(Paragraph, sheet.notes)


def _figures(*values: float, digits: int = 0) -> Maths:
    """One number, or the two ends of a range."""
    texts = dict.fromkeys(f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−") for value in values)
    return Maths(" … ".join(texts))


def _range(extent_m: tuple[float, float]) -> Maths:
    return Maths(" … ".join(printed(round(each, 2), 5) for each in extent_m))


def _cases(loads: BuildingLoads) -> Iterator[Block]:
    shape = loads.structure.building
    yield Heading("Load cases")
    yield Paragraph(
        "X runs across the spans from the left wall, Y along the ridge from the front wall, and Z up. "
        "The resultants are those of the characteristic loads."
    )
    header = ("Case", "Load", "Limit factor", "Service factor", "ΣX, kN", "ΣY, kN", "ΣZ, kN")
    rows = tuple(
        (
            Verbatim(case.name),
            case.title,
            *(Maths(printed(factor)) for factor in (case.factors.limit, case.factors.service)),
            *(
                _figures(force, digits=1) if case.zones or case.points else ""
                for force in case.resultant_kn(shape)
            ),
        )
        for case in loads.cases
    )
    yield Table(header, rows)
    level = [
        (case, zone) for case in loads.cases if case.family not in ("snow", "wind") for zone in case.zones
    ]
    yield Heading("Weights and imposed loads", 3)
    rows = tuple(
        (Verbatim(case.name), zone.surface, zone.action, *_values(case, zone)) for case, zone in level
    )
    yield Table(("Case", "Surface", "Acts", *_VALUES), rows)
    for family, cases in groupby(loads.cases, key=lambda case: case.family):
        opening = _OPENINGS.get(family, ())
        for case in cases:
            if detail := _DETAILS.get(family.split()[0]):
                title = phrase("{name}. {title}", name=case.name, title=fixed(case.title))
                head = (*opening, Heading(title, 3), Paragraph(case.clause, "source"))
                yield Together((*head, *detail(case, shape)))
                opening = ()


def _values(case: LoadCase, zone: Zone) -> Iterator[str]:
    for factor in (1.0, case.factors.limit, case.factors.service):
        yield _figures(*(factor * each for each in zone.values_pa))


def _snow(case: LoadCase, shape: Shape) -> Iterator[Block]:
    along_ridge = case.zones[0].along_second
    axis, outline = "X", shape.profile
    ends: tuple[Side, Side] = ("left", "right")
    if along_ridge:
        axis, outline, ends = (
            "Y",
            [(0.0, shape.height_m), (shape.length_m, shape.height_m)],
            ("front", "back"),
        )
    raised = dict.fromkeys(shape.parapet_sides, shape.parapet_m) | {s.side: s.height_m for s in shape.steps}
    strips = [(zone.second_m if along_ridge else zone.first_m, zone.coefficients) for zone in case.zones]
    yield SnowDrawing(axis, outline, strips, (raised.get(ends[0], 0.0), raised.get(ends[1], 0.0)))
    rows = tuple(
        (_range(extent), _figures(*mu, digits=2), *_values(case, zone))
        for zone, (extent, mu) in zip(case.zones, strips, strict=True)
    )
    yield Table((f"{axis}, m", "μ", *_VALUES), rows)


def _wind(case: LoadCase, shape: Shape) -> Iterator[Block]:
    patches = [
        WindPatch(z.side, z.first_m, z.second_m, z.values_pa[0], z.label[0] if z.label[0].isupper() else "")
        for z in case.zones
    ]
    ridges = (
        [(k + 0.5) * shape.span_m for k in range(shape.spans)] if shape.roof in ("gable", "vault") else []
    )
    yield WindDrawing(shape.width_m, shape.length_m, case.wind_from, patches, ridges)
    # Zones that differ only in where they lie share a row.
    alike: dict[tuple[object, ...], list[Zone]] = {}
    for zone in case.zones:
        alike.setdefault((zone.label, zone.level_m, zone.values_pa, zone.surface.split()[-1]), []).append(
            zone
        )
    rows = tuple(
        (
            joined(dict.fromkeys(zone.surface for zone in zones), ", "),
            (zone := zones[0]).label,
            joined(dict.fromkeys(_extent(zone) for zone in zones), "; "),
            _figures(zone.level_m or 0.0, digits=2),
            _sum(zone),
            *_values(case, zone),
        )
        for zones in alike.values()
    )
    yield Table(("Surface", "Zone", "Extent, m", "z, m", "C × W − W_i", *_VALUES), rows)


def _extent(zone: Zone) -> str:
    first = "Y" if zone.side in ("left", "right") else "X"
    (a, b), (c, d) = ([round(each, 2) + 0.0 for each in extent] for extent in (zone.first_m, zone.second_m))
    template = "{first} {a:g}…{b:g}, {second} {c:g}…{d:g}".replace(" ", "\u00a0").replace("…", "…\u2060")
    return phrase(template, first=first, a=a, b=b, second="Z" if zone.side else "Y", c=c, d=d)


def _sum(zone: Zone) -> Maths:
    inside = (
        f" {'−' if zone.internal_pa > 0 else '+'} {printed(abs(zone.internal_pa))}"
        if zone.internal_pa
        else ""
    )
    return Maths(f"{printed(round(zone.coefficients[0], 3))} × {printed(zone.base_pa)}{inside}")


def _crane(case: LoadCase, shape: Shape) -> Iterator[Block]:
    rows = tuple(
        tuple(_figures(each, digits=2) for each in (*point.at_m, point.force_kn[0], point.force_kn[2]))
        for point in case.points
    )
    yield Table(("X, m", "Y, m", "Z, m", "F_x, kN", "F_z, kN"), rows)


_DETAILS = {"snow": _snow, "wind": _wind, "crane": _crane}


def _combinations(loads: BuildingLoads) -> Iterator[Block]:
    yield Heading("Combinations")
    yield Paragraph(loads.combination_clause, "source")
    yield Paragraph(
        "G is all the weights and Q all the floors. Any other letter stands for each case with that letter "
        "in turn. The tables and the SAF file list every combination."
    )
    yield Paragraph("G_k is the characteristic value of the weights, taken where they relieve.")
    for situation, combinations in groupby(loads.combinations, key=lambda each: each.situation):
        rows = []
        for formula, same in groupby(combinations, key=lambda each: _formula(each, loads)):
            names = [each.name for each in same]
            rows.append((Verbatim(" … ".join(dict.fromkeys((names[0], names[-1])))), Maths(formula)))
        yield from (Heading(_SITUATIONS[situation], 3), Table(("Combinations", "Sum"), tuple(rows)))


def _formula(combination: CaseCombination, loads: BuildingLoads) -> str:
    importance, weight = printed(combination.importance_factor), "G"
    terms = [f"{printed(share)} {_LETTERS.get(family, 'T')}" for family, share in combination.shares.items()]
    terms = [term.removeprefix("1 ") for term in terms]
    if combination.weight_relieves:
        favourable = loads.cases[0].factors.favourable
        weight = f"{printed(favourable)} G_k".removeprefix("1 ")
        if combination.factors[loads.cases[0].name] == favourable and importance != "1":
            return f"{weight} + {importance} ({' + '.join(terms)})" if terms else weight
    total = " + ".join([weight, *terms])
    return total if importance == "1" else f"{importance} ({total})" if terms else f"{importance} × {total}"


def _frames(loads: BuildingLoads) -> Iterator[Block]:
    if not loads.frames:
        return
    yield Heading("Line loads on frames")
    yield Paragraph(
        "Each case is shown on the frames that it loads most, counted from the front wall. The tables hold "
        "every frame. The wind on the front and back walls is not included."
    )
    limits, rows = {case.name: case.factors.limit for case in loads.cases}, []
    for name, groups in groupby(loads.frames, key=lambda row: row.case):
        most = max(groups, key=lambda row: row.size_kn)
        rows += [
            (
                Verbatim(name),
                _figures(most.first, most.last),
                load.member,
                _range(load.extent_m),
                load.action,
                *(_figures(*(f * each for each in load.values_kn_m), digits=2) for f in (1.0, limits[name])),
            )
            for load in most.loads
        ]
    header = ("Case", "Frames", "Surface", "X or Z, m", "Acts", "Characteristic, kN/m", "Limit, kN/m")
    yield Table(header, tuple(rows))


def _unchecked(loads: BuildingLoads) -> Iterator[Block]:
    yield Heading("What to confirm in the code")
    yield Paragraph(
        "The rules were compared with transcriptions of the codes, not with their official texts. What is "
        "marked as unchecked could be compared with no copy at all. To replace a coefficient, give its key "
        "under [coefficients]."
    )
    rows = tuple(
        (each.quantity, Maths(printed(each.value)), each.unit, Verbatim(each.key), each.clause)
        for each in loads.coefficients
        if each.status == "given" or is_unchecked(each.clause)
    )
    if rows:
        yield Table(("Coefficient", "Value", "Unit", "Key", "Source"), rows)
