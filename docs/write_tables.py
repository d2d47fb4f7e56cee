"""Writes tables.md from the declared schemas: ``python docs/write_tables.py``."""

from pathlib import Path

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.tables import all_schemas

OPENING = """# Tables

A run holds the tables that its project calls for, each as Parquet and CSV. Its `datapackage.json` has the
same descriptions as this page, which `docs/write_tables.py` writes from the schemas.

CSV files are UTF-8, with commas and decimal points. Text that a spreadsheet would run as a formula gets an
apostrophe before it there; Parquet and `tables.xlsx` hold it unchanged.
"""


def grid(header, rows):
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def page():
    schemas = sorted(all_schemas().values(), key=lambda schema: schema.name)
    loads = ((f"`{name}`", each.title, each.unit) for name, each in QUANTITIES.items())
    parts = [OPENING, " · ".join(f"[{schema.name}](#{schema.name})" for schema in schemas) + "\n"]
    parts.append(f"## The load column\n\n{grid(('load', 'quantity', 'unit'), loads)}\n")
    for schema in schemas:
        rows = ((f"`{each.name}`", each.type, each.unit, each.meaning) for each in schema.columns)
        parts.append(
            f"## {schema.name}\n\n{schema.meaning}\n\n{grid(('column', 'type', 'unit', 'meaning'), rows)}\n"
        )
    return "\n".join(parts)


if __name__ == "__main__":
    Path(__file__).with_name("tables.md").write_text(page(), encoding="utf-8", newline="\n")
