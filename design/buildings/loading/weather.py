"""The cases of snow, wind and temperature."""

from loadatlas.design.buildings.cases import LoadCase, Zone
from loadatlas.design.buildings.inputs import Building
from loadatlas.design.buildings.patterns import SnowPattern, WindPattern
from loadatlas.design.buildings.record import Record
from loadatlas.design.buildings.rules import Rules
from loadatlas.design.phrases import joined, phrase
from loadatlas.stats.errors import RefusalError


def snow_cases(building: Building, rules: Rules, record: Record) -> list[LoadCase]:
    sheet = record.sheet
    sheet.part = "Snow"
    ground_pa, load = rules.snow()
    patterns = rules.snow_patterns(building, ground_pa, record)
    sheet.part = "Even snow on the roof, on plan"
    where = {"μ": patterns[0].strips[0].start}
    sheet.derive("Limit value", f"S_m = {rules.limit_symbol} μ S", "Pa", where=where)
    sheet.derive("Service value", f"S_e = {rules.service_symbol} μ S".replace("  ", " "), "Pa", where=where)
    if building.steps:
        record.note("The higher building is taken to gather snow, but not to shelter this one from the wind.")
    return [
        LoadCase(f"S{k}", "snow", each.name, each.clause, load.factors, _lying(building, each, load.value))
        for k, each in enumerate(patterns, 1)
        if k == 1 or any(strip.start or strip.end for strip in each.strips)
    ]


def _lying(building: Building, pattern: SnowPattern, base_pa: float) -> tuple[Zone, ...]:
    zones: list[Zone] = []
    for strip in pattern.strips:
        first, second = (strip.start_m, strip.end_m), (0.0, building.length_m)
        if pattern.along_ridge:
            first, second = (0.0, building.width_m), first
        mu = (strip.start, strip.end)
        zones.append(
            Zone("roof", str(len(zones) + 1), first, second, "on plan", base_pa, mu, pattern.along_ridge)
        )
    return tuple(zones)


def wind_cases(building: Building, rules: Rules, record: Record) -> tuple[float, list[LoadCase]]:
    """The characteristic pressure at the top, and the cases."""
    sheet = record.sheet
    sheet.part = "Wind"
    wind = rules.wind()
    inside_pa = wind.pressure_pa(building.top_m)
    top_pa = wind.outside * inside_pa
    sheet.derive("Limit pressure at the top", f"W_m = {rules.limit_symbol} W", "Pa", where={"W": top_pa})
    patterns = rules.wind_patterns(building, record)
    sheet.part = "Wind lower down"
    heights = sorted({zone.height_m for pattern in patterns for zone in pattern.zones}, reverse=True)
    pressures = {height: wind.outside * wind.pressure_pa(height) for height in heights}
    record.note("The friction of wind along the roof and walls is not included.")
    cases: list[LoadCase] = []
    for pattern in patterns:
        for internal in pattern.internal:
            zones = tuple(
                Zone(
                    *(zone.surface, zone.label, zone.first_m, zone.second_m, "normal"),
                    base_pa=pressures[zone.height_m],
                    coefficients=(zone.coefficient, zone.coefficient),
                    internal_pa=0.0 if "parapet" in zone.surface else internal * inside_pa,
                    level_m=zone.height_m,
                )
                for zone in pattern.zones
            )
            name, title = f"W{len(cases) + 1}", _title(pattern, internal)
            cases.append(
                LoadCase(name, "wind", title, pattern.clause, wind.factors, zones, wind_from=pattern.side)
            )
    return top_pa, cases


def _title(pattern: WindPattern, internal: float) -> str:
    inside = phrase("internal coefficient {value:+.2f}", value=internal) if internal else ""
    return joined(filter(None, (f"Wind from the {pattern.side}", pattern.variant, inside)), ", ")


def temperature_cases(building: Building, rules: Rules, record: Record) -> list[LoadCase]:
    record.sheet.part = "Temperature"
    changes = rules.temperature()
    if not changes and building.combine_temperature:
        raise RefusalError("combine_temperature needs temperature_max_c and temperature_min_c under [site].")
    if not changes:
        record.note("There are no temperature cases. For them, give temperature_max_c and temperature_min_c.")
    elif not building.combine_temperature:
        record.note(
            "The temperature changes are not in the combinations. Where the structure cannot move freely, "
            "set combine_temperature = true."
        )
    return [
        LoadCase(name, "temperature", title, each.clause, each.factors, temperature_change_c=each.value)
        for name, title, each in zip(("T1", "T2"), ("Warming", "Cooling"), changes, strict=False)
    ]
