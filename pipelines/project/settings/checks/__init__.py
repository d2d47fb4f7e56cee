"""The keys of a design check."""
