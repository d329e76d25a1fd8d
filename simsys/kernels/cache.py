"""A cache of compiled kernels that mends itself: whatever cannot be loaded is compiled again.

numba's own trusts its files, and LLVM ends the process on damaged machine code. Here each kernel is one file
that starts with its checksum.
"""

import contextlib
import hashlib
import pickle
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_DIGEST = 32  # bytes of SHA-256


class KernelCache(FunctionCache):
    """The function's name has to tell everything that it is built from, as `compile_kernel` makes it."""

    def __init__(self, kernel: Callable[..., Any]) -> None:
        super().__init__(kernel)
        self._stem = self._impl.filename_base

    def _file(self, signature: Any, codegen: Any) -> Path:
        key = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()[:12]
        return Path(self.cache_path) / f"{self._stem}.{key}.nbc"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            file = self._file(sig, target_context.codegen())
            content = file.read_bytes()
            if content[:_DIGEST] != _seal(file, content[_DIGEST:]):
                return None
            # Finished code needs numba's runtime, but not its compiler, which is slow to load.
            rtsys.initialize(target_context)
            return self._impl.rebuild(target_context, pickle.loads(content[_DIGEST:]))
        except Exception:
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        if not self._impl.check_cachable(data):
            return
        file, content = self._file(sig, data.codegen), dumps(self._impl.reduce(data))
        unfinished = file.with_name(f"{uuid.uuid4().hex}.part")
        with contextlib.suppress(OSError):  # a full or locked disk costs only the next compiling
            try:
                file.parent.mkdir(parents=True, exist_ok=True)
                unfinished.write_bytes(_seal(file, content) + content)
                unfinished.replace(file)
            finally:
                unfinished.unlink(missing_ok=True)


def _seal(file: Path, content: bytes) -> bytes:
    """Covers the name too, so that one kernel cannot pass for another."""
    return hashlib.sha256(file.name.encode() + content).digest()
