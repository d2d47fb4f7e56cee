"""Tables that judge a load's model over the whole network."""

from loadatlas.outputs.schema import LOAD, Column, TableSchema

NETWORK_CHECKS = TableSchema(
    "network_checks",
    "Tests of each load's model over all its stations, allowing for the storms that they share.",
    (
        LOAD,
        Column("check", "string", "tail, rejected_fits or trend."),
        Column("n_stations", "integer", "The stations tested."),
        Column(
            "found",
            "number",
            "For tail, the mean L-skewness; for rejected_fits, their number; for trend, the change per "
            "year, in °C for a temperature and otherwise as a share of the load.",
        ),
        Column("expected", "number", "What a network that suits the model would give."),
        Column("p_value", "number", "The chance that such a network strays as far."),
        Column("is_finding", "boolean", "The difference is beyond chance and matters, so the run warned."),
        Column("summary", "string", "The result in words, with the size of a finding and its remedy."),
    ),
)

MODEL_CHOICE = TableSchema(
    "model_choice",
    'The candidates of each load with distribution = "auto", and how they predict held-out years.',
    (
        LOAD,
        Column("distribution", "string", "The candidate's distribution."),
        Column("method", "string", "Its estimator."),
        Column("n_stations", "integer", "The stations that it can fit."),
        Column("gain", "number", "Its mean log score on a held-out value, less Gumbel's. Higher is better."),
        Column("gain_se", "number", "The standard error of that gain."),
        Column(
            "passed_share", "number", "The share of held-out years beyond its 50-year level; ideally 0.02."
        ),
        Column("is_chosen", "boolean", "The station values come from this candidate."),
        Column("reason", "string", "Why it was chosen, or why not."),
    ),
)
