"""The project file's tables on climate loads."""

from collections import Counter
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    ConfigDict,
    Field,
    PositiveFloat,
    ValidationError,
    field_validator,
    model_validator,
)

from loadatlas.datasets.errors import suggestion
from loadatlas.design.loads.catalogue import families, family_of
from loadatlas.design.loads.provisions import adjustable_factors
from loadatlas.pipelines.base.settings import Settings
from loadatlas.pipelines.project.settings.fits import FitSettings

TIME_SHARE = 0.02
"""The usual share of the time for which a serviceability value is exceeded."""


def _adjustable(name: str) -> str:
    if name not in (known := adjustable_factors()):
        raise ValueError(f'"{name}" is not known. {suggestion(name, known)}')
    return name


CodeFactor = Annotated[str, AfterValidator(_adjustable)]
TimeShare = Annotated[float, Field(ge=0.0001, lt=0.5)]
Factor = Annotated[float, Field(ge=0, le=3)]

_DENSITY_KEYS = {
    "snow_class": "sturm",
    "density_kg_m3": "constant",
    "winter_precipitation_mm": "hill",
    "temperature_range_c": "hill",
}


class LoadSettings(FitSettings):
    """The keys of every climate load, besides those of the fit."""

    min_coverage: float = Field(default=0.8, ge=0, le=1)
    """The share of the season of maxima that must have been observed for a block to count."""


class DesignSettings(LoadSettings):
    """With the keys of the design values. It is the whole table of a load that has no keys of its own."""

    time_share: TimeShare = TIME_SHARE
    code_factors: dict[CodeFactor, Factor] = Field(default_factory=dict)


class SnowSettings(DesignSettings):
    """``[loads.snow]``."""

    # A winter builds one pack, or a few, where it has many storms.
    peaks_per_year: float = Field(default=0.7, gt=0, le=50)
    gap_days: float = Field(default=30.0, ge=0)

    max_gap_days: int = Field(default=11, ge=1, le=62)
    """The longest interval between reports that leaves no day unobserved."""
    only_with_cover: bool | None = None
    """Reports are made only while there is cover. By default this is told from the record."""
    density_model: Literal["jcss", "iso4355", "sturm", "hill", "constant", "none"] = "jcss"
    snow_class: Literal["alpine", "maritime", "prairie", "tundra", "taiga"] | None = None
    density_kg_m3: float | None = Field(default=None, ge=50, le=917)
    winter_precipitation_mm: PositiveFloat | None = None
    temperature_range_c: PositiveFloat | None = None
    calibrate_density: bool | None = None
    """Scale the model to the winters with both depth and water. By default, unless it is "constant"."""
    density_error: float | None = Field(default=None, ge=0, le=1)
    """The relative standard error of a 50-year load from depth, in place of the estimated one."""
    creep_exponent: float = Field(default=1, ge=1, le=6)

    @property
    def calibrates(self) -> bool:
        return self.density_model != "constant" if self.calibrate_density is None else self.calibrate_density

    @model_validator(mode="after")
    def _keys_suit_the_model(self) -> Self:
        for key, model in _DENSITY_KEYS.items():
            is_given = getattr(self, key) is not None
            if self.density_model == model and not is_given:
                raise ValueError(f'density_model = "{model}" needs {key}. Add it.')
            if self.density_model != model and is_given:
                raise ValueError(f'{key} applies to density_model = "{model}" only. Set that, or remove it.')
        return self


class Exposure(Settings):
    """Where an anemometer stands."""

    anemometer_height_m: float | None = Field(default=None, ge=1, le=200)
    terrain: Literal["0", "I", "II", "III", "IV"] | None = None
    """The category of EN 1991-1-4 Table 4.1."""
    roughness_m: float | None = Field(default=None, ge=0.003, le=1)

    @model_validator(mode="after")
    def _one_roughness(self) -> Self:
        if self.terrain and self.roughness_m:
            raise ValueError("terrain and roughness_m say the same thing. Remove one.")
        return self


class AnemometerSettings(Exposure):
    """``[[loads.wind.anemometers]]``: one station's exposure, from a date until its next entry."""

    station: str = Field(coerce_numbers_to_str=True)
    since: date = date.min


class WindSettings(DesignSettings, Exposure):
    """``[loads.wind]``."""

    block: Literal["year", "month"] = "year"
    fit_to: Literal["pressure", "speed"] = "pressure"
    anemometers: tuple[AnemometerSettings, ...] = ()
    averaging_factor: float | None = Field(default=None, ge=0.5, le=2)
    """The 10-minute mean over the recorded mean, in place of the built-in conversion."""
    gust_factor: float | None = Field(default=None, ge=1, le=3)
    """The gust over the 10-minute mean. Only with it do gusts stand in for missing means."""
    spacing_correction: Literal["hourly", "continuous", "none"] = "hourly"
    """The record whose peaks sparser reports are raised to. true stands for "hourly", false for "none"."""
    sectors: int = Field(default=8, ge=4, le=36)

    @field_validator("spacing_correction", mode="before")
    @classmethod
    def _takes_a_switch(cls, given: Any) -> Any:
        return ("hourly" if given else "none") if isinstance(given, bool) else given

    @model_validator(mode="after")
    def _one_entry_per_period(self) -> Self:
        periods = [(each.station, each.since) for each in self.anemometers]
        for (station, _), count in Counter(periods).items():
            if count > 1:
                raise ValueError(f'station "{station}" has two anemometers from one date. Set since on each.')
        return self


class IceSettings(LoadSettings):
    """``[loads.ice]``."""


class TemperatureSettings(LoadSettings):
    """``[loads.temperature]``."""

    closing_warm_c: float | None = Field(default=None, ge=-60, le=60)
    closing_cold_c: float | None = Field(default=None, ge=-60, le=60)
    time_share: TimeShare = TIME_SHARE

    @model_validator(mode="after")
    def _suits_both_tails(self) -> Self:
        if self.threshold is not None:
            raise ValueError("one threshold cannot serve warm and cold peaks. Set peaks_per_year instead.")
        return self


class LoadsSettings(Settings):
    """``[loads.*]``. Records give the loads that have a table; with no table, all that they can."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, DesignSettings] = Field(init=False)
    """The tables of the other families that the catalogue defines."""

    snow: SnowSettings | None = None
    wind: WindSettings | None = None
    ice: IceSettings | None = None
    temperature: TemperatureSettings | None = None

    @model_validator(mode="before")
    @classmethod
    def _names_families(cls, tables: Any) -> Any:
        known = families()
        for name in tables if isinstance(tables, dict) else ():
            if name not in known:
                shared = family_of(name)
                remedy = f"It is set under [loads.{shared}]." if shared else suggestion(name, known)
                cause = ValueError(f'unknown key "{name}". {remedy}')
                # Unlike a plain ValueError, this lets the message name the table's line.
                raise ValidationError.from_exception_data(
                    cls.__name__,
                    [{"type": "value_error", "loc": (name,), "input": name, "ctx": {"error": cause}}],
                )
        return tables

    @property
    def named(self) -> list[str]:
        """The families that have a table."""
        tables = vars(self) | (self.model_extra or {})
        return [family for family in families() if tables.get(family) is not None]

    @property
    def families(self) -> list[str]:
        """The families to compute from records. The table of a load that no record gives leaves none out."""
        recorded = [name for name, loads in families().items() if any(q.variables for q in loads.values())]
        tables = vars(self) | (self.model_extra or {})
        return [family for family in recorded if tables.get(family) is not None] or recorded

    def table(self, family: str) -> LoadSettings:
        """A family's table, or its defaults."""
        given: LoadSettings | None = dict(self).get(family)
        return given or _DEFAULTS.get(family, DesignSettings)()

    def fit_settings(self, load: str) -> FitSettings:
        """The table that governs a load, or the defaults."""
        return self.table(family) if (family := family_of(load)) else FitSettings()


_DEFAULTS: dict[str, type[LoadSettings]] = {
    "snow": SnowSettings,
    "wind": WindSettings,
    "ice": IceSettings,
    "temperature": TemperatureSettings,
}
