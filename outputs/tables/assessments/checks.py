"""The table of design checks."""

from loadatlas.outputs.schema import STATUS, Column, TableSchema

DESIGN_CHECKS = TableSchema(
    "design_checks",
    "One row for each limit state of each timber member, joint and embankment.",
    (
        Column("check", "string", "The name of the member."),
        Column("kind", "string", "What it is, such as rafter or slope."),
        Column("limit_state", "string", "What is checked."),
        Column("demand", "number", "The design effect, or what is needed. For a slope, the required factor."),
        Column("capacity", "number", "What is there; empty if it was not given. For a slope, its factor."),
        Column("unit", "string", "The unit of the demand and the capacity."),
        Column("utilisation", "number", "Demand over capacity. Above 1 the limit state fails.", "1"),
        Column("passes", "boolean", "Whether the capacity meets the demand; empty if it is not checked."),
        Column("governs", "boolean", "Whether this row decides the member's verdict."),
        Column("formula", "string", "The condition that is checked."),
        Column("clause", "string", "Where the condition stands in a code."),
        Column(
            "reconstructed",
            "boolean",
            "Whether it, or a step before it, is a reconstructed formula or value.",
        ),
        Column("width_mm", "number", "The width of the member's section, given or chosen.", "mm"),
        Column("depth_mm", "number", "The depth of the member's section, given or chosen.", "mm"),
        Column("safety_factor", "number", "The lowest safety factor of a slope or embankment.", "1"),
        Column("failure_probability", "number", "Of a roof member in its service life, or of a slope.", "1"),
        Column("verdict", "string", "The member's verdict in words, with what withholds a pass."),
        STATUS,
    ),
)
