"""What every floor shares: errors, wording, TOML reading, the loads, cores and progress."""
