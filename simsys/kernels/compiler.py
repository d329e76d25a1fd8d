"""Compiles a kernel written as plain functions, and caches it safely.

numba's cache misses edits to a callee in another file, and two processes that compile variants of one
function at once can each load the other's code. So every kernel gets a cache name of its own, made from
everything that it is built from.
"""

import contextlib
import re
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core.errors import NumbaError
from numba.extending import register_jitable

from simsys.errors import InputError
from simsys.interrupts import interruptibly
from simsys.kernels import lane_types
from simsys.kernels.cache import KernelCache
from simsys.kernels.fingerprint import fingerprint

_OURS = ("simsys.", "hysteresis.")
_config: Any = numba.config  # its names are made as it loads
_registered: set[FunctionType] = set()
_lock = threading.Lock()


def compile_kernel(kernel: Callable[..., Any], variant: str) -> Callable[..., Any]:
    """`kernel` as a cached, GIL-free numba function, with the plain functions that it calls inlined.

    `variant` labels the cache files of a closure, for example by its rule.
    """
    assert isinstance(kernel, FunctionType)
    lane_code = Path(lane_types.__file__).read_text("utf-8")
    functions, digest = fingerprint(
        kernel, numba.__version__, llvm.get_host_cpu_name(), _config.CPU_NAME, lane_code
    )
    own_files = [
        each.__code__.co_filename for each in functions if not str(each.__module__).startswith(_OURS)
    ]
    with _lock:
        for function in set(functions) - _registered - {kernel}:
            register_jitable(forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function)
            _registered.add(function)
    kernel.__qualname__ = f"{kernel.__name__}-{variant}-{digest}"
    compiled: Any = numba.njit(kernel, nogil=True, error_model="numpy")
    if not _config.DISABLE_JIT:
        with contextlib.suppress(RuntimeError, OSError):  # no folder can be written: compile in every process
            compiled._cache = KernelCache(kernel)
        compiled.compile = partial(_compiled, compiled.compile, own_files)
    return compiled


def _compiled(compile_now: Callable[[Any], Any], own_files: list[str], signature: Any) -> Any:
    try:
        return interruptibly(partial(compile_now, signature))
    except NumbaError as error:
        if not own_files:
            raise
        places = re.findall(rf'File "[^"]*{re.escape(Path(own_files[0]).name)}", line (\d+)', str(error))
        line = places[-1] if places else "?"
        raise InputError(
            f"{own_files[0]}, line {line}: the rule cannot be compiled. Use only arithmetic, abs, "
            "comparisons, & | ~ and the functions of hysteresis. Every field of the state must come from the "
            "skeleton, the state or the displacement: write 0.0 * skeleton.k1 for a zero.",
            f"{own_files[0]}、{line} 行目：復元力特性をコンパイルできない。四則演算、abs、比較、"
            "& | ~ と hysteresis の関数だけを使うこと。状態の各値は骨格曲線、状態、変位から計算し、"
            "0 は 0.0 * skeleton.k1 と書くこと。",
        ) from None
