"""Six SCMA users each send one LDPC block over Rayleigh fading. The detector and the decoder trade extrinsic LLRs."""

import numpy as np

import nmadetect

codebook, code = nmadetect.scheme_codebook("scma"), nmadetect.LdpcCode("ldpc-1296")
detector = nmadetect.Detector(codebook, "mpa", extrinsic=True)
rng, n0, users, b = np.random.default_rng(1), 0.28, detector.users, detector.bits_per_codeword

sent = rng.integers(0, 2, (users, code.information_bits))
bits = code.encode(sent).reshape(users, -1, b).swapaxes(0, 1)  # from [K, n] to [F, K, b]
h = rng.normal(size=(len(bits), users, detector.resources, 2)) @ [1, 1j] / np.sqrt(2)
y = nmadetect.transmit(codebook, nmadetect.to_symbols(codebook, bits), h)
y += rng.normal(size=(*y.shape, 2)) @ [1, 1j] * np.sqrt(n0 / 2)

prior = None
for turn in range(1, 5):
    llr = detector.detect(h, y, n0, prior)
    decoded, feedback, failed = code.decode(llr.swapaxes(0, 1).reshape(users, -1))
    prior = feedback.reshape(users, -1, b).swapaxes(0, 1)
    print(f"round {turn}: {failed} blocks failed, {np.sum(decoded != sent)} bit errors")
