"""Readers of the tables that users make: maxima, specimens, durations of wind and single series."""
