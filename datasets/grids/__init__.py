"""Reading a grid of any quantity at given places: from a GeoTIFF, a NetCDF file or a table."""
