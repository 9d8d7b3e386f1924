"""The BER of your codebook in Rayleigh fading:  python first.py examples/codebook.mat"""

import sys

import numpy as np

import nmadetect

codebook = nmadetect.load_codebook(sys.argv[1])  # [K, M, N, T, Z], whatever the order in the file
detector = nmadetect.Detector(codebook, "mpa")
rng, frames, n0 = np.random.default_rng(1), 100_000, 0.05
bits = rng.integers(0, 2, (frames, detector.users, detector.bits_per_codeword))
h = rng.normal(size=(frames, detector.users, detector.resources, 2)) @ [1, 1j] / np.sqrt(2)  # or h = 1 for AWGN
y = nmadetect.transmit(codebook, nmadetect.to_symbols(codebook, bits), h)
y += rng.normal(size=(*y.shape, 2)) @ [1, 1j] * np.sqrt(n0 / 2)
llr = detector.detect(h, y, n0)  # [F, K, b]
print("BER", np.mean((llr < 0) != bits))
