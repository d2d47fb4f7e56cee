"""The design values that the registered codes derive from a 50-year value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.design.codes import LOAD_CODES
from loadatlas.design.loads.rules import UNCHECKED, Provision, Sites, fixed
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError

__all__ = [
    "DBN",
    "EUROCODE",
    "UNCHECKED",
    "Applied",
    "Provision",
    "Sites",
    "adjustable_factors",
    "apply",
    "provisions",
]

DBN, EUROCODE = LOAD_CODES["dbn"].title, LOAD_CODES["eurocode"].title


@dataclass(frozen=True)
class Applied:
    """One provision at each site."""

    value: FloatArray
    factor: FloatArray
    note: NDArray[np.object_]
    gap: str
    """Why the factor is NaN, where it is."""


def adjustable_factors() -> list[str]:
    """The names of the factors that a project may set, such as ``eurocode_design``."""
    return [f"{name}_{kind}" for name, code in LOAD_CODES.items() for kind in code.adjustable]


def provisions(
    load: str, return_periods: Sequence[float], time_share: float, factors: Mapping[str, float] | None = None
) -> list[Provision]:
    """Every design value of a load, code by code. ``factors`` replace the codes' own, by their names."""
    found = []
    for name, code in LOAD_CODES.items():
        for each in code.rules[load](return_periods, time_share) if load in code.rules else ():
            if factors and (key := f"{name}_{each.kind}") in factors:
                each = replace(each, factor=fixed(factors[key]), note="factor set in the project file")
            found.append(replace(each, code=code.title))
    return found


def apply(provision: Provision, sites: Sites) -> Applied:
    """Outside the code's tables the values are NaN, and ``gap`` says why."""
    try:
        factor, gap = np.asarray(provision.factor(sites), dtype=float), provision.gap
    except RefusalError as refusal:
        factor, gap = np.array(np.nan), str(refusal)
    note = np.full(len(sites.characteristic), provision.note, dtype=object)
    if caution := provision.caution:
        note[caution.applies(sites)] = "; ".join(filter(None, (caution.text, provision.note)))
    value = sites.characteristic * provision.scale * factor
    return Applied(value, np.broadcast_to(factor, value.shape), note, gap)
