"""Each subject's tables of the project file."""
