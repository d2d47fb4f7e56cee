"""The schema of every table that a run can hold, one module per subject."""

from importlib import import_module
from pkgutil import walk_packages

from loadatlas.outputs.schema import TableSchema


def all_schemas() -> dict[str, TableSchema]:
    """Every schema declared in this package, by table name."""
    modules = (import_module(found.name) for found in walk_packages(__path__, f"{__name__}."))
    declared = (value for module in modules for value in vars(module).values())
    return {schema.name: schema for schema in declared if isinstance(schema, TableSchema)}
