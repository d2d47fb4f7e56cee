"""Putting the values of a run in place of a check's references."""

import copy
import math
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from loadatlas.datasets.errors import InputError
from loadatlas.design.inputs import LEAST_PRESSURE_PA, Check
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.design.terms import unit_of
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.checks.members import causes
from loadatlas.pipelines.project.settings.checks.keys import (
    LOAD_OF_KEY,
    Keys,
    Place,
    SiteLoad,
    StationLoad,
    entries,
    own_keys,
    reference_model,
)
from loadatlas.pipelines.project.settings.checks.kinds import model_of
from loadatlas.pipelines.project.settings.references import MaterialRef
from loadatlas.pipelines.references.materials import material_strength, soil_strength
from loadatlas.pipelines.references.places import characteristic_value, place_title

if TYPE_CHECKING:
    from loadatlas.pipelines.references.maxima import PlaceLaw

_SOIL_KEYS = ("cohesion_kpa", "friction_deg")


@dataclass(frozen=True)
class Found:
    value: float
    source: str
    companions: Keys = field(default_factory=dict)
    """Further keys that come with the value, unless they are given."""
    warning: str = ""


@dataclass(frozen=True)
class Resolved:
    check: Check
    sources: Mapping[str, str]
    """Where each looked-up key comes from, by its dotted name."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class Resolver:
    """Looks each load up once, however many members share it."""

    def __init__(self, tables: RunTables | None) -> None:
        self._tables = tables
        self._found: dict[tuple[str, object], Found] = {}
        self._laws: dict[tuple[str, object], PlaceLaw] = {}

    def resolve(self, keys: Keys) -> Resolved:
        model, own = model_of(keys["kind"]), copy.deepcopy(own_keys(keys))
        references = [entry for entry in entries(model, own) if isinstance(entry[-1], Mapping)]
        sources: dict[str, str] = {}
        warnings = []
        for at, owner, table in references:
            found = self._look_up(at, table)
            for key in _put(own, at, found, owner.model_fields):
                sources[dotted((*at[:-1], key))] = found.source
            warnings += [found.warning] if found.warning else []
        if sources and (wrong := causes({"kind": keys["kind"], **own})):
            raise InputError(f"with the values of the run, {wrong[0]}")
        check, notes = self._with_snow_law(model.model_validate(own), keys.get("snow_pa"))
        if (
            isinstance(tested := keys.get("bending_strength_mpa"), Mapping)
            and "strength_variation" not in keys
        ):
            check = self._with_strength_law(check, reference_model(tested).model_validate(tested))
        return Resolved(check, sources, notes, tuple(warnings))

    def _look_up(self, at: Place, table: Keys) -> Found:
        key, reference = str(at[-1]), reference_model(table).model_validate(table)
        if (key, reference) not in self._found:
            try:
                self._found[key, reference] = (
                    _from_material(self._tables, key, reference)
                    if isinstance(reference, MaterialRef)
                    else self._from_place(key, reference)
                )
            except InputError as error:
                raise InputError(f"{dotted(at)}: {error}") from None
        return self._found[key, reference]

    def _from_place(self, key: str, place: StationLoad | SiteLoad) -> Found:
        load, years = place.load or LOAD_OF_KEY[key], place.return_period_years or CHARACTERISTIC_YEARS
        found = characteristic_value(self._tables, place, load, place.design_by)
        value, source, warning = found.value, found.source, found.warning
        if years != CHARACTERISTIC_YEARS:
            value, source = (
                self._return_level(place, load, years),
                f"{place_title(place)}, {years:g}-year {load}",
            )
            if found.value != found.estimate:
                is_scaled = QUANTITIES[load].is_positive and found.estimate > 0
                is_scaled = is_scaled and not self._law(place, load).is_seldom
                value = (
                    value * found.value / found.estimate
                    if is_scaled
                    else value + found.value - found.estimate
                )
                source += f", with the margin of {found.source}"
        if key == "snow_pa" and 0 < value < LEAST_PRESSURE_PA:
            value, source = LEAST_PRESSURE_PA, f"{source}, raised to {LEAST_PRESSURE_PA:g} Pa"
        if place.times is not None or place.plus:
            source = (
                f"{place.plus:g} + {1 if place.times is None else place.times:g} × {value:.5g} of {source}"
            )
        return Found(
            place.plus + (1 if place.times is None else place.times) * value, source, warning=warning
        )

    def _return_level(self, place: StationLoad | SiteLoad, load: str, years: float) -> float:
        from loadatlas.design.loads.dbn2006.wind import speed_mps

        level = self._law(place, load).law.quantile(1 - 1 / years)
        return float(speed_mps(max(level, 0.0))) if load == "wind_speed" else level

    def _law(self, place: StationLoad | SiteLoad, load: str) -> "PlaceLaw":
        from loadatlas.pipelines.references.maxima import annual_maximum

        # It is the wind's pressure that is fitted.
        load = "wind" if load == "wind_speed" else load
        if (load, place) not in self._laws:
            self._laws[load, place] = annual_maximum(self._tables, place, load)
        return self._laws[load, place]

    def _with_strength_law(self, check: Check, reference: object) -> Check:
        """A roof member whose strength comes from tests gets their law, with the error of so few."""
        if not isinstance(reference, MaterialRef) or "tested_strength" not in type(check).model_fields:
            return check
        tests = material_strength(self._tables, reference, "MPa")
        return check.model_copy(update={"tested_strength": tests.law("lognormal")}) if tests.std else check

    def _with_snow_law(self, check: Check, snow: Any) -> tuple[Check, tuple[str, ...]]:
        """A roof member whose snow is that of a place gets the place's law, for its failure probability."""
        if not isinstance(snow, Mapping) or getattr(check, "snow_variation", "not a roof member") is not None:
            return check, ()
        place = reference_model(snow).model_validate(snow)
        remedy = "For one, give snow_variation."
        if isinstance(place, MaterialRef) or place.times is not None or place.plus:
            return check, (f"There is no failure probability, as the snow is not a place's own. {remedy}",)
        try:
            fitted = self._law(place, "snow")
        except InputError:
            return check, (f"There is no failure probability, as the run has no fitted snow there. {remedy}",)
        if fitted.objection:
            return check, (f"There is no failure probability, as {fitted.objection}. {remedy}",)
        return check.model_copy(update={"annual_snow": fitted.law}), (f"Law of the snow: {fitted.source}.",)


def _put(keys: Any, at: Place, found: Found, known: Container[str]) -> list[str]:
    """Write a value in place of its reference, with its companions. Returns the keys that were set."""
    for part in at[:-1]:
        keys = keys[part]
    is_tested = all(isinstance(keys.get(key), Mapping) for key in _SOIL_KEYS)
    companions = {**found.companions, **({"tested": True} if is_tested else {})}
    new = {key: value for key, value in companions.items() if key in known and key not in keys}
    new[str(at[-1])] = found.value
    keys.update(new)
    return list(new)


def dotted(at: Place) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in at).lstrip(".")


def _from_material(tables: RunTables | None, key: str, reference: MaterialRef) -> Found:
    if key in _SOIL_KEYS:
        return _from_soil(tables, key, reference)
    tests = material_strength(tables, reference, unit_of(key) or None)
    if "strength" not in key and key != "density_kg_m3":
        return Found(tests.mean, f"{tests.source}, mean")
    name, value = (
        ("design", tests.design) if key.startswith("design_") else ("characteristic", tests.characteristic)
    )
    if not 0 < value <= tests.mean:
        raise InputError(
            f"{tests.source}: its {name} value, {value:g}, is not a low fractile. Check [[materials]]."
        )
    scatter = (
        {"strength_variation": tests.std / tests.mean} if key == "bending_strength_mpa" and tests.std else {}
    )
    return Found(value, f"{tests.source}, {name} value by {tests.standard}", scatter)


def _from_soil(tables: RunTables | None, key: str, reference: MaterialRef) -> Found:
    soil = soil_strength(tables, reference)
    source = f"{soil.source}, {soil.n} shear tests"
    if key == "cohesion_kpa":
        scatter = {
            "mean_cohesion_kpa": max(soil.cohesion_kpa, 0.0),
            "cohesion_std_kpa": soil.cohesion_std_kpa,
            "test_count": soil.n,
        }
        return Found(soil.design_cohesion_kpa, source, scatter)
    std_deg = math.degrees(soil.tan_friction_std / (1 + soil.tan_friction**2))
    correlation = soil.correlation if math.isfinite(soil.correlation) else 0.0
    scatter = {
        "mean_friction_deg": soil.friction_deg,
        "friction_std_deg": std_deg,
        "correlation": correlation,
        "test_count": soil.n,
    }
    return Found(soil.design_friction_deg, source, scatter)
