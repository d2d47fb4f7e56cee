"""The towers' section of a report."""

from collections.abc import Sequence

from loadatlas.outputs.sections import Block, Section, Text
from loadatlas.outputs.tables.assessments.towers import FATIGUE, TOWER_RESPONSE, VORTEX_CYCLES
from loadatlas.pipelines.base.sheets.blocks import sheet_blocks
from loadatlas.pipelines.towers.overview import overview
from loadatlas.pipelines.towers.rows import Outcome, tables_of

_MOST_SHEETS = 40


def towers_section(outcomes: Sequence[Outcome]) -> Section:
    tables = tables_of(outcomes[:_MOST_SHEETS])
    blocks: list[Block] = [
        Text(
            "Strength, buckling, galloping, vortex shedding and fatigue. The base plate and the foundation "
            "are not checked. The DBN's formulas and tables are unchecked against the official text. Each "
            "tower's calculation sheet follows the tables."
        ),
        *overview(tables[TOWER_RESPONSE], tables[VORTEX_CYCLES], tables[FATIGUE]),
    ]
    for outcome in outcomes[:_MOST_SHEETS]:
        blocks += sheet_blocks(outcome.assessment.tower.name, outcome.calculation, outcome.verdict.text)
    if len(outcomes) > _MOST_SHEETS:
        blocks.append(
            Text(f"The other {len(outcomes) - _MOST_SHEETS} towers are in the table tower_verdicts.")
        )
    return Section("Towers", tuple(blocks))
