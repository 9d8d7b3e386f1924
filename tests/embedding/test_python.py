import multiprocessing
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from importlib.metadata import version
from xml.etree import ElementTree

import nmadetect
import numpy as np
import pytest
from support import CODEBOOK, EXAMPLES, GOLDEN, HERE, NAMES, TOOL, assert_first_program, assert_golden, golden, run

SCMA = golden("scma")
CALL = SCMA["h"], SCMA["y"], SCMA["n0"]


@pytest.fixture
def detector():
    return nmadetect.Detector(SCMA["codebook"], "mpa", iterations=6)


def test_the_first_program():
    source = EXAMPLES / "python" / "first.py"
    assert_first_program(run(sys.executable, source, CODEBOOK), source, "import sys", "np.mean")


def test_the_version_is_that_of_the_project():
    assert nmadetect.__version__ == version("nmadetect") == ElementTree.parse(HERE / "../../Directory.Build.props").findtext(".//Version")


def test_a_detector_tells_its_sizes():
    detector = nmadetect.Detector(nmadetect.scheme_codebook("stc-gsm"), "amp", rx=3, iterations=5, threads=2)
    users, codewords, resources, tx, slots = golden("stc-gsm")["codebook"].shape
    assert 2 ** detector.bits_per_codeword == codewords
    assert repr(detector) == (
        f"<Detector 'amp' ({detector.method}): users={users}, codewords={codewords}, resources={resources}, tx={tx}, rx=3, "
        f"slots={slots}, iterations=5, threads=2>")


@pytest.mark.parametrize("name", NAMES)
def test_the_example_meets_the_golden_vectors(name):
    frames = golden(name)
    assert_golden(run(sys.executable, EXAMPLES / "python" / "detect.py", GOLDEN / f"{name}.npz", frames["iterations"]), frames["llr_mpa"])


@pytest.mark.parametrize(("name", "kind"), [
    *((name, "mpa") for name in NAMES),
    *(("scma-prior", kind) for kind in ("auto", "maxlog", "mpa-literal", "ml", "map", "map-local", "ep")),
    *(("sm", kind) for kind in ("amp", "eamp", "eamp-ep")),
    *(("stc-gsm", kind) for kind in ("amp", "amp-printed", "pairwise", "auto")),
])
def test_results_are_those_of_the_command_line(name, kind, tmp_path):
    run(TOOL, "detect", GOLDEN / f"{name}.npz", "--detector", kind, "--iterations", 5, "--out", tmp_path / "out.npz")
    frames, expected = golden(name), np.load(tmp_path / "out.npz")
    detector = nmadetect.Detector(frames["codebook"], kind, rx=frames["y"].shape[2], iterations=5)
    found = detector.detect_all(frames["h"], frames["y"], frames["n0"], frames.get("prior_llr"))
    np.testing.assert_array_equal(found.llr, expected["llr"])
    np.testing.assert_array_equal(found.symbols, expected["symbols"])
    np.testing.assert_array_equal(found.history[:, -1], found.symbols)
    np.testing.assert_allclose(found.posteriors.sum(axis=2), 1, atol=1e-3)


@pytest.mark.parametrize("change", [
    lambda array: array.astype(np.complex128),
    lambda array: array.astype(np.clongdouble),
    lambda array: array.astype(">c8"),
    lambda array: np.asfortranarray(array),
    lambda array: np.repeat(array, 2, axis=1)[:, ::2],
    lambda array: array[::-1].copy()[::-1],
    lambda array: np.frombuffer(b"x" + array.tobytes(), array.dtype, offset=1).reshape(array.shape),
    lambda array: array[..., 0, 0],
    lambda array: array.tolist(),
])
def test_any_dtype_and_order_gives_the_same_llrs(detector, change):
    changed = nmadetect.Detector(change(SCMA["codebook"]), "mpa", iterations=6)
    np.testing.assert_array_equal(changed.detect(change(SCMA["h"]), change(SCMA["y"]), [SCMA["n0"]] * 100), detector.detect(*CALL))


def test_integers_give_the_closed_form_for_bpsk():
    llr = nmadetect.Detector([[[1], [-1]]], "mpa").detect([2, 2], [1, -3], 4, prior_llr=[0, 1])
    np.testing.assert_allclose(llr.ravel(), [2, -6 + 1], atol=1e-3)


def test_arrays_in_the_library_layout_are_not_copied(detector):
    users, resources = detector.edges.T
    h, y = (np.ascontiguousarray(np.concatenate([array] * 500)) for array in (SCMA["h"][:, users, resources], SCMA["y"]))
    n0, prior, out = np.full(len(y), SCMA["n0"]), np.zeros((len(y), 6, 2), np.float32), np.empty((len(y), 6, 2), np.float32)
    tracemalloc.start()
    result = detector.detect(h, y, n0, prior, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result is out and peak < n0.nbytes / 10
    assert_golden(out[-100:], SCMA["llr_mpa"])


def test_no_frames_give_no_llrs(detector):
    assert detector.detect_all(SCMA["h"][:0], SCMA["y"][:0], 1).llr.shape == (0, 6, 2)


def test_a_scheme_has_the_codebook_of_the_golden_vectors():
    np.testing.assert_allclose(nmadetect.scheme_codebook("scma") * np.sqrt(2 / 3), SCMA["codebook"], atol=1e-4)
    assert nmadetect.scheme_codebook("stc-gsm").shape == golden("stc-gsm")["codebook"].shape
    assert nmadetect.scheme_codebook("sm", users=12, resources=8, tx=2, order=16).shape == (12, 32, 8, 2, 1)


def test_the_refresh_period_reaches_the_detector():
    frames = golden("sm")

    def llr(period):
        detector = nmadetect.Detector(frames["codebook"], "eamp-ep", rx=frames["y"].shape[2], refresh_period=period)
        return detector.detect(frames["h"], frames["y"], frames["n0"])

    np.testing.assert_array_equal(llr(1), llr(None))
    assert not np.array_equal(llr(5), llr(None))


@pytest.mark.parametrize("option", [{"iterations": 2}, {"schedule": "layered"}, {"damping": np.float32(0.5)}, {"early_stop": True}])
def test_each_option_reaches_the_detector(detector, option):
    changed = nmadetect.Detector(SCMA["codebook"], "mpa", **{"iterations": 6} | option)
    assert not np.array_equal(changed.detect(*CALL), detector.detect(*CALL))


def test_counts_grow_with_the_iterations():
    detectors = [nmadetect.Detector(SCMA["codebook"], "mpa", iterations=count, skip_negligible=False) for count in (10, 20)]
    few, many = (detector.count_flops(*CALL) for detector in detectors)
    assert few.setup_flops == many.setup_flops > 0
    assert many.iteration_flops == pytest.approx(2 * few.iteration_flops, rel=0.05)
    assert many.flops == many.additions + many.multiplications + many.divisions


@pytest.mark.parametrize(("change", "error", "words"), [
    ({"h": SCMA["h"].swapaxes(1, 2)}, ValueError, r"h has shape \(100, 4, 6, 1, 1\)"),
    ({"y": SCMA["y"].T}, ValueError, "y has shape"),
    ({"y": SCMA["y"] * np.nan}, ValueError, "observations"),
    ({"y": "text"}, TypeError, "y must hold numbers"),
    ({"n0": 0}, ValueError, "n0"),
    ({"n0": [1, 2]}, ValueError, "n0 has 2"),
    ({"n0": 1j}, TypeError, "n0 must hold real numbers"),
    ({"prior_llr": np.zeros((100, 2, 6))}, ValueError, "prior_llr has shape"),
    ({"out": np.zeros((100, 6, 2))}, TypeError, "float32"),
    ({"out": np.zeros((99, 6, 2), np.float32)}, ValueError, "out has shape"),
])
def test_a_bad_argument_is_named(detector, change, error, words):
    with pytest.raises(error, match=words):
        detector.detect(**dict(zip(("h", "y", "n0"), CALL)) | change)


def test_a_bad_model_is_named():
    with pytest.raises(ValueError, match="no detector 'mp'"):
        nmadetect.Detector(SCMA["codebook"], "mp")
    with pytest.raises(nmadetect.UnsupportedError, match="amp"):
        nmadetect.Detector(SCMA["codebook"], "amp")


def test_copies_work_on_threads(detector):
    with ThreadPoolExecutor(4) as pool:
        for llr in pool.map(lambda own: own.detect(*CALL), [copy(detector) for _ in range(32)]):
            np.testing.assert_array_equal(llr, detector.detect(*CALL))


@pytest.mark.parametrize(("name", "kind"), [("scma-prior", "mpa"), ("sm", "eamp"), ("sm", "ep"), ("stc-gsm", "auto")])
def test_threads_give_the_same_results(name, kind):
    frames = golden(name)
    one, several = (nmadetect.Detector(frames["codebook"], kind, rx=frames["y"].shape[2], threads=threads) for threads in (1, 3))
    for count in (1, 2, 17, 49 if name == "stc-gsm" else 5003):
        chosen = np.arange(count) % len(frames["y"])
        prior = frames["prior_llr"][chosen] if "prior_llr" in frames else None
        call = frames["h"][chosen], frames["y"][chosen], frames["n0"] * (1 + chosen % 3), prior
        for found, expected in zip(several.detect_all(*call), one.detect_all(*call)):
            np.testing.assert_array_equal(found, expected)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_refused_call_writes_nothing_and_names_the_frame(threads):
    detector = nmadetect.Detector(SCMA["codebook"], "mpa", threads=threads)
    y, out = np.ones((5000, 4)), np.zeros((5000, 6, 2), np.float32)
    y[4321, 2] = 1e300
    for given in (out, None):
        with pytest.raises(ValueError, match="y .* in frame 4321"):
            detector.detect(1, y, 0.1, out=given)
    assert not out.any()
    with pytest.raises(ValueError, match="prior_llr overlaps"):
        detector.detect(1, np.ones((5000, 4)), 0.1, out, out=out)


@pytest.mark.parametrize("threads", [0, -1, 2.5, 10**6])
def test_a_bad_number_of_threads_is_named(threads):
    with pytest.raises(ValueError, match="threads"):
        nmadetect.Detector(SCMA["codebook"], threads=threads)


def detect_after_collections(detector):
    """Building many detectors makes the runtime collect garbage, which in a forked process must not wait for lost threads."""
    for _ in range(20):
        nmadetect.scheme_codebook("stc-gsm", order=8)
    return detector.detect(*CALL)


@pytest.mark.parametrize("method", ["fork", "spawn"] if sys.platform == "linux" else ["spawn"])
def test_detectors_travel_to_worker_processes(method):
    detector = nmadetect.Detector(SCMA["codebook"], "mpa", threads=2)
    expected = detector.detect(*CALL)
    with multiprocessing.get_context(method).Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply_async(detect_after_collections, [detector]).get(300), expected)
