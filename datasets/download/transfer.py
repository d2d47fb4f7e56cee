"""Fetching one file: only if it changed, again if it fails, and never in part."""

import gzip
import json
import os
import re
import time
import zlib
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import Literal

import httpx

Outcome = Literal["downloaded", "unchanged", "absent"]

_FIRST_WAIT_S = 1.0
_LONGEST_WAIT_S = 60.0
_MOST_BYTES = 8 * 2**30
_WORTH_RETRYING = (408, 429, 500, 502, 503, 504)
_VALIDATORS = {"etag": "If-None-Match", "last-modified": "If-Modified-Since"}


class DownloadError(Exception):
    """A file could not be fetched. Any earlier copy of it is untouched."""


class _PassingError(DownloadError):
    def __init__(self, message: str, wait_s: float = 0.0) -> None:
        super().__init__(message)
        self.wait_s = wait_s


@dataclass(frozen=True)
class Downloader:
    client: httpx.Client
    state: Path
    """The folder for unfinished files, and for what the server said about the finished ones."""
    retries: int

    def fetch(self, address: str, target: Path) -> Outcome:
        """Bring ``target`` up to date with the file at ``address``, relative to the client's base."""
        attempt = 0
        while True:
            try:
                return self._attempt(address, target)
            except _PassingError as error:
                if attempt == self.retries:
                    raise DownloadError(
                        f"{error} (tried {attempt + 1} times)" if attempt else error
                    ) from None
                time.sleep(min(max(error.wait_s, _FIRST_WAIT_S * 2**attempt), _LONGEST_WAIT_S))
                attempt += 1

    def _attempt(self, address: str, target: Path) -> Outcome:
        partial = self.state / f"{target.name}.partial"
        conditions = self._conditions(target)
        try:
            with self.client.stream("GET", address, headers=conditions) as response:
                if response.status_code == 304 and conditions:
                    return "unchanged"
                if response.status_code in (404, 410):
                    return "absent"
                _check_status(response)
                _save(response, partial)
            _check_content(partial, is_gzip=target.suffix == ".gz")
            partial.replace(target)
        except httpx.TimeoutException:
            raise _PassingError("the server did not answer in time") from None
        except httpx.RequestError as error:
            raise _PassingError(f"the connection failed: {error}") from None
        finally:
            partial.unlink(missing_ok=True)
        self._remember(target, response.headers)
        return "downloaded"

    def _conditions(self, target: Path) -> dict[str, str]:
        """The headers that ask for a newer file, provided that our copy is still as it arrived."""
        try:
            note = json.loads(self._note(target).read_bytes())
            return dict(note["conditions"]) if note["stamp"] == _stamp(target) else {}
        except (OSError, ValueError, KeyError, TypeError):
            return {}

    def _remember(self, target: Path, headers: httpx.Headers) -> None:
        given = {name: headers.get(name, "") for name in _VALIDATORS}
        conditions = {_VALIDATORS[name]: value for name, value in given.items() if value and value.isascii()}
        self._note(target).write_text(json.dumps({"stamp": _stamp(target), "conditions": conditions}))

    def _note(self, target: Path) -> Path:
        return self.state / f"{target.name}.json"


def _stamp(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns]


def _check_status(response: httpx.Response) -> None:
    if response.status_code == 200:
        return
    message = (
        f"the server answered {response.status_code} {httpx.codes.get_reason_phrase(response.status_code)}"
    )
    if response.status_code not in _WORTH_RETRYING:
        raise DownloadError(message)
    raise _PassingError(message, _asked_wait_s(response.headers))


def _asked_wait_s(headers: httpx.Headers) -> float:
    """Retry-After is seconds or a date. A date is set against the server's own clock, if it tells it."""
    if (asked := headers.get("retry-after", "").strip()).isdecimal():
        return float(asked)
    until, now = parsedate_tz(asked), parsedate_tz(headers.get("date", ""))
    try:
        return mktime_tz(until) - (mktime_tz(now) if now else time.time()) if until else 0.0
    except (OverflowError, ValueError):
        return 0.0


def _save(response: httpx.Response, path: Path) -> None:
    # Some servers label a .gz file as gzip-encoded; it must stay packed, to be what its name says.
    is_packed = response.url.path.endswith(".gz")
    with path.open("wb") as file:
        for chunk in response.iter_raw() if is_packed else response.iter_bytes():
            file.write(chunk)
            if file.tell() > _MOST_BYTES:
                raise DownloadError(f"it is over {_MOST_BYTES // 2**30} GB, which no station's record is")
        file.flush()
        os.fsync(file.fileno())


def _check_content(path: Path, *, is_gzip: bool) -> None:
    """Catch what a status of 200 hides: an error page, or a file that was cut short on the server."""
    with path.open("rb") as file:
        if not (head := file.read(2**16).lstrip()):
            raise _PassingError("the server sent an empty file")
        if head.startswith(b"<"):
            raise _PassingError("the server sent a web page in place of the file")
        # Every file and list of NOAA's has columns, station ids or dates near its start.
        if not is_gzip and max(head.count(b","), head.count(b"|")) < 2 and not re.search(rb"\d{5}", head):
            raise _PassingError("the server sent a message in place of the file")
        file.seek(-1, os.SEEK_END)
        if not is_gzip and file.read() != b"\n":
            raise _PassingError("the file ends in the middle of a line")
    if is_gzip:
        try:
            with gzip.open(path) as packed:
                while packed.read(2**20):
                    if packed.tell() > _MOST_BYTES:
                        raise DownloadError("it unpacks to more than any station's record")
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise _PassingError("the file is cut short or damaged") from None
