"""What a code committee publishes: zones with formulas, districts, a table by town and the changes."""
