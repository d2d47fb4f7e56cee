"""The ground snow load, from water equivalent or, for the winters that lack it, from depth."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from loadatlas.datasets.series import Series
from loadatlas.design.loads import density
from loadatlas.outputs.tables.loads import PAIRED_WINTERS
from loadatlas.pipelines.loads.families.common import LoadRecord, load_rows, process_rows, refused
from loadatlas.pipelines.loads.rows import Rows, rows_of
from loadatlas.pipelines.project.settings.loads import SnowSettings
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.blocks.calendar import (
    JANUARY,
    Blocks,
    TimeArray,
    daily_maxima,
    day_numbers,
    quiet_month,
    years,
)
from loadatlas.stats.blocks.cover import Cover, CoverRule, winter_cover
from loadatlas.stats.blocks.maxima import Maxima
from loadatlas.stats.blocks.silence import report_step_days
from loadatlas.stats.process.description import exceeded_for

# A northern winter starts in August. In a southern one, which starts in January, April stands for October.
_DAYS_BEFORE_OCTOBER, _DAYS_BEFORE_APRIL = 61, 90
_LEAST_CONTRADICTING_MM = 10


def reduce_snow(series: Mapping[str, Series], settings: SnowSettings) -> list[Rows]:
    water, depth = series.get("snow_water_equivalent"), series.get("snow_depth")
    if depth and settings.density_model == "none":
        if not water:
            return [refused("snow", 'only depths were observed, and density_model is "none"')]
        depth = None
    if not (sources := [each for each in (water, depth) if each]):
        return []
    blocks = _winters(sources)
    rule = CoverRule(settings.min_coverage, settings.max_gap_days, settings.only_with_cover)
    covers = [winter_cover(*_water_mm(each, blocks, settings), blocks, rule) for each in sources]
    from_depth = _taken_from_depth(*covers) if water and depth else np.full(len(blocks.year), not water)
    cover = _merged(covers[0], covers[1], from_depth) if water and depth else covers[0]

    known = np.repeat(cover.maxima.counts, np.diff(blocks.edges)) & ~np.isnan(cover.daily)
    day, load_pa = known.nonzero()[0], cover.daily[known]
    day += blocks.edges[0]
    load_pa *= density.PA_PER_MM
    record = LoadRecord(
        "snow",
        day.view("datetime64[D]"),
        load_pa,
        replace(cover.maxima, value=cover.maxima.value * density.PA_PER_MM),
        np.where(from_depth, depth_origin(settings), "") if from_depth.any() else "",
    )
    if not len(day):
        return load_rows(record, settings, _remedy(sources[0], settings))
    rows = load_rows(record, settings) + (_paired_rows(*covers) if water and depth else [])
    return rows + process_rows(
        "snow",
        "Pa",
        day,
        load_pa,
        high_quantile=exceeded_for(load_pa, settings.time_share),
        creep_equivalent=np.mean(load_pa**settings.creep_exponent) ** (1 / settings.creep_exponent),
    )


def water_from_depth_mm(depth_mm: FloatArray, winter_day: FloatArray, settings: SnowSettings) -> FloatArray:
    """The water equivalent by the chosen density model. ``winter_day`` is 1 on 1 October."""
    if settings.density_kg_m3:
        return depth_mm * settings.density_kg_m3 / 1000
    if settings.winter_precipitation_mm and settings.temperature_range_c:
        climate = settings.winter_precipitation_mm, settings.temperature_range_c
        return density.hill_water_mm(depth_mm, winter_day, *climate)
    if settings.snow_class:
        return density.sturm_water_mm(depth_mm, winter_day, settings.snow_class)
    return (density.jcss_water_mm if settings.density_model == "jcss" else density.iso4355_water_mm)(depth_mm)


def _remedy(series: Series, settings: SnowSettings) -> str:
    """What to do if no winter counts."""
    step_days = report_step_days(day_numbers(series.time))
    if step_days > 62:
        return "if the values are winter maxima, enter them under [[maxima]]"
    if step_days > settings.max_gap_days:
        return "the reports lie more than max_gap_days apart; raise it under [loads.snow] to accept them"
    return "see dropped_blocks"


def depth_origin(settings: SnowSettings) -> str:
    """What ``maxima.derived`` says of a load made from a depth."""
    if settings.density_kg_m3:
        return f"from depth ({settings.density_kg_m3:g} kg/m³)"
    return f"from depth ({', '.join(filter(None, (settings.density_model, settings.snow_class)))})"


def _winters(sources: list[Series]) -> Blocks:
    snowiest = max(sources, key=lambda each: np.count_nonzero(each.value)) if sources[1:] else sources[0]
    span = np.sort(np.concatenate([day_numbers(each.time[[0, -1]]) for each in sources]))
    return years(span, quiet_month(snowiest.time, snowiest.value))


def _water_mm(series: Series, blocks: Blocks, settings: SnowSettings) -> tuple[TimeArray, FloatArray]:
    time, value = daily_maxima(series.time, series.value)
    value = np.maximum(value, 0) if value.min() < 0 else value
    if series.variable == "snow_water_equivalent":
        return time, value
    day = day_numbers(time)
    is_southern = blocks.start_month == JANUARY
    first_day = blocks.edges[:-1] + (_DAYS_BEFORE_APRIL if is_southern else _DAYS_BEFORE_OCTOBER)
    return time, water_from_depth_mm(value, day + 1.0 - np.repeat(first_day, blocks.sizes(day)), settings)


def _taken_from_depth(measured: Cover, derived: Cover) -> BoolArray:
    """The winters that only depth can give, and those in which depth belies a water equivalent of zero."""
    water, depth = measured.maxima, derived.maxima
    belied = (water.value == 0) & (depth.value > _LEAST_CONTRADICTING_MM)
    return np.asarray((depth.counts & ~water.counts) | belied | np.isnan(water.value))


def _paired_rows(measured: Cover, derived: Cover) -> list[Rows]:
    water, depth = measured.maxima, derived.maxima
    paired = water.counts & depth.counts & (water.value > 0) & (depth.value > 0)
    return [
        rows_of(
            PAIRED_WINTERS,
            int(paired.sum()),
            load="snow",
            year=water.year[paired],
            measured=water.value[paired] * density.PA_PER_MM,
            from_depth=depth.value[paired] * density.PA_PER_MM,
        )
    ]


def _merged(measured: Cover, derived: Cover, from_depth: BoolArray) -> Cover:
    water, depth = measured.maxima, derived.maxima
    maxima = Maxima(
        water.blocks,
        np.where(from_depth, depth.time, water.time),
        np.where(from_depth, depth.value, water.value),
        [(depth if taken else water).reason[k] for k, taken in enumerate(from_depth)],
    )
    by_day = np.repeat(from_depth, np.diff(water.blocks.edges))
    return Cover(maxima, np.where(by_day, derived.daily, measured.daily))
