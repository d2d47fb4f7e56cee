"""The commands that work on one file and need no project."""
