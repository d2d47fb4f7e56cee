"""The project file's tables on material tests."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, model_validator

from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.settings import InputFile
from loadatlas.pipelines.project.settings.references import Label

Kind = Literal["property", "stiffness", "dead_load", "shear", "fatigue", "regression"]
Standard = Literal["dbn", "en1990", "en14358", "soil", "tolerance"]
Form = Literal[
    "linear", "quadratic", "cubic", "hyperbolic", "saturating", "exponential", "logarithmic", "power"
]


def _one_or_many(given: Any) -> Any:
    return given if isinstance(given, list | tuple) else [given]


Columns = Annotated[tuple[Label, ...], BeforeValidator(_one_or_many)]
Probability = Annotated[float, Field(gt=0, lt=1)]

_COMMON = {"name", "path", "column", "unit", "kind", "group_by", "where", *TableKeys.model_fields}
_OF_A_SAMPLE = {"batch", "drop_outliers"}
_OF_A_PROPERTY = {"standard", "distribution", "upper", *_OF_A_SAMPLE}
_FACTORS = {"minimum_variation", "partial_factor", "conversion_factor"}
_KEYS = {
    "dbn": {*_OF_A_PROPERTY, "design_probability"},
    "en1990": {*_OF_A_PROPERTY, *_FACTORS, "known_variation"},
    "en14358": {*_OF_A_PROPERTY, *_FACTORS},
    "soil": {*_OF_A_PROPERTY, "confidence"},
    "tolerance": {*_OF_A_PROPERTY, "fractile", "confidence", "partial_factor", "pool"},
    "stiffness": _OF_A_SAMPLE,
    "dead_load": {*_OF_A_SAMPLE, "added", "area_m"},
    "shear": {"against", "test", "confidence", "stress_range_kpa", "drop_outliers"},
    "fatigue": {"against", "outcome", "slope", "reference_cycles"},
    "regression": {"against", "form"},
}


class MaterialSettings(TableKeys):
    """``[[materials]]``."""

    name: Label
    path: InputFile
    kind: Kind = "property"
    column: Columns = ()
    """Several columns are repeats of one measurement."""
    unit: str | None = None
    group_by: Columns = ()
    where: dict[str, str | float] = Field(default_factory=dict)

    standard: Standard | None = None
    distribution: Literal["normal", "lognormal", "weibull", "nonparametric"] | None = None
    upper: bool = False
    batch: str | None = None
    drop_outliers: bool = False
    design_probability: float | None = Field(default=None, ge=0.95, lt=1)
    known_variation: Probability | None = None
    minimum_variation: float | None = Field(default=None, ge=0, lt=1)
    partial_factor: float | None = Field(default=None, ge=1)
    conversion_factor: PositiveFloat | None = None
    fractile: Probability | None = None
    confidence: float | None = Field(default=None, ge=0.5, lt=1)
    pool: Literal["std", "variation"] | None = None

    added: float = Field(default=0.0, ge=0)
    """Dead load that the pits did not reach, such as the decking."""
    area_m: tuple[PositiveFloat, PositiveFloat] | None = None

    against: str | None = None
    """The column of normal stress, of fatigue stress, or of x."""
    test: str | None = None
    stress_range_kpa: tuple[float, float] | None = None
    outcome: str | None = None
    slope: PositiveFloat | None = None
    reference_cycles: PositiveFloat = 2e6
    form: Form | None = None

    @property
    def rule(self) -> str:
        """The standard of a property, or else the kind."""
        if self.kind != "property":
            return self.kind
        asks_for_a_bound = self.fractile is not None or self.confidence is not None
        return self.standard or ("tolerance" if asks_for_a_bound else "dbn")

    def given(self, *keys: str) -> dict[str, Any]:
        """Those of the keys that are set, so that the rule's own defaults hold for the others."""
        return {key: value for key in keys if (value := getattr(self, key)) is not None}

    @model_validator(mode="after")
    def _keys_fit_the_rule(self) -> Self:
        rule = f'{"standard" if self.kind == "property" else "kind"} "{self.rule}"'
        for key in sorted(self.model_fields_set - _COMMON - _KEYS[self.rule]):
            takers = ", ".join(name for name, keys in _KEYS.items() if key in keys)
            raise ValueError(f'"{key}" has no effect under {rule}. It belongs to: {takers}.')
        if "against" in _KEYS[self.rule] and (self.against is None or len(self.column) != 1):
            raise ValueError(
                f'{rule} needs one "column" of results, and the column that they stand "against".'
            )
        if self.test is not None and self.stress_range_kpa is not None:
            raise ValueError('"stress_range_kpa" is for pooled points. Leave out it or "test".')
        if self.pool is not None and (not self.group_by or self.distribution not in (None, "normal")):
            raise ValueError('"pool" needs "group_by" and a normal law.')
        if self.rule == "en14358" and self.upper and self.given("partial_factor", "conversion_factor"):
            raise ValueError('an "upper" value by EN 14358 has no design value. Leave out the factors.')
        if self.rule == "en1990" and len(self.given("known_variation", "minimum_variation")) == 2:
            raise ValueError('"minimum_variation" has no effect when V is known. Leave it out.')
        if self.upper and self.fractile is not None and self.fractile <= 0.5:
            raise ValueError('an upper bound needs a "fractile" above 0.5, such as 0.95.')
        return self
