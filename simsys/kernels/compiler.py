"""Compiles a kernel written as plain functions, and caches it safely.

numba's cache misses edits to a callee in another file, and two processes that compile variants of one
function at once can each load the other's code. So every kernel gets a cache name of its own, made from
everything that it is built from.
"""

import contextlib
import hashlib
import inspect
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.extending import register_jitable

from hysteresis import ops
from simsys.interrupts import interruptibly
from simsys.kernels import lane_types, lanes
from simsys.kernels.cache import KernelCache

_BUILT_IN = (ops.__name__, lanes.__name__)  # `lane_types` compiles these
_config: Any = numba.config  # its names are made as it loads
_registered: set[FunctionType] = set()
_lock = threading.Lock()


def compile_kernel(kernel: Callable[..., Any], variant: str) -> Callable[..., Any]:
    """`kernel` as a cached, GIL-free numba function, with the plain functions that it calls inlined.

    `variant` labels the cache files of a closure, for example by its rule.
    """
    assert isinstance(kernel, FunctionType)
    functions: list[FunctionType] = []
    facts: list[str] = [numba.__version__, llvm.get_host_cpu_name(), str(_config.CPU_NAME)]
    _gather(kernel, functions, facts)
    with _lock:
        for function in set(functions) - _registered - {kernel}:
            register_jitable(forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function)
            _registered.add(function)
    digest = hashlib.sha256("\n".join(facts).encode())
    for file in dict.fromkeys([lane_types.__file__, *(f.__code__.co_filename for f in functions)]):
        digest.update(Path(file).read_bytes())
    kernel.__qualname__ = f"{kernel.__name__}-{variant}-{digest.hexdigest()[:16]}"
    compiled: Any = numba.njit(kernel, nogil=True, error_model="numpy")
    if not _config.DISABLE_JIT:
        with contextlib.suppress(RuntimeError, OSError):  # no folder can be written: compile in every process
            compiled._cache = KernelCache(kernel)
        compile_now = compiled.compile
        compiled.compile = lambda signature: interruptibly(partial(compile_now, signature))
    return compiled


def _gather(value: Any, functions: list[FunctionType], facts: list[str]) -> None:
    """Collect the functions that `value` reaches, and the constants and tuple layouts that they name."""
    if isinstance(value, FunctionType):
        facts.append(f"{value.__module__}.{value.__name__}")
        if value in functions or value.__module__ in _BUILT_IN:
            return
        functions.append(value)
        named = {
            name: value.__globals__[name] for name in _names(value.__code__) if name in value.__globals__
        }
        for name, used in (named | dict(inspect.getclosurevars(value).nonlocals)).items():
            facts.append(name)
            _gather(used, functions, facts)
    elif isinstance(value, int | float | tuple):
        facts.append(repr(value))
    elif isinstance(value, type):
        facts.append(repr(getattr(value, "_fields", value)))


def _names(code: CodeType) -> list[str]:
    nested = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [*code.co_names, *(name for inner in nested for name in _names(inner))]
