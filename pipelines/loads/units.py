"""Values as they were given, in the unit of their load."""

from loadatlas.datasets.units import canonical, convert, kind_of
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.stats.arrays import FloatArray


def in_load_unit(values: FloatArray, unit: str, load: str) -> FloatArray:
    """They may come in the load's other measure: snow as a depth of water, wind pressure as a speed."""
    quantity = QUANTITIES[load]
    if unit == quantity.unit:
        return values
    if measure := quantity.measure:
        kind = kind_of(measure.unit)
        if not canonical(quantity.unit) or kind_of(canonical(unit, kind) or unit) == kind:
            return measure.formula(convert(values, unit, measure.unit))
    return convert(values, unit, quantity.unit)
