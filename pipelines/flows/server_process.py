"""The program that is the temporary Prefect server: ``python -m … PARENT_PID PORT brief|full``."""

import os
import shutil
import socket
import sys
from pathlib import Path

from loadatlas.pipelines.base.watchdog import exit_with


def serve(parent_pid: int, port: int, *, is_brief: bool) -> None:
    home = Path(os.environ["PREFECT_HOME"])
    exit_with(parent_pid, lambda: shutil.rmtree(home, ignore_errors=True))
    # Listening before the slow imports lets the parent learn the port, and queue its first request.
    listener = socket.create_server(("127.0.0.1", port))
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    os.environ["PREFECT_UI_API_URL"] = url
    print(url, flush=True)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=is_brief, final=True)
    uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="on", timeout_keep_alive=60)).run(
        [listener]
    )


if __name__ == "__main__":
    serve(int(sys.argv[1]), int(sys.argv[2]), is_brief=sys.argv[3] == "brief")
