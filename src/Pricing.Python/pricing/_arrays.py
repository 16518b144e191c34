"""Hands numpy's arrays to the library's formulas."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._native import Floats, encode, library, warn

# The elements of one native call. Ctrl-C is seen between calls, and no more than this is ever cast or rearranged at once.
_CHUNK = 1 << 18

_MESSAGE_BYTES = 1024

# The library reads each option type as four characters.
_WORD = np.dtype("U4")

# What pandas calls the contents of an array of objects that are numbers.
_NUMERIC = ("floating", "integer", "mixed-integer-float", "decimal", "empty")


def numbers(name: str, value: ArrayLike) -> NDArray[Any]:
    """An array of numbers, not copied if it is one. A missing value is NaN. numpy would also take a date for its count of nanoseconds."""
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        missing = np.asarray(pd.isna(array))
        kind = pd.api.types.infer_dtype(array[~missing])
        if kind not in _NUMERIC:
            raise ValueError(f"{name} holds {kind} values, but must hold real numbers.")
        array = np.where(missing, np.nan, array).astype(np.float64)
    return np.where(value.mask, np.nan, array) if isinstance(value, np.ma.MaskedArray) else array


def row(name: str, value: ArrayLike, dimensions: int) -> Floats:
    """One number, or a list of them, for a request."""
    array = numbers(name, value)
    if array.ndim != dimensions:
        raise ValueError(f"{name} has the shape {array.shape}, but must be {'a list of numbers' if dimensions else 'one number'}.")
    return array.astype(np.float64)


def apply(request: dict[str, Any], type: ArrayLike = "call", **arguments: ArrayLike) -> Floats:
    """Broadcasts the arguments, and applies the formula that the request names. A bad element is NaN, unless all are bad."""
    types = np.asarray(type, dtype=str)
    arrays = {"type": _words(types)} | {name: numbers(name, value) for name, value in arguments.items()}
    results = np.empty(_shape(arrays))
    failures, reason = _fill(results, encode(**request), list(arrays.values()))
    if failures > 0:
        _report(failures, reason, results, types)
    return results[()]


def _words(types: NDArray[np.str_]) -> NDArray[np.str_]:
    """The types in four characters each. A longer word is emptied, so that it does not pass for its start."""
    words = types.astype(_WORD, copy=False)
    return words if types.itemsize <= _WORD.itemsize else np.where(words == types, words, "")


def _shape(arrays: dict[str, NDArray[Any]]) -> tuple[int, ...]:
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim > 0)
        raise ValueError(f"the shapes must broadcast together, but are {shapes}.") from None


def _fill(results: Floats, request: bytes, arrays: list[NDArray[Any]]) -> tuple[int, str]:
    """Writes the results, and returns how many are NaN, with the reason for the first."""
    failures, reason = 0, ""
    roles: list[Any] = [["readonly", "aligned"]] * len(arrays) + [["writeonly"]]
    chunks = np.nditer(
        [*arrays, results],
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_flags=roles,
        op_dtypes=[_WORD] + [np.float64] * len(arrays),
        casting="same_kind",
        order="C",
        buffersize=_CHUNK,
    )
    with chunks:
        for chunk in chunks:
            places = np.array([(part.ctypes.data, part.strides[0]) for part in chunk], dtype=np.intp)
            message = ctypes.create_string_buffer(_MESSAGE_BYTES)
            count = library().pricing_apply(request, len(request), places.ctypes.data, len(chunk), len(chunk[0]), message, len(message))
            if count < 0:
                raise ValueError(message.value.decode())
            failures, reason = failures + count, reason or message.value.decode()
    return failures, reason


def _report(failures: int, reason: str, results: Floats, types: NDArray[np.str_]) -> None:
    index = np.unravel_index(np.isnan(results).argmax(), results.shape)
    word = str(np.broadcast_to(types, results.shape)[index])
    if word not in ("call", "put"):
        reason = f"type is {word!r}, but must be 'call' or 'put'."
    if failures == results.size:
        raise ValueError(reason)
    warn(f"{failures} of {results.size} elements have no answer, and are NaN. At {[int(i) for i in index]}, {reason}")
