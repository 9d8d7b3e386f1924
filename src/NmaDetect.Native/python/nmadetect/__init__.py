"""Multiuser detection for sparse-code NOMA, with NumPy arrays in and out.

On resource n the receiver sees Y[n] = sum over users k of H[k, n] C[k, m_k, n] + W[n]. There are K users, N resources,
M = 2^b codewords, T transmit antennas, R receive antennas and Z slots; a call takes F frames.
"""

from ._codebooks import load_codebook, scheme_codebook
from ._detector import Detection, Detector, Operations
from ._ldpc import Decoding, LdpcCode
from ._library import VERSION, UnsupportedError
from ._transmitter import to_bits, to_symbols, transmit

__version__ = VERSION
__all__ = [
    "Decoding",
    "Detection",
    "Detector",
    "LdpcCode",
    "Operations",
    "UnsupportedError",
    "load_codebook",
    "scheme_codebook",
    "to_bits",
    "to_symbols",
    "transmit",
]
