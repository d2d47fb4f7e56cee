"""Opening a NetCDF file, with the library's errors and warnings turned into ours."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.sources import NETCDF_MARKS

if TYPE_CHECKING:
    import xarray as xr


@contextmanager
def opened(path: Path) -> Iterator["xr.Dataset"]:
    """The file with its values scaled and masked, none of them loaded yet, and its times left as numbers."""
    if not (find_spec("xarray") and find_spec("netCDF4")):
        raise InputError.at(path, 'NetCDF needs an extra. Install it: pip install "loadatlas[netcdf]".')
    _check_start(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import xarray as xr

        try:
            with xr.open_dataset(
                path.resolve(), engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
            ) as dataset:
                _check_length(path, dataset)
                yield dataset
        except (OSError, RuntimeError):
            raise InputError.at(path, _CUT_SHORT) from None


_CUT_SHORT = "the NetCDF file is cut short or corrupt. Download or copy it again."


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(8)


def _check_start(path: Path) -> None:
    if not path.is_file():
        raise InputError.at(path, "there is no such file. Check the path.")
    if not _start(path).startswith(NETCDF_MARKS):
        raise InputError.at(path, "this is not NetCDF. If it is a zip or gzip archive, unpack it first.")


def _check_length(path: Path, dataset: "xr.Dataset") -> None:
    """The library gives zeros for the lost end of a file in the classic format, which is never packed."""
    if _start(path).startswith(b"CDF"):
        stored = (
            each.size * each.encoding.get("dtype", each.dtype).itemsize for each in dataset.variables.values()
        )
        if path.stat().st_size < sum(stored):
            raise InputError.at(path, _CUT_SHORT)
