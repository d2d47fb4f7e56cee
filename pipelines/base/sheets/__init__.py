"""A calculation laid out for a report, for the terminal, or as a sheet to print."""
