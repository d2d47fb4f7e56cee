"""A building's loads in the terms of the Structural Analysis Format."""

from loadatlas.design.buildings.cases import LoadCase
from loadatlas.design.buildings.loading.building import BuildingLoads
from loadatlas.design.buildings.shape import Shape
from loadatlas.design.codes import LOAD_CODES
from loadatlas.outputs import saf

_CRANE = ("Crane", "Static")
_TYPES = {
    "weight": ("", "Others"),
    "snow": ("Snow", "Snow"),
    "roof use": ("Roofs", "Maintenance"),
    "wind": ("Wind", "Wind"),
    "floors": ("Floors", "Static"),
    "crane 1": _CRANE,
    "crane 2": _CRANE,
    "temperature": ("Temperature", "Temperature"),
}
"""The load type of each family's group, and of its cases."""


def saf_of(name: str, loads: BuildingLoads, *, simulated: bool = False) -> bytes:
    description = (
        f"{'SIMULATED DATA, not for design. ' * simulated}Characteristic loads by "
        f"{LOAD_CODES[loads.structure.code].title}. The combinations hold all the factors."
    )
    description = " ".join([description, *loads.calculation.warnings])
    cases = [_case(case, loads.structure.building) for case in loads.cases]
    combinations = [
        saf.Combination(each.name, each.situation, each.situation == "ultimate", each.factors)
        for each in loads.combinations
    ]
    return saf.saf_workbook(name, description, cases, combinations)


def _case(case: LoadCase, shape: Shape) -> saf.Case:
    of_group, of_case = _TYPES[case.family]
    description = str(case.title)
    if case.temperature_change_c is not None:
        description += f": apply {case.temperature_change_c:+.1f} °C to the members"
    surfaces = [
        saf.SurfaceLoad(
            panel.corners,
            (panel.values_pa[0] / 1e3, panel.values_pa[1] / 1e3),
            panel.direction,
            panel.zone.action == "on plan",
        )
        for panel in case.panels(shape)
    ]
    return saf.Case(
        case.name,
        description,
        saf.Group(case.family.capitalize(), of_group, is_exclusive=case.family != "floors"),
        "Self weight" if case.family == "weight" and not case.zones else of_case,
        surfaces,
        [(point.at_m, point.force_kn) for point in case.points],
    )
