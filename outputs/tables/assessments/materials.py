"""Tables made from material tests."""

from loadatlas.outputs.schema import STATUS, UNIT, Column, TableSchema

_SAMPLE = (
    Column("material", "string", "The name given under [[materials]]."),
    Column("group", "string", "The values of the group_by columns, joined by ' / '; empty if not grouped."),
)
_N = Column("n", "integer", "The number of results used.")
_CLAUSE = Column("clause", "string", "The rule that gave the values.")
_WARNINGS = Column("warnings", "string", "What the checks of the sample found.")

MATERIAL_VALUES = TableSchema(
    "material_values",
    "Characteristic and design values of each material and group of tests.",
    (
        *_SAMPLE,
        Column("property", "string", "The tested column; cohesion or tan_friction for shear tests."),
        UNIT,
        Column("standard", "string", "dbn, en1990, en14358, soil or tolerance."),
        Column("distribution", "string", "The law assumed for the property."),
        _N,
        Column("mean", "number", "The sample mean."),
        Column("std", "number", "The sample standard deviation, with n − 1."),
        Column("variation", "number", "std over mean."),
        Column("skewness", "number", "The sample skewness, adjusted for sample size."),
        Column("minimum", "number", "The lowest result."),
        Column("maximum", "number", "The highest result."),
        Column("characteristic", "number", "The characteristic value, or the tolerance bound."),
        Column("design", "number", "The design value; empty where the rule gives none."),
        Column("characteristic_factor", "number", "Standard deviations from the mean to the characteristic."),
        Column("design_factor", "number", "Standard deviations from the mean to the design value."),
        Column("partial_factor", "number", "Characteristic over design value; the inverse for upper values."),
        _CLAUSE,
        _WARNINGS,
        STATUS,
    ),
)

SHEAR_STRENGTH = TableSchema(
    "shear_strength",
    "The strength envelope of each soil, from shear tests.",
    (
        *_SAMPLE,
        Column("method", "string", "by_test, or pooled for one line through all points."),
        Column("n", "integer", "The number of tests; of points, when pooled."),
        Column("cohesion_kpa", "number", "The mean cohesion c.", "kPa"),
        Column("friction_deg", "number", "The friction angle of the mean tan φ.", "deg"),
        Column("design_cohesion_kpa", "number", "The design cohesion.", "kPa"),
        Column("design_friction_deg", "number", "The design friction angle.", "deg"),
        Column("cohesion_std_kpa", "number", "The scatter of c from test to test.", "kPa"),
        Column("tan_friction_std", "number", "The scatter of tan φ from test to test."),
        Column("correlation", "number", "The correlation of c with tan φ."),
        _CLAUSE,
        _WARNINGS,
        STATUS,
    ),
)

FATIGUE_LINES = TableSchema(
    "fatigue_lines",
    "S–N lines log10 N = intercept − slope × log10 S, fitted with their run-outs.",
    (
        *_SAMPLE,
        _N,
        Column("run_outs", "integer", "The specimens that had not failed when their test ended."),
        Column("intercept", "number", "log10 of the median life, in cycles, at a stress of 1."),
        Column("slope", "number", "The exponent m."),
        Column("log_std", "number", "The scatter of log10 N about the line."),
        Column("reference_cycles", "number", "The life at which the two strengths are given."),
        Column("median_strength", "number", "The stress that half of the specimens survive for that life."),
        Column("characteristic_strength", "number", "The stress that 95 % survive, at 75 % confidence."),
        UNIT,
        _WARNINGS,
        STATUS,
    ),
)

REGRESSIONS = TableSchema(
    "regressions",
    "Least-squares curves of one property y against another x, best first.",
    (
        *_SAMPLE,
        Column("form", "string", "The name of the curve."),
        Column("formula", "string", "The curve, in terms of a, b, c and d."),
        _N,
        *(Column(name, "number", f"The coefficient {name} of the formula.") for name in "abcd"),
        *(Column(f"{name}_se", "number", f"The standard error of {name}.") for name in "abcd"),
        Column("correlation", "number", "Pearson's correlation of x with y."),
        Column("r_squared", "number", "The share of the variance of y that the curve explains."),
        Column("residual_std", "number", "The scatter of y about the curve."),
        Column("x_minimum", "number", "The lowest x tested."),
        Column("x_maximum", "number", "The highest x tested."),
        _WARNINGS,
        STATUS,
    ),
)
