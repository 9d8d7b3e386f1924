from __future__ import annotations

import ctypes
import os
import weakref
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import converted, whole_numbers
from ._library import Checks, Code, check, library, option_text


class Decoding(NamedTuple):
    """All that the decoder can tell about some blocks."""

    bits: NDArray[np.uint8]
    """[..., k]: the information bits."""
    extrinsic: NDArray[np.float32]
    """[..., n]: what the checks say of each coded bit, which is the detector's next prior."""
    failed: int
    """The blocks that still fail a check."""


class _Matrix(NamedTuple):
    """The parts of an nma_checks."""

    rows: int
    columns: int
    ones: NDArray[np.int32]
    sent: NDArray[np.int32]


class LdpcCode:
    """A binary code with a systematic encoder and a layered sum-product decoder. Use one per thread: a call releases the GIL.

    `code` is "ldpc-648", "ldpc-1296" or "ldpc-1944" (IEEE 802.11n, rate 1/2), the path of a code file, or a parity-check matrix,
    dense or as a sparse matrix of SciPy. For a file that is a base matrix of shifts, `lifting` gives the side of its blocks.

    The blocks of the code lie along the last axis of every array. They run side by side, so pass many at once.
    """

    length: int
    """n, the bits that are sent for one block."""
    information_bits: int
    """k."""
    iterations: int
    """The most passes of the decoder. A block stops once it is a codeword."""
    threads: int

    def __init__(
        self,
        code: str | os.PathLike[str] | ArrayLike | _Matrix,
        *,
        lifting: int | None = None,
        iterations: int | None = None,
        threads: int = 1,
    ) -> None:
        self._handle, options = ctypes.POINTER(Code)(), option_text({"lifting": lifting, "iterations": iterations, "threads": threads})
        if isinstance(code, (str, bytes, os.PathLike)):
            check(library.nma_load_code(os.fsencode(code), options, ctypes.byref(self._handle)))
        elif lifting is not None:
            raise ValueError("lifting is for a code file that is a base matrix. Save the shifts with numpy.save, and pass the path.")
        else:
            rows, columns, ones, sent = code if isinstance(code, _Matrix) else _ones_of(code)
            checks = Checks(rows, columns, *_pointer_and_length(ones), *_pointer_and_length(sent))
            check(library.nma_create_code(ctypes.byref(checks), options, ctypes.byref(self._handle)))
        # Not at exit, when a daemon thread may still be decoding.
        weakref.finalize(self, library.nma_destroy_code, self._handle).atexit = False
        built = self._handle.contents
        self.length, self.information_bits = built.length, built.information_bits
        self.iterations, self.threads = built.iterations, built.threads

    def __repr__(self) -> str:
        return f"<LdpcCode: {self.information_bits} bits in {self.length}, iterations={self.iterations}, threads={self.threads}>"

    def __reduce__(self) -> tuple[partial[LdpcCode], tuple[()]]:
        """A copy, or a worker of multiprocessing, builds a decoder of its own, and needs no file for that."""
        checks = self._handle.contents.checks
        ones, sent = np.array(checks.ones[: checks.ones_length], np.int32), np.array(checks.sent[: checks.sent_length], np.int32)
        return partial(LdpcCode, _Matrix(checks.rows, checks.columns, ones, sent), iterations=self.iterations, threads=self.threads), ()

    @property
    def rate(self) -> float:
        """k / n."""
        return self.information_bits / self.length

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """The codewords [..., n] of the bits [..., k]."""
        information = whole_numbers(bits, np.uint8, "bits", 2)
        coded = np.empty((*_blocks_of(information, "bits", "k", self.information_bits), self.length), np.uint8)
        check(library.nma_encode(self._handle, information.ctypes.data, information.size, coded.ctypes.data, coded.size))
        return coded

    def decode(self, llr: ArrayLike) -> Decoding:
        """Decodes the LLRs [..., n], which are ln P(bit 0) / P(bit 1)."""
        given = converted(llr, np.float32, "llr")
        bits = np.empty((*_blocks_of(given, "llr", "n", self.length), self.information_bits), np.uint8)
        extrinsic, failed = np.empty_like(given), ctypes.c_size_t()
        spans = (field for array in (given, bits, extrinsic) for field in (array.ctypes.data if array.size else None, array.size))
        check(library.nma_decode(self._handle, *spans, failed))
        return Decoding(bits, extrinsic, failed.value)


def _ones_of(matrix: Any) -> _Matrix:
    is_sparse = hasattr(matrix, "tocsr")
    checks = matrix.tocsr() if is_sparse else np.asarray(matrix)
    if checks.ndim != 2:
        raise ValueError(f"code has shape {checks.shape}, but a parity-check matrix is [checks, n].")
    whole_numbers(checks.data if is_sparse else checks, np.uint8, "code", 2)
    return _Matrix(checks.shape[0], checks.shape[1], np.stack(checks.nonzero(), axis=1).astype(np.int32, order="C"), np.empty(0, np.int32))


def _pointer_and_length(array: NDArray[np.int32]) -> tuple[Any, int]:
    return array.ctypes.data_as(ctypes.POINTER(ctypes.c_int32)) if array.size else None, array.size


def _blocks_of(array: NDArray[Any], name: str, letter: str, length: int) -> tuple[int, ...]:
    if array.shape[-1:] != (length,):
        raise ValueError(f"{name} has shape {array.shape}, but its last axis must be one block: {letter} = {length}.")
    return array.shape[:-1]
