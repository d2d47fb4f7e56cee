"""How a load is fitted."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.settings import InputFile, Settings
from loadatlas.stats.extremes.names import (
    PEAK_LAWS,
    Distribution,
    Interval,
    Method,
    choose_interval,
    choose_method,
)

ReturnPeriods = Annotated[
    tuple[Annotated[float, Field(gt=1, le=1e6)], ...],
    AfterValidator(lambda periods: tuple(sorted({*periods, CHARACTERISTIC_YEARS}))),
]


class CovariateSettings(TableKeys):
    """A table with one row per year, such as a climate index."""

    path: InputFile
    column: str


class FitSettings(Settings):
    """The keys that every ``[loads.*]`` table shares."""

    distribution: Literal[Distribution, "auto"] = "gumbel"
    """With "auto", a run chooses for each load among Gumbel, lognormal and the pooled GEVs."""
    method: Method | None = None
    """By default moments for gumbel and normal, and otherwise mle."""
    return_periods: ReturnPeriods = (10.0, 20.0, CHARACTERISTIC_YEARS, 100.0)
    interval: Interval = "auto"
    bootstrap_samples: int | None = Field(default=None, ge=200, le=100_000)
    min_years: int = Field(default=10, ge=5)
    zero_mass: bool = True
    """Blocks without any load, such as snowless winters, are a point mass at zero."""

    threshold: float | None = None
    """For gpd and exponential. Without it, each station gets the one that leaves ``peaks_per_year``."""
    peaks_per_year: float = Field(default=3.0, gt=0, le=50)
    gap_days: float = Field(default=3.0, ge=0)
    """Values beyond the threshold that are at most this far apart belong to one peak."""

    pooling: Literal["none", "shape", "regional"] = "none"
    neighbours: int = Field(default=30, ge=4, le=500)
    unbiased_shape: bool = False
    """A pooled fit makes up for the too light tail of short records. "auto" always does."""
    regions: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """Station identifiers by region, for regional pooling. Without it, regions are formed by position."""

    reference_year: int | None = Field(default=None, ge=1600, le=2300)
    """The year whose climate the values are for, by a trend pooled over the stations."""

    compare: bool = False
    trends: bool = False
    covariate: CovariateSettings | None = None

    @property
    def estimator(self) -> Method:
        """The method, with the default filled in."""
        return choose_method(self.law, self.method)

    @property
    def law(self) -> Distribution:
        """The distribution; for "auto", the one that stands until a run has chosen."""
        return "gumbel" if self.distribution == "auto" else self.distribution

    @property
    def needs_a_network(self) -> bool:
        return self.distribution == "auto" or self.pooling != "none" or self.reference_year is not None

    @property
    def tests_change(self) -> bool:
        return self.trends or self.covariate is not None

    @property
    def uses_peaks(self) -> bool:
        """The load is fitted to peaks over a threshold, not to block maxima."""
        return self.distribution in PEAK_LAWS

    @model_validator(mode="after")
    def _fit_keys_agree(self) -> Self:
        if self.distribution == "auto":
            for key in ("method", "pooling", "regions", "bootstrap_samples"):
                if getattr(self, key) not in (None, "none", {}):
                    raise ValueError(f'distribution = "auto" chooses the whole model. Leave out {key}.')
            if self.interval in ("delta", "profile"):
                raise ValueError('distribution = "auto" has bootstrap intervals only. Set interval = "auto".')
        if self.reference_year is not None and self.uses_peaks:
            raise ValueError('reference_year moves block maxima, not peaks. Set distribution = "gumbel".')
        if self.pooling != "none":
            if self.distribution != "gev" or self.method not in (None, "lmoments"):
                raise ValueError(
                    'pooling fits a GEV by its own method. Set distribution = "gev" and no method.'
                )
            if self.interval in ("delta", "profile"):
                raise ValueError('a pooled fit has bootstrap intervals only. Set interval = "auto".')
        if self.regions and self.pooling != "regional":
            raise ValueError('regions are used by regional pooling only. Set pooling = "regional".')
        listed = [station for stations in self.regions.values() for station in stations]
        if twice := [station for station, count in Counter(listed).items() if count > 1]:
            raise ValueError(f'regions names the station "{twice[0]}" twice. Give each station one region.')
        return self

    @model_validator(mode="after")
    def _every_key_has_an_effect(self) -> Self:
        interval = choose_interval(self.law, self.estimator, self.interval)
        for_peaks = 'is for peaks. Set distribution = "gpd" or "exponential"'
        idle = [
            ("threshold", not self.uses_peaks, for_peaks),
            ("gap_days", not self.uses_peaks, for_peaks),
            ("peaks_per_year", not self.uses_peaks, for_peaks),
            ("peaks_per_year", self.threshold is not None, "finds a threshold. Leave out one of the two"),
            (
                "neighbours",
                self.pooling == "none" and self.distribution != "auto",
                'is for pooling. Set pooling = "shape" or "regional"',
            ),
            (
                "unbiased_shape",
                self.pooling == "none" and self.distribution != "auto",
                'is for pooling. Set pooling = "shape" or "regional"',
            ),
            ("bootstrap_samples", self.pooling != "none", "is fixed for a pooled fit. Leave it out"),
            ("bootstrap_samples", interval != "bootstrap", 'needs interval = "bootstrap". Set that too'),
        ]
        for key, is_idle, cause in idle:
            if is_idle and getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} {cause}.")
        return self
