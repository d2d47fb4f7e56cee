"""Finding the Prefect server to use, or starting one."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from prefect.client.orchestration import get_client
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.progress import progress_bars
from loadatlas.pipelines.flows.server import temporary_server

_DRAIN_LIMIT_S = 10


def configured_url() -> str | None:
    """The server that ``PREFECT_API_URL`` or the active Prefect profile names."""
    return get_current_settings().api.url or None


@contextmanager
def connected(*, is_brief: bool, port: int = 0, progress: bool = False) -> Iterator[str]:
    """Point Prefect at the configured server, or else at a temporary one. Yields the API address."""
    if url := configured_url():
        with get_client(sync_client=True) as client:
            if problem := client.api_healthcheck():
                remedy = 'Start it, unset PREFECT_API_URL to get a local one, or use "run --direct".'
                raise RunError(f"the Prefect server at {url} does not answer ({problem}). {remedy}")
        yield url
        return
    with ExitStack() as stack:
        with progress_bars(progress) as bars, bars.step("starting Prefect"):
            url = stack.enter_context(temporary_server(is_brief=is_brief, port=port))
        stack.enter_context(temporary_settings({PREFECT_API_URL: url}))
        try:
            yield url
        finally:
            # Left for exit, these would keep retrying a server that is gone.
            for worker in (EventsWorker, APILogWorker):
                worker.drain_all(timeout=_DRAIN_LIMIT_S, at_exit=False)
