"""Tables of the wind response, vortex cycles and fatigue of towers."""

from loadatlas.outputs.schema import Column, TableSchema

_TOWER = Column("tower", "string", "The tower's name.")
_MODE = Column("mode", "integer", "The cross-wind mode; 1 is the lowest.")
_GAPS = Column("status", "string", "ok, or why some values of the row are empty.")
_EXCEEDANCE = Column(
    "exceedance_cycles_per_year",
    "number",
    "The frequency times the time that the wind at the anemometer is above the critical speed.",
    "1/year",
)
_LOCK_IN = Column(
    "lock_in_cycles_per_year",
    "number",
    "The frequency times the time that the wind at the height of shedding is in the lock-in band.",
    "1/year",
)


def _number(name: str, meaning: str, unit: str = "") -> Column:
    return Column(name, "number", meaning, unit)


TOWER_RESPONSE = TableSchema(
    "tower_response",
    "The response of each mode of each tower. Loads and stresses are characteristic values.",
    (
        _TOWER,
        _MODE,
        _number("frequency_hz", "The natural frequency.", "Hz"),
        _number("width_m", "The width across the wind where the mode moves most.", "m"),
        _number("equivalent_mass_kg_per_m", "The mode's equivalent mass.", "kg/m"),
        _number("strouhal", "The Strouhal number."),
        _number("critical_speed_mps", "The speed at which vortices shed at the natural frequency.", "m/s"),
        _number("shedding_height_m", "The middle of the correlation length.", "m"),
        _number("mean_speed_mps", "The 50-year mean wind speed at that height.", "m/s"),
        Column("is_reached", "boolean", "The critical speed is below 1.25 times that mean speed."),
        _number("reynolds", "The Reynolds number at the critical speed."),
        _number("scruton", "The Scruton number."),
        _number("lateral_force_coefficient", "c_lat, reduced where the wind hardly reaches the mode."),
        _number("correlation_length_m", "L of approach 1.", "m"),
        _number("correlation_factor", "K_w of approach 1."),
        _number("mode_shape_factor", "K of approach 1."),
        _number("amplitude_m", "The largest cross-wind deflection by approach 1.", "m"),
        _number(
            "inertia_load_n_per_m", "The peak inertia load on the equivalent mass, by approach 1.", "N/m"
        ),
        _number("base_moment_knm", "The base moment of the inertia loads of approach 1.", "kN·m"),
        _number("spectral_amplitude_m", "The deflection by approach 2; first mode only.", "m"),
        _number("spectral_base_moment_knm", "The base moment by approach 2.", "kN·m"),
        _number("dbn_critical_speed_mps", "The critical speed with the DBN's Strouhal number.", "m/s"),
        _number("dbn_highest_speed_mps", "V_max, above which the DBN excludes resonance.", "m/s"),
        Column("dbn_is_reached", "boolean", "The DBN's critical speed is not above V_max."),
        _number("dbn_load_n_per_m", "The peak cross-wind load of DBN Annex K.", "N/m"),
        _number("dbn_base_moment_knm", "The base moment of that load.", "kN·m"),
        _number("structural_factor", "c_s c_d of the along-wind load."),
        _number("along_wind_moment_knm", "The base moment of the wind on shaft, signs and flags.", "kN·m"),
        _number("cross_wind_stress_mpa", "The highest bending stress by the chosen approach.", "MPa"),
        _number("along_wind_stress_mpa", "The highest bending stress along the wind.", "MPa"),
        _number("combined_stress_mpa", "The highest stress under both at once.", "MPa"),
        _number("dbn_combined_stress_mpa", "Annex K with the along-wind load at the critical speed.", "MPa"),
        _number("dbn_full_combined_stress_mpa", "Annex K with the full along-wind load.", "MPa"),
        _GAPS,
    ),
)

VORTEX_CYCLES = TableSchema(
    "vortex_cycles",
    "The cross-wind cycles of each mode of each tower, by each count.",
    (
        _TOWER,
        _MODE,
        Column("wind_source", "string", "The station or file that the wind comes from."),
        _number("observed_years", "The length of the wind record, without its gaps.", "years"),
        _EXCEEDANCE,
        _LOCK_IN,
        _number("eurocode_cycles_per_year", "The Eurocode's formula with v0 = 0.2 v_m.", "1/year"),
        _number("weibull_cycles_per_year", "The same formula with the record's Weibull law.", "1/year"),
        _number("weibull_shape", "The shape of that law."),
        _number("weibull_scale_mps", "Its scale at the anemometer.", "m/s"),
        Column("cycle_count", "string", "The count that the next columns and the fatigue check use."),
        _number("yearly_std_cycles", "The standard deviation of that count between whole years.", "1/year"),
        _number("lifetime_cycles", "The cycles in the service life."),
        _number("lifetime_lower_cycles", "The lower end of their 95 % prediction interval."),
        _number("lifetime_upper_cycles", "Its upper end."),
        _GAPS,
    ),
)

VORTEX_CYCLE_TOTALS = TableSchema(
    "vortex_cycle_totals",
    "The cycles of each mode by calendar month, by year and by wind direction.",
    (
        _TOWER,
        _MODE,
        Column("grouping", "string", "month, year or direction."),
        Column("label", "string", "The month's number, the year, or the sector that the wind comes from."),
        _EXCEEDANCE,
        _LOCK_IN,
    ),
)

FATIGUE = TableSchema(
    "fatigue",
    "The fatigue damage of each detail of each tower in its service life, by each standard.",
    (
        _TOWER,
        Column("detail", "string", "The shaft, a weld or the anchor bolts."),
        Column("standard", "string", "dbn or en1993."),
        Column("category", "string", "The DBN's group, or the Eurocode's detail category."),
        _number("height_m", "Where the damage is greatest.", "m"),
        _number("stress_mpa", "In the worst mode: the range, or by dbn half of it except in bolts.", "MPa"),
        _number("limit_mpa", "The stress below which there is no damage.", "MPa"),
        _number("cycles", "That mode's cycles in the service life."),
        _number("allowed_cycles", "The cycles that the detail bears at that stress; empty if unlimited."),
        _number("vortex_damage", "Miner's sum for vortex shedding, over all modes."),
        _number("gust_damage", "Miner's sum for along-wind gusts; empty without a basic wind speed."),
        _number("damage", "The two together. The detail fails above 1."),
        _number("life_years", "The time until the damage reaches 1; empty if it takes none.", "years"),
        Column("passes", "boolean", "The damage is 1 or less."),
        _GAPS,
    ),
)

TOWER_VERDICTS = TableSchema(
    "tower_verdicts",
    "The verdict on each tower.",
    (
        _TOWER,
        Column("passes", "boolean", "Empty where a limit state that could govern is not checked."),
        _number("strength_utilisation", "The greatest factored second-order stress over the yield stress."),
        Column("governing_limit_state", "string", "The limit state with the greatest utilisation or damage."),
        Column("missing_keys", "string", "The keys that would let the open limit states be checked."),
        Column("governing_detail", "string", "The detail with the most damage."),
        Column("governing_standard", "string", "The standard by which it has it."),
        _number(
            "life_years", "That detail's life; empty if it takes no damage or is off its curve.", "years"
        ),
        _number("curing_log_decrement", "The least damping at which a failing tower passes."),
        Column("approaches_disagree", "boolean", "One approach gives over twice the other's amplitude."),
        Column("verdict", "string", "The verdict in words."),
        Column("notes", "string", "Assumptions, gaps and inputs outside a formula's range, one to a line."),
    ),
)
