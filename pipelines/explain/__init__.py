"""Tracing a number of a stored run back to the files that it came from."""
