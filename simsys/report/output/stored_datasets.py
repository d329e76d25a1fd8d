"""Reads the datasets that commands store."""

from numbers import Integral
from pathlib import Path
from typing import Any

import xarray as xr

from simsys.errors import InputError
from simsys.report.output.data_files import RESULT_FORMAT

_UNREADABLE = (OSError, ValueError, KeyError, RuntimeError)  # HDF5 reports damage as any of these


def load_results(source: str | Path) -> xr.Dataset:
    """The dataset in `source`: a `.nc` file that simsys wrote, or the `--out` folder of a command.

    Of a sweep's folder it is `sweep.nc`. Where another folder has several, name the file.
    """
    path = Path(source).expanduser()
    if path.is_dir():
        path = _result_in(path)
    if not path.is_file():
        raise InputError(f"{path}: there is no such file or folder. Check the path.")
    try:
        with _opened(path) as dataset:
            version = dataset.attrs.get("format")
            ours = "simsys_version" in dataset.attrs and isinstance(version, Integral)
            if ours and 1 <= dataset.attrs["format"] <= RESULT_FORMAT:
                return dataset.load()
    except _UNREADABLE:
        raise InputError(
            f"{path} cannot be read as a result: it is damaged, or not a NetCDF file of simsys. "
            "Give a .nc file from a command's --out folder, or run the command again."
        ) from None
    if not ours:
        raise InputError(f"{path} was not written by simsys. Open it with xarray.load_dataset.")
    raise InputError(
        f"{path} is in result format {version}, and this simsys reads format {RESULT_FORMAT}. Upgrade simsys."
    )


def stored_attributes(path: Path) -> dict[str, Any]:
    """The attributes of a dataset that simsys stored; none if the file is missing, damaged or another's."""
    if not path.is_file():
        return {}
    try:
        with _opened(path) as dataset:
            return dict(dataset.attrs) if "simsys_version" in dataset.attrs else {}
    except _UNREADABLE:
        return {}


def _opened(path: Path) -> xr.Dataset:
    return xr.open_dataset(path, engine="h5netcdf", decode_times=False, decode_timedelta=False)


def _result_in(folder: Path) -> Path:
    files = sorted(folder.glob("*.nc"))
    if folder / "sweep.nc" in files:
        return folder / "sweep.nc"
    if (folder / "sweep-chunks").is_dir():
        raise InputError(f"the sweep in {folder} is not finished. Run the same command again to finish it.")
    if not files:
        raise InputError(f"{folder} holds no .nc file. Give the --out folder of a command that stores one.")
    if len(files) > 1:
        raise InputError(
            f"{folder} holds several results. Name one: {', '.join(file.name for file in files)}."
        )
    return files[0]
