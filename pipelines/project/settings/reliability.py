"""The project file's tables on reliability, and the file that ``loadatlas reliability`` takes."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.settings import InputFile, RelativePath, Settings
from loadatlas.pipelines.project.settings.references import Label
from loadatlas.pipelines.project.settings.variables import Load, Resistance, Variable

Life = Annotated[float, Field(gt=0, le=10_000)]
Variation = Annotated[float, Field(ge=0, le=1)]

_PROBLEMS = {
    "wall": ("wall", set[str]()),
    "limit_state": ("limit_state", {"variables", "correlations"}),
    "system": ("members", {"system", "loads"}),
    "member": ("resistance", {"loads", "resistance_loss_per_year"}),
}


class MemberSettings(Settings):
    """One member of a system, or ``count`` alike."""

    name: Label | None = None
    resistance: Resistance | None = None
    influence: PositiveFloat = 1.0
    failure_probability: float | None = Field(default=None, gt=0, lt=1)
    count: int = Field(default=1, ge=1, le=10**6)

    @model_validator(mode="after")
    def _has_one_description(self) -> Self:
        if (self.resistance is None) == (self.failure_probability is None):
            raise ValueError('give either "resistance" or "failure_probability".')
        if self.resistance is None and "influence" in self.model_fields_set:
            raise ValueError('"influence" has no effect on a given "failure_probability". Leave it out.')
        return self


class CorrelationSettings(Settings):
    between: tuple[str, str]
    value: float = Field(gt=-1, lt=1)


class LayerSettings(Settings):
    name: Label | None = None
    thickness_m: float = Field(gt=0, le=5)
    thickness_std_m: NonNegativeFloat = 0.0
    conductivity_w_mk: PositiveFloat
    conductivity_variation: Variation = 0.0


class WallSettings(Settings):
    layers: tuple[LayerSettings, ...] = Field(min_length=1, max_length=20)
    minimum_resistance_m2k_w: PositiveFloat
    inside_w_m2k: PositiveFloat = 8.7
    outside_w_m2k: PositiveFloat = 23.0
    indoor_c: float = Field(default=20.0, ge=-40, le=60)
    relative_humidity: float = Field(default=0.55, gt=0, lt=1)
    comfort_drop_c: PositiveFloat = 4.0
    """How much colder than the room the inner surface may be."""
    station: Label | None = None
    monthly_mean_c: tuple[float, ...] = Field(default=(), min_length=12, max_length=12)
    monthly_std_c: tuple[PositiveFloat, ...] = Field(default=(), min_length=12, max_length=12)

    @model_validator(mode="after")
    def _has_one_climate(self) -> Self:
        if len(self.monthly_mean_c) != len(self.monthly_std_c) or (self.station and self.monthly_mean_c):
            raise ValueError('for the climate give "station", or both "monthly_mean_c" and "monthly_std_c".')
        return self


class ReliabilitySettings(Settings):
    """``[[reliability]]``: a member, a system, a general limit state or a wall."""

    name: Label | None = None
    life_years: Life | None = None
    target_index: float | None = Field(default=None, gt=0, le=8)
    target_probability: float | None = Field(default=None, ge=1e-15, lt=0.5)

    estimation_error: bool = True
    """Whether tests, fits and maps enter with the error of their estimates."""

    resistance: Resistance | None = None
    resistance_loss_per_year: NonNegativeFloat | None = None
    """In the resistance's unit."""
    loads: tuple[Load, ...] = Field(default=(), max_length=30)
    system: Literal["series", "parallel"] = "series"
    members: tuple[MemberSettings, ...] = ()
    limit_state: str | None = None
    variables: tuple[Variable, ...] = Field(default=(), max_length=100)
    correlations: tuple[CorrelationSettings, ...] = ()
    wall: WallSettings | None = None

    @property
    def kind(self) -> str:
        return next((kind for kind, (key, _) in _PROBLEMS.items() if getattr(self, key)), "")

    @model_validator(mode="after")
    def _is_one_problem(self) -> Self:
        if not self.kind:
            raise ValueError('give "resistance" and "loads"; or "members"; or "limit_state"; or "wall".')
        key, others = _PROBLEMS[self.kind]
        foreign = {each for first, rest in _PROBLEMS.values() for each in (first, *rest)} - {key, *others}
        if extra := sorted(self.model_fields_set & foreign):
            raise ValueError(f'"{extra[0]}" does not go with "{key}". Describe one problem at a time.')
        if self.target_index is not None and self.target_probability is not None:
            raise ValueError('give "target_index" or "target_probability", not both.')
        resisting = [member.resistance is not None for member in self.members] or [self.kind == "member"]
        if self.kind == "member" and not self.loads:
            raise ValueError('"resistance" and "loads" go together. Add one or more loads.')
        if set(resisting) != {bool(self.loads)}:
            raise ValueError(
                '"loads" and "resistance" go together, and then every member needs a resistance.'
            )
        return self

    @model_validator(mode="after")
    def _has_its_periods(self) -> Self:
        if self.life_years is None and any(each.is_maximum for each in (*self.loads, *self.variables)):
            raise ValueError('"life_years" is missing. The maximum of a variable load depends on it.')
        if self.life_years is None and self.resistance_loss_per_year is not None:
            raise ValueError('"life_years" is missing. The loss of resistance adds up over it.')
        for each in (*self.loads, *self.variables):
            if each.distribution == "gumbel" and each.mean is not None and each.block_years is None:
                self._refuse_open_period(each.name or "a load")
        return self

    def _refuse_open_period(self, name: str) -> None:
        if self.life_years not in (None, 1):
            raise ValueError(
                f'say what "{name}" is the maximum of: block_years = 1 for annual maxima, '
                f"or block_years = {self.life_years:g} if it already covers the whole life."
            )

    @model_validator(mode="after")
    def _names_its_variables(self) -> Self:
        names = [each.name or "" for each in self.variables]
        is_named = names and all(map(str.isidentifier, names)) and len(set(names)) == len(names)
        if self.kind == "limit_state" and not is_named:
            raise ValueError('a limit state needs "variables", each with a one-word name of its own.')
        pairs = [frozenset(each.between) for each in self.correlations]
        if len(set(pairs)) < len(pairs) or any(len(pair & set(names)) != 2 for pair in pairs):
            raise ValueError(f"each correlation is between a different two of: {', '.join(names)}.")
        return self


class ReliabilityFile(ReliabilitySettings):
    run: RelativePath | None = None
    """The results folder that references are looked up in."""
    seed: int = Field(default=0, ge=0)


class TargetSettings(Settings):
    """``[[targeted_loads]]``. A key of the member that is left out keeps ``ReferenceMember``'s default."""

    load: Literal["snow", "wind"] = "snow"
    target_index: float = Field(default=3.0, ge=1, le=5.5)
    life_years: float = Field(default=50.0, ge=1, le=1000)

    dead_load_pa: float | None = Field(default=None, ge=0, le=1e5)
    dead_factor: PositiveFloat | None = None
    load_factor: PositiveFloat | None = None
    shape_factor: float | None = Field(default=None, ge=0.1, le=10)
    resistance_factor: PositiveFloat | None = None
    resistance_bias: PositiveFloat | None = None
    resistance_variation: float | None = Field(default=None, ge=0.03, le=0.5)
    resistance_distribution: Literal["normal", "lognormal"] | None = None
    dead_bias: PositiveFloat | None = None
    dead_variation: float | None = Field(default=None, ge=0, le=0.3)
    conversion: Literal["asce7", "lognormal"] | None = None
    conversion_bias: float | None = Field(default=None, ge=0.1, le=10)
    conversion_variation: float | None = Field(default=None, ge=0, le=0.6)

    @model_validator(mode="after")
    def _keys_fit_the_conversion(self) -> Self:
        if self.load == "wind" and self.conversion == "asce7":
            raise ValueError('conversion "asce7" is for snow. Leave it out.')
        if self.load == "snow" and self.conversion != "lognormal":
            if extra := sorted(self.model_fields_set & {"conversion_bias", "conversion_variation"}):
                raise ValueError(f'"{extra[0]}" needs conversion = "lognormal".')
            if (self.shape_factor or 0) > 1:
                raise ValueError(
                    'ASCE\'s roof has no drifts, so a "shape_factor" above 1 needs conversion = "lognormal".'
                )
        return self


_READS_A_FILE = {"path", "column", "distribution", *TableKeys.model_fields}
_LIFE_KEYS = {
    "tests": ({"path"}, {*_READS_A_FILE, "outcome", "unit"}),
    "wear": ({"path", "allowed_depth", "age_years"}, _READS_A_FILE),
    "frost": (
        {"resistance"},
        {"station", "cycles_per_year", "freeze_below_c", "thaw_above_c", "daily_extremes"},
    ),
}


class ServiceLifeSettings(TableKeys):
    """``[[service_life]]``."""

    name: Label
    kind: Literal["tests", "wear", "frost"]
    gamma_percent: tuple[Annotated[float, Field(gt=1, lt=100)], ...] = Field(
        default=(50, 90, 95), min_length=1
    )

    path: InputFile | None = None
    column: str | None = None
    distribution: Literal["weibull", "lognormal", "normal"] | None = None
    outcome: str | None = None
    unit: str | None = None

    allowed_depth: PositiveFloat | None = None
    """In the unit of the column."""
    age_years: float | str | None = None
    """One age, or the column of ages."""

    resistance: Resistance | None = None
    """The freeze–thaw cycles that the product withstands."""
    station: Label | None = None
    cycles_per_year: PositiveFloat | None = None
    freeze_below_c: float = 0.0
    thaw_above_c: float = 0.0
    daily_extremes: bool = False
    """Count night frosts too, from the day's lowest and highest temperature in place of its mean."""

    @model_validator(mode="after")
    def _keys_fit_the_kind(self) -> Self:
        needed, optional = _LIFE_KEYS[self.kind]
        if missing := sorted(needed - self.model_fields_set):
            raise ValueError(f'"{missing[0]}" is missing. Kind "{self.kind}" needs it.')
        if extra := sorted(self.model_fields_set - needed - optional - {"name", "kind", "gamma_percent"}):
            raise ValueError(f'"{extra[0]}" has no effect under kind "{self.kind}". Leave it out.')
        if self.kind == "frost" and (self.station is None) == (self.cycles_per_year is None):
            raise ValueError('give either "station" or "cycles_per_year".')
        if isinstance(self.age_years, float) and self.age_years <= 0:
            raise ValueError('"age_years" must be positive.')
        if isinstance(self.age_years, str) and self.distribution not in (None, "lognormal"):
            raise ValueError('wear at several ages is lognormal. Leave out "distribution".')
        return self
