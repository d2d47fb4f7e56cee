"""What the report shows of reliability and of targeted loads."""

from collections.abc import Iterator
from dataclasses import asdict, astuple

import numpy as np
import pandas as pd

from loadatlas.design.calculation import Calculation
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.design.reliability.sheet import (
    METHODS,
    record_margin,
    record_result,
    record_variables,
    record_wall,
)
from loadatlas.outputs.figures.canvas import to_png
from loadatlas.outputs.figures.reliability import life_figure, targeted_figure
from loadatlas.outputs.sections import Block, Grid, Picture, Text
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.base.sheets.blocks import sheet_blocks
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.project.settings.reliability import ReliabilitySettings, TargetSettings
from loadatlas.pipelines.reliability import wording
from loadatlas.pipelines.reliability.problems import Reliability, solve, wall_of
from loadatlas.pipelines.reliability.targets import reference_member

_LIFE_RATIOS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)


def calculation(settings: ReliabilitySettings, result: Reliability) -> Calculation:
    sheet = Calculation()
    if settings.life_years is not None and settings.wall is None:
        sheet.given("Service life", "T", settings.life_years, "years")
    if settings.wall is not None:
        record_wall(sheet, wall_of(settings.wall), settings.wall.minimum_resistance_m2k_w)
    else:
        record_variables(sheet, result.inputs)
    if settings.limit_state is not None:
        sheet.given("Limit state, negative at failure", "g", settings.limit_state)
    if settings.resistance_loss_per_year is not None:
        sheet.given("Loss of resistance in a year", "Δ", settings.resistance_loss_per_year)
    if any(each.method == "normal" for each in result.estimates):
        record_margin(sheet, len(settings.loads))
    record_result(sheet, result.estimates, result.target_index)
    for label, value in wording.further_figures(result):
        sheet.step(label.capitalize(), value)
    sheet.notes += result.warnings
    return sheet


def blocks(settings: ReliabilitySettings, result: Reliability) -> Iterator[Block]:
    usual = [
        f" The normal approximation gives {each.failure_probability:.2e}, "
        f"{wording.against_best(each, result)}."
        for each in result.estimates
        if each.method == "normal"
    ]
    yield from sheet_blocks(
        result.name, calculation(settings, result), "".join([wording.verdict(result), *usual])
    )
    if rows := tuple(tuple(map(shown, astuple(each))) for each in wording.some_years(result)):
        header = ("year", "failed by its end", "reliability index", "fails in it")
        yield Grid(header, rows, f"{result.name}, as it ages")


def life_pictures(settings: ReliabilitySettings, result: Reliability, tables: RunTables) -> Iterator[Picture]:
    """For a member under a variable load, its failure probability against the length of its life."""
    if result.kind != "member" or not result.life_years:
        return
    if result.by_year:
        lives, failed = np.array([(each.year, each.failure_probability) for each in result.by_year]).T
        curves = {METHODS[result.method]: failed}
    elif any(load.is_maximum for load in settings.loads):
        lives, curves = result.life_years * np.array(_LIFE_RATIOS), {}
        for position, life in enumerate(lives):
            for each in solve(settings.model_copy(update={"life_years": life}), "", tables, 0).estimates:
                curve = curves.setdefault(METHODS[each.method], np.full(len(lives), np.nan))
                curve[position] = each.failure_probability
    else:
        return
    figure = life_figure(lives, curves, result.life_years, result.target_index)
    yield Picture(to_png(figure), f"{result.name}: failure probability against service life.")


def targeted_blocks(settings: TargetSettings, table: pd.DataFrame) -> Iterator[Block]:
    title, solved = QUANTITIES[settings.load].title, table[table["status"] == "ok"]
    yield Text(
        f"{title}: the design load that gives the reference member an index of {settings.target_index:g} "
        f"over {settings.life_years:g} years, found at {len(solved)} of {len(table)} stations. "
        f"It and the 50-year load take a load factor of {reference_member(settings).load_factor:g}."
    )
    if len(solved):
        figures = {
            "50-year load, Pa": solved["characteristic"],
            "Index of a member sized for it": solved["characteristic_index"],
            "Targeted load, Pa": solved["value"],
            "Targeted over 50-year load": solved["value"] / solved["characteristic"].where(lambda x: x > 0),
            "Return period of the targeted load, years": solved["return_period_years"],
        }
        rows = tuple((label, *map(shown, values.quantile([0, 0.5, 1]))) for label, values in figures.items())
        yield Grid(("", "lowest", "median", "highest"), rows, f"{title}, over the stations")
        arrays = (
            solved[name].to_numpy(dtype=float) for name in ("characteristic", "value", "characteristic_index")
        )
        figure = targeted_figure(*arrays, target_index=settings.target_index)
        yield Picture(
            to_png(figure), "One return period does not give one reliability. Each point is a station."
        )
    member = asdict(reference_member(settings))
    if member["conversion"] != "lognormal":
        del member["conversion_bias"], member["conversion_variation"]
    keys = tuple((key, shown(value)) for key, value in member.items())
    yield Grid(("key", "value"), keys, "The reference member, sized by φ R = γ_D D + γ_Q μ p")
