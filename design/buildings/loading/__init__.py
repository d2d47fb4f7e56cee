"""Working out the loads of a building by the rules of either code."""
