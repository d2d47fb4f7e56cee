"""Tables made from the screened records of each climate load."""

from loadatlas.outputs.schema import LOAD, STATION_ID, STATUS, UNIT, Column, TableSchema

_YEAR = Column("year", "integer", "The block's year. A winter is named by the year in which it ends.")
_MONTH = Column("month", "integer", "The block's month; empty for a block of a whole year.")

MAXIMA = TableSchema(
    "maxima",
    "The extreme of each block that was observed well enough: the samples that are fitted.",
    (
        STATION_ID,
        LOAD,
        _YEAR,
        _MONTH,
        Column("time", "datetime", "When the extreme was observed; empty for ready-made maxima."),
        Column("value", "number", "The block's highest value; its lowest for a cold extreme."),
        UNIT,
        Column("derived", "string", "How the value was derived from another variable; empty if measured."),
        Column(
            "correction_factor",
            "number",
            "The factor that the value already holds: for wind, for the peaks between reports; for snow "
            "from depth, the calibration of the density. 1 if there is none.",
        ),
        Column(
            "report_spacing_h",
            "number",
            "The spacing of the wind reports behind the factor; empty if unbroken or left uncorrected.",
            "h",
        ),
    ),
)

PAIRED_WINTERS = TableSchema(
    "paired_winters",
    "The snowy winters in which both the water equivalent and the depth were observed well enough.",
    (
        STATION_ID,
        LOAD,
        _YEAR,
        Column("measured", "number", "The winter's greatest load by the water equivalent.", "Pa"),
        Column("from_depth", "number", "The same by the density model, before its calibration.", "Pa"),
    ),
)

DENSITY_CALIBRATION = TableSchema(
    "density_calibration",
    "The factor on each station's snow loads from depth, and their error. Absent if none comes from depth.",
    (
        STATION_ID,
        LOAD,
        Column("n_paired_winters", "integer", "The station's own paired winters that were used."),
        Column("own_ratio", "number", "Their measured over their modelled 50-year load; empty under ten."),
        Column("n_calibrating_stations", "integer", "The stations behind the factor; 0 if uncalibrated."),
        Column("factor", "number", "The factor on the loads that the density model gives here."),
        Column("derived_share", "number", "The share of the sum of its maxima that comes from depth."),
        Column("own_error", "number", "The relative standard error of its levels from its own density."),
        Column("shared_error", "number", "That from the density that it shares with other stations."),
    ),
)

DROPPED_BLOCKS = TableSchema(
    "dropped_blocks",
    "The winters, years and months that were left out of the fits, and why.",
    (STATION_ID, LOAD, _YEAR, _MONTH, Column("reason", "string", "Why the block does not count.")),
)

STATION_LOADS = TableSchema(
    "station_loads",
    "One row for each load that a station was to be fitted for, with what its record can support.",
    (
        STATION_ID,
        LOAD,
        Column("blocks_per_year", "integer", "1 for annual maxima, 12 for monthly ones."),
        Column("observed_years", "number", "Length of the record that counts.", "years"),
        Column("status", "string", "ok, or the reason why the record cannot give this load."),
    ),
)

PEAKS = TableSchema(
    "peaks",
    "Independent peaks over a threshold, for loads that are fitted that way.",
    (
        STATION_ID,
        LOAD,
        Column("time", "datetime", "When the peak was observed."),
        Column("value", "number", "The most extreme value of the cluster."),
        Column("threshold", "number", "The threshold that the peak lies beyond."),
        UNIT,
    ),
)

WIND_DIRECTIONS = TableSchema(
    "wind_directions",
    "The 50-year wind from each sector relative to the 50-year wind from all, by Gumbel moments.",
    (
        STATION_ID,
        Column("direction_deg", "number", "The middle of the sector that the wind blows from.", "deg"),
        Column("time_share", "number", "The share of the winds, calms apart, that blow from the sector."),
        Column("pressure_factor", "number", "The factor on the pressure: C_dir of DBN V.1.2-2."),
        Column("speed_factor", "number", "The factor on the speed: c_dir of EN 1991-1-4."),
        Column("n_blocks", "integer", "The number of years behind the factors."),
        STATUS,
    ),
)
