import pickle
import sys

import nmadetect
import numpy as np
import pytest
from support import EXAMPLES, bit_errors, run

HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])


def test_feedback_from_the_decoder_clears_the_errors_of_the_coded_link():
    errors = bit_errors(run(sys.executable, EXAMPLES / "python" / "coded.py"))
    assert errors[0] > 0 and errors[-1] == 0


def test_a_matrix_and_its_file_give_all_its_codewords(tmp_path):
    np.savetxt(tmp_path / "hamming.txt", HAMMING, "%d")
    bits = np.arange(16)[:, None] >> np.arange(4) & 1
    code = nmadetect.LdpcCode(HAMMING)
    coded = code.encode(bits)
    assert (code.length, code.information_bits, code.rate) == (7, 4, 4 / 7) and "4 bits in 7" in repr(code)
    assert not (coded @ HAMMING.T % 2).any() and len(np.unique(coded, axis=0)) == 16
    np.testing.assert_array_equal(nmadetect.LdpcCode(tmp_path / "hamming.txt").encode(bits), coded)
    np.testing.assert_array_equal(code.decode(3 - 6.0 * coded).bits, bits)
    assert code.decode(np.empty((0, 7))).bits.shape == (0, 4)


def test_a_base_matrix_takes_its_lifting_size(tmp_path):
    shifts = np.array([[0, 1, 2, -1], [3, -1, 1, 0]])
    np.save(tmp_path / "base.npy", shifts)
    checks = np.block([[np.roll(np.eye(5), shift, axis=1) * (shift >= 0) for shift in row] for row in shifts])
    code = nmadetect.LdpcCode(tmp_path / "base.npy", lifting=5)
    assert (code.length, code.information_bits) == (20, 10) and not (code.encode(np.eye(10)) @ checks.T % 2).any()


def test_a_sparse_matrix_is_its_dense_one():
    sparse = pytest.importorskip("scipy.sparse")
    np.testing.assert_array_equal(*(nmadetect.LdpcCode(matrix).encode(np.eye(4)) for matrix in (sparse.coo_matrix(HAMMING), HAMMING)))


def test_one_check_gives_the_tanh_rule():
    llr = np.array([1.0, -2.0, 0.5])
    halves = np.tanh(llr / 2)
    np.testing.assert_allclose(nmadetect.LdpcCode([[1, 1, 1]]).decode(llr).extrinsic, 2 * np.arctanh(halves.prod() / halves), atol=1e-3)


def test_threads_and_copies_give_the_same_results():
    code, rng = nmadetect.LdpcCode("ldpc-648", iterations=10), np.random.default_rng(1)
    llr = 2.4 - 4.8 * code.encode(rng.integers(0, 2, (3, 33, 324))) + rng.normal(0, 2.2, (3, 33, 648))
    expected = code.decode(llr)
    assert 0 < expected.failed < 99 and expected.bits.shape == (3, 33, 324)
    for found, value in zip(pickle.loads(pickle.dumps(nmadetect.LdpcCode("ldpc-648", iterations=10, threads=3))).decode(llr), expected):
        np.testing.assert_array_equal(found, value)


@pytest.mark.parametrize(("call", "words"), [
    (lambda: nmadetect.LdpcCode("ldpc-100"), "neither a file nor one of ldpc-648"),
    (lambda: nmadetect.LdpcCode("ldpc-648", lifting=27), "lifting is for a code file"),
    (lambda: nmadetect.LdpcCode(HAMMING, lifting=4), "lifting is for a code file"),
    (lambda: nmadetect.LdpcCode([[1, 2, 1]]), "code holds 2"),
    (lambda: nmadetect.LdpcCode([1, 1]), "parity-check matrix"),
    (lambda: nmadetect.LdpcCode(np.eye(3)), "rate above 0"),
    (lambda: nmadetect.LdpcCode(HAMMING, iterations=0), "iterations"),
    (lambda: nmadetect.LdpcCode(HAMMING).encode(np.zeros((4, 2))), "k = 4"),
    (lambda: nmadetect.LdpcCode(HAMMING).encode([0, 0, 0, 256]), "bits holds 256"),
    (lambda: nmadetect.LdpcCode(HAMMING).decode(np.zeros(14)), "n = 7"),
    (lambda: nmadetect.LdpcCode(HAMMING).decode([np.inf] * 7), "finite"),
])
def test_a_bad_argument_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
