"""Every kind of processing, in one fixed order, over the components of one or many files."""

from collections.abc import Sequence

from ground_motions import corrections, processing
from ground_motions.arguments import checked
from ground_motions.components import by_sensor, is_vertical, with_unique_labels
from ground_motions.errors import RecordError
from ground_motions.record import Record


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

    `records` is a list, as `read` gives it. `trim` is (start, end) in s. `baseline` is mean, linear,
    quadratic, cubic or at-rest. `highpass` and `lowpass` are corners in Hz, and `resample` is the new step
    in s. `instrument` is (period in s, damping ratio). The motion passes up through the `layers`, listed from
    the top, or with `deconvolve` down. `rotate` is the azimuth in degrees of each horizontal pair's first.
    """
    if deconvolve and not layers:
        raise RecordError("deconvolution needs the layers of soil. Give them too.")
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
        raise RecordError("rotation needs horizontal components, and there are none.")
    if len(horizontal) == 2:
        return [horizontal]
    pairs = [
        [horizontal[at] for at in group] for group in by_sensor([records[index] for index in horizontal])
    ]
    for pair in pairs:
        if len(pair) != 2:
            raise RecordError(
                f"{', '.join(records[index].label for index in pair)}: rotation needs a horizontal pair. "
                "Give two components, or the two of each sensor."
            )
    return pairs
