"""Names that a package offers at once, but imports only when they are first used."""

import ast
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path


def on_first_use(package: str, file: str) -> Callable[[str], object]:
    """A ``__getattr__`` that carries out the imports under the package's ``if TYPE_CHECKING:``.

    Type checkers and editors read the same lines, so they cannot disagree with what runs. Assign it under
    ``else``: a type checker that sees a ``__getattr__`` accepts any misspelt name.
    """

    def find(name: str) -> object:
        if name.startswith("_") or (home := _homes(file).get(name)) is None:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(home), name)

    return find


@cache
def _homes(file: str) -> dict[str, str]:
    nodes = ast.walk(ast.parse(Path(file).read_bytes()))
    imports = (node for node in nodes if isinstance(node, ast.ImportFrom))
    return {alias.name: node.module or "" for node in imports for alias in node.names}
