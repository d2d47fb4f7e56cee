"""NetCDF files that follow the CF conventions, through the optional xarray."""
