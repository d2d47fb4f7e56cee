"""The checks that every sample goes through, in words."""

from contextlib import suppress

import numpy as np

from loadatlas.datasets.samples.specimens import Specimens
from loadatlas.datasets.tables import Table
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples import screening
from loadatlas.wording import some

_BATCH_COLUMNS = ("batch", "batch no", "batch id", "lot", "heat", "партія", "плавка")
_LAWS = ("normal", "lognormal", "weibull")
_FEWEST_FOR_A_LAW = 8
_MOST_VALUES = 6


def batch_column(table: Table, named: str | None) -> str | None:
    return table.find(*_BATCH_COLUMNS) if named is None else table.column(named)


def batches(specimens: Specimens, labels: np.ndarray) -> list[FloatArray]:
    """The results of each batch; ``labels`` has one entry for each row of the table."""
    _, batch, sizes = np.unique(labels[specimens.rows], return_inverse=True, return_counts=True)
    return np.split(specimens.values[np.argsort(batch, kind="stable"), 0], sizes.cumsum()[:-1])


def outlier_note(what: str, is_dropped: bool) -> str:
    fate = (
        "Left out, as drop_outliers asks."
        if is_dropped
        else "Kept; set drop_outliers if the test was faulty."
    )
    return f"outlier by Grubbs' test at 5 %: {what}. {fate}"


def screen_outliers(specimens: Specimens, scores: FloatArray, drop: bool) -> tuple[Specimens, list[str]]:
    """Name the specimens whose scores are outliers, and leave them out only if asked to."""
    if not (found := screening.outliers(scores)):
        return specimens, []
    values = some([f"{value:g}" for value in specimens.values[found, 0]], _MOST_VALUES)
    note = outlier_note(f"{values} ({specimens.lines(found)})", drop)
    return specimens.without(found) if drop else specimens, [note]


def law_notes(sample: FloatArray, distribution: str) -> list[str]:
    """A warning if the Anderson–Darling test rejects the assumed law, with the laws that it accepts."""
    if distribution not in _LAWS or len(sample) < _FEWEST_FOR_A_LAW:
        return []
    p_value = screening.anderson_darling(sample, distribution).p_value
    if p_value >= screening.SIGNIFICANCE:
        return []
    accepted = []
    for other in _LAWS:
        with suppress(RefusalError):
            if screening.anderson_darling(sample, other).p_value >= screening.SIGNIFICANCE:
                accepted.append(other)
    advice = f"They fit a {' or '.join(accepted)} law." if accepted else "They may mix several populations."
    return [f"the results do not follow a {distribution} law (Anderson–Darling, {_p(p_value)}). {advice}"]


def batch_notes(parts: list[FloatArray], column: str) -> list[str]:
    """A warning if batches differ in mean or in scatter."""
    if len(parts) < 2 or max(map(len, parts)) < 2:
        return []
    notes = []
    if (p_value := screening.equal_means(parts).p_value) < screening.SIGNIFICANCE:
        notes.append(
            f'the means differ by "{column}" (analysis of variance, {_p(p_value)}), so the results are not '
            "independent. Only a normal tolerance bound with batch set allows for that."
        )
    repeated = [part for part in parts if len(part) > 2]
    if len(repeated) > 1 and (p_value := screening.equal_scatter(repeated).p_value) < screening.SIGNIFICANCE:
        notes.append(f'the scatter differs by "{column}" (Levene\'s test, {_p(p_value)}).')
    return notes


def _p(p_value: float) -> str:
    return f"p = {p_value:.2g}" if p_value >= 1e-4 else "p < 0.0001"
