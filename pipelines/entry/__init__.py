"""Where a run starts: the choice between Prefect and plain calls."""
