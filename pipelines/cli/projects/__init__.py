"""The commands that start, fetch and run a project."""
