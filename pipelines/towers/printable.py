"""The sheets of a file's towers as one page to print and sign."""

from collections.abc import Sequence

from loadatlas.design.phrases import phrase
from loadatlas.outputs.sheets.document import Block, Heading, Paragraph
from loadatlas.outputs.sheets.language import Language, Verbatim
from loadatlas.pipelines.base.sheets.printable import calculation_blocks, sheet_page
from loadatlas.pipelines.towers.rows import Outcome


def towers_page(
    name: str, outcomes: Sequence[Outcome], language: Language, *, simulated: bool = False
) -> str:
    blocks: list[Block] = [
        Paragraph(
            "The base plate and the foundation are not checked. The DBN's formulas and tables are unchecked "
            "against the official text."
        )
    ]
    if len(outcomes) == 1:
        title = phrase("Tower: {name}", name=outcomes[0].assessment.tower.name)
        blocks += calculation_blocks(outcomes[0].calculation, outcomes[0].verdict.text)
    else:
        title = phrase("Towers: {name}", name=name)
        for outcome in outcomes:
            blocks.append(Heading(Verbatim(outcome.assessment.tower.name)))
            blocks += calculation_blocks(outcome.calculation, outcome.verdict.text, 3)
    return sheet_page(title, blocks, language, simulated=simulated)
