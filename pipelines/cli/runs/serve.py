"""The ``serve`` command."""

from typing import Annotated

import typer

from loadatlas.pipelines.cli.arguments import ResultsArgument


def serve(
    folder: ResultsArgument,
    host: Annotated[str, typer.Option(help="The address to listen on. The API has no login.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free port.")] = 8000,
) -> None:
    """Serve the latest run as a read-only HTTP API, with its atlas page."""
    from loadatlas.pipelines.serve.server import serve_results

    serve_results(folder, host=host, port=port)


COMMANDS = (serve,)
