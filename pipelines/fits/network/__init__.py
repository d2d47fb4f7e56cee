"""What the fit of a load learns from its stations together."""
