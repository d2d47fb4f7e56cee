"""The terrain and the covariates that help the surfaces: reading them, and keeping them in the run."""
