"""What every floor shares: errors, wording, TOML reading, calculation sheets, cores and progress."""
