"""What the report shows of reliability and of targeted loads."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.figures.canvas import to_png
from loadatlas.outputs.figures.reliability import life_figure, targeted_figure
from loadatlas.outputs.sections import Block, Grid, Picture, Sheet, Step, Text
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.project.settings.reliability import ReliabilitySettings, TargetSettings
from loadatlas.pipelines.reliability import wording
from loadatlas.pipelines.reliability.problems import Reliability, solve
from loadatlas.pipelines.reliability.targets import reference_member

_LIFE_RATIOS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)
_FORMULAS = {
    "exact": "P(margin < 0)",
    "normal": "Φ(−M/S) of the margin",
    "gumbel_gauss": "Gumbel and normal tails, weighted by skewness",
    "linearised": "Φ((R_min − M)/S)",
}


def sheet(result: Reliability) -> Sheet:
    steps = []
    for each in result.inputs:
        steps += [
            Step(f"{each.name}, mean", each.mean, each.unit, clause=each.source),
            Step(f"{each.name}, standard deviation", each.std, each.unit),
        ]
        more = {
            "influence": each.influence,
            "at the design point": each.design_point,
            "importance": each.importance,
        }
        steps += [Step(f"{each.name}, {label}", value) for label, value in more.items() if value is not None]
    for estimate in result.estimates:
        title, comparison = wording.METHODS[estimate.method], wording.against_best(estimate, result)
        value = f"{estimate.failure_probability:.2e}" + (f" ({comparison})" if comparison else "")
        steps.append(
            Step(f"Failure probability, {title}", value, formula=_FORMULAS.get(estimate.method, title))
        )
    steps.append(Step("Reliability index", result.reliability_index, formula="β = −Φ⁻¹(P)"))
    steps += [Step(label.capitalize(), value) for label, value in wording.further_figures(result)]
    usual = [
        f" The normal approximation gives {each.failure_probability:.2e}, "
        f"{wording.against_best(each, result)}."
        for each in result.estimates
        if each.method == "normal"
    ]
    verdict = "".join([wording.verdict(result), *usual])
    return Sheet(result.name, tuple(steps), verdict, result.meets_target, result.warnings)


def life_pictures(settings: ReliabilitySettings, result: Reliability, tables: RunTables) -> Iterator[Picture]:
    """For a member under a variable load, its failure probability against the length of its life."""
    if (
        result.kind != "member"
        or not result.life_years
        or not any(load.is_maximum for load in settings.loads)
    ):
        return
    lives = result.life_years * np.array(_LIFE_RATIOS)
    curves: dict[str, np.ndarray] = {}
    for position, life in enumerate(lives):
        for each in solve(settings.model_copy(update={"life_years": life}), "", tables, 0).estimates:
            curve = curves.setdefault(wording.METHODS[each.method], np.full(len(lives), np.nan))
            curve[position] = each.failure_probability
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
