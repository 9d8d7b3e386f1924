"""Codebooks as arrays [K, M, N, T, Z]."""

import os
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import described, made_by
from ._library import library, option_text


def load_codebook(
    path_or_array: str | os.PathLike[str] | ArrayLike, *, variable: str | None = None, axes: str | None = None, lsb_first: bool = False
) -> NDArray[np.complex64]:
    """The codebook [K, M, N, T, Z] in a file or an array whose axes are in any order, such as resources x codewords x users.

    The axes are worked out as the command line does, and nothing is scaled. Where that leaves a choice, the error lists the values
    of `variable` or `axes` (such as "NMK") that settle it. `lsb_first` reads codeword m as the bits of m, least significant first.
    """
    options = {"axes": axes and axes.replace(" ", ""), "lsb_first": lsb_first, "variable": variable}
    if isinstance(path_or_array, (str, bytes, os.PathLike)):
        os.stat(path_or_array)  # For the error that Python gives for a missing file.
        return made_by(library.nma_load_codebook, os.fsencode(path_or_array), option_text(options))

    _alive, stored = described(path_or_array, "codebook")
    return made_by(library.nma_order_codebook, stored, option_text(options))


def scheme_codebook(
    scheme: str,
    *,
    users: int | None = None,
    resources: int | None = None,
    tx: int | None = None,
    order: int | None = None,
    spreading: Literal["real", "rotated"] | None = None,
) -> NDArray[np.complex64]:
    """The codebook [K, M, N, T, Z] of an uplink scheme. A size left out is that of the scheme's paper."""
    sizes = {"users": users, "resources": resources, "tx": tx, "order": order, "spreading": spreading}
    return made_by(library.nma_scheme_codebook, scheme.encode(), option_text(sizes))


def shape_of(codebook: ArrayLike) -> tuple[int, ...]:
    shape = np.shape(codebook)
    if not 3 <= len(shape) <= 5:
        raise ValueError(f"codebook has shape {shape}, but its axes are [K, M, N, T, Z]. load_codebook reads files and tables.")
    return shape
