"""Every kind of processing, in one fixed order, over the components of one or many files."""

from collections.abc import Sequence

from ground_motions import corrections, processing
from ground_motions.arguments import checked
from ground_motions.components import listed, with_unique_labels
from ground_motions.errors import RecordError
from ground_motions.orientation import is_vertical
from ground_motions.record import Record
from ground_motions.sensors import by_sensor


@checked
def process(
    records: Sequence[Record],
    *,
    trim: tuple[float, float | None] | None = None,
    baseline: processing.Baseline | None = None,
    highpass: float | None = None,
    lowpass: float | None = None,
    resample: float | None = None,
    instrument: tuple[float, float] | None = None,
    layers: Sequence[corrections.Layer] = (),
    deconvolve: bool = False,
    rotate: float | None = None,
) -> list[Record]:
    """Apply the steps that are given, in the order of the arguments. With none, nothing changes.

    Parameters
    ----------
    records : list of Record
        As `read` gives them.
    trim : (float, float), optional
        The start and the end of the part to keep, in s. An end of None keeps the rest.
    baseline : {"mean", "linear", "quadratic", "cubic", "at-rest"}, optional
        The least-squares polynomial to subtract, or the line that leaves the ground at rest.
    highpass, lowpass : float, optional
        Corners of a zero-phase Butterworth filter, in Hz.
    resample : float, optional
        The new time step, in s.
    instrument : (float, float), optional
        The period in s and the damping ratio of a pendulum whose response is taken out.
    layers : list of Layer
        The soil through which the motion passes up, from the top.
    deconvolve : bool
        Whether it passes down instead.
    rotate : float, optional
        The azimuth in degrees of the first of each sensor's horizontal pair, after aligning them in time.

    Returns
    -------
    list of Record
        With the steps added to their `processing`.

    Examples
    --------
    >>> from ground_motions import process, read
    >>> process(read("el-centro-ns"), trim=(0, 10), baseline="linear")[0].processing
    ('trimmed to 0 to 10 s', 'baseline corrected (linear)')
    """
    if deconvolve and not layers:
        raise RecordError(
            "deconvolution needs the layers of soil. Give them too.",
            "引き戻しには地盤の層が必要である。層も指定すること。",
        )
    done = []
    for record in records:
        if trim is not None:
            record = processing.trim(record, *trim)
        if baseline is not None:
            record = processing.correct_baseline(record, baseline)
        corrected = record
        if highpass is not None or lowpass is not None:
            record = processing.band_pass(record, highpass, lowpass)
        if resample is not None:
            record = processing.resample(record, resample)
        if instrument is not None:
            record = corrections.remove_instrument(record, *instrument)
        if layers:
            record = corrections.through_soil(record, layers, deconvolve=deconvolve)
        if baseline == "at-rest" and record is not corrected:  # cutting off a filter's tails brings drift
            record = processing.correct_baseline(record, baseline)
        done.append(record)
    if rotate is not None:
        for first, second in _pairs(done):
            done[first], done[second] = processing.rotate(done[first], done[second], rotate)
    return with_unique_labels(done)


def _pairs(records: Sequence[Record]) -> list[list[int]]:
    """The places of each sensor's two horizontal components. Any two on their own are a pair."""
    horizontal = [index for index, record in enumerate(records) if not is_vertical(record)]
    if not horizontal:
        raise RecordError(
            "rotation needs horizontal components, and there are none.",
            "回転には水平成分が必要であるが、1 つもない。",
        )
    if len(horizontal) == 2:
        return [horizontal]
    pairs = [
        [horizontal[at] for at in group] for group in by_sensor([records[index] for index in horizontal])
    ]
    for pair in pairs:
        if len(pair) != 2:
            labels = listed([records[index] for index in pair])
            raise RecordError(
                f"{labels}: rotation needs a horizontal pair. Give two components, or the two of each "
                "sensor.",
                f"{labels}：回転には水平 2 成分が必要である。2 成分、または各センサーの 2 成分を与えること。",
            )
    return pairs
