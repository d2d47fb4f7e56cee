"""Running the API on a socket."""

import ipaddress
import os
import socket
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi.middleware.trustedhost import TrustedHostMiddleware

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.console import say, warn
from loadatlas.pipelines.serve.api import create_api


def serve_results(folder: Path | str, *, host: str = "127.0.0.1", port: int = 8000) -> None:
    """Serve a results folder until interrupted."""
    api = create_api(folder)
    with _listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        name = f"[{address}]" if ":" in address else address
        if not ipaddress.ip_address(address).is_loopback:
            warn("the API has no login: whoever can reach this address can read the results.")
        elif name == address:
            # Otherwise a web page could read the results by pointing a name of its own at loopback.
            api.add_middleware(TrustedHostMiddleware, allowed_hosts=["localhost", name, host])
        say(f"The atlas is at http://{name}:{port}/ and the API's description at /docs")
        with suppress(KeyboardInterrupt):
            uvicorn.Server(uvicorn.Config(api, log_level="error", server_header=False)).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise InputError(f"cannot listen on {host}, port {port}: {cause}. Change --port or --host.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
