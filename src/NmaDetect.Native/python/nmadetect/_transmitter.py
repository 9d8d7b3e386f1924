"""From bits to what arrives."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import described, made_by, whole_numbers
from ._codebooks import shape_of
from ._library import library, option_text


def to_symbols(codebook: ArrayLike, bits: ArrayLike) -> NDArray[np.int32]:
    """The codewords [F, K] that carry bits [F, K, b], most significant first. F may be left out."""
    places, checked = _places(codebook), whole_numbers(bits, np.int32, "bits", 2)
    if checked.shape[-1:] != places.shape:
        raise ValueError(f"bits has shape {checked.shape}, but its last axis must be the {len(places)} bits of a codeword.")
    symbols: NDArray[np.int32] = checked @ (1 << places)
    return symbols


def to_bits(codebook: ArrayLike, symbols: ArrayLike) -> NDArray[np.uint8]:
    """Undoes `to_symbols`."""
    places = _places(codebook)
    bits: NDArray[np.int32] = whole_numbers(symbols, np.int32, "symbols", 1 << len(places))[..., None] >> places & 1
    return bits.astype(np.uint8)


def transmit(codebook: ArrayLike, symbols: ArrayLike, h: ArrayLike = 1, *, rx: int | None = None) -> NDArray[np.complex64]:
    """What arrives without noise, y [F, N, R, Z], from symbols [F, K]; or [N, R, Z] from the symbols [K] of one frame.

    `h` is any that `Detector.detect` takes, and tells R. Give `rx` as well if R is above 1 and `h` has no axis for the users.
    """
    sent = whole_numbers(symbols, np.int32, "symbols", shape_of(codebook)[1])
    arrays = described(codebook, "codebook"), described(sent, "symbols"), described(h, "h")
    return made_by(library.nma_transmit, *(description for _, description in arrays), option_text({"rx": rx}))


def _places(codebook: ArrayLike) -> NDArray[np.int32]:
    """The power of two that each bit of a codeword stands for."""
    shape = shape_of(codebook)
    if shape[1] < 2 or shape[1].bit_count() != 1:
        raise ValueError(f"codebook has shape {shape}, but M in [K, M, N, T, Z] is a power of two. load_codebook orders the axes.")
    return np.arange(shape[1].bit_length() - 2, -1, -1, dtype=np.int32)
