"""Telling a table's years from its other labels."""

import re
from collections.abc import Collection

_YEAR = re.compile(r"(1[7-9]|2[01])\d\d(\.0|[-–/]\d.*)?")


def are_years(labels: Collection[object]) -> bool:
    """Whether every label is a year, a winter such as 1990/91 or a date, from 1700 to 2199."""
    return len(labels) > 0 and all(_YEAR.fullmatch(str(label)) for label in labels)
