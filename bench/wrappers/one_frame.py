"""Times one SCMA frame a call from Python, beside an empty call into the library:  python bench/wrappers/one_frame.py"""

import statistics
import timeit
from collections.abc import Callable

import numpy as np

import nmadetect
from nmadetect._library import library

CALLS, ROUNDS, N0 = 5000, 31, 0.05

codebook, rng = nmadetect.scheme_codebook("scma"), np.random.default_rng(1)
detector = nmadetect.Detector(codebook, "mpa", iterations=6)
symbols = rng.integers(0, 4, 6)
h = rng.normal(size=(6, 4, 2)) @ [1, 1j] / np.sqrt(2)
y = nmadetect.transmit(codebook, symbols, h).ravel() + rng.normal(size=(4, 2)) @ [1, 1j] * np.sqrt(N0 / 2)
prior, h_batch, y_batch = np.zeros((6, 2)), h[None], y[None]
assert (nmadetect.to_symbols(codebook, detector.detect(h, y, N0) < 0) == symbols).all()

cases: dict[str, Callable[[], object]] = {
    "an empty call": lambda: library.nma_version(),
    "one frame, h [K, N] and y [N]": lambda: detector.detect(h, y, N0),
    "with an axis of frames": lambda: detector.detect(h_batch, y_batch, N0),
    "with priors": lambda: detector.detect(h, y, N0, prior),
}

# The cases take turns, so that a busy neighbour slows them alike.
rounds = [[timeit.timeit(case, number=CALLS) / CALLS * 1e6 for case in cases.values()] for _ in range(ROUNDS)]
for name, times in zip(cases, zip(*rounds)):
    print(f"{name}: {statistics.median(times):.2f} us (from {min(times):.2f} to {max(times):.2f})")
