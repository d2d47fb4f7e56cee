"""From a series in a file to the maxima or peaks that are fitted."""

from dataclasses import dataclass, field, replace

import numpy as np

from loadatlas.datasets.samples.series import FileSeries, is_named_as_minima
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.blocks.calendar import TimeArray
from loadatlas.stats.blocks.maxima import annual_maxima
from loadatlas.stats.blocks.ties import clear_of_ties
from loadatlas.stats.extremes.fitting import as_rows
from loadatlas.stats.extremes.names import OK
from loadatlas.stats.extremes.peaks import decluster, threshold_for_count

_DAYS_PER_YEAR = 365.25
_LONGEST_LIKELY_RECORD = 300
_MOST_BLOCKS_PER_YEAR = 53


@dataclass
class Sampler:
    series: FileSeries
    minima: bool
    per_year: float | None
    """How many rows make a year, where the user says so."""
    notes: list[str] = field(default_factory=list)
    """What was assumed or left out on the way."""

    def __post_init__(self) -> None:
        self.notes += self.series.notes
        if not self.minima and is_named_as_minima(self.series.column):
            self.notes.append(
                f'"{self.series.column}" is named as minima, but is fitted as maxima. '
                "For low extremes, add --minima."
            )

    @property
    def is_record(self) -> bool:
        """The file holds dated observations, not extremes."""
        if self.series.time is None:
            return False
        calendar_years = self._dated()[0].astype("datetime64[Y]")
        return len(calendar_years) > 2 * len(np.unique(calendar_years))

    def maxima(self) -> Samples:
        """The annual extremes of a dated record, or else the rows as they stand."""
        if self.is_record and self.per_year is None:
            return self._annual_extremes()
        value, years = self.series.value, self._years_of_rows()
        known = np.isfinite(value)
        if empty := np.count_nonzero(~known):
            self.notes.append(f"{empty} of {len(value)} rows have no value, and are left out.")
        self._check_rows_per_year(years[known])
        return self._samples(value, years, self.per_year or 1, known.sum() / (self.per_year or 1))

    def peaks(self, settings: FitSettings) -> Samples:
        """The independent peaks beyond the threshold."""
        sign, gap_days = self._sign, settings.gap_days
        if self.series.time is not None:
            time, value = self._observations()
            days = time.astype(np.int64) / 86400
        elif self.per_year:
            rows = np.flatnonzero(np.isfinite(self.series.value))
            days, value = np.asarray(rows * _DAYS_PER_YEAR / self.per_year), self.series.value[rows]
            gap_days *= 1.001  # 365 rows a year are a day apart.
            if "gap_days" not in settings.model_fields_set:
                gap_days = 0
                self.notes.append(
                    "the rows have no dates, so each counts as a peak. --gap-days joins clusters."
                )
        else:
            remedy = "Add a column of dates, or give the rows per year, as in --per-year 365."
            raise self.series.error(
                f"peaks need the length of the record, and the rows have no dates. {remedy}"
            )
        years = len(value) / self.per_year if self.per_year else self._years_observed()
        threshold = settings.threshold
        if threshold is None:
            found = threshold_for_count(days, sign * value, settings.peaks_per_year * years, gap_days)
            threshold = sign * clear_of_ties(sign * value, found)
        peaks = value[decluster(days, sign * value, sign * threshold, gap_days)]
        return replace(self._samples(peaks, np.nan * peaks, 1, years), threshold=np.array([threshold]))

    def refused(self, reason: str) -> Samples:
        """No values, and the reason for that."""
        return replace(self._samples(np.empty(0), np.empty(0), 1, 0), status=np.array([reason], dtype=object))

    @property
    def _sign(self) -> float:
        return -1.0 if self.minima else 1.0

    def _dated(self) -> tuple[TimeArray, FloatArray]:
        time, value = np.asarray(self.series.time), self.series.value
        known = np.isfinite(value) & ~np.isnat(time)
        return time[known], value[known]

    def _observations(self) -> tuple[TimeArray, FloatArray]:
        """The dated rows, with a note if they seem to be several records in one."""
        time, value = self._dated()
        if (repeats := np.count_nonzero(time[1:] == time[:-1])) > len(time) / 10:
            self.notes.append(
                f"{repeats} of {len(time)} rows repeat another's time. Check that all are of one station."
            )
        return time, value

    def _years_of_rows(self) -> FloatArray:
        time, year = self.series.time, self.series.year
        if year is not None and (time is None or self.per_year in (None, 1)):
            return year
        if time is None:
            return np.full(len(self.series.value), np.nan)
        return np.where(np.isnat(time), np.nan, 1970 + time.astype("datetime64[M]").astype(float) / 12)

    def _check_rows_per_year(self, years: FloatArray) -> None:
        found, counts = np.unique(np.floor(years[np.isfinite(years)]), return_counts=True)
        per_year = np.ceil(self.per_year or 1)
        if per_year > _MOST_BLOCKS_PER_YEAR or self._rows_are_days(len(years)):
            remedy = "Fit their peaks with --distribution gpd --per-year 365, or add a column of dates."
            if self.is_record:
                remedy = "Leave out --per-year to fit their annual extremes."
            raise self.series.error(f"the rows are observations, not extremes. {remedy}")
        # The dates of two winters' extremes can fall in one calendar year.
        is_crowded = found.size and counts.sum() > per_year * (np.ptp(found) + 2)
        if is_crowded or (counts > per_year + (self.series.year is None)).any():
            cause = (
                f"the year {found[counts.argmax()]:g} has {counts.max()} values, not {self.per_year or 1:g}."
            )
            raise self.series.error(f"{cause} Remove the repeats, or set --per-year: 12 for monthly maxima.")
        if len(years) > _LONGEST_LIKELY_RECORD and not (found.size or self.per_year):
            self.notes.append(
                f"all {len(years)} values are taken as annual extremes. If not, give --per-year."
            )

    def _rows_are_days(self, count: int) -> bool:
        is_undated = self.series.time is None and self.series.year is None and self.per_year is None
        return is_undated and count > _LONGEST_LIKELY_RECORD and bool(self.series.table.find("day", "день"))

    def _annual_extremes(self) -> Samples:
        time, value = self._observations()
        blocks = annual_maxima(time, self._sign * value)
        if not (counts := blocks.counts).any():
            remedy = "For monthly maxima add --per-year 12; for snow surveys use [[records]] in a project."
            raise self.series.error(
                f"the rows are a dated record in which no year was observed daily. {remedy}"
            )
        self.notes.append(
            f"the rows are a dated record, so the extremes of its {counts.sum()} well-observed years of "
            f"{len(counts)} are fitted. Unlike in a project, the record is not screened for faults."
        )
        return self._samples(
            self._sign * blocks.value[counts], blocks.year[counts].astype(float), 1, counts.sum()
        )

    def _years_observed(self) -> float:
        """How often the season of the extremes was observed, which suits a record of winters only."""
        time, value = self._dated()
        days = np.unique(time.astype("datetime64[D]"))
        if len(days) < 2 or np.median(np.diff(days)) > np.timedelta64(1, "D"):
            raise self.series.error("the record is not daily, so its length is unclear. Give --per-year.")
        months = days.astype("datetime64[M]")
        month_length = ((months + 1).astype("datetime64[D]") - months).astype(float)
        seen = np.bincount(months.astype(int) % 12, 1 / month_length, minlength=12)
        extreme = self._sign * value >= np.quantile(self._sign * value, 0.98)
        return float(1 / np.mean(1 / seen[time[extreme].astype("datetime64[M]").astype(int) % 12]))

    def _samples(
        self, values: FloatArray, years: FloatArray, per_year: float, observed_years: float
    ) -> Samples:
        unit = self.series.unit
        return Samples(
            load=self.series.column,
            unit=unit,
            is_minimum=self.minima,
            is_positive=not (self.minima or unit == "°C" or (values < 0).any()),
            station_ids=np.array([""], dtype=object),
            status=np.array([OK], dtype=object),
            values=as_rows(values),
            years=as_rows(years),
            blocks_per_year=np.array([per_year], dtype=float),
            observed_years=np.array([observed_years], dtype=float),
            threshold=np.array([np.nan]),
        )
