"""The loads on a whole building: its cases by surface and zone, and their combinations."""
