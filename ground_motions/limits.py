"""Sizes far above real use, past which input is refused at once."""

from ground_motions.errors import RecordError

MEGABYTE = 2**20
MAX_FILE_BYTES = 64 * MEGABYTE
MAX_ARCHIVE_BYTES = 512 * MEGABYTE  # packed, and also unpacked
MAX_FILES = 10_000  # in one folder or archive
MAX_LINES = 4_000_000
MAX_LINE_LENGTH = 1_000_000
MAX_CELLS = 12_000_000  # in one table
MAX_COLUMNS = 1000
MAX_SAMPLES = 2_000_000  # in one component: 2.8 hours at 200 Hz
MAX_TOTAL_SAMPLES = 100_000_000  # in one folder or archive
MIN_DT, MAX_DT = 1e-6, 1.0  # s
MAX_ACCELERATION = 1e9  # m/s2: leaves room for raw counts, and keeps every square finite


def check_samples(count: float) -> None:
    if not count <= MAX_SAMPLES:
        raise RecordError(
            f"there are more samples than the limit of {MAX_SAMPLES:,}. "
            "Use a shorter record or a longer time step.",
            f"データ数が上限の {MAX_SAMPLES:,} を超える。記録を短くするか、時間刻みを長くすること。",
        )


def check_size(size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise RecordError(
            f"the data are larger than the limit of {limit // MEGABYTE} MB. Split them up.",
            f"データが上限の {limit // MEGABYTE} MB を超える。分割すること。",
        )
