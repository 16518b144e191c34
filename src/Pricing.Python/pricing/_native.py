"""The way into the compiled library, whose side is native/Exports.cs. ctypes releases the GIL for each call."""

from __future__ import annotations

import base64
import ctypes
import functools
import inspect
import itertools
import json
import os
import warnings
import weakref
from ctypes import c_char_p, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _processor

Floats = NDArray[np.float64]

_K = TypeVar("_K", bound="Kept")

_FOLDER = Path(__file__).parent

# How long Ctrl-C may wait to be seen.
_WAIT_MILLISECONDS = 50

_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "pricing_start": (None, [c_int64, c_char_p, c_int]),
    "pricing_wait": (c_int, [c_int64, c_int]),
    "pricing_take": (None, [c_int64, c_char_p, c_int]),
    "pricing_release": (None, [c_int64]),
    "pricing_apply": (c_int, [c_char_p, c_int, c_void_p, c_int, c_int, c_char_p, c_int]),
}

# A request's length is a C int.
_LONGEST_REQUEST = 2**31 - 1


class PricingWarning(UserWarning):
    """What the tool would write to standard error, or the reason that some elements of an array are NaN."""


def warn(message: str) -> None:
    """Warns, on behalf of the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, PricingWarning, stacklevel=level)


@functools.cache
def _load() -> tuple[ctypes.CDLL, int]:
    """The widest build that this processor runs, and the process that loaded it."""
    paths = [_FOLDER / _processor.library_name(name) for name in _processor.instruction_sets()]
    usable = [path for path in paths if path.exists()]
    if not usable:
        raise ImportError(f"{_FOLDER} has no library for this processor. Install with pip on this machine. On x64, AVX2 is needed.")
    loaded = ctypes.CDLL(str(usable[0]))
    for name, (result, arguments) in _SIGNATURES.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded, os.getpid()


def library() -> ctypes.CDLL:
    """The compiled library. A forked process has none of its threads, and would wait for them for ever."""
    loaded, process = _load()
    if process != os.getpid():
        raise RuntimeError('pricing was used before this process was forked. Use threads, or multiprocessing.get_context("spawn").')
    return loaded


def _release(number: int) -> None:
    loaded, process = _load()
    if process == os.getpid():
        loaded.pricing_release(number)


class Job:
    """A request that the library has answered. While this lives, the library keeps any market or smile that the request made."""

    _numbers = itertools.count()

    def __init__(self, operation: str, **fields: Any) -> None:
        request, native = encode(operation=operation, **fields), library()
        self.number = next(self._numbers)
        release = weakref.finalize(self, _release, self.number)
        try:
            native.pricing_start(self.number, request, len(request))
            self.reply = self._wait(native)
        except BaseException:
            release()
            raise

    def _wait(self, native: ctypes.CDLL) -> dict[str, Any]:
        length = 0
        while length == 0:
            length = native.pricing_wait(self.number, _WAIT_MILLISECONDS)
        buffer = ctypes.create_string_buffer(length)
        native.pricing_take(self.number, buffer, length)
        reply: dict[str, Any] = json.loads(buffer.raw)
        if "error" in reply:
            raise ValueError(reply["error"])
        return reply


class Kept:
    """An immutable value that lives in the library. It is pickled as the library's own JSON."""

    _job: Job
    _restore: str

    @classmethod
    def _made_by(cls: type[_K], job: Job) -> _K:
        value = cls.__new__(cls)
        value._job = job
        return value

    def __getstate__(self) -> str:
        return str(Job("store", value=self).reply["json"])

    def __setstate__(self, state: str) -> None:
        self._job = Job(self._restore, json=state)


def encode(**fields: Any) -> bytes:
    """A request as JSON. An array goes as its bytes, and a kept value as the number of its job."""
    request = json.dumps(fields, default=_encoded, ensure_ascii=False).encode()
    if len(request) > _LONGEST_REQUEST:
        raise ValueError("the DataFrames take more than 2 GB, which is the limit. Give a path, since a file is read as a stream.")
    return request


def _encoded(value: Kept | Floats) -> int | str:
    return value._job.number if isinstance(value, Kept) else base64.b64encode(value.tobytes()).decode()


def decode(numbers: str) -> Floats:
    """An array in a reply."""
    return np.frombuffer(base64.b64decode(numbers), dtype=np.float64).copy()
