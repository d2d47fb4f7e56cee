"""The limit states of a tower."""
