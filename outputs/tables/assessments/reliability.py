"""Tables of failure probabilities, targeted loads and service lives."""

from loadatlas.outputs.schema import LOAD, STATION_ID, STATUS, UNIT, Column, TableSchema

_NAME = Column("name", "string", "The name given in the project file.")
_LIFE = Column("life_years", "number", "The service life that the probability is for.", "years")
_PROBABILITY = Column("failure_probability", "number", "Over the life; for a wall, the share of its area.")
_INDEX = Column("reliability_index", "number", "β = −Φ⁻¹(failure_probability).")
_TARGET = Column("target_index", "number", "The reliability index to be reached.")

RELIABILITY = TableSchema(
    "reliability",
    "The failure probability of each member, system, limit state and wall.",
    (
        _NAME,
        Column("kind", "string", "member, system, limit_state or wall."),
        _LIFE,
        Column("method", "string", "exact, independent or importance_sampling."),
        _PROBABILITY,
        _INDEX,
        _TARGET,
        Column("meets_target", "boolean", "Whether the index reaches the target."),
        Column("sampling_error", "number", "A bound on the relative standard error of a sampled result."),
        Column("discomfort_share", "number", "Walls: the share of the year with too cold an inner surface."),
        Column("condensation_share", "number", "Walls: the share of the year with it below the dew point."),
        Column(
            "index_without_estimation_error", "number", "The index with tests, fits and maps taken as exact."
        ),
        Column(
            "target_crossed_year", "number", "With ageing: the first year that ends under the target index."
        ),
        STATUS,
    ),
)

RELIABILITY_ESTIMATES = TableSchema(
    "reliability_estimates",
    "Each row of reliability by every method: the one reported, then approximations and bounds.",
    (_NAME, Column("method", "string", "Such as exact, normal, gumbel_gauss or form."), _PROBABILITY, _INDEX),
)

RELIABILITY_YEARS = TableSchema(
    "reliability_years",
    "Each year in the life of a member whose resistance falls with age.",
    (
        _NAME,
        Column("year", "number", "The age at the year's end.", "years"),
        Column("failure_probability", "number", "Of failing by the end of this year."),
        _INDEX,
        Column("annual_probability", "number", "Of failing in this year, having lasted until it."),
    ),
)

TARGETED_LOADS = TableSchema(
    "targeted_loads",
    "At each station, the design load at which the reference member reaches the target index.",
    (
        STATION_ID,
        LOAD,
        _TARGET,
        _LIFE,
        Column("value", "number", "The reliability-targeted load."),
        Column(
            "return_period_years", "number", "One over its annual probability of being exceeded.", "years"
        ),
        Column("characteristic", "number", "The station's 50-year load."),
        Column("characteristic_index", "number", "The index of the member when sized for that load."),
        UNIT,
        STATUS,
    ),
)

SERVICE_LIFE = TableSchema(
    "service_life",
    "The lives that a given share of the items outlast.",
    (
        _NAME,
        Column("kind", "string", "tests, wear or frost."),
        Column("gamma_percent", "number", "The share of the items that last longer.", "%"),
        Column("life", "number", "The γ-percent life."),
        UNIT,
        Column("n", "integer", "The number of items measured, or of years counted."),
        Column("cycles_per_year", "number", "The mean number of freeze–thaw cycles.", "1/year"),
        STATUS,
    ),
)
