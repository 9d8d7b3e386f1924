"""Between whatever the caller holds and the library's nma_array. The library works out what a shape means."""

import ctypes
import struct
from collections.abc import Callable
from ctypes import addressof, c_char
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import MOST_AXES, Array, check, library

# nma_type. The library reads these in either memory order without a copy.
_TYPES = {np.dtype(dtype): number for number, dtype in enumerate((np.float32, np.complex64, np.float64, np.complex128, np.int32))}
_first_byte: Callable[[Any], c_char] = c_char.from_buffer
_pack_address = struct.Struct("P").pack

LEFT_OUT = bytes(Array())


def described(values: ArrayLike, name: str, real: bool = False) -> tuple[NDArray[Any], bytes]:
    """An array with these values, and its nma_array. That holds a bare address, so the caller keeps the array alive."""
    array = np.asarray(values)
    flags = array.flags
    order = 0 if flags.c_contiguous else 1 if flags.f_contiguous else None
    form = _form(array.dtype, array.shape, order, real)
    if form is None:
        if array.ndim > MOST_AXES:
            raise ValueError(f"{name} has shape {array.shape}, but no array has more than {MOST_AXES} axes.")
        return described(converted(array, np.float32, name) if real else converted(array, np.complex64, name), name, real)

    # array.ctypes takes longer than detecting a small frame does, but it is the only way to some arrays.
    address = addressof(_first_byte(array)) if order == 0 and flags.writeable and array.size else array.ctypes.data
    return array, _pack_address(address) + form


def converted(values: ArrayLike, dtype: type[np.float32] | type[np.complex64], name: str) -> NDArray[Any]:
    """The values in C order, copied only if their type or order differs."""
    array = np.asarray(values)
    if not np.can_cast(array.dtype, dtype, "same_kind"):
        raise TypeError(f"{name} must hold {'real ' if dtype is np.float32 else ''}numbers, not {array.dtype}.")
    return np.asarray(array, dtype, order="C")


def whole_numbers(values: ArrayLike, dtype: type[np.uint8] | type[np.int32], name: str, count: int) -> NDArray[Any]:
    """The same for values that must each be one of 0 to count - 1, whatever their type."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold whole numbers, not {array.dtype}.")
    right = (array >= 0) & (array < count)
    if array.dtype.kind == "f":
        right &= array == np.floor(array)
    if not right.all():
        raise ValueError(f"{name} holds {array[~right].flat[0]}, but each must be a whole number from 0 to {count - 1}.")
    return np.asarray(array, dtype, order="C")


def made_by(function: Callable[..., int], *arguments: bytes) -> NDArray[np.complex64]:
    """The array that a function of the library makes."""
    made = Array()
    check(function(*arguments, ctypes.byref(made)))
    try:
        array = np.empty(made.shape[: made.axes], np.complex64)
        ctypes.memmove(array.ctypes.data, made.data, array.nbytes)
        return array
    finally:
        library.nma_free(ctypes.byref(made))


@lru_cache(maxsize=256)
def _form(dtype: np.dtype[Any], shape: tuple[int, ...], order: int | None, real: bool) -> bytes | None:
    """All of an nma_array but its address; None if the library cannot read such an array."""
    if dtype not in _TYPES or order is None or len(shape) > MOST_AXES or (real and dtype.kind == "c"):
        return None
    return bytes(Array(None, _TYPES[dtype], len(shape), shape, order))[Array.type.offset:]
