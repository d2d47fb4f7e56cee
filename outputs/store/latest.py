"""The ``latest`` link of a results folder, which moves from one run to the next in one step."""

import struct
import sys
from pathlib import Path

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.reading import MANIFEST, PUBLISHED, recorded_id
from loadatlas.outputs.store.writing import durable

_MOUNT_POINT_TAG = 0xA0000003


def latest_id(root: Path) -> str | None:
    """The published run, if there is one: that which ``latest`` points to, or did before it was lost."""
    link = root / "latest"
    return link.resolve().name if _is_link(link) and (link / MANIFEST).is_file() else recorded_id(root)


def restore_latest(root: Path) -> None:
    """Make the link and the record of the published run agree, where either was lost."""
    check_latest(root)
    if (run_id := latest_id(root)) is not None and (root / "runs" / run_id).is_dir():
        is_recorded = (root / PUBLISHED).is_file() and recorded_id(root) == run_id
        if not (is_recorded and (root / "latest" / MANIFEST).is_file()):
            switch_latest(root, run_id)


def check_latest(root: Path) -> None:
    """Refuse a ``latest`` that is somebody's own file or folder."""
    link = root / "latest"
    if link.exists() and not _is_link(link) and not (link.is_dir() and not any(link.iterdir())):
        remedy = "Move it away (runs/ holds every run), or choose another folder with --out."
        raise StoreError(
            f"{link}: this should be a link to a run, but is an ordinary file or folder. {remedy}"
        )


def switch_latest(root: Path, run_id: str) -> None:
    """Point ``latest`` at a finished run. A reader sees the old run or the new one, never neither."""
    check_latest(root)
    link, record = root / "latest", root / f".{PUBLISHED}.partial"
    with durable(record) as file:  # Written first, so that a full disk changes neither.
        file.write(f"{run_id}\n".encode())
    if sys.platform == "win32":
        _retarget_junction(link, (root / "runs" / run_id).resolve())
    else:
        if link.is_dir() and not link.is_symlink():
            link.rmdir()
        new_link = root / ".latest.partial"
        new_link.unlink(missing_ok=True)
        new_link.symlink_to(Path("runs", run_id), target_is_directory=True)
        new_link.replace(link)
    record.replace(root / PUBLISHED)


def _is_link(path: Path) -> bool:
    try:
        path.readlink()  # Unlike is_symlink, this also knows Windows junctions.
    except (OSError, ValueError):
        return False
    return True


def junction_data(target: str) -> bytes:
    """The mount-point reparse buffer of [MS-FSCC] 2.1.2.5 for an absolute Windows path."""
    substitute, shown = f"\\??\\{target}".encode("utf-16-le"), target.encode("utf-16-le")
    names = substitute + b"\0\0" + shown + b"\0\0"
    places = (0, len(substitute), len(substitute) + 2, len(shown))
    return struct.pack("<IHH4H", _MOUNT_POINT_TAG, 8 + len(names), 0, *places) + names


if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    def _retarget_junction(link: Path, target: Path) -> None:
        # Windows cannot rename over a folder link, and symbolic links need a privilege.
        # A junction needs none, and one call rewrites its target in place.
        generic_write, share_all, open_existing, open_the_link_itself = 0x40000000, 7, 3, 0x02200000
        set_reparse_point = 0x000900A4
        link.mkdir(exist_ok=True)
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = wintypes.HANDLE
        handle = wintypes.HANDLE(
            kernel.CreateFileW(
                str(link), generic_write, share_all, None, open_existing, open_the_link_itself, None
            )
        )
        if handle.value == wintypes.HANDLE(-1).value:
            raise ctypes.WinError(ctypes.get_last_error())
        try:
            data, returned = junction_data(str(target)), wintypes.DWORD()
            if not kernel.DeviceIoControl(
                handle, set_reparse_point, data, len(data), None, 0, ctypes.byref(returned), None
            ):
                raise StoreError(f"{link}: Windows cannot make a junction here. Write to a local NTFS drive.")
        finally:
            kernel.CloseHandle(handle)
