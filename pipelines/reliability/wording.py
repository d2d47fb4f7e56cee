"""A result of reliability in words, for the terminal and the report."""

import math

from loadatlas.design.reliability.member import Estimate, Year
from loadatlas.pipelines.reliability.problems import Reliability
from loadatlas.wording import some


def against_best(estimate: Estimate, result: Reliability) -> str:
    """Such as "3.2 times too low"; empty for the reported estimate itself."""
    low, high = sorted((estimate.failure_probability, result.failure_probability))
    if estimate.method == result.method:
        return ""
    if high <= 1.1 * low:
        return "within 10 %"
    side = "low" if low == estimate.failure_probability else "high"
    return f"far too {side}" if high > 1000 * low else f"{high / low:.1f} times too {side}"


def verdict(result: Reliability) -> str:
    over = f" over {result.life_years:g} years" if result.life_years and result.kind != "wall" else ""
    what = (
        "The share of the wall below its required resistance"
        if result.kind == "wall"
        else "The failure probability"
    )
    text = f"{what}{over} is {result.failure_probability:.2e}, an index of {result.reliability_index:.2f}."
    if result.target_index is not None:
        text += f" It {'meets' if result.meets_target else 'misses'} the target of {result.target_index:.2f}"
        text += (
            "." if result.target_crossed_year is None else f", from year {result.target_crossed_year:g} on."
        )
    if result.index_without_estimation_error is not None:
        uncertain = some([each.name for each in result.inputs if each.estimation_error])
        text += (
            f" This includes the error of the estimates ({uncertain}); "
            f"without it the index would be {result.index_without_estimation_error:.2f}."
        )
    return text


def some_years(result: Reliability) -> list[Year]:
    """The first and last year, about ten between them, and the one in which the target is crossed."""
    step = max(1, math.ceil(len(result.by_year) / 10))
    marked = (1, result.life_years, result.target_crossed_year)
    return [each for each in result.by_year if each.year % step == 0 or each.year in marked]


def further_figures(result: Reliability) -> list[tuple[str, float]]:
    figures = {
        "relative sampling error": result.sampling_error,
        "share of the year with a cold surface": result.discomfort_share,
        "share of the year with condensation": result.condensation_share,
    }
    return [(label, value) for label, value in figures.items() if value is not None]
