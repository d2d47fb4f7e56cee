"""Constants that several folders use."""

GRAVITY_MPS2 = 9.80665
"""Standard gravity. It is also the pressure in Pa of a millimetre of water."""

ROUNDED_GRAVITY_MPS2 = round(GRAVITY_MPS2, 2)
"""As soil mechanics has it, whose tables of unit weights rest on this value."""

EARTH_RADIUS_KM = 6371.0088
"""The mean radius of the WGS 84 ellipsoid."""

MONTH_DAYS = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
YEAR_S = 86400.0 * sum(MONTH_DAYS)
