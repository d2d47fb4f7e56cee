"""The values of loads on a building and their factors, by EN 1990 and EN 1991."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import cast, get_args

from loadatlas.design.actions.combinations import Action, en1990_combinations
from loadatlas.design.buildings.cases import Factors, Situation
from loadatlas.design.buildings.en1991.snow import snow_patterns
from loadatlas.design.buildings.en1991.wind import wind_patterns
from loadatlas.design.buildings.inputs import Climate, Crane, Floor, Structure
from loadatlas.design.buildings.record import LOAD_FACTOR, SHARE, Record, unchecked
from loadatlas.design.buildings.rules import Load, Wind, site_value, terrain_of
from loadatlas.design.calculation import required
from loadatlas.design.loads.en1991 import snow, wind
from loadatlas.design.phrases import phrase
from loadatlas.stats.errors import RefusalError

Psi = tuple[float, float, float]

_PSI_TABLE, _FACTOR_TABLE = "EN 1990 Table A1.1", "EN 1990 Table A1.2(B)"
_ROOMS, _HALLS = (0.7, 0.5, 0.3), (0.7, 0.7, 0.6)
_FLOORS: dict[str, tuple[float, Psi]] = {
    "A": (2000, _ROOMS),
    "B": (3000, _ROOMS),
    "C1": (3000, _HALLS),
    "C2": (4000, _HALLS),
    **dict.fromkeys(("C3", "C4", "C5"), (5000, _HALLS)),
    "D1": (4000, _HALLS),
    "D2": (5000, _HALLS),
    "E": (7500, (1.0, 0.9, 0.8)),
}
_LOW_BUILDING_M = 15
_PRESSURE = (0.0, 1e5)


class EurocodeRules:
    combination_clause = "EN 1990 (6.10), (6.14), (6.15), (6.16)"
    limit_symbol, service_symbol = "γ_Q", ""
    relieved_by_importance = False
    apart: Sequence[set[str]] = ({"snow", "roof use"}, {"wind", "roof use"})
    snow_patterns = staticmethod(snow_patterns)
    wind_patterns = staticmethod(wind_patterns)

    def __init__(self, structure: Structure, climate: Climate, record: Record) -> None:
        self.structure, self.climate, self.record, self.sheet = structure, climate, record, record.sheet
        building = structure.building
        for key, is_set in (
            ("time_share", "time_share" in structure.model_fields_set),
            ("category", "category" in structure.model_fields_set),
            ("building.ridge_walkway", building.ridge_walkway),
            ("building.absorptance", building.absorptance),
            ("area_m2 of a floor", any(floor.area_m2 for floor in building.floors)),
        ):
            if is_set:
                raise RefusalError(f"{key} has no effect by the Eurocode. Leave it out.")
        record.note("The values are the Eurocode's recommended ones. No national annex is applied.")
        if structure.life_years not in (None, 50):
            record.note(
                "The Eurocode's snow and wind have a return period of 50 years, whatever life_years is."
            )
        self.sheet.part = "Load factors"
        self.permanent, self.variable = (
            record.take(key, quantity, symbol, default, _FACTOR_TABLE, within=LOAD_FACTOR)
            for key, quantity, symbol, default in (
                ("permanent_factor", "Factor of permanent loads", "γ_G", 1.35),
                ("variable_factor", "Factor of variable loads", "γ_Q", 1.5),
            )
        )

    def _factors(self, load: str, psi: Psi, clause: str = _PSI_TABLE, limit: float | None = None) -> Factors:
        names = ("Combination factor", "Factor of the frequent value", "Factor of the quasi-permanent value")
        first, frequent, lasting = (
            self.record.take(f"{load}_psi{k}", name, f"ψ_{k}", value, clause, within=SHARE)
            for k, (name, value) in enumerate(zip(names, psi, strict=True))
        )
        return Factors(limit or self.variable, 1.0, lasting, combination=first, frequent=frequent)

    def weight(self, given_factor: float | None, key: str) -> Factors:
        if given_factor and given_factor < self.permanent:
            warning = "A load_factor below the Eurocode's {factor:g} was raised to it."
            self.record.warn(phrase(warning, factor=self.permanent))
        return Factors(max(given_factor or 0.0, self.permanent), lasting=1, favourable=1)

    def own_weight(self) -> Factors:
        return self.weight(None, "")

    def snow(self) -> tuple[float, Load]:
        sheet, clause, elevation = self.sheet, "EN 1991-1-3 5.2", self.climate.elevation_m
        ground = site_value(self.climate.snow_pa, "snow", "snow_pa")
        sheet.given("Snow load on the ground", "s_k", ground.value, "Pa", ground.source)
        if elevation is not None and elevation > snow.HIGHEST_SITE_M:
            sheet.warnings.append("Above 1500 m, EN 1991-1-3 leaves snow to the national annex.")
        self.record.take("snow_exposure", "Exposure coefficient", "C_e", 1.0, clause, within=(0.5, 2))
        self.record.take("snow_thermal", "Thermal coefficient", "C_t", 1.0, clause, within=(0.5, 2))
        base = sheet.derive("Characteristic load where μ = 1", "S = C_e C_t s_k", "Pa", clause)
        is_low = self.climate.is_lowland if elevation is None else elevation <= 1000
        if elevation is None and not is_low:
            self.record.note("Without elevation_m, snow takes the factors ψ of a site above 1000 m.")
        return ground.value, Load(base, self._factors("snow", (0.5, 0.2, 0.0) if is_low else (0.7, 0.5, 0.2)))

    def wind(self) -> Wind:
        sheet, building = self.sheet, self.structure.building
        speed = site_value(self.climate.wind_speed_mps, "wind", "wind_speed_mps or wind_pa")
        terrain = cast(wind.Terrain, terrain_of(self.climate, get_args(wind.Terrain)))
        if building.dynamic_factor is None and building.top_m >= _LOW_BUILDING_M:
            raise RefusalError(
                f"the building is {building.top_m:g} m high. From {_LOW_BUILDING_M} m, work out c_s c_d by "
                "EN 1991-1-4 section 6 and give it as dynamic_factor under [building]."
            )
        sheet.given("Basic wind speed", "v_b", speed.value, "m/s", speed.source)
        sheet.given("Terrain", "", terrain, key="site.terrain")
        roughness, table = wind.ROUGHNESS_M[terrain], "EN 1991-1-4 Table 4.1"
        sheet.derive("Basic velocity pressure", "q_b = 1.25 v_b²/2", "Pa", "EN 1991-1-4 (4.10)")
        sheet.step("Roughness length", roughness, "m", "", table, symbol="z_0")
        sheet.step("Least height", wind.minimum_height_m(roughness), "m", "", table, symbol="z_min")
        sheet.derive("Terrain factor", "k_r = 0.19 (z_0/0.05)^0.07", "", "EN 1991-1-4 (4.5)")
        self.record.take("wind_relief", "Orography factor", "c_o", 1.0, "EN 1991-1-4 4.3.3", within=(1, 2))
        given = building.dynamic_factor
        source = phrase("given as {key}", key="dynamic_factor") if given else "EN 1991-1-4 6.2"
        outside = sheet.step("Structural factor", given or 1.0, "", "", source, symbol="c_s c_d")
        factors = self._factors("wind", (0.6, 0.2, 0.0))

        @cache
        def pressure_pa(height_m: float) -> float:
            quantity, equation = (
                phrase("Roughness factor at {z:.4g} m", z=height_m),
                "c_r = k_r ln(max(z, z_min)/z_0)",
            )
            sheet.derive(quantity, equation, "", "EN 1991-1-4 (4.4)", where={"z": height_m})
            quantity = phrase("Peak velocity pressure at {z:.4g} m", z=height_m)
            return sheet.derive(
                quantity, "q_p = (1 + 7 k_r/(c_r c_o)) (c_r c_o)² q_b", "Pa", "EN 1991-1-4 (4.8)"
            )

        return Wind(pressure_pa, factors, outside)

    def roof_use(self) -> Load:
        clause = "EN 1991-1-1 Table 6.10"
        load = self.record.take(
            "roof_use_pa", "Imposed load on the roof", "q", 400, clause, "Pa", within=_PRESSURE
        )
        return Load(load, Factors(self.variable, combination=0.0), clause)

    def floor(self, floor: Floor) -> Load:
        if floor.use not in _FLOORS:
            raise RefusalError(
                f'the use "{floor.use}" of a floor is not a category of EN 1991-1-1: {", ".join(_FLOORS)}.'
            )
        (default, psi), key = _FLOORS[floor.use], f"floor_{floor.use.lower()}"
        clause = "EN 1991-1-1 Table 6.4" if floor.use == "E" else "EN 1991-1-1 Table 6.2"
        clause = unchecked(clause) if floor.use == "B" else clause
        load = self.record.take(f"{key}_pa", "Imposed load", "q", default, clause, "Pa", within=_PRESSURE)
        return Load(load, self._factors(key, psi), clause)

    def crane(self, crane: Crane) -> Load:
        clause = unchecked("EN 1991-3 Annex A")
        dynamic = required(
            crane.dynamic_factor, "a crane's dynamic_factor", "EN 1991-3 takes it from the hoist"
        )
        factor = self.record.take(
            "crane_factor", "Load factor of a crane", "γ_Q", 1.35, clause, within=LOAD_FACTOR
        )
        dead = (crane.bridge_kn + crane.trolley_kn) / (crane.bridge_kn + crane.trolley_kn + crane.capacity_kn)
        return Load(dynamic, self._factors("crane", (1.0, 0.9, min(dead, 0.9)), clause, factor), clause)

    def temperature(self) -> Sequence[Load]:
        sheet, clause = self.sheet, unchecked("EN 1991-1-5 section 5")
        warmest, coldest = self.climate.warmest_c, self.climate.coldest_c
        if warmest is None or coldest is None:
            return []
        sheet.step("Air temperature in summer", warmest.value, "°C", "", warmest.source, symbol="T_max")
        sheet.step("Air temperature in winter", coldest.value, "°C", "", coldest.source, symbol="T_min")
        self.record.take("closing_c", "Temperature at closing", "T_0", 10, clause, "°C", within=(-60, 60))
        self.record.note("The temperature changes are those of members that follow the air in the shade.")
        rise = sheet.derive("Rise", "ΔT_w = T_max − T_0", "°C", clause)
        fall = sheet.derive("Fall", "ΔT_c = T_min − T_0", "°C", clause)
        factors = self._factors("temperature", (0.6, 0.5, 0.0), unchecked(_PSI_TABLE))
        return [Load(change, factors, clause) for change in (rise, fall)]

    def importance(self) -> Mapping[Situation, float]:
        default = {"CC1": 0.9, "CC2": 1.0, "CC3": 1.1}[self.structure.consequence_class]
        quantity, clause = "Importance factor, ultimate", unchecked("EN 1990 Table B3")
        factor = self.record.take("importance_factor", quantity, "K_FI", default, clause, within=(0.8, 2))
        self.record.note("The frequent and quasi-permanent combinations are unchecked.")
        return {"ultimate": factor, "service": 1.0, "frequent": 1.0, "quasi-permanent": 1.0}

    def shares(self, situation: Situation, loads: Mapping[str, Factors]) -> list[Mapping[str, float]]:
        if situation in ("ultimate", "service") and loads:
            actions = [
                Action(name, "short", {}, 1.0, psi=(each.combination,)) for name, each in loads.items()
            ]
            return [each.factors for each in en1990_combinations(actions)]
        lasting = [name for name, each in loads.items() if each.lasting]
        sets = [chosen for count in range(len(lasting) + 1) for chosen in combinations(lasting, count)]
        if situation != "frequent":
            return [dict.fromkeys(chosen, 1.0) for chosen in sets]
        beside = [{name: loads[name].lasting for name in chosen} for chosen in sets]
        return [{}, *({**rest, name: each.frequent} for name, each in loads.items() for rest in beside)]
