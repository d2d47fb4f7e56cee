"""The values of loads on a building and their factors, by DBN V.1.2-2 and DBN V.1.2-14."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import cast, get_args

from loadatlas.design.actions.combinations import Action, dbn_combinations
from loadatlas.design.actions.imposed import FLOOR_USES, floor_load
from loadatlas.design.buildings.cases import Factors, Situation
from loadatlas.design.buildings.dbn2006.snow import snow_patterns
from loadatlas.design.buildings.dbn2006.wind import wind_patterns
from loadatlas.design.buildings.inputs import Climate, Crane, Floor, SiteValue, Structure
from loadatlas.design.buildings.record import LOAD_FACTOR, SHARE, Record, unchecked
from loadatlas.design.buildings.rules import Load, Wind, site_value, terrain_of
from loadatlas.design.calculation import required
from loadatlas.design.loads.dbn2006 import snow, wind
from loadatlas.design.loads.lookup import CodeTable
from loadatlas.design.phrases import phrase
from loadatlas.stats.errors import RefusalError

_CODE = "DBN V.1.2-2"
_STIFF_S, _MOST_DYNAMIC = 0.25, 1.2
_IMPORTANCE = {
    "CC1": ((1.0, 0.975, 0.95), 0.95),
    "CC2": ((1.1, 1.05, 1.0), 0.975),
    "CC3": ((1.25, 1.2, 1.15), 1.0),
}
"""γ_n in a persistent situation: ultimate for the categories А, Б and В, and for service."""
_UNCHECKED_USES = {"attic": (700.0, 0.0), "stairs": (3000.0, 1000.0)}
_PRESSURE = (0.0, 1e5)
_DEGREES = (-60.0, 60.0)


class DbnRules:
    combination_clause = f"{_CODE} 4.18"
    limit_symbol, service_symbol = "γ_fm", "γ_fe"
    relieved_by_importance = True
    apart: Sequence[set[str]] = ({"snow", "roof use"},)
    snow_patterns = staticmethod(snow_patterns)
    wind_patterns = staticmethod(wind_patterns)

    def __init__(self, structure: Structure, climate: Climate, record: Record) -> None:
        self.structure, self.climate, self.record, self.sheet = structure, climate, record, record.sheet
        self.life_years = required(structure.life_years, "life_years", "the DBN's load factors depend on it")
        self.sheet.given("Service life", "T", self.life_years, "years", key="life_years")
        self.sheet.given(
            "Share of time above the service value",
            "η",
            structure.time_share,
            "",
            structure.source_of("time_share"),
            key="time_share",
        )
        self.sheet.given(
            "Category of the members",
            "",
            structure.category,
            "",
            structure.source_of("category"),
            key="category",
        )
        building = structure.building
        for key, is_set in (
            ("snow_fence", building.snow_fence),
            ("wind_area_m2", building.wind_area_m2 != 10),
        ):
            if is_set:
                raise RefusalError(f"building.{key} has no effect by the DBN. Leave it out.")

    def weight(self, given_factor: float | None, key: str) -> Factors:
        reason = "it depends on the material, from 1.05 for steel to 1.3 for a screed (Table 5.1)"
        return Factors(required(given_factor, key, reason), lasting=1, favourable=0.9)

    def own_weight(self) -> Factors:
        quantity, clause = "Load factor of the frame's own weight", f"{_CODE} Table 5.1"
        factor = self.record.take("own_weight_factor", quantity, "γ_fm", 1.1, clause, within=LOAD_FACTOR)
        return self.weight(factor, "")

    def _factors(self, limit: CodeTable, service: CodeTable) -> tuple[float, float]:
        step, share = self.sheet.step, self.structure.time_share
        for_limit, for_service = float(limit(self.life_years)), float(service(share))
        return (
            step("Factor of the limit value", for_limit, "", "by T", limit.clause, symbol="γ_fm"),
            step("Factor of the service value", for_service, "", "by η", service.clause, symbol="γ_fe"),
        )

    def _altitude(self, value: SiteValue, equation: str, clause: str) -> float:
        elevation = self.climate.elevation_m
        if value.holds_altitude:
            basis = "the value is the site's own"
        elif elevation is None or elevation < 500:
            basis = "below 500 m"
            if elevation is None:
                say = self.record.note if self.climate.is_lowland else self.record.warn
                say("The site is taken to lie below 500 m. For a higher one, give elevation_m.")
        else:
            return self.sheet.derive("Altitude factor", equation, "", clause, where={"H": elevation / 1000})
        return self.sheet.step("Altitude factor", 1.0, "", basis, clause, symbol="C_alt")

    def snow(self) -> tuple[float, Load]:
        sheet, clause, ground = (
            self.sheet,
            f"{_CODE} section 8",
            site_value(self.climate.snow_pa, "snow", "snow_pa"),
        )
        sheet.given("Snow load on the ground", "S0", ground.value, "Pa", ground.source)
        limit, service = self._factors(snow.limit_factor, snow.service_factor)
        self.record.take("snow_exposure", "Factor of the roof's use", "C_e", 1.0, clause, within=(0.5, 2))
        self._altitude(ground, "C_alt = 1.4 H + 0.3", clause)
        base = sheet.derive("Characteristic load where μ = 1", "S = S0 C_e C_alt", "Pa", clause)
        lasting = sheet.derive(
            "Quasi-permanent load where μ = 1", "S_p = max(0.4 S0 − 160, 0) C_e C_alt", "Pa", clause
        )
        return ground.value, Load(base, Factors(limit, service, lasting / base if base else 0.0))

    def wind(self) -> Wind:
        sheet, clause, building = self.sheet, f"{_CODE} section 9", self.structure.building
        pressure = site_value(self.climate.wind_pa, "wind", "wind_pa or wind_speed_mps")
        terrain = cast(wind.Terrain, terrain_of(self.climate, get_args(wind.Terrain)))
        reason = "the longest natural period picks the table of C_h, and the two differ up to threefold"
        period = required(building.period_s, "building.period_s", reason)
        sheet.given("Wind pressure", "W0", pressure.value, "Pa", pressure.source)
        sheet.given("Terrain", "", terrain, key="site.terrain")
        sheet.given("Longest natural period", "T_1", period, "s", key="building.period_s")
        factors = Factors(*self._factors(wind.limit_factor, wind.service_factor))
        self._altitude(pressure, "C_alt = 2 H", clause)
        self.record.take("wind_relief", "Relief factor", "C_rel", 1.0, unchecked(clause), within=(1, 5))
        self.record.take(
            "wind_direction", "Direction factor", "C_dir", 1.0, unchecked(clause), within=(0.5, 2)
        )
        self._dynamic_factor(period, clause)
        if building.height_m > 10 * min(building.width_m, building.length_m):
            sheet.warnings.append(
                "The building is over ten times as high as wide. Check it for vortex resonance."
            )
        table = f"{_CODE} Table {'9.01' if period <= _STIFF_S else '9.02'}"

        @cache
        def pressure_pa(height_m: float) -> float:
            factor = float(wind.height_factor(height_m, terrain, period))
            sheet.step(phrase("Height factor at {z:.4g} m", z=height_m), factor, "", "", table, symbol="C_h")
            quantity = phrase("Characteristic pressure at {z:.4g} m", z=height_m)
            return sheet.derive(quantity, "W = W0 C_h C_alt C_rel C_dir C_d", "Pa", clause)

        top = {"W": pressure_pa(building.top_m)}
        quantity = "Limit suction on the fixings of cladding, at corners and round the roof"
        sheet.derive(quantity, "W_c = −2 γ_fm W", "Pa", f"{_CODE} 9.16", where=top)
        quantity = "Width of the strip that takes it"
        self.record.take("wind_edge_strip_m", quantity, "a", 1.5, unchecked(f"{_CODE} 9.16"), "m")
        return Wind(pressure_pa, factors)

    def _dynamic_factor(self, period_s: float, clause: str) -> None:
        given = self.structure.building.dynamic_factor
        if given is None and period_s > _STIFF_S:
            raise RefusalError(
                f"period_s is {period_s:g}. Above {_STIFF_S} s the DBN takes C_d from the graphs of "
                "section 9, which are not built in. Give it as dynamic_factor under [building]."
            )
        if given is not None and given > _MOST_DYNAMIC:
            raise RefusalError(
                f"dynamic_factor is {given:g}. Above C_d = 1.2 the DBN asks for a dynamic analysis."
            )
        if given is not None and given < 1 and period_s <= _STIFF_S:
            raise RefusalError(f"up to {_STIFF_S} s, C_d is 1. Leave dynamic_factor out.")
        source = clause if given is None else phrase("given as {key}", key="dynamic_factor")
        self.sheet.step(
            "Dynamic factor", given or 1.0, "", "" if given else "T_1 ≤ 0.25 s", source, symbol="C_d"
        )

    def _imposed(self, load_pa: float, lasting_pa: float, clause: str, reduction: float = 1.0) -> Load:
        basis, table = "1.3 below 2 kPa, else 1.2", f"{_CODE} section 6"
        factor = self.sheet.step(
            "Load factor", 1.3 if load_pa < 2000 else 1.2, "", basis, table, symbol="γ_fm"
        )
        value = load_pa * reduction
        return Load(value, Factors(factor, lasting=min(lasting_pa / value, 1.0) if value else 0.0), clause)

    def roof_use(self) -> Load:
        clause = unchecked(f"{_CODE} section 6")
        load = self.record.take(
            "roof_use_pa", "Imposed load on the roof", "q", 500, clause, "Pa", within=_PRESSURE
        )
        return self._imposed(load, 0.0, clause)

    def floor(self, floor: Floor) -> Load:
        clause, key, take = f"{_CODE} section 6", f"floor_{floor.use.replace(' ', '_')}", self.record.take
        reduction = 1.0
        if floor.use in _UNCHECKED_USES:
            clause, (load, lasting) = unchecked(clause), _UNCHECKED_USES[floor.use]
        elif floor.use in FLOOR_USES:
            found = floor_load(floor.use, floor.area_m2 or 0.0)
            load, lasting, reduction = (
                1e3 * found.characteristic_kpa,
                1e3 * found.quasi_permanent_kpa,
                found.reduction,
            )
        else:
            uses = ", ".join([*FLOOR_USES, *_UNCHECKED_USES])
            raise RefusalError(f'the use "{floor.use}" of a floor is not one of: {uses}.')
        load = take(f"{key}_pa", "Imposed load", "q", load, clause, "Pa", within=_PRESSURE)
        lasting = take(
            f"{key}_lasting_pa", "Its quasi-permanent value", "q_p", lasting, clause, "Pa", within=_PRESSURE
        )
        if floor.area_m2:
            basis = phrase("A = {area:g} m²", area=floor.area_m2)
            self.sheet.step("Reduction for the loaded area", reduction, "", basis, clause, symbol="ψ_A")
        return self._imposed(load, lasting, clause, reduction)

    def crane(self, crane: Crane) -> Load:
        clause, take = unchecked(f"{_CODE} section 7"), self.record.take
        factor = take("crane_factor", "Load factor of a crane", "γ_fm", 1.1, clause, within=LOAD_FACTOR)
        lasting = take(
            "crane_lasting", "Quasi-permanent share of a crane's load", "k_p", 0.6, clause, within=SHARE
        )
        return Load(crane.dynamic_factor or 1.0, Factors(factor, lasting=lasting), clause)

    def temperature(self) -> Sequence[Load]:
        sheet, clause, absorptance = self.sheet, f"{_CODE} section 11", self.structure.building.absorptance
        for quantity, symbol, value, default in (
            ("Air temperature in summer", "t_ew", self.climate.warmest_c, 28.0),
            ("Air temperature in winter", "t_ec", self.climate.coldest_c, -20.0),
        ):
            value = value or SiteValue(default, clause)
            sheet.step(quantity, value.value, "°C", "", value.source, symbol=symbol)
        for key, quantity, symbol, default in (
            ("closing_warm_c", "Temperature at closing in summer", "t_0w", 15.0),
            ("closing_cold_c", "Temperature at closing in winter", "t_0c", 0.0),
        ):
            self.record.take(key, quantity, symbol, default, clause, "°C", within=_DEGREES)
        rise, fall = "Δt_w = t_ew − t_0c", "Δt_c = t_ec − t_0w"
        if absorptance:
            sheet.step("Daily swing", 8.0, "°C", "", clause, symbol="θ_1")
            quantity, where = "Warming of a level steel surface by the sun", {"ρ": absorptance}
            sheet.derive(quantity, "θ_4 = 0.05 ρ × 890 × 0.7", "°C", clause, where=where)
            rise, fall = "Δt_w = t_ew + θ_1 + θ_4 − t_0c", "Δt_c = t_ec − 0.5 θ_1 − t_0w"
        self.record.note("The temperature changes are those of steel outdoors or in an unheated building.")
        changes = sheet.derive("Rise", rise, "°C", clause), sheet.derive("Fall", fall, "°C", clause)
        return [Load(change, Factors(1.1), clause) for change in changes]

    def importance(self) -> Mapping[Situation, float]:
        (limits, service), clause = _IMPORTANCE[self.structure.consequence_class], "DBN V.1.2-14 Table 5"
        default, take = limits["АБВ".index(self.structure.category)], self.record.take
        limit = take(
            "importance_factor", "Importance factor, ultimate", "γ_n", default, clause, within=(0.8, 2)
        )
        service = take(
            "importance_service", "Importance factor, service", "γ_n,e", service, clause, within=(0.8, 2)
        )
        self.record.note(
            "Snow, wind, floor, crane and temperature loads are taken as short-term, and their "
            "quasi-permanent values as long-term. A load that lasts in full, as an archive's does, is "
            "long-term. This division is unchecked."
        )
        return {"ultimate": limit, "service": service, "quasi-permanent": service}

    def shares(self, situation: Situation, loads: Mapping[str, Factors]) -> list[Mapping[str, float]]:
        if situation == "quasi-permanent":
            actions = [Action(name, "long", {}, 1.0) for name, factors in loads.items() if factors.lasting]
        else:
            actions = [
                Action(name, "long" if factors.lasting >= 1 else "short", {}, 1.0)
                for name, factors in loads.items()
            ]
        return [each.factors for each in dbn_combinations(actions)] if actions else [{}]
