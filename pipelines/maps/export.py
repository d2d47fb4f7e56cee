"""A finished run's grid, written for other programs."""

from pathlib import Path

from loadatlas.datasets.errors import InputError
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.gis.netcdf import can_write_netcdf, write_grid
from loadatlas.outputs.store.reading import open_run
from loadatlas.outputs.tables.maps import GRID


def export_grid(folder: Path | str, path: Path | str, run_id: str | None = None) -> Path:
    """Write the grid of a run's maps as CF NetCDF. The file appears whole or not at all."""
    run, path = open_run(folder, run_id), Path(path)
    if not can_write_netcdf():
        raise InputError('NetCDF needs an extra. Install it: pip install "loadatlas[netcdf]".')
    if path.suffix.lower() not in (".nc", ".nc4") or not path.parent.is_dir() or path.is_dir():
        raise InputError.at(path, "name a file that ends in .nc, in a folder that exists.")
    if not run.has(GRID.name) or not run.manifest["tables"][GRID.name]:
        raise InputError.at(folder, "the run has no map. Add [map] to the project, and run it again.")
    loads = dict.fromkeys(
        load for batch in run.batches(GRID.name) for load in batch["load"].unique().to_pylist()
    )
    titles = {load: QUANTITIES[load].title if load in QUANTITIES else load for load in loads}
    about = {
        "title": f"Characteristic values ({CHARACTERISTIC_YEARS:g} years where a return period applies)",
        "source": f"loadatlas, run {run.run_id}"
        + ", from simulated data" * bool(run.manifest.get("simulated")),
        "comment": "Each value holds at the terrain's height in its cell. To design, use `loadatlas site`.",
    }
    partial = path.with_name(f".{path.name}.partial")
    try:
        write_grid(partial, lambda: run.batches(GRID.name), titles, about)
        partial.replace(path)
    except OSError as error:
        raise InputError.at(path, f"cannot be written: {error.strerror}. Name another place.") from None
    finally:
        partial.unlink(missing_ok=True)
    return path
