"""The rows that every load gives."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loadatlas.design.loads.catalogue import QUANTITIES, takes_threshold
from loadatlas.outputs.tables.loads import DROPPED_BLOCKS, MAXIMA, PEAKS, STATION_LOADS
from loadatlas.outputs.tables.process import MONTHLY_STATISTICS, PROCESS_STATISTICS
from loadatlas.pipelines.loads.rows import Rows, rows_of
from loadatlas.pipelines.project.settings.loads import LoadSettings
from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.blocks.calendar import DAY_S, TimeArray, day_numbers
from loadatlas.stats.blocks.maxima import Maxima
from loadatlas.stats.blocks.ties import clear_of_ties
from loadatlas.stats.extremes.peaks import decluster, threshold_for_count
from loadatlas.stats.process.description import Oscillation, describe

HOLDS_THE_RECORD = "more extreme than any block that counts"

_NO_OSCILLATION = Oscillation(np.nan, np.nan, np.nan)


@dataclass(frozen=True)
class LoadRecord:
    """One load at one station, in the load's unit. Where lower is worse, the values are negated."""

    load: str
    time: TimeArray
    value: FloatArray
    maxima: Maxima
    derived: str | NDArray[np.str_] = ""
    """How the values were derived: one text, or one for each block."""
    correction_factor: FloatArray | None = None
    report_spacing_h: FloatArray | None = None
    """For each block, the factor that its values hold for the spacing of the reports, and that spacing."""

    @property
    def sign(self) -> int:
        return QUANTITIES[self.load].sign


def refused(load: str, reason: str) -> Rows:
    """The row of a load that the station's record cannot give."""
    return rows_of(STATION_LOADS, 1, load=load, blocks_per_year=1, observed_years=0.0, status=reason)


def load_rows(record: LoadRecord, settings: LoadSettings, remedy: str = "see dropped_blocks") -> list[Rows]:
    """The maxima that count, the dropped blocks, the load's own row and, if they are fitted, the peaks."""
    maxima, counts = record.maxima, record.maxima.counts
    month = np.full(len(counts), np.nan) if maxima.blocks.month is None else maxima.blocks.month
    per_year = 1 if maxima.blocks.month is None else 12
    kept = int(counts.sum())
    dropped = rows_of(
        DROPPED_BLOCKS,
        len(counts) - kept,
        load=record.load,
        year=maxima.year[~counts],
        month=month[~counts],
        reason=_reasons(record),
    )
    if not kept:
        return [dropped, refused(record.load, f"no block was observed well enough; {remedy}")]
    counted = rows_of(
        MAXIMA,
        kept,
        load=record.load,
        year=maxima.year[counts],
        month=month[counts],
        time=maxima.time[counts],
        value=record.sign * maxima.value[counts] + 0.0,
        unit=QUANTITIES[record.load].unit,
        derived=record.derived if isinstance(record.derived, str) else record.derived[counts],
        correction_factor=1.0 if record.correction_factor is None else record.correction_factor[counts],
        report_spacing_h=np.nan if record.report_spacing_h is None else record.report_spacing_h[counts],
    )
    own = rows_of(
        STATION_LOADS,
        1,
        load=record.load,
        blocks_per_year=per_year,
        observed_years=kept / per_year,
        status="ok",
    )
    peaks = [_peak_rows(record, settings, kept / per_year)] if settings.uses_peaks else []
    return [counted, dropped, own, *peaks]


def _peak_rows(record: LoadRecord, settings: LoadSettings, observed_years: float) -> Rows:
    """The independent peaks within the blocks that count, so that their rate refers to observed time."""
    counted = record.maxima.counted(day_numbers(record.time))
    time, value = record.time[counted], record.value[counted]
    gap = np.timedelta64(round(settings.gap_days * DAY_S), "s")
    threshold = settings.threshold if takes_threshold(record.load) else None
    if threshold is None:
        threshold = threshold_for_count(time, value, settings.peaks_per_year * observed_years, gap)
        threshold = _clear_of_reports(record, counted, threshold)
    peaks = decluster(time, value, threshold, gap)
    return rows_of(
        PEAKS,
        len(peaks),
        load=record.load,
        time=time[peaks],
        value=record.sign * value[peaks],
        threshold=record.sign * threshold,
        unit=QUANTITIES[record.load].unit,
    )


def _clear_of_reports(record: LoadRecord, counted: BoolArray, threshold: float) -> float:
    """The threshold, midway between the values to which the reports were rounded before any correction."""
    if record.correction_factor is None:
        return clear_of_ties(record.value[counted], threshold)
    factors = np.repeat(record.correction_factor, record.maxima.blocks.sizes(day_numbers(record.time)))[
        counted
    ]
    usual = float(np.median(factors))
    return usual * clear_of_ties((record.value[counted] / factors).round(9), threshold / usual)


def _reasons(record: LoadRecord) -> NDArray[np.object_]:
    maxima, counts = record.maxima, record.maxima.counts
    reasons = np.array(maxima.reason, dtype=object)
    if counts.any():
        for k in np.flatnonzero(maxima.value > maxima.value[counts].max()):
            shown = f"{record.sign * maxima.value[k]:.5g} {QUANTITIES[record.load].unit}"
            reasons[k] += f"; it holds {shown}, {HOLDS_THE_RECORD}"
    return reasons[~counts]


def process_rows(
    process: str,
    unit: str,
    slot: IntArray,
    value: FloatArray,
    *,
    high_quantile: float,
    low_quantile: float = np.nan,
    creep_equivalent: float = np.nan,
    swings: Oscillation = _NO_OSCILLATION,
    step_s: int = DAY_S,
    is_daily_peak: bool = False,
) -> list[Rows]:
    """The statistics of a process by month and as a whole, with the empirical values given."""
    seasons, frequency = describe(slot, value, step_s)
    monthly = rows_of(
        MONTHLY_STATISTICS, 12, process=process, month=np.arange(1, 13), unit=unit, **vars(seasons)
    )
    whole = rows_of(
        PROCESS_STATISTICS,
        1,
        process=process,
        frequency_per_day=frequency,
        low_quantile=low_quantile,
        high_quantile=high_quantile,
        creep_equivalent=creep_equivalent,
        is_daily_peak=is_daily_peak,
        unit=unit,
        **vars(swings),
    )
    return [monthly, whole]
