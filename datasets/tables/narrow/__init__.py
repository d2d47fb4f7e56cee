"""A quick way to parse the commonest CSV of records: a time, and a few short numbers."""
