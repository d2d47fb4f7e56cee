"""Tables of fitted models and the values that follow from them."""

from loadatlas.outputs.schema import LOAD, STATION_ID, STATUS, UNIT, Column, TableSchema

_DISTRIBUTION = Column("distribution", "string", "The fitted distribution.")
_METHOD = Column("method", "string", "The estimator.")
_N_BLOCKS = Column("n_blocks", "integer", "The number of maxima or peaks behind the fit.")
_SHAPE = Column("shape", "number", "The shape ξ, positive for a heavy tail; 0 for a law without one.")
_CHARACTERISTIC = Column("value", "number", "The 50-year level.")

STATION_VALUES = TableSchema(
    "station_values",
    "The return levels of each station and load. The 50-year level is the characteristic value.",
    (
        STATION_ID,
        LOAD,
        Column("return_period_years", "number", "The mean return period.", "years"),
        Column("value", "number", "The best estimate of the return level."),
        Column("lower", "number", "The lower end of its 95 % confidence interval; empty if there is none."),
        Column("upper", "number", "The upper end of its 95 % confidence interval; empty if there is none."),
        Column(
            "shared_error",
            "number",
            "The standard error that it shares with other stations through the snow density or a pooled "
            "trend. The interval already holds it.",
        ),
        UNIT,
        _DISTRIBUTION,
        _METHOD,
        _N_BLOCKS,
        STATUS,
    ),
)

FIT_PARAMETERS = TableSchema(
    "fit_parameters",
    "The fitted model of each station and load.",
    (
        STATION_ID,
        LOAD,
        _DISTRIBUTION,
        _METHOD,
        Column("location", "number", "The location; for lognormal that of ln x, for peaks the threshold."),
        Column("scale", "number", "The scale; for lognormal that of ln x."),
        _SHAPE,
        Column("zero_share", "number", "The share of blocks taken as a point mass at zero."),
        Column("blocks_per_year", "number", "Maxima or peaks per year."),
        Column(
            "is_minimum", "boolean", "Low values are severe, and the parameters describe the negated values."
        ),
        Column("reference_year", "integer", "The year whose climate the law is for; empty if it is steady."),
        Column(
            "trend_per_year",
            "number",
            "The trend that moved the extremes to that year: in °C for a temperature, and otherwise as a "
            "share of the load.",
        ),
        Column(
            "density_error",
            "number",
            "The relative standard error of the whole law from the snow density, which the intervals hold.",
        ),
        Column("interval", "string", "How the confidence intervals of the levels were found."),
        UNIT,
        _N_BLOCKS,
        STATUS,
        Column("note", "string", "Doubts about a fit that stands, such as an outlier; else empty."),
    ),
)

_GOODNESS = (
    Column("log_likelihood", "number", "Of the values above zero; empty if one lies outside the fitted law."),
    Column("aicc", "number", "Akaike's criterion, corrected for sample size. Lower is better."),
    Column("anderson_darling", "number", "The Anderson–Darling statistic A²."),
    Column("anderson_darling_p", "number", "Its p-value, allowing for the estimated parameters."),
    Column("chi_square", "number", "Pearson's χ² on equally likely bins; empty for a short record."),
    Column("chi_square_dof", "integer", "Its degrees of freedom."),
    Column("chi_square_p", "number", "Its p-value."),
)

GOODNESS_OF_FIT = TableSchema(
    "goodness_of_fit",
    "Tests of each model in fit_parameters. A small p-value speaks against the model.",
    (STATION_ID, LOAD, _DISTRIBUTION, _METHOD, *_GOODNESS, STATUS),
)

MODEL_COMPARISON = TableSchema(
    "model_comparison",
    "The candidate models of each station, for loads with compare = true.",
    (
        STATION_ID,
        LOAD,
        _DISTRIBUTION,
        _METHOD,
        _CHARACTERISTIC,
        UNIT,
        *_GOODNESS,
        Column("is_best", "boolean", "This candidate has the station's lowest AICc."),
        STATUS,
    ),
)

THRESHOLD_DIAGNOSTICS = TableSchema(
    "threshold_diagnostics",
    "The peaks model at rising thresholds. Above a sound threshold the shape and the level are stable.",
    (
        STATION_ID,
        LOAD,
        Column("threshold", "number", "The threshold tried."),
        Column("n_peaks", "integer", "The peaks beyond it."),
        Column(
            "mean_excess", "number", "Their mean excess, which is linear in the threshold if the law holds."
        ),
        Column("mean_excess_se", "number", "Its standard error."),
        _SHAPE,
        Column("shape_se", "number", "Its standard error."),
        Column("modified_scale", "number", "Scale − shape × threshold, which is constant if the law holds."),
        _CHARACTERISTIC,
        UNIT,
        STATUS,
    ),
)

_REGION = Column("region", "string", "The region's name.")
_RATIOS = (
    Column("l_cv", "number", "The L-moment coefficient of variation."),
    Column("l_skewness", "number", "The L-skewness τ3."),
    Column("l_kurtosis", "number", "The L-kurtosis τ4."),
)

REGIONS = TableSchema(
    "regions",
    "The pooled L-moments, heterogeneity and GEV growth curve of each region, with regional pooling.",
    (
        _REGION,
        LOAD,
        Column("n_stations", "integer", "The stations pooled."),
        *_RATIOS,
        Column("h1", "number", "Heterogeneity in L-CV: under 1 is homogeneous, 2 or more is not."),
        Column("h2", "number", "Heterogeneity in L-CV and L-skewness."),
        Column("h3", "number", "Heterogeneity in L-skewness and L-kurtosis."),
        Column("location", "number", "The growth curve's location, as a share of a station's mean."),
        Column("scale", "number", "The growth curve's scale, as a share of a station's mean."),
        _SHAPE,
    ),
)

REGIONAL_STATIONS = TableSchema(
    "regional_stations",
    "Each station's own L-moments and how far they stand from its region's, with regional pooling.",
    (
        STATION_ID,
        LOAD,
        _REGION,
        Column("n_blocks", "integer", "The number of maxima above zero."),
        Column("mean", "number", "Their mean, which scales the growth curve."),
        UNIT,
        *_RATIOS,
        Column("discordancy", "number", "Hosking and Wallis's D; empty in a region of under five stations."),
        Column("is_discordant", "boolean", "D is over its critical value, which is 3 from 15 stations on."),
    ),
)

TRENDS = TableSchema(
    "trends",
    "Tests for a trend and for a break in each station's annual extremes, for loads with trends = true.",
    (
        STATION_ID,
        LOAD,
        Column("n_years", "integer", "The years tested."),
        Column("slope_per_year", "number", "Sen's slope."),
        Column("slope_lower", "number", "The lower end of its 95 % confidence interval."),
        Column("slope_upper", "number", "The upper end of its 95 % confidence interval."),
        UNIT,
        Column("kendall_tau", "number", "Kendall's τb between year and value."),
        Column("trend_p", "number", "The two-sided p-value of the Mann–Kendall test."),
        Column(
            "trend_q", "number", "That p-value, adjusted for false discoveries among the load's stations."
        ),
        Column("has_trend", "boolean", "trend_q is under 0.05."),
        Column("break_year", "integer", "The first year after the most likely break, by Pettitt's test."),
        Column("break_p", "number", "The p-value of that test."),
        Column(
            "break_q", "number", "That p-value, adjusted for false discoveries among the load's stations."
        ),
        Column("has_break", "boolean", "break_q is under 0.05."),
        STATUS,
    ),
)

COVARIATE_FITS = TableSchema(
    "covariate_fits",
    "Maximum-likelihood fits of annual extremes whose location is linear in the year or a covariate.",
    (
        STATION_ID,
        LOAD,
        Column("covariate", "string", "year, or the name of the covariate's column."),
        _DISTRIBUTION,
        Column("covariate_mean", "number", "The covariate's mean over the years fitted."),
        Column("location", "number", "The location at that mean; of the negated values for minima."),
        Column("slope", "number", "How much the values rise per unit of the covariate."),
        Column("slope_se", "number", "Its standard error."),
        Column("scale", "number", "The scale."),
        _SHAPE,
        Column("log_likelihood", "number", "The log-likelihood at its maximum."),
        Column("likelihood_ratio", "number", "Twice its gain over the model with no slope."),
        Column(
            "likelihood_ratio_p", "number", "The p-value of that ratio, by χ² with one degree of freedom."
        ),
        Column("last_value", "number", "The 50-year level at the covariate of the last year fitted."),
        UNIT,
        _N_BLOCKS,
        STATUS,
    ),
)
