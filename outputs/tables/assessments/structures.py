"""The tables of loads on buildings."""

from loadatlas.outputs.schema import STATUS, Column, TableSchema

_STRUCTURE = Column("structure", "string", "The name of the building.")
_CASE = Column("case", "string", "The load case, such as S1 or W2.")
_ACTION = Column(
    "action",
    "string",
    "on plan or on slope: downwards, on that area. normal: square to the surface, positive towards it.",
)


def _ends(name: str, unit: str, suffix: str, meaning: str) -> tuple[Column, Column]:
    first, last = (
        Column(f"{name}_{end}{suffix}", "number", f"{meaning} at the {end}.", unit)
        for end in ("start", "end")
    )
    return first, last


STRUCTURES = TableSchema(
    "structures",
    "One row for each building, with its main loads. None of them holds the importance factor.",
    (
        _STRUCTURE,
        Column("code", "string", "The code that it is loaded by."),
        Column("roof_snow_limit_pa", "number", "The limit value of even snow, on plan.", "Pa"),
        Column("roof_snow_serviceability_pa", "number", "The service value of even snow, on plan.", "Pa"),
        Column("wind_limit_pa", "number", "The limit pressure at the top, before any coefficient.", "Pa"),
        Column("wind_serviceability_pa", "number", "The service value of the same pressure.", "Pa"),
        Column(
            "roof_dead_characteristic_pa", "number", "The weight of the roof's layers, on the slope.", "Pa"
        ),
        Column(
            "roof_dead_design_pa", "number", "The sum of each layer's weight times its load factor.", "Pa"
        ),
        Column("layers_factor", "number", "The combination factor of the layers. It is not applied.", "1"),
        Column("roof_with_snow_factor", "number", "The same for the roof with snow. It is not applied.", "1"),
        STATUS,
    ),
)

STRUCTURE_CASES = TableSchema(
    "structure_cases",
    "One row for each load case of each building.",
    (
        _STRUCTURE,
        _CASE,
        Column("family", "string", "weight, snow, wind and so on. Cases of snow, or of wind, never add."),
        Column("title", "string", "What the case is."),
        Column("clause", "string", "Where it stands in the code."),
        Column("unchecked", "boolean", "Whether its rule could be compared with no copy of the code."),
        Column("limit_factor", "number", "The limit value over the characteristic one.", "1"),
        Column("serviceability_factor", "number", "The service value over the characteristic one.", "1"),
        Column("quasi_permanent_factor", "number", "The lasting value over the characteristic one.", "1"),
        *(
            Column(f"resultant_{axis}_kn", "number", f"The sum of the characteristic forces {along}.", "kN")
            for axis, along in (("x", "across the spans"), ("y", "along the ridge"), ("z", "upwards"))
        ),
        Column("temperature_change_c", "number", "The characteristic change of temperature.", "°C"),
    ),
)

STRUCTURE_LOADS = TableSchema(
    "structure_loads",
    "One row for each loaded zone of each case. X runs from the left wall, Y from the front wall and Z up.",
    (
        _STRUCTURE,
        _CASE,
        Column("surface", "string", "The roof, a wall, a parapet or a floor."),
        Column("zone", "string", "The zone's name on that surface."),
        *(
            each
            for axis in "xyz"
            for each in _ends(axis, "m", "_m", f"{axis.upper()}, where it bounds the zone,")
        ),
        _ACTION,
        Column("varies_along", "string", "x or y, if the load changes linearly from the start to the end."),
        *_ends("coefficient", "1", "", "The shape coefficient or outer aerodynamic coefficient"),
        Column("base_pa", "number", "The characteristic load that the coefficient multiplies.", "Pa"),
        Column("internal_pa", "number", "The internal pressure, which has been taken off the load.", "Pa"),
        *_ends("characteristic", "Pa", "_pa", "The characteristic load"),
        *_ends("limit", "Pa", "_pa", "The limit value, without the importance factor,"),
        *_ends("serviceability", "Pa", "_pa", "The service value, without the importance factor,"),
    ),
)

STRUCTURE_POINT_LOADS = TableSchema(
    "structure_point_loads",
    "One row for each wheel of a crane in each case.",
    (
        _STRUCTURE,
        _CASE,
        *(Column(f"{axis}_m", "number", f"The wheel's {axis.upper()}.", "m") for axis in "xyz"),
        *(
            Column(f"force_{axis}_kn", "number", f"The characteristic force along {axis.upper()}.", "kN")
            for axis in "xyz"
        ),
    ),
)

STRUCTURE_LINE_LOADS = TableSchema(
    "structure_line_loads",
    "The loads of each case on the frames of a building that has a frame spacing.",
    (
        _STRUCTURE,
        _CASE,
        Column("first_frame", "integer", "The first frame that takes this load, from 1 at the front wall."),
        Column("last_frame", "integer", "The last frame that takes it."),
        Column("member", "string", "The roof, a wall, a parapet or a floor."),
        Column("start_m", "number", "Where the load begins: X on a roof or floor, Z on a wall.", "m"),
        Column("end_m", "number", "Where it ends.", "m"),
        _ACTION,
        *_ends("characteristic", "kN/m", "_kn_per_m", "The characteristic load"),
        *_ends("limit", "kN/m", "_kn_per_m", "The limit value, without the importance factor,"),
    ),
)

STRUCTURE_COMBINATIONS = TableSchema(
    "structure_combinations",
    "One row for each case in each combination.",
    (
        _STRUCTURE,
        Column("combination", "string", "The combination's name, such as U12."),
        Column("situation", "string", "ultimate, service, frequent or quasi-permanent."),
        _CASE,
        Column(
            "factor", "number", "On the case's characteristic loads. It holds the importance factor.", "1"
        ),
        Column("importance_factor", "number", "γ_n of the DBN, or K_FI of the Eurocode.", "1"),
    ),
)
