import ast

import pytest

MAY_IMPORT = {
    "datasets": {"datasets"},
    "stats": {"stats"},
    "design": {"design", "stats"},
    "outputs": {"outputs"},
    "pipelines": {"datasets", "stats", "design", "outputs", "pipelines"},
}
# From the bottom up. A folder of pipelines/ imports only from the floors below its own.
FLOORS = (
    {"base"},
    {"project"},
    {"workspace"},
    {"loads"},
    {"records", "fits"},
    {"maps"},
    {"references"},
    {
        "towers",
        "checks",
        "structures",
        "reliability",
        "materials",
        "changes",
        "explain",
        "report",
        "reading",
        "demo",
    },
    {"run"},
    {"flows"},
    {"entry"},
    {"serve"},
    {"cli"},
)
FLOOR_OF = {folder: level for level, folders in enumerate(FLOORS) for folder in folders}
INPUT_AND_OUTPUT = {"os", "io", "pathlib", "shutil", "subprocess", "socket", "httpx", "tomllib", "matplotlib"}


def imports_in(folder):
    """Each (file, imported name) below a folder, those inside functions too."""
    for path in sorted(folder.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import, which could hide a sibling"
                yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_the_layers_below_it(repository, layer):
    own = [(path, name) for path, name in imports_in(repository / layer) if name.startswith("loadatlas.")]
    assert own
    allowed = MAY_IMPORT[layer] | {path.stem for path in (repository / "package").glob("[a-z]*.py")}
    assert [(path, name) for path, name in own if name.split(".")[1] not in allowed] == []


@pytest.mark.parametrize("layer", ["stats", "design"])
def test_numerics_and_design_rules_do_no_input_or_output(repository, layer):
    assert {name.split(".")[0] for _, name in imports_in(repository / layer)} & INPUT_AND_OUTPUT == set()


def test_only_the_flows_import_prefect(repository):
    found = (each for layer in MAY_IMPORT for each in imports_in(repository / layer))
    folders = {path.parent for path, name in found if name.startswith("prefect")}
    assert folders == {repository / "pipelines" / "flows"}


def test_every_folder_of_pipelines_has_a_floor(repository):
    assert {path.parent.name for path in repository.glob("pipelines/*/__init__.py")} == set(FLOOR_OF)


@pytest.mark.parametrize("folder", sorted(FLOOR_OF))
def test_a_folder_of_pipelines_imports_only_the_floors_below_it(repository, folder):
    allowed = {folder} | {other for other, level in FLOOR_OF.items() if level < FLOOR_OF[folder]}
    found = imports_in(repository / "pipelines" / folder)
    own = [(path, name) for path, name in found if name.startswith("loadatlas.pipelines.")]
    assert [(path, name) for path, name in own if name.split(".")[2] not in allowed] == []


def test_only_the_command_line_imports_typer(repository):
    found = (each for layer in MAY_IMPORT for each in imports_in(repository / layer))
    folders = {path.relative_to(repository).parts[:2] for path, name in found if name.startswith("typer")}
    assert folders == {("pipelines", "cli")}
