"""The shapes that h, y and n0 may have, against plain NumPy in double precision."""

import itertools
import warnings

import nmadetect
import numpy as np
import pytest
from support import gaussian, golden

SCMA = golden("scma")["codebook"]


def received(codebook, symbols, h):
    return np.einsum("fknrt,fkntz->fnrz", h, codebook[np.arange(len(codebook)), symbols])


def exhaustive(codebook, h, y, n0, prior):
    """Extrinsic LLRs from all hypotheses, with n0 as [F, N, R]."""
    users, codewords = codebook.shape[:2]
    symbols = np.array(list(itertools.product(range(codewords), repeat=users)))
    bits = (symbols[..., None] >> np.arange(prior.shape[2])[::-1] & 1).reshape(len(symbols), -1)
    llr = np.empty((len(y), bits.shape[1]))
    for frame, bit in np.ndindex(llr.shape):
        signals = received(codebook, symbols, np.broadcast_to(h[frame], (len(symbols), *h.shape[1:])))
        others = np.delete(bits, bit, axis=1) @ np.delete(prior[frame], bit)
        weights = -(abs(y[frame] - signals) ** 2 / n0[frame, ..., None]).sum(axis=(1, 2, 3)) - others
        llr[frame, bit] = np.logaddexp.reduce(weights[bits[:, bit] == 0]) - np.logaddexp.reduce(weights[bits[:, bit] == 1])
    return llr.reshape(prior.shape)


def random_model(seed):
    """Small sizes, so that they often coincide. Every user sends on resource 0 and on some others."""
    rng = np.random.default_rng(seed)
    frames, users, resources, rx, tx, slots = rng.integers(1, [5, 5, 5, 4, 3, 3])
    graph = rng.random((users, 1, resources, 1, 1)) < 0.5
    graph[:, :, 0] = True
    codebook = gaussian(rng, users, rng.choice([2, 4]), resources, tx, slots) * graph
    return rng, codebook, gaussian(rng, frames, users, resources, rx, tx), rng.integers(0, codebook.shape[1], (frames, users))


def without_trailing_ones(array):
    return array.reshape(np.trim_zeros(np.array(array.shape) - 1, "b") + 1)


@pytest.mark.parametrize("seed", range(12))
def test_noise_for_each_resource_or_antenna_gives_the_extrinsic_llrs_of_exhaustive_search(seed):
    rng, codebook, h, symbols = random_model(seed)
    n0 = rng.uniform(0.3, 5, (len(h), *h.shape[2:4]))
    y = received(codebook, symbols, h)
    y += gaussian(rng, *y.shape) * np.sqrt(n0[..., None])
    detector = nmadetect.Detector(codebook, "map", rx=h.shape[3], extrinsic=True, check_axes=False)
    prior = rng.normal(0, 3, (*symbols.shape, detector.bits_per_codeword))
    for given in (n0, n0[:, :, :1], n0[:, :1], n0[:1], n0[:1, :, :1]):
        if len(given) == len(h) or given.size != len(h):
            expected = exhaustive(codebook, h, y, np.broadcast_to(given, n0.shape), prior)
            np.testing.assert_allclose(detector.detect(h, y, without_trailing_ones(given), prior), expected, atol=0.02, rtol=1e-3)
    np.testing.assert_array_equal(detector.detect(h[0], y[0], n0[0], prior[0]).ravel(), detector.detect(h, y, n0, prior)[0].ravel())


@pytest.mark.parametrize("seed", range(60))
def test_a_shared_h_is_read_rightly_or_refused_with_both_meanings(seed):
    rng, codebook, full, symbols = random_model(seed)
    rx = full.shape[3]
    detector = nmadetect.Detector(codebook, "mpa", rx=rx, check_axes=False)
    for frames, users in itertools.product([slice(None), slice(1), 0], repeat=2):
        kept = full[slice(1) if frames == 0 else frames, slice(1) if users == 0 else users]
        h = np.broadcast_to(kept, full.shape)
        y = received(codebook, symbols, h)
        expected = detector.detect(h, y, 0.5)
        np.testing.assert_array_equal(detector.detect(np.asfortranarray(kept), y, 0.5), expected)
        np.testing.assert_allclose(nmadetect.transmit(codebook, symbols, kept), y, atol=1e-5)

        short = without_trailing_ones(full[frames, users])
        spelled_out = (full.shape, (len(full), len(detector.edges), *full.shape[3:]))
        if any(short.shape + (1,) * (len(shape) - short.ndim) == shape for shape in spelled_out) and kept.shape != full.shape:
            continue
        try:
            np.testing.assert_array_equal(detector.detect(short, y, 0.5), expected)
            np.testing.assert_allclose(nmadetect.transmit(codebook, symbols, short, rx=rx), y, atol=1e-5)
        except ValueError as error:
            assert "which could be" in str(error)


@pytest.mark.parametrize("name", ["scma", "sm", "sstfs"])
def test_one_frame_needs_no_axis_of_frames(name):
    frames = golden(name)
    codebook, h, y = frames["codebook"], frames["h"], frames["y"]
    detector = nmadetect.Detector(codebook, "mpa", rx=y.shape[2])
    expected, (users, resources) = detector.detect_all(h, y, frames["n0"]), detector.edges.T
    for gains in (without_trailing_ones(h[3]), h[3:4], h[3, users, resources]):
        for found, batch in zip(detector.detect_all(gains, without_trailing_ones(y[3]), frames["n0"]), expected):
            assert found.shape == batch.shape[1:] and (found == batch[3]).all()
    symbols = expected.symbols[3]
    np.testing.assert_allclose(nmadetect.transmit(codebook, symbols, h[3]), received(codebook, symbols[None], h[3:4])[0], atol=1e-5)


def test_one_number_is_every_gain():
    symbols = np.random.default_rng(1).integers(0, 4, (3000, 6))
    y = nmadetect.transmit(SCMA, symbols, 1)
    np.testing.assert_allclose(y, received(SCMA, symbols, np.ones((3000, 6, 4, 1, 1))), atol=1e-6)
    np.testing.assert_allclose(nmadetect.transmit(SCMA, symbols, 2j, rx=3), np.repeat(2j * y, 3, axis=2), atol=1e-6)
    np.testing.assert_array_equal(nmadetect.Detector(SCMA, "map").detect_all(1, y, 1e-4).symbols, symbols)


def test_a_shape_with_two_meanings_is_refused_with_both():
    with pytest.raises(ValueError, match=r"could be \[F, N, R, T\] \(.*all users share\) or \[K, N, R, T\] \(for all frames"):
        nmadetect.Detector(SCMA).detect(np.arange(24).reshape(6, 4), np.ones((6, 4)), 1)
    with pytest.raises(ValueError, match="Give rx, which is 1 or 2"):
        nmadetect.transmit([[[1, 0], [-1, 0]], [[0, 1], [0, -1]]], [[0, 1]] * 3, np.ones((3, 2, 2)))


def test_a_transposed_h_is_not_taken_for_antennas():
    with pytest.raises(ValueError, match=r"h has shape \(9, 4, 6\)"):
        nmadetect.transmit(SCMA, np.zeros((9, 6)), np.ones((9, 4, 6)))


def test_f_values_of_n0_stay_one_for_each_frame():
    detector, y, n0 = nmadetect.Detector(SCMA, "mpa"), golden("scma")["y"][:4], np.array([0.1, 0.2, 0.4, 0.8])
    expected = [detector.detect(1, y[frame], n0[frame]) for frame in range(4)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for given in (n0, n0[:, None], np.asfortranarray(n0.reshape(2, 2)), n0.reshape(4, 1, 1, 1, 1, 1)):
            np.testing.assert_array_equal(detector.detect(1, y, given), expected)
    with pytest.warns(RuntimeWarning, match=r"one value for each frame, and not as \[1, N\]") as caught:
        np.testing.assert_array_equal(detector.detect(1, y, n0[None]), expected)
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match="n0 has 4 values"):
        detector.detect(1, y[:3], n0)


def test_bits_and_symbols():
    codebook = np.ones((2, 8, 1))
    assert nmadetect.to_symbols(codebook, [[1, 0, 0], [False, True, True]]).tolist() == [4, 3]
    assert nmadetect.to_bits(codebook, [[6.0, 1.0]]).tolist() == [[[1, 1, 0], [0, 0, 1]]]
    for bad in (2, -1, 0.5, np.nan):
        with pytest.raises(ValueError, match="from 0 to 1"):
            nmadetect.to_symbols(codebook, [0, 0, bad])
    with pytest.raises(ValueError, match="last axis"):
        nmadetect.to_symbols(codebook, [0] * 6)
    with pytest.raises(ValueError, match="symbols holds 4294967296"):
        nmadetect.transmit(SCMA, [0, 0, 0, 0, 0, 2**32])


def test_transmit_follows_a_codebook_that_changes_in_place():
    codebook = SCMA.copy()
    before = nmadetect.transmit(codebook, [0] * 6)
    codebook *= 2
    np.testing.assert_array_equal(nmadetect.transmit(codebook, [0] * 6), 2 * before)


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e300])
def test_transmit_names_the_frame_of_a_bad_gain(value):
    h = np.ones((5000, 1, 4))
    h[4321, 0, 2] = value
    with pytest.raises(ValueError, match="h .* in frame 4321"):
        nmadetect.transmit(SCMA, np.zeros((5000, 6)), h)
