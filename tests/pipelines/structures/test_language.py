"""The Ukrainian sheets leave nothing in English. To mend a failure, add its phrases to outputs/sheets/uk/."""

import ast
import re
import tomllib
from string import Formatter

import pytest

from loadatlas import assess_tower_file, check_file, structure_loads
from loadatlas.datasets.worked import worked_path
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.terms import TERMS
from loadatlas.outputs.sheets.language import Language, Maths, Verbatim, catalogue
from loadatlas.pipelines.checks.printable import checks_page
from loadatlas.pipelines.maps.sites.wording import BASES
from loadatlas.pipelines.towers.printable import towers_page

# The calls that put words on a sheet, with the positions of those words.
WRITERS = {
    **dict.fromkeys(("phrase", "fixed", "given", "derive", "require", "note", "Heading", "Paragraph"), (0,)),
    **dict.fromkeys(("rule_out", "withhold", "remark"), (0, 1)),
    "step": (0, 3),
    "take": (1,),
    "cover": (0, 4),
}
SOURCES = ("design/buildings", "design/timber", "design/embankment", "design/towers", "pipelines/structures")


def written_texts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "attr", getattr(node.func, "id", ""))
            is_note = name == "append" and getattr(node.func.value, "attr", "") in ("notes", "warnings")
            for position in (0,) if is_note else WRITERS.get(name, ()):
                for each in node.args[position : position + 1]:
                    if isinstance(each, ast.Constant) and isinstance(each.value, str):
                        yield each.value


def test_every_phrase_in_the_source_has_a_translation(repository):
    """This reaches the branches that no example takes."""
    texts = [
        text
        for folder in SOURCES
        for path in (repository / folder).rglob("*.py")
        for text in written_texts(path)
    ]
    assert len(texts) > 600
    ukrainian = Language("uk")
    for text in (*texts, *(name for _, name in TERMS.values()), *BASES.values()):
        ukrainian(text)
    assert ukrainian.untranslated == set()


@pytest.mark.slow
def test_the_sheets_of_the_examples_are_wholly_in_ukrainian(repository, monkeypatch):
    ukrainian, examples = Language("uk"), repository / "examples"
    monkeypatch.setattr("loadatlas.pipelines.structures.results.language_named", lambda _: ukrainian)
    monkeypatch.setattr("loadatlas.outputs.figures.slope.to_png", lambda _: b"")
    pages = [structure_loads(path).sheet_html("uk") for path in examples.glob("structures/*.toml")]
    for path in (*examples.glob("timber/*.toml"), *examples.glob("embankment/*.toml")):
        pages.append(checks_page("x", check_file(path), ukrainian))
    towers = [assess_tower_file(path) for path in examples.glob("towers/*.toml")]
    towers.append(assess_tower_file(worked_path("towers"), worked_path("kyiv_2011_wind_durations")))
    pages += [towers_page("x", each.outcomes, ukrainian) for each in towers]
    assert ukrainian.untranslated == set()
    assert len(pages) > 15
    assert all('<html lang="uk">' in page and "Перевірив" in page for page in pages)


@pytest.mark.parametrize(
    ("command", "file", "words"),
    [
        ("check", "timber/rivne-rafter.toml", "Умови не виконано: коефіцієнт використання 1,"),
        ("tower", "towers/chimney.toml", "Критична швидкість"),
    ],
)
def test_check_and_tower_write_their_sheets_in_either_language(
    cli, repository, tmp_path, command, file, words
):
    arguments = (command, repository / "examples" / file, "--report", tmp_path / "sheet.html")
    assert cli(*arguments, "--language", "uk").code == 0
    page = (tmp_path / "sheet.html").read_text("utf-8")
    assert words in page
    assert "</sub>,mean" not in page
    assert cli(*arguments).code == 0
    assert "Checked by" in (tmp_path / "sheet.html").read_text("utf-8")


def test_a_translation_keeps_the_places_of_its_numbers_and_stands_once(repository):
    def places(text):
        return sorted((name, style) for _, name, style, _ in Formatter().parse(text) if name)

    texts = catalogue("uk")[0]
    assert [english for english, own in texts.items() if places(english) != places(own)] == []
    assert [own for own in texts.values() if not re.search("[а-яіїєґ]", own, re.I) and "{" not in own] == [
        "EN 1995-1-1 6.2.3–6.3.2"
    ]
    files = [tomllib.loads(path.read_text("utf-8")) for path in (repository / "outputs/sheets/uk").iterdir()]
    assert sum(isinstance(each, str) for file in files for each in file.values()) == len(texts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (Maths("min(1.5, 2.25)"), "min(1,5; 2,25)"),
        (Verbatim("Roof 1.5"), "Roof 1.5"),
        ("DBN V.1.2-2 Table 8.1", "ДБН В.1.2-2 табл. 8.1"),
        (phrase("Site: {place}.", place=phrase("{days:.0f} days", days=5)), "Майданчик: 5 дн."),
        ("kN/m³", "кН/м³"),
        (phrase("Layer {k}: {name}", k=2, name="Roof"), "Шар 2: Roof"),
        (phrase("Snow only {side}", side=fixed("on the left")), "Сніг лише ліворуч"),
        ("Height factor at 7.2 m", "Коефіцієнт висоти споруди на висоті 7,2 м"),
    ],
)
def test_numbers_clauses_units_and_a_user_s_words(text, expected):
    assert Language("uk")(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Something new",
        "Check that it is the site's height above sea level, and not the structure's.",
        "The site needs a more severe zone than the map draws here, and is given it.",
    ],
)
def test_an_unknown_phrase_stays_in_english_and_is_found(text):
    ukrainian = Language("uk")
    assert ukrainian(text) == text
    assert ukrainian.untranslated == {text}
