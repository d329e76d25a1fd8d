"""One `read` for every format."""

import difflib
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ground_motions import limits, p695, record_list, text
from ground_motions.arguments import checked
from ground_motions.bundled import BUNDLED, bundled_bytes
from ground_motions.components import with_unique_labels
from ground_motions.containers import files_in, load, readable
from ground_motions.errors import RecordError, warn
from ground_motions.formats import fortran, plain, seismic
from ground_motions.formats.detection import FORMATS, Format
from ground_motions.formats.fortran_format import Layout
from ground_motions.formats.header import sensor_in
from ground_motions.formats.source import NoRecord, Source
from ground_motions.language import Text, option
from ground_motions.orientation import code_in_file_name, is_directed
from ground_motions.origins import check_confinement, forget_inputs, inputs_so_far
from ground_motions.record import Record, time_step
from ground_motions.units import acceleration_unit

PathLike = str | os.PathLike[str]
_ARRANGEMENTS = ("columns", "rows")
_MAX_LISTED = 5


@checked
def read(
    source: PathLike,
    *,
    unit: str | None = None,
    dt: float | None = None,
    format: str | None = None,
    stations: PathLike | None = None,
    columns: str | Sequence[str] | None = None,
    accept_short: bool = False,
) -> list[Record]:
    """Every component of a bundled record, a file, a folder, an archive or a record list.

    The content tells the format. A header is checked against the data, and a unit is never guessed.

    Parameters
    ----------
    source : str or path
        A name in `BUNDLED`, a suite of FEMA P695 such as "p695-far-field", or a path.
    unit : str, optional
        Such as "gal", "g" or "m/s2", for files that do not state theirs.
    dt : float, optional
        The time step in s, for files that do not state theirs.
    format : str, optional
        A Fortran format such as "10F7.2", "columns" or "rows" for a bare table, or a format's name.
    stations : str or path, optional
        The StationXML for miniSEED and SAC, if it does not lie beside them.
    columns : str or list of str, optional
        What each column of numbers in a table holds, such as "time,NS,EW,UD". "-" leaves a column out.
    accept_short : bool
        Whether to take a record that has fewer samples than its header states.

    Returns
    -------
    list of Record
        Each one's `metadata["reading"]` says how its file was understood.

    Examples
    --------
    >>> from ground_motions import read
    >>> read("el-centro-ns")
    [<Record el-centro-ns: 1560 samples at 0.02 s, PGA 3.127 m/s2>]
    """
    given = Source(
        "", b"", None if unit is None else acceleration_unit(unit), None if dt is None else time_step(dt)
    )
    chosen, told = _chosen(format)
    if isinstance(source, str) and source in BUNDLED:
        entry = BUNDLED[source]
        (record,) = _parse(replace(given, path=source, data=bundled_bytes(source)), None)
        return [record.replace(name=source, label=source, component=entry.component, source=entry.credit)]
    if isinstance(source, str) and source in p695.SUITES:
        return p695.read_suite(source)
    path = _existing(source)
    if record_list.is_list(path):
        return record_list.read_list(
            path,
            read,
            unit=unit,
            dt=dt,
            format=format,
            stations=stations,
            columns=columns,
            accept_short=accept_short,
        )
    documents = [] if stations is None else [_station_xml(_existing(stations))]
    names = re.split(r"[,、]", text.normalize(columns)) if isinstance(columns, str) else columns or ()
    given = replace(
        given, stations=documents, columns=tuple(map(str.strip, names)), accept_short=accept_short, **told
    )
    files = (replace(given, path=name, data=data) for name, data in files_in(path))
    return with_unique_labels(_parse_all(path, files, chosen, documents))


def _chosen(format: str | None) -> tuple[Format | None, dict[str, Any]]:
    """The reader that `format` names, or what it tells a table's reader."""
    if format is None or format.lower() in FORMATS:
        return FORMATS.get((format or "").lower()), {}
    if format.lower() in _ARRANGEMENTS:
        return None, {"arrangement": format.lower()}
    if Layout.parse(format):
        return None, {"fortran": format}
    names = ", ".join([*_ARRANGEMENTS, *FORMATS])
    raise RecordError(
        f"'{format}' is not a format that we understand. Give a Fortran format such as 10F7.2, or "
        f"one of: {names}.",
        f"'{format}' は形式として解釈できない。10F7.2 のような Fortran の書式か、"
        f"次のいずれかを指定すること：{names}。",
    )


def _existing(source: PathLike) -> Path:
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path.expanduser raises on a name like ~x)
    check_confinement(path)
    if os.fspath(source) and os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name too long)
        return path
    nearest = difflib.get_close_matches(path.name.lower(), [*BUNDLED, *p695.SUITES], n=1)
    name, known = readable(os.fspath(source)), ", ".join(BUNDLED)
    remedy = Text(f"The bundled records are: {known}.", f"同梱の地震動：{known}。")
    if nearest:
        remedy = Text(f"Did you mean '{nearest[0]}'?", f"'{nearest[0]}' の誤りではないか。")
    cause = Text(
        f"{name}: there is no such file, folder or bundled record. ",
        f"{name}：そのようなファイル、フォルダ、同梱の地震動はない。",
    )
    raise RecordError(cause + remedy)


def _station_xml(path: Path) -> bytes:
    try:
        if not seismic.is_station_xml(data := load(path)):
            raise RecordError(
                f"this is not StationXML. Check {option('stations')}.",
                f"StationXML ではない。{option('stations')} を確かめること。",
            )
    except RecordError as error:
        raise RecordError(f"{path}: " + Text.of(error)) from None
    return data


def _beside(path: Path) -> list[bytes]:
    found = []
    for file in sorted(path.parent.glob("*.[xX][mM][lL]")):
        try:
            found += [_station_xml(file)] if file.is_file() else []
        except RecordError:
            continue  # any other XML is none of our business
    return found


def _parse_all(
    path: Path, files: Iterable[Source], chosen: Format | None, documents: list[bytes]
) -> list[Record]:
    """The records of every file, or one error for all that fail. Files of other kinds are passed over."""
    found: dict[int, list[Record]] = {}
    passed: dict[str, NoRecord] = {}
    failed: list[RecordError] = []
    waiting: dict[int, Source] = {}
    total, read_before = 0, inputs_so_far()

    def take(index: int, file: Source) -> None:
        nonlocal total
        try:
            found[index] = _parse(file, chosen)
        except NoRecord as error:
            passed[file.path] = error
        except RecordError as error:
            failed.append(error)
        total += sum(record.samples for record in found.get(index, ()))
        if total > limits.MAX_TOTAL_SAMPLES:
            raise RecordError(
                f"{path}: over the limit of {limits.MAX_TOTAL_SAMPLES:,} samples. Take a part of it.",
                f"{path}：データ数が上限の {limits.MAX_TOTAL_SAMPLES:,} を超える。一部だけを使うこと。",
            )

    for index, file in enumerate(files):
        if seismic.is_station_xml(file.data):
            documents.append(file.data)
        elif seismic.detects(file):
            waiting[index] = file  # its StationXML may come later
        else:
            take(index, file)
    if waiting and not path.is_dir():
        documents += _beside(path)
    for index, file in waiting.items():
        take(index, file)
    _report(readable(str(path)), bool(found), passed, failed)
    forget_inputs(passed, keeping=read_before)
    _warn_of_unmarked_triples([records[0] for records in found.values() if len(records) == 1])
    return [record for index in sorted(found) for record in found[index]]


def _warn_of_unmarked_triples(records: list[Record]) -> None:
    """Three files alike in length and step, and in their names but for the end, may be one sensor's."""
    groups = defaultdict(list)
    for record in records:
        if record.metadata["format"] in (plain.TITLE, fortran.TITLE):
            stem = re.sub(r"[^\W\d]?[0-9]*$", "", record.name)
            groups[Path(record.source).parent, stem, record.samples, record.dt].append(record)
    for group in groups.values():
        if len(group) == 3 and not any(map(is_directed, group)):
            names = ", ".join(record.name for record in group)
            warn(
                f"{names}: nothing gives their directions, so all count as horizontal. If they are one "
                "sensor's, one is probably vertical: end the files' names in _NS, _EW and _UD.",
                f"{names}：方向の記載がなく、すべて水平成分として扱う。同じセンサーの成分であれば 1 つは"
                "上下成分とみられるので、ファイル名の末尾を _NS、_EW、_UD とすること。",
            )


def _report(path: str, any_found: bool, passed: dict[str, NoRecord], failed: list[RecordError]) -> None:
    if len(failed) == 1:
        raise failed[0]
    if failed:
        listed = Text.of("").join("\n  " + Text.of(error) for error in failed[:_MAX_LISTED])
        raise RecordError(
            f"{path}: {len(failed)} files cannot be read, among them:{listed}",
            f"{path}：{len(failed)} 個のファイルが読めない。例：{listed.ja}",
        )
    if not any_found:
        if len(passed) == 1:
            raise RecordError(Text.of(passed.popitem()[1]))
        raise RecordError(
            f"{path}: no acceleration record is found there. Check the path.",
            f"{path}：加速度の記録が見つからない。パスを確かめること。",
        )
    if passed:
        names = ", ".join(os.path.relpath(name, path) for name in list(passed)[:_MAX_LISTED])
        more = (
            Text(f" and {extra} more", f" ほか {extra} 件")
            if (extra := len(passed) - _MAX_LISTED) > 0
            else Text.of("")
        )
        warn(
            f"{path}: passed over files that hold no acceleration at an even step: {names}{more}.",
            f"{path}：等間隔の加速度を含まないファイルは読み飛ばした：{names}{more.ja}。",
        )


def _parse(source: Source, chosen: Format | None) -> list[Record]:
    if not source.data.strip():
        raise NoRecord(
            f"{source.path}: the file is empty. Get it again.",
            f"{source.path}：ファイルが空である。入手し直すこと。",
        )
    reader = chosen or next((each for each in FORMATS.values() if each.detects(source)), None)
    if reader is None:
        raise NoRecord(
            f"{source.path}: this is no known format of record. Save it as text, CSV or xlsx.",
            f"{source.path}：未対応の形式である。テキスト、CSV、xlsx のいずれかで保存すること。",
        )
    if source.fortran and reader is plain:
        reader = fortran
    if (source.columns or source.fortran or source.arrangement) and reader not in (plain, fortran):
        flag = option("columns" if source.columns else "format")
        source.warn(
            f"the file describes itself ({reader.TITLE}), so {flag} is not used.",
            f"形式（{reader.TITLE}）がファイルに記されているため、{flag} は用いない。",
        )
    try:
        with np.errstate(all="ignore"):  # absurd values end as a refusal by Record, not as numpy's warnings
            records = reader.read(source)
    except RecordError as error:
        kind = "" if reader in (plain, fortran) else f" ({reader.TITLE})"
        raise type(error)(f"{source.path}{kind}: " + Text.of(error)) from None
    if len(records) == 1:
        records = [_named_by_file(records[0])]
    shared = Counter(record.name for record in records)
    return [
        record.replace(
            label=_label(record, shared[record.name] > 1),
            metadata={"format": reader.TITLE, **record.metadata},
        )
        for record in records
    ]


def _named_by_file(record: Record) -> Record:
    """What the content leaves open, the file's name may tell. KiK-net's .NS1 is down the borehole."""
    name = Path(record.source).name
    sensor = {"sensor": "borehole"} if re.search(r"(?i)\.(?:NS|EW|UD)1(?:\.|$)", name) else sensor_in(name)
    return record.replace(
        component=record.component or code_in_file_name(name), metadata={**sensor, **record.metadata}
    )


def _label(record: Record, one_of_several: bool) -> str:
    label = f"{record.name}:{record.component}" if one_of_several and record.component else record.label
    return f"{label}:borehole" if record.metadata.get("sensor") == "borehole" else label
