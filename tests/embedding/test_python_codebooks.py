import itertools
import shutil
import warnings

import nmadetect
import numpy as np
import pytest
from support import CODEBOOK, NAMES, SAMPLES, TOOL, golden, run

SCMA = golden("scma")["codebook"]
OTHER_ORDERS = ["".join(order) for order in itertools.permutations("KMN")][1:]


def in_order(order):
    return np.einsum(f"KMN->{order}", SCMA[..., 0, 0])


@pytest.mark.parametrize("name", ["among-others.npz", "cells.mat", "stacked.csv", "v73.mat", "workspace.mat"])
def test_a_file_is_read_as_the_command_line_reads_it(name, tmp_path):
    path = shutil.copy(SAMPLES / f"codebook-{name}", tmp_path / f"größe {name}")
    run(TOOL, "codebook", path, "--out", tmp_path / "out.npy")
    found = nmadetect.load_codebook(path)
    assert found.shape == (6, 4, 4, 1, 1) and found.dtype == np.complex64
    np.testing.assert_array_equal(found, np.load(tmp_path / "out.npy"))


@pytest.mark.parametrize("order", OTHER_ORDERS)
def test_an_array_in_another_order_loads_and_a_detector_names_that_order(order):
    np.testing.assert_array_equal(nmadetect.load_codebook(in_order(order)), SCMA)
    likely = f"looks like {' × '.join(order)} .6 users, 4 resources"
    with pytest.raises(ValueError, match=likely) if order[1] == "K" else pytest.warns(RuntimeWarning, match=likely):
        nmadetect.Detector(in_order(order))


def test_the_error_for_y_names_a_transposed_codebook():
    with pytest.warns(RuntimeWarning), pytest.raises(ValueError, match="y has shape .* looks transposed"):
        nmadetect.Detector(in_order("NMK")).detect(1, np.ones((9, 4)), 1)


def test_a_codebook_in_order_gets_no_warning():
    codebooks = [golden(name)["codebook"] for name in NAMES] + [SCMA[:4], SCMA[:, :2], SCMA[:1], np.array([[[1, 1, 1], [-1, -1, -1]]])]
    codebooks += [
        nmadetect.scheme_codebook(scheme, **sizes)
        for scheme, sizes in [("sm", {"tx": 1}), ("sm", {"tx": 2, "order": 2}), ("sm", {"users": 8, "resources": 8}), ("sm-scma", {})]
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for codebook in codebooks:
            nmadetect.Detector(codebook, "ep")
        assert nmadetect.Detector(in_order("NMK"), check_axes=False).users == 4


def test_the_options_reach_the_reader():
    assert nmadetect.load_codebook(CODEBOOK, variable="CB", axes="K M N").shape == (4, 4, 6, 1, 1)
    np.testing.assert_array_equal(nmadetect.load_codebook(SCMA, lsb_first=True), SCMA[:, [0, 2, 1, 3]])


@pytest.mark.parametrize(("source", "error", "words"), [
    ("none.mat", FileNotFoundError, "none.mat"),
    (SAMPLES, ValueError, "a folder"),
    (SAMPLES / "codebook-real-pairs.npy", ValueError, "2 ways. Choose: the option axes KMNT"),
    (np.ones((3, 5, 7)), ValueError, "no codebook"),
    (np.ones((0, 4, 4)), ValueError, "no codebook"),
    (SCMA * np.nan, ValueError, "NaN"),
    (None, TypeError, "must hold numbers"),
])
def test_a_bad_source_is_named(source, error, words):
    with pytest.raises(error, match=words):
        nmadetect.load_codebook(source)
