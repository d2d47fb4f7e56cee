"""Zones in the form that codes publish: few and large, each with a formula in the altitude."""
