"""Reads the datasets that commands store."""

from numbers import Integral
from pathlib import Path
from typing import Any

import xarray as xr

from simsys.errors import InputError
from simsys.inputs.paths import user_path
from simsys.report.output.data_files import RESULT_FORMAT

_UNREADABLE = (OSError, ValueError, KeyError, RuntimeError)  # HDF5 reports damage as any of these


def load_results(source: str | Path) -> xr.Dataset:
    """Read a stored dataset, and check its format version.

    Parameters
    ----------
    source : str or Path
        A `.nc` file that simsys wrote, or an output folder. Of a sweep's folder `sweep.nc` is read. Where
        another folder has several, name the file.

    Returns
    -------
    xarray.Dataset
        As it was stored, with the attributes `format` and `simsys_version`.

    Examples
    --------
    >>> import simsys
    >>> files = simsys.save_results(simsys.elastic_spectrum("el-centro-ns", [0.5, 1.0]), "spectra")
    >>> simsys.load_results("spectra").attrs["kind"]
    'elastic-spectrum'
    """
    path = user_path(source)
    if path.is_dir():
        path = _result_in(path)
    if not path.is_file():
        raise InputError(
            f"{path}: there is no such file or folder. Check the path.",
            f"{path}：ファイルまたはフォルダがない。パスを確認すること。",
        )
    try:
        with _opened(path) as dataset:
            version = dataset.attrs.get("format")
            ours = "simsys_version" in dataset.attrs and isinstance(version, Integral)
            if ours and 1 <= dataset.attrs["format"] <= RESULT_FORMAT:
                return dataset.load()
    except _UNREADABLE:
        raise InputError(
            f"{path} cannot be read as a result: it is damaged, or not a NetCDF file of simsys. "
            "Give a .nc file from an output folder, or save the result again.",
            f"{path} は結果として読めない。壊れているか、simsys の NetCDF ファイルではない。"
            "出力フォルダの .nc ファイルを指定するか、結果を保存し直すこと。",
        ) from None
    if not ours:
        raise InputError(
            f"{path} was not written by simsys. Open it with xarray.load_dataset.",
            f"{path} は simsys が書いたファイルではない。xarray.load_dataset で開くこと。",
        )
    raise InputError(
        f"{path} is in result format {version}, and this simsys reads format {RESULT_FORMAT}. "
        "Upgrade simsys.",
        f"{path} の結果の形式は {version} で、この simsys が読めるのは {RESULT_FORMAT} までである。"
        "simsys を更新すること。",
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
        raise InputError(
            f"the sweep in {folder} is not finished. Run the same command again to finish it.",
            f"{folder} のスイープは終わっていない。同じコマンドをもう一度実行して完了させること。",
        )
    if not files:
        raise InputError(
            f"{folder} holds no .nc file. Give the output folder of a result that stores one.",
            f"{folder} に .nc ファイルがない。データセットを保存した出力フォルダを指定すること。",
        )
    if len(files) > 1:
        names = ", ".join(file.name for file in files)
        raise InputError(
            f"{folder} holds several results. Name one: {names}.",
            f"{folder} には複数の結果がある。1 つを指定すること：{names}。",
        )
    return files[0]
