"""A building by EN 1990 and EN 1991, first generation, with the recommended values."""
