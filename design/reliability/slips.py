"""Numbers that are possible, but more likely a slip of the pen."""

from collections.abc import Iterator

# No material's strength, and no load, scatters less than this. A dimension may.
_LEAST_VARIATION = {"resistance": 0.02, "load": 0.01, "variable": 0.01}
_LARGEST_VARIATION = {"resistance": 0.6, "load": 3.0, "variable": 3.0}
_USUAL_VARIATIONS = {"resistance": (0.01, 0.6), "load": (0.01, 1.5), "variable": (0.01, 0.45)}


def scatter_slips(role: str, mean: float, std: float | None, variation: float | None) -> Iterator[str]:
    """``role`` is "resistance", "load", or "variable" in a limit state."""
    lowest, highest = _USUAL_VARIATIONS[role]
    if std is not None and lowest <= std <= highest and std < _LEAST_VARIATION[role] * abs(mean):
        yield (
            f"std = {std:g} is a scatter of only {100 * std / abs(mean):.2g} % of the mean. "
            f"If it is a coefficient of variation, write variation = {std:g}."
        )
    if variation is not None and variation > _LARGEST_VARIATION[role]:
        yield (
            f"variation = {variation:g} is a scatter of {100 * variation:g} % of the mean. "
            f"If it is in per cent, write variation = {variation / 100:g}; "
            f"if it is a standard deviation, std = {variation:g}."
        )


def target_slips(target_index: float) -> Iterator[str]:
    if target_index < 0.5:
        yield (
            f"target_index = {target_index:g} lets about a third or more of the members fail. "
            f"If it is a probability, write target_probability = {target_index:g}."
        )


def loss_slips(loss_per_year: float, life_years: float, resistance: float) -> Iterator[str]:
    share = loss_per_year * life_years / resistance
    if share >= 1:
        yield (
            f"the mean resistance of {resistance:g} is gone after {life_years / share:.3g} years. "
            "resistance_loss_per_year is the loss of one year, in the resistance's unit."
        )
    elif 0 < share < 0.005 and loss_per_year * life_years < 1:
        yield (
            f"resistance_loss_per_year = {loss_per_year:g} takes only {100 * share:.2g} % of the resistance "
            f"over the life. If it is a share of the resistance, write {loss_per_year * resistance:.3g}."
        )
