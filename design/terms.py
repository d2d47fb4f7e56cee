"""What a sheet calls each input: its symbol, its name and its unit."""

from functools import cache

# Key, symbol and name. "Class.key" holds for that class and its heirs, and "-" is no symbol.
_TABLE = """
strength_class                    -          Strength class
product                           -          Timber product
service_class                     -          Service class
load_duration                     -          Duration of the load
k_mod                             k_mod      Factor of duration and moisture
gamma_m                           γ_M        Partial factor of the material
size_bonus                        -          Bonus for a small section
lamella_mm                        t_lam      Thickness of a lamella
bending_strength_mpa              f_m,k      Bending strength
tensile_strength_mpa              f_t,0,k    Tensile strength
compressive_strength_mpa          f_c,0,k    Compressive strength
bearing_strength_mpa              f_c,90,k   Bearing strength
shear_strength_mpa                f_v,k      Shear strength
cross_tensile_strength_mpa        f_t,90,k   Tensile strength across the grain
modulus_mpa                       E_0,mean   Mean modulus
density_kg_m3                     ρ_k        Density
unit_weight_kn_m3                 γ          Unit weight
width_mm                          b          Width
depth_mm                          h          Depth
sizes_mm                          -          Sizes to choose from
span_m                            l          Span
Rafter.span_m                     l          Span on plan
scheme                            -          Static scheme
deflection_limit                  n_w        Length over the allowed deflection
deflection_coefficient            k_δ        Coefficient of deflection
brace_spacing_m                   l_p        Spacing of the braces of the compressed edge
underside_brace_spacing_m         l_u        Spacing of the braces of the underside
bearing_length_mm                 l_b        Bearing length
tilt_deg                          θ          Tilt of the section
shear_deflection                  -          Shear adds to the deflection
design_load_kn_per_m              q_m        Design load
service_load_kn_per_m             q_e        Service load
lasting_load_kn_per_m             q_p        Lasting part of the service load
pitch_deg                         α          Pitch of the roof
roof_shape                        -          Shape of the roof
spacing_m                         a          Spacing
snow_pa                           S_0        Snow load on the ground
shape_coefficient                 μ          Shape coefficient of the snow
exposure_coefficient              C_e        Exposure coefficient
service_life_years                T          Service life
time_share                        η          Share of the time above the service load
lasting_snow_share                ψ_2        Share of the snow that lasts
roofing_pa                        g_r        Weight of the roofing
dead_load_kn_per_m                g          Dead load
dead_load_factor                  γ_f        Factor of the dead load
importance_factor                 γ_n        Importance factor
wind_pa                           W_0        Characteristic wind pressure
wind_speed_mps                    v_b        Basic wind speed
height_m                          H          Height
RoofWind.height_m                 z          Height of the ridge
terrain                           -          Terrain category
height_factor                     C_h        Height factor of the wind
pressure_coefficient              c_p        Coefficient of wind pressure
suction_coefficient               c_s        Coefficient of wind suction
hold_down_kn                      R_h        Capacity of the hold-down at a support
snow_variation                    V_s        Variation of the yearly snow
strength_variation                V_f        Variation of the strength
dead_load_variation               V_g        Variation of the dead load
worker_kn                         F          Load of a worker
worker_width_m                    b_F        Width that carries the worker
force_kn                          N          Design force
length_m                          l          Length
moment_knm                        M_0        Design moment
lateral_moment_knm                M_z        Design moment about z
line_load_kn_per_m                q          Design line load
midspan_load_kn                   F          Design load at midspan
service_share                     k_e        Service load over design load
edge_cut_mm                       h_c        Cut at each edge
diameter_mm                       d          Diameter
Hole.diameter_mm                  d          Diameter of the hole
along_mm                          x          Place of the hole along the member
offset_mm                         e          Offset of the hole
ends                              -          Fixing of the ends
length_factor                     μ_0        Effective length factor
lateral_buckling_length_m         l_z        Buckling length across the width
log_diameter_mm                   d_0        Diameter at the thin end
slenderness_limit                 λ_max      Limit of slenderness
shear_kn                          V          Design shear force
flange_width_mm                   b_f        Width of a flange
flange_depth_mm                   h_f        Depth of a flange
web_mm                            t          Thickness of a web
web_modulus_mpa                   E_w        Modulus of the webs
web_tensile_strength_mpa          f_t,w      Tensile strength of the webs
web_shear_strength_mpa            f_v,w      Shear strength of the webs
support_depth_mm                  h_0        Depth at the support
slope                             i          Slope of the top edge
reinforcement_ratio               u          Reinforcement ratio
steel_modulus_mpa                 E_s        Modulus of the bars
design_bar_strength_mpa           f_s,d      Design strength of the bars
layer_depth_mm                    h_1        Depth of a layer
layers                            n_l        Number of layers
slot_depth_mm                     h_s        Depth of a slot
dowel_thickness_mm                t_d        Thickness of a plate dowel
connectors                        n          Number of connectors
k_w                               k_w        Slip factor of the section modulus
k_j                               k_j        Slip factor of the inertia
grain                             -          Grain of the key
Key.length_mm                     l_k        Length of a key
gap_mm                            l_g        Gap between keys
design_bearing_strength_mpa       f_c,key    Design bearing strength of a key
Key.design_shear_strength_mpa     f_v,key    Design shear strength of a key
length_mm                         l          Length
angle_deg                         α          Angle to the grain
second_angle_deg                  α_2        Angle to the grain of the second timber
beam_depth_mm                     h          Depth of the beam
notch_depth_mm                    h_1        Depth of the notch
shear_length_mm                   l_v        Length of the shear plane
at_support                        -          At a support
cut_on_both_sides                 -          Cut on both sides
count                             n          Number of fasteners
bolt_class                        -          Class of the bolts
design_strength_mpa               R_bt       Design strength of the steel
net_area_mm2                      A_net      Net area of a bolt
buckling_length_m                 l_0        Buckling length
anchor_inset_mm                   c          Inset of the anchors
compressed_length_mm              x          Compressed length
layout                            -          Layout of the joint
thickness_mm                      t          Thickness
Fasteners.thickness_mm            t_1        Thickness of the first timber
second_thickness_mm               t_2        Thickness of the second timber
plate_mm                          t_s        Thickness of the plate
rows                              n_r        Number of rows
per_row                           n          Number in a row
spacing_mm                        a_1        Spacing along the force or the grain
row_spacing_mm                    a_2        Spacing of the rows
end_distance_mm                   a_3        Distance to the end
edge_distance_mm                  a_4        Distance to the edge
loaded_edge_mm                    h_e        From the loaded edge to the farthest fastener
withdrawal_kn                     F_ax       Withdrawal capacity of a fastener
factored                          -          What is factored
ultimate_strength_mpa             f_u        Ultimate strength of the steel
_NailGroup.length_mm              l_n        Length of a nail
shank                             -          Shank
predrilled                        -          Predrilled
splits_easily                     -          The timber splits easily
lever_m                           x          From the support to the nails
head_diameter_mm                  d_h        Diameter of the head
penetration_mm                    t_pen      Penetration
plastic                           -          Plastic
short_term                        -          Short-term load
outdoors                          -          Climate outdoors
Plastic.moisture                  -          Moisture
exposure_factor                   k_x        Exposure factor
design_shear_strength_mpa         f_v,d      Design shear strength
design_modulus_mpa                E          Design modulus
tension_kn                        N_t        Design tension
compression_kn                    N_c        Design compression
plates                            n_p        Number of plates
dowel_mm                          d          Diameter of a dowel
holes_across                      n_h        Number of holes across
dowels                            n          Number of dowels
design_glue_strength_mpa          f_g        Design strength of the glue
glue_width_mm                     b_g        Glued width
glue_length_mm                    l_g        Glued length
wave_height_mm                    h          Height of a wave
wave_pitch_mm                     b          Pitch of the waves
design_load_pa                    p_m        Design load
service_load_pa                   p_e        Service load
design_warp_strength_kn_per_m     R_warp     Design strength of the warp
design_weft_strength_kn_per_m     R_weft     Design strength of the weft
shape                             -          Shape
rise_m                            f          Rise
wind_coefficient                  c_e        Aerodynamic coefficient
inner_pressure_pa                 p          Inner pressure
membrane_pa                       g          Weight of the membrane
ballast_unit_weight_kn_m3         γ          Unit weight of the ballast
ballast_diameter_m                d          Diameter of the ballast tube
radius_m                          r          Radius
weft_stiffness_kn_per_m           K          Stiffness of the weft
slope_ratio                       m          Run of the slope for one of rise
slope_angle_deg                   β          Angle of the slope
profile_m                         -          Profile
method                            -          Method
required_factor                   K_req      Required safety factor
surcharge_kpa                     p          Surcharge
surcharge_setback_m               a          Setback of the surcharge
surcharge_width_m                 b          Width of the surcharge
water_level_m                     A_gw       Level of the groundwater
water_table_m                     -          Water table
river_level_m                     A_r        Level of the river
pore_pressure_ratio               r_u        Pore pressure ratio
gradient                          I_0        Gradient of the water table
drains_freely                     -          The soil drains freely
capillary_rise_m                  a_cap      Capillary rise
flood_level_m                     A_f        Flood level
name                              -          Name
cohesion_kpa                      c          Cohesion
friction_deg                      φ          Angle of friction
tested                            -          Strengths from tests
saturated_unit_weight_kn_m3       γ_sat      Saturated unit weight
particle_unit_weight_kn_m3        γ_s        Unit weight of the particles
moisture                          W          Moisture
cohesion_std_kpa                  s_c        Standard deviation of the cohesion
friction_std_deg                  s_φ        Standard deviation of the friction
correlation                       r          Correlation of cohesion and friction
test_count                        n          Number of shear tests
mean_cohesion_kpa                 c_m        Mean cohesion
mean_friction_deg                 φ_m        Mean angle of friction
thickness_m                       t          Thickness
ground_level_m                    A_g        Ground level
shoulder_level_m                  A_sh       Shoulder level
berm_level_m                      A_b        Berm level
berm_width_m                      b_b        Width of the berm
upper_slope_ratio                 m_u        Slope above the berm
lower_slope_ratio                 m          Slope below the berm
tracks                            n_t        Number of tracks
sleepers                          -          Sleepers
rail                              -          Rail
train_load_kpa                    p_0        Train load
category                          -          Category of the line
granular_soil                     -          Granular soil
formation_width_m                 B          Formation width
wave_height_m                     h_w        Height of the waves
wave_length_m                     λ          Length of the waves
Flood.wind_speed_mps              V          Wind speed
wind_angle_deg                    θ          Angle of the wind
fetch_m                           D          Fetch
Flood.roughness                   k_r        Roughness of the slope
setup_coefficient                 k_s        Coefficient of set-up
backwater_m                       h_b        Backwater
freeboard_m                       h_f        Freeboard
Slabs.thickness_m                 t_s        Thickness of the slabs
edge_m                            B_s        Edge of a slab
Slabs.unit_weight_kn_m3           γ_c        Unit weight of the slabs
safety_factor                     k          Margin on the slabs
precast_factor                    η          Factor of precast slabs
d10_mm                            d10        Size that 10 % is finer than
d30_mm                            d30        Size that 30 % is finer than
d50_mm                            d50        Size that 50 % is finer than
d60_mm                            d60        Size that 60 % is finer than
least_d30_mm                      d30_min    Least allowed d30
psi                               ψ          Coefficient of the filter
soil_d50_mm                       d50_s      Median size of the soil
joint_mm                          j          Width of a joint
Filter.thickness_m                t_f        Thickness of the filter
from_m                            x          Start of the strip
Strip.width_m                     b          Width of the strip
pressure_kpa                      p          Pressure
end_pressure_kpa                  p_end      Pressure at the far edge
points_m                          -          Points, as x and depth
allowed_kpa                       σ_max      Allowed stress
stress_kpa                        -          Stresses of the oedometer curve
loading_void_ratio                -          Void ratios on loading
unloading_void_ratio              -          Void ratios on unloading
repetition_factor                 K_e        Repetition factor
drains                            -          Number of drains
position                          -          Position of the drain
groundwater_level_m               A_gw       Level of the groundwater
aquiclude_level_m                 A_a        Level of the aquiclude
frost_depth_m                     z          Frost depth
ballast_m                         t_b        Thickness of the ballast
margin_m                          e          Margin
pipe_crown_m                      h_0        Height of the pipe's crown
control_offset_m                  c          Offset of the control section
trench_width_m                    b          Width of the trench
Drain.depth_m                     h_t        Depth of the trench
allowed_days                      t_max      Allowed drying time
porosity                          n          Porosity
molecular_moisture                W_m        Molecular moisture
capillary_share                   α          Share of capillary water
permeability_mps                  K          Permeability
reduced_flow                      q_r        Reduced flow through the floor
Pipe.length_m                     L          Length of the pipe
Pipe.gradient                     i          Gradient of the trench
Pipe.roughness                    n_p        Roughness of the pipe
through_flow_m3_s                 Q_t        Through flow
manhole_drop_m                    Δ          Drop at a manhole
manhole_spacing_m                 l_m        Spacing of the manholes
diameter_m                        d          Pipe diameter
inflow_m2_s                       q          Inflow to the drain
frost_factor                      k_z        Factor of the frost depth
soil_conductivity_w_mk            λ_1        Conductivity of the soil
soil_heat_capacity_j_kgk          C_1        Heat capacity of the soil
cushion_conductivity_w_mk         λ_2        Conductivity of the cushion
cushion_diffusivity_m2_s          κ_2        Diffusivity of the cushion
log_decrement                     δ          Logarithmic decrement
frequency_hz                      n_1        First natural frequency
width_m                           b          Width
top_width_m                       b_t        Width at the top
base_width_m                      b_0        Width at the foot
depth_m                           d          Depth
top_depth_m                       d_t        Depth at the top
wall_mm                           t          Wall
shaft_height_m                    h          Height of the shaft
equivalent_mass_kg_per_m          m_e        Equivalent mass
total_mass_kg                     m          Total mass
top_mass_kg                       m_t        Mass at the top
added_mass_kg_per_m               m_a        Added mass
stiffness_factor                  k_EI       Factor on the stiffness
mass_kg                           m          Point mass
PointMass.height_m                z_m        Height of the mass
base_stiffness_knm_per_rad        k_φ        Stiffness of the foundation
area_m2                           A          Area of the sign
Sign.height_m                     z_s        Height of the sign
force_coefficient                 c_f        Force coefficient
hoist_m                           h_f        Hoist of the flag
fly_m                             l_f        Fly of the flag
Flag.height_m                     z_f        Height of the flag
mass_kg_per_m2                    m_f        Mass of the cloth
sides                             -          Number of sides
basic_speed_mps                   v_b        Basic wind speed
wind_pressure_pa                  W_0        Characteristic wind pressure
strouhal                          St         Strouhal number
lateral_force_coefficient         c_lat,0    Lateral force coefficient
aerodynamic_damping               -          Aerodynamic damping
annex_k_factor                    k_K        Constant of the DBN's load
approach                          -          Approach to the amplitude
lock_in_band                      -          Lock-in band
wind_factor                       γ_Q        Factor of the wind
weight_factor                     γ_G        Factor of the weight
fabrication_quality               -          Fabrication quality
stiffening_rings                  -          Stiffening rings
galloping_factor                  a_G        Factor of galloping
cycle_count                       -          Count of the cycles
yield_mpa                         f_y        Yield stress
gamma_mf                          γ_Mf       Partial factor for fatigue
standards                         -          Standards of fatigue
Detail.name                       -          Detail
Detail.height_m                   z_d        Height of the detail
category_mpa                      Δσ_C       Category of the detail
dbn_group                         -          Group of the detail
stress_factor                     k_f        Stress concentration factor
dbn_curve                         -          Fatigue curve of the DBN
Bolts.count                       n_b        Number of anchor bolts
Bolts.yield_mpa                   f_y,b      Yield stress of the bolts
circle_m                          D_b        Diameter of the bolt circle
grouted                           -          The base plate is grouted
"""
TERMS = {
    key: (symbol.strip("-"), name)
    for key, symbol, name in (row.split(maxsplit=2) for row in _TABLE.strip().splitlines())
}

# The first ending that fits is the unit of a key.
_UNITS = {
    "_knm_per_rad": "kN·m/rad",
    "_kg_per_m2": "kg/m²",
    "_kg_per_m": "kg/m",
    "_kn_per_m": "kN/m",
    "_kn_m3": "kN/m³",
    "_kg_m3": "kg/m³",
    "_j_kgk": "J/(kg K)",
    "_years": "years",
    "_w_mk": "W/(m K)",
    "_m2_s": "m²/s",
    "_m3_s": "m³/s",
    "_days": "days",
    "_knm": "kN·m",
    "_mpa": "MPa",
    "_kpa": "kPa",
    "_mps": "m/s",
    "_mm2": "mm²",
    "_deg": "°",
    "_kn": "kN",
    "_kg": "kg",
    "_hz": "Hz",
    "_pa": "Pa",
    "_mm": "mm",
    "_m2": "m²",
    "_m": "m",
}


@cache
def term_of(owner: type, key: str) -> tuple[str, str]:
    """The symbol and the name of a key of a class."""
    places = (*(f"{each.__name__}.{key}" for each in owner.__mro__), key)
    return next((TERMS[place] for place in places if place in TERMS), ("", key))


@cache
def unit_of(key: str) -> str:
    """The unit that a key carries in its name, if any."""
    ending = next((ending for ending in _UNITS if key.endswith(ending)), "")
    return "" if key == "gamma_m" else _UNITS.get(ending, "")


def numbered(symbol: str, number: int) -> str:
    """The symbol of one of several like things: c_2, or γ_s,2."""
    return symbol and f"{symbol}{',' if '_' in symbol else '_'}{number}"


def as_written(value: object) -> float | str:
    """An input as its file has it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        cells = (each if isinstance(each, str) else f"{each:g}" for each in map(as_written, value))
        return f"[{', '.join(cells)}]"
    return float(value) if isinstance(value, int | float) else str(value)
