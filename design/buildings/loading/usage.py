"""The cases of weight, floors and cranes."""

from dataclasses import replace
from itertools import product

import numpy as np

from loadatlas.design.actions import dead
from loadatlas.design.actions.imposed import crane_load
from loadatlas.design.buildings.cases import Action, Family, LoadCase, PointLoad, Zone
from loadatlas.design.buildings.inputs import Building, Crane
from loadatlas.design.buildings.record import Record
from loadatlas.design.buildings.rules import Rules
from loadatlas.design.phrases import fixed, phrase

_LIGHTEST_ROOF_PA = 50
_SYMBOLS = {
    "Q": "capacity_kn",
    "G_b": "bridge_kn",
    "G_t": "trolley_kn",
    "L": "span_m",
    "a": "approach_m",
    "n": "wheels_per_side",
}


def _whole(building: Building, surface: str, action: Action, pa: float, level_m: float | None = None) -> Zone:
    plan = ((0.0, building.width_m), (0.0, building.length_m))
    return Zone(surface, "whole", *plan, action, pa, level_m=level_m)


def roof_weight(building: Building, rules: Rules, record: Record) -> tuple[dead.RoofLoad, list[LoadCase]]:
    """The layers, and a case without loads for the frame's own weight."""
    sheet, layers = record.sheet, []
    sheet.part = "Weight of the roof, per square metre of slope"
    for k, layer in enumerate(building.layers, 1):
        factors = rules.weight(layer.load_factor, f"load_factor of layer {k}")
        scatter = None if layer.variation is None else layer.variation * layer.weight_pa
        layers.append(dead.Layer(layer.weight_pa, factors.limit, scatter))
        quantity = phrase("Layer {k}: {name}" if layer.name else "Layer {k}", k=k, name=layer.name)
        sheet.given(quantity, f"G_{k}", layer.weight_pa, "Pa", key="building.layers")
        sheet.let(f"γ_{k}", factors.limit)
    roof, numbers = dead.roof_load(layers), range(1, len(layers) + 1)
    sheet.derive("Characteristic value", f"G_0 = {' + '.join(f'G_{k}' for k in numbers)}", "Pa")
    sheet.derive("Limit value", f"G_m = {' + '.join(f'γ_{k} G_{k}' for k in numbers)}", "Pa")
    if roof.characteristic_pa < _LIGHTEST_ROOF_PA:
        warning = "The roof weighs only {weight:g} Pa. If that is in kgf/m², multiply it by 9.81."
        sheet.warnings.append(phrase(warning, weight=roof.characteristic_pa))
    record.note(
        "Case G0 is the frame's own weight, which the analysis program works out. The weight of walls, "
        "partitions and equipment is not included."
    )
    zones = (_whole(building, "roof", "on slope", roof.characteristic_pa),)
    return roof, [
        LoadCase("G0", "weight", "Own weight of the frame", "", rules.own_weight()),
        LoadCase("G1", "weight", "Weight of the roof", "", replace(factors, limit=roof.load_factor), zones),
    ]


def roof_use_cases(
    building: Building, rules: Rules, record: Record, even_snow: LoadCase | None
) -> list[LoadCase]:
    """No case, if even snow covers the whole roof and is heavier in both limit states."""
    record.sheet.part = "Imposed load on the roof"
    load = rules.roof_use()
    if (
        even_snow
        and even_snow.zones[0].first_m == (0, building.width_m)
        and all(
            load.value * load.factors.of(each) <= even_snow.zones[0].values_pa[0] * even_snow.factors.of(each)
            for each in ("ultimate", "service")
        )
    ):
        record.sheet.remark("Case", "none: even snow is heavier, and the two never act together")
        return []
    zones = (_whole(building, "roof", "on plan", load.value),)
    return [LoadCase("R1", "roof use", "Imposed load on the roof", load.clause, load.factors, zones)]


def floor_cases(building: Building, rules: Rules, record: Record) -> list[LoadCase]:
    cases = []
    for k, floor in enumerate(building.floors, 1):
        record.sheet.part = phrase("Floor {k} at {z:g} m: {use}", k=k, z=floor.level_m, use=fixed(floor.use))
        load, weight = rules.floor(floor), rules.weight(floor.load_factor, f"load_factor of floor {k}")
        own, imposed = (
            (_whole(building, phrase("floor {k}", k=k), "on plan", pa, floor.level_m),)
            for pa in (floor.weight_pa, load.value)
        )
        cases += [
            LoadCase(f"G{k + 1}", "weight", phrase("Weight of floor {k}", k=k), "", weight, own),
            LoadCase(
                f"Q{k}",
                "floors",
                phrase("Imposed load on floor {k}", k=k),
                load.clause,
                load.factors,
                imposed,
            ),
        ]
    if building.floors:
        record.note(
            "The floors are loaded all at once and all over. Loading by alternate spans is not included."
        )
    return cases


def crane_cases(building: Building, rules: Rules, record: Record) -> list[LoadCase]:
    sheet, cases = record.sheet, []
    families: tuple[Family, Family] = ("crane 1", "crane 2")
    for k, (crane, family) in enumerate(zip(building.cranes, families, strict=False), 1):
        sheet.part = phrase("Crane {k}", k=k)
        load = rules.crane(crane)
        wheels = crane_load(**crane.model_dump(include=set(_SYMBOLS.values())))
        where = {symbol: getattr(crane, key) for symbol, key in _SYMBOLS.items()}
        equation = "F_max = (G_b/2 + (G_t + Q) (L − a)/L)/n"
        sheet.derive("Greatest wheel load", equation, "kN", where=where, value=wheels.maximum_wheel_kn)
        equation = "F_min = (Q + G_b + G_t)/n − F_max"
        sheet.derive("Wheel load on the far rail", equation, "kN", where=where, value=wheels.minimum_wheel_kn)
        sheet.step("Dynamic factor", load.value, symbol="φ")
        sheet.step("Side force on a wheel", crane.side_force_kn, "kN", symbol="H")
        forces = (load.value * wheels.maximum_wheel_kn, load.value * wheels.minimum_wheel_kn)
        pushes = {"to the right": 1.0, "to the left": -1.0} if crane.side_force_kn else {"none": 0.0}
        for count, (near, push) in enumerate(product(("on the left", "on the right"), pushes), 1):
            title = phrase(
                "Crane {k}, hook {near}, side force {push}", k=k, near=fixed(near), push=fixed(push)
            )
            points = _wheels(building, crane, near == "on the left", forces, pushes[push])
            cases.append(LoadCase(f"C{k}.{count}", family, title, load.clause, load.factors, points=points))
    if building.cranes:
        record.note(
            "A crane stands with its first wheel over the middle frame. Braking along the rails and the "
            "blow on the buffers are not included."
        )
    return cases


def _wheels(
    building: Building, crane: Crane, is_left: bool, forces_kn: tuple[float, float], push: float
) -> tuple[PointLoad, ...]:
    spacing = building.frame_spacing_m or building.length_m / 2
    first = min(round(building.length_m / 2 / spacing) * spacing, building.length_m - crane.wheel_base_m)
    middle, reach = (crane.in_span - 0.5) * building.span_m, crane.span_m / 2 * (-1 if is_left else 1)
    rails = ((middle + reach, forces_kn[0], push * crane.side_force_kn), (middle - reach, forces_kn[1], 0.0))
    return tuple(
        PointLoad((x, float(y), crane.rail_height_m), (sideways, 0.0, -down))
        for x, down, sideways in rails
        for y in np.linspace(first, first + crane.wheel_base_m, crane.wheels_per_side)
    )
