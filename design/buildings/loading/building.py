"""From a building and its site to load cases, combinations and the sheet that shows them."""

from collections.abc import Callable
from dataclasses import dataclass

from loadatlas.design.actions.dead import RoofLoad
from loadatlas.design.actions.factors import roof_with_snow_factor
from loadatlas.design.buildings.cases import LoadCase
from loadatlas.design.buildings.dbn2006.rules import DbnRules
from loadatlas.design.buildings.en1991.rules import EurocodeRules
from loadatlas.design.buildings.inputs import Building, Climate, Code, Structure
from loadatlas.design.buildings.loading import usage, weather
from loadatlas.design.buildings.loading.combining import CaseCombination, combine
from loadatlas.design.buildings.loading.frames import FrameLoads, frame_loads
from loadatlas.design.buildings.record import Coefficient, Record
from loadatlas.design.buildings.rules import Rules
from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import fixed, phrase
from loadatlas.stats.reliability.families import Gumbel, Normal

_RULES: dict[Code, Callable[[Structure, Climate, Record], Rules]] = {
    "dbn": DbnRules,
    "eurocode": EurocodeRules,
}
_RESEARCH = "V. A. and M. V. Pashynskyi, 2025"


@dataclass(frozen=True)
class Summary:
    """None of it holds γ_n. A load that was left out is None."""

    roof_snow_limit_pa: float | None
    """Even snow, on plan."""
    roof_snow_serviceability_pa: float | None
    wind_limit_pa: float | None
    """At the top, before the aerodynamic coefficient."""
    wind_serviceability_pa: float | None
    roof_dead_characteristic_pa: float
    roof_dead_design_pa: float
    """Σ γ G on a square metre of slope."""
    layers_factor: float | None
    """ψ of the layers: a research result, which is not applied."""
    roof_with_snow_factor: float | None
    """ψ of the roof's weight with snow, which is not applied either."""


@dataclass(frozen=True)
class BuildingLoads:
    structure: Structure
    summary: Summary
    cases: tuple[LoadCase, ...]
    combinations: tuple[CaseCombination, ...]
    combination_clause: str
    frames: tuple[FrameLoads, ...]
    coefficients: tuple[Coefficient, ...]
    calculation: Calculation


def building_loads(structure: Structure, climate: Climate) -> BuildingLoads:
    """Raises RefusalError for a shape, height or period outside the rules, or an input that they need."""
    building, record = structure.building, Record(structure.coefficients)
    sheet = record.sheet
    _describe(structure, climate, sheet)
    rules = _RULES[structure.code](structure, climate, record)
    roof, weights = usage.roof_weight(building, rules, record)
    snow = [] if "snow" in structure.leave_out else weather.snow_cases(building, rules, record)
    even = snow[0] if snow else None
    top_pa, wind = (0.0, []) if "wind" in structure.leave_out else weather.wind_cases(building, rules, record)
    others = [
        *usage.roof_use_cases(building, rules, record, even),
        *usage.floor_cases(building, rules, record),
        *usage.crane_cases(building, rules, record),
        *weather.temperature_cases(building, rules, record),
    ]
    cases = sorted([*weights, *snow, *wind, *others], key=lambda case: case.family != "weight")
    sheet.part = "Combinations"
    importance = rules.importance()
    _heaviest(building, snow, importance["ultimate"], rules.limit_symbol, sheet)
    combined = [case for case in cases if case.family != "temperature" or building.combine_temperature]
    warning = "Left out on request: {load}. The combinations are not complete without it."
    sheet.warnings += [phrase(warning, load=fixed(load)) for load in structure.leave_out]
    of_layers, with_snow = _research_factors(structure, climate, roof, even, sheet)
    summary = Summary(
        roof_snow_limit_pa=sheet["S_m"] if snow else None,
        roof_snow_serviceability_pa=sheet["S_e"] if snow else None,
        wind_limit_pa=sheet["W_m"] if wind else None,
        wind_serviceability_pa=top_pa * wind[0].factors.service if wind else None,
        roof_dead_characteristic_pa=roof.characteristic_pa,
        roof_dead_design_pa=roof.design_pa,
        layers_factor=of_layers,
        roof_with_snow_factor=with_snow,
    )
    record.close()
    spacing = building.frame_spacing_m
    return BuildingLoads(
        structure,
        summary,
        tuple(cases),
        tuple(combine(combined, rules, importance)),
        rules.combination_clause,
        tuple(frame_loads(cases, building.length_m, spacing)) if spacing else (),
        tuple(record.coefficients.values()),
        sheet,
    )


def _describe(structure: Structure, climate: Climate, sheet: Calculation) -> None:
    building = structure.building
    roof = {"flat": "flat", "monopitch": "mono-pitch", "gable": "gable", "vault": "vaulted"}[building.roof]
    sheet.given("Roof", "", roof, key="building.roof")
    for quantity, symbol, key, unit, value in (
        ("Length", "L", "length_m", "m", building.length_m),
        ("Width", "B", "width_m", "m", building.width_m),
        ("Height to the top", "h", "height_m", "m", building.height_m),
        ("Height of the eaves", "h1", "", "m", building.eaves_m if building.roof_rise_m else None),
        ("Roof pitch", "α", "pitch_deg", "°", building.pitch_deg),
        ("Rise of the vault", "f", "rise_m", "m", building.rise_m),
        ("Number of spans", "n", "spans", "", building.spans if building.spans > 1 else None),
        ("Height of the parapet", "h_p", "parapet_m", "m", building.parapet_m),
        ("Spacing of the frames", "a", "frame_spacing_m", "m", building.frame_spacing_m),
        (
            "Loaded area for the wind",
            "A",
            "wind_area_m2",
            "m²",
            building.wind_area_m2 * (building.wind_area_m2 < 10),
        ),
    ):
        if value:
            sheet.given(quantity, symbol, value, unit, key=key and f"building.{key}")
    for step in building.steps:
        quantity = phrase("Pitch of the higher roof, at the {wall}", wall=fixed(f"{step.side} wall"))
        source = "" if "upper_pitch_deg" in step.model_fields_set else "default"
        sheet.given(quantity, "α_u", step.upper_pitch_deg, "°", source, key="building.steps")
    if building.openings:
        openings = {"sealed": "none: the building is sealed", "small": "up to 5 % of the walls"}
        sheet.given("Openings", "", openings[building.openings], key="building.openings")
    if building.open_side:
        sheet.given("Open side", "", f"{building.open_side} wall", key="building.open_side")
    if climate.elevation_m is not None:
        sheet.given("Elevation of the site", "H", climate.elevation_m, "m", key="site.elevation_m")
    sheet.given(
        "Consequence class",
        "",
        structure.consequence_class,
        "",
        structure.source_of("consequence_class"),
        key="consequence_class",
    )
    if structure.source_of("consequence_class") and "importance_factor" not in structure.coefficients:
        sheet.warnings.append(
            "No consequence_class is given, so the combinations are those of CC2. They are too low for CC3."
        )


def _heaviest(
    building: Building, snow: list[LoadCase], importance: float, symbol: str, sheet: Calculation
) -> None:
    if snow and building.roof != "vault":
        mu = max(each for case in snow for zone in case.zones for each in zone.coefficients)
        where = {"γ_n": importance, "α": building.pitch, symbol: snow[0].factors.limit, "μ_max": mu}
        quantity = "Weight of the roof with the deepest snow, on plan"
        sheet.derive(quantity, f"q = γ_n (G_m/cos(α) + {symbol} μ_max S)", "Pa", where=where)


def _research_factors(
    structure: Structure, climate: Climate, roof: RoofLoad, even: LoadCase | None, sheet: Calculation
) -> tuple[float | None, float | None]:
    """Without a layer's variation, its DBN load factor tells its scatter. The Eurocode's 1.35 does not."""
    building = structure.building
    is_known = all(layer.variation is not None for layer in building.layers)
    if not is_known and structure.code != "dbn":
        return None, None
    sheet.part = "Combination factors from research, which are not applied"
    basis = "√Σ(V G)²" if is_known else "√Σ(V G)², with V from the load factor where it is not given"
    sheet.step("Standard deviation of the roof's weight", roof.std_pa, "Pa", basis, symbol="S_G")
    equation, factor = "ψ_G = (G_0 + 1.751 S_G)/G_m", roof.combination_factor
    sheet.derive("Factor of the layers", equation, "", _RESEARCH, value=factor)
    sheet.derive("Limit weight if it were applied", "G_ψ = ψ_G G_m", "Pa")
    if structure.code == "eurocode":
        sheet.notes.append(
            "The factor of the layers counts only the scatter of their weight. The Eurocode's γ_G also "
            "covers errors of the model, so do not reduce it by this factor."
        )
    if not (even and climate.winter_snow and roof.std_pa and even.zones[0].values_pa[0]):
        return factor, None
    # Per square metre of slope, as the weight is.
    share = (
        even.zones[0].values_pa[0] / sheet["S0" if structure.code == "dbn" else "s_k"] * building.cos_pitch
    )
    winter = Gumbel(share * climate.winter_snow.mean, share * climate.winter_snow.std)
    with_snow = roof_with_snow_factor(Normal(roof.characteristic_pa, roof.std_pa), winter)
    quantity = "Factor of the roof with snow"
    return factor, sheet.step(quantity, with_snow, "", climate.winter_snow_source, _RESEARCH, symbol="ψ_S")
