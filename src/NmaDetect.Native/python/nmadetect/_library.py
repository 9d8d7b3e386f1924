"""The types and functions of nmadetect.h."""

import ctypes
import sys
import warnings
from collections.abc import Mapping
from ctypes import POINTER, Structure, c_char_p, c_int, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path

MOST_AXES = 5


class UnsupportedError(ValueError):
    """The model is past a limit, or lacks structure that the detector needs."""


class Description(Structure):
    _fields_ = [
        *((name, c_size_t) for name in ("users", "codewords", "resources", "transmit_antennas", "slots")),
        *((name, c_size_t) for name in ("receive_antennas", "bits_per_codeword", "edges", "iterations")),
        *((name, c_size_t) for name in ("gains_per_frame", "observations_per_frame", "bits_per_frame")),
        *((name, POINTER(c_int32)) for name in ("edge_user", "edge_resource")),
        ("codebook", c_void_p),
        *((name, c_char_p) for name in ("method", "warning", "vectors")),
        ("threads", c_size_t),
    ]


class Array(Structure):
    _fields_ = [("data", c_void_p), ("type", c_int), ("axes", c_size_t), ("shape", c_size_t * MOST_AXES), ("order", c_int)]


class Checks(Structure):
    _fields_ = [
        *((name, c_size_t) for name in ("rows", "columns")),
        *(("ones", POINTER(c_int32)), ("ones_length", c_size_t)),
        *(("sent", POINTER(c_int32)), ("sent_length", c_size_t)),
    ]


class Code(Structure):
    _fields_ = [*((name, c_size_t) for name in ("length", "information_bits", "iterations", "threads")), ("checks", Checks)]


Counts = c_int64 * 9

_DOUBTFUL = 7
_ERRORS: dict[int, type[Exception]] = {1: ValueError, 2: UnsupportedError, 4: MemoryError, 5: OSError}
_FILE = {"win32": "nmadetect.dll", "darwin": "libnmadetect.dylib"}.get(sys.platform, "libnmadetect.so")

# Structures go in as bytes or by reference, which needs no declared types and is the fastest way through ctypes. Lengths need them.
library = ctypes.CDLL(str(Path(__file__).with_name(_FILE)))
library.nma_encode.argtypes = [POINTER(Code), *[c_void_p, c_size_t] * 2]
library.nma_decode.argtypes = [POINTER(Code), *[c_void_p, c_size_t] * 3, POINTER(c_size_t)]
library.nma_last_error.restype = library.nma_version.restype = c_char_p

VERSION: str = library.nma_version().decode()


def check(status: int) -> None:
    """Raises the error that a status stands for. A doubt becomes a warning for whoever called the caller."""
    if status == _DOUBTFUL:
        warnings.warn(library.nma_last_error().decode(), RuntimeWarning, stacklevel=3)
    elif status != 0:
        raise _ERRORS.get(status, RuntimeError)(library.nma_last_error().decode())


def option_text(options: Mapping[str, object]) -> bytes:
    return " ".join(f"{key}={value}" for key, value in options.items() if value is not None).encode()
