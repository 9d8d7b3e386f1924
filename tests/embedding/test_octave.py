import nmadetect
import numpy as np
import pytest
import scipy.io
from support import CODEBOOK, EXAMPLES, NAMES, NATIVE, SAMPLES, assert_first_program, assert_golden, bit_errors, gaussian, golden, run


def octave(folder, frames, script):
    scipy.io.savemat(folder / "frames.mat", frames)
    paths = f"addpath('{NATIVE}', '{EXAMPLES / 'matlab'}'); cd('{folder}'); load frames.mat;"
    return run("octave-cli", "--norc", "--no-history", "--eval", paths + script)


def results(folder, frames, script):
    """The variables that a script leaves."""
    octave(folder, frames, script + "\nsave -v6 out.mat")
    return scipy.io.loadmat(folder / "out.mat")


def assert_refused(folder, refusals):
    script = "".join(f"try, {call}; disp('taken'); catch e, disp([e.identifier e.message]); end\n" for call in refusals)
    for words, message in zip(refusals.values(), octave(folder, golden("scma"), script).splitlines(), strict=True):
        assert words in message


def test_the_first_program_and_the_coded_link(tmp_path):
    first, coded = octave(tmp_path, {}, f"rand('state', 1); randn('state', 1); first_ber('{CODEBOOK}'); coded_link").split("\n", 1)
    assert_first_program(first, EXAMPLES / "matlab" / "first_ber.m", "function first_ber", "mean(")
    assert bit_errors(coded)[0] > 0 and bit_errors(coded)[-1] == 0


@pytest.mark.parametrize("name", NAMES)
def test_the_example_meets_the_golden_vectors(name, tmp_path):
    frames = golden(name)
    assert_golden(octave(tmp_path, frames, "detect_frames('frames.mat', iterations)"), frames["llr_mpa"])


def test_every_result_is_that_of_python(tmp_path):
    frames = golden("sstfs")
    found = results(tmp_path, frames, """
        nmadetect(2 * double(codebook), h, y, n0, 'detector', 'maxlog', 'damping', 0.25, 'early_stop', true);
        [llr, symbols, posteriors, operations] = ...
            nmadetect(double(codebook), double(h), y, repmat(n0, 17, 1), 'detector', 'maxlog', 'damping', 0.25, 'early_stop', true);
        clear nmadetect
        scheme = nmadetect('stc-gsm', 'users', 12, 'resources', 8, 'order', 4);""")
    detector = nmadetect.Detector(frames["codebook"], "maxlog", rx=2, damping=0.25, early_stop=True)
    call = frames["h"], frames["y"], frames["n0"]
    expected = detector.detect_all(*call)
    for name in ("llr", "symbols", "posteriors"):
        np.testing.assert_array_equal(found[name], getattr(expected, name))
    assert {name: found["operations"][name].item().item() for name in nmadetect.Operations._fields} == detector.count_flops(*call)._asdict()
    np.testing.assert_array_equal(found["scheme"], nmadetect.scheme_codebook("stc-gsm", users=12, resources=8, order=4))


@pytest.mark.parametrize("name", ["scma", "sstfs"])
def test_every_shape_means_what_it_does_in_python(name, tmp_path):
    frames, rng = golden(name), np.random.default_rng(1)
    codebook, h, y = frames["codebook"], frames["h"][:7], frames["y"][:7]
    noise, prior = rng.uniform(0.1, 1, y.shape[:3]), rng.normal(size=(7, len(codebook), codebook.shape[1].bit_length() - 1))
    calls = [
        (1.0, y, 0.5, prior), (h[:1], y, noise[:, :, 0], prior), (h[:, :1], y, noise, prior), (h[0], y, noise[:1], prior),
        (h[0], y[0], noise[0], prior[0]), (h[0, :1], y[0], noise[0, :, :1], prior[0]),
    ]
    stored = {f"{key}{index}": array for index, call in enumerate(calls) for key, array in zip("hynp", call)}
    symbols = rng.integers(0, codebook.shape[1], prior.shape[:2])
    found = results(tmp_path, stored | {"codebook": codebook, "symbols": symbols}, "".join(
        f"[llr{i}, best{i}] = nmadetect(codebook, h{i}, y{i}, n{i}, 'prior_llr', p{i}, 'extrinsic', true, 'threads', 2);"
        for i in range(len(calls))) + """
        sent = nmadetect_transmit(codebook, symbols, h2); lone = nmadetect_transmit(codebook, symbols(1, :).', h4);
        bits = nmadetect_to_bits(codebook, symbols); again = nmadetect_to_symbols(codebook, bits);
        lone_again = nmadetect_to_symbols(codebook, nmadetect_to_bits(codebook, symbols(1, :).'));""")

    detector = nmadetect.Detector(codebook, rx=y.shape[2], extrinsic=True)
    expected = {
        "sent": nmadetect.transmit(codebook, symbols, h[:, :1]), "lone": nmadetect.transmit(codebook, symbols[0], h[0]),
        "bits": nmadetect.to_bits(codebook, symbols), "again": symbols, "lone_again": symbols[0],
    }
    for index, call in enumerate(calls):
        expected[f"llr{index}"], expected[f"best{index}"], *_ = detector.detect_all(*call)
    for key, array in expected.items():
        np.testing.assert_array_equal(found[key].reshape(found[key].shape + (1,) * (4 - found[key].ndim)),
                                      array.reshape(array.shape + (1,) * (4 - array.ndim)), key)


def test_diagonal_range_and_sparse_inputs_are_their_full_arrays(tmp_path):
    output = octave(tmp_path, golden("scma"), """
        for turn = 1:20
            calls = {{1, 1i * eye(4), 0.5}, {1i * eye(4), single(1i * eye(4)), 0.25:0.25:1}, {1i * eye(6, 4), 1i * eye(1, 4), 1}, ...
                     {eye(4), eye(4)(:, [2 1 4 3]), 1:4}, {1:4, 1:4, 2}, {sparse(1i), sparse(1i * eye(4)), sparse(1)}, ...
                     {true, int8(eye(4)), uint16(1)}, {int32(2), sparse(eye(4) > 0), int32(1:4)}};
            for call = calls
                plain = cellfun(@(array) double(array)(:, :) + zeros(size(array)), call{1}, 'UniformOutput', false);
                assert(isequal(nmadetect(codebook, call{1}{:}), nmadetect(codebook, plain{:})));
            end
            assert(isequal(nmadetect(1i * eye(2), 1, 1i, 1), nmadetect([1i 0; 0 1i], 1, 1i, 1)));
            send = @(gains) nmadetect_transmit(codebook, [0:3, 0, 1], gains);
            assert(isequal(send(1i * eye(6, 4)), send(full(1i * eye(6, 4)))));
        end
        disp('same')""")
    assert output == "same\n"


def test_codebooks_load_and_a_transposed_one_warns(tmp_path):
    found = results(tmp_path, {"CB": golden("scma")["codebook"][..., 0, 0].T}, f"""
        from_array = nmadetect_load_codebook(CB);
        copyfile('{SAMPLES / "codebook-v73.mat"}', 'ä b.mat'); from_file = nmadetect_load_codebook('ä b.mat');
        nmadetect_model(CB, 'check_axes', false); silenced = lastwarn;
        nmadetect_model(CB); warned = lastwarn;
        model = nmadetect_model(from_array, 'rx', 3); sizes = [model.users, model.codewords, model.resources, model.rx];
        version = nmadetect_version;""")
    np.testing.assert_array_equal(found["from_array"], golden("scma")["codebook"][..., 0, 0])
    np.testing.assert_array_equal(found["from_file"], nmadetect.load_codebook(SAMPLES / "codebook-v73.mat")[..., 0, 0])
    assert not found["silenced"].size and "looks transposed" in found["warned"].item()
    assert found["sizes"].tolist() == [[6, 4, 4, 3]] and found["version"].item() == nmadetect.__version__


def test_more_detectors_than_are_kept_each_give_their_own_result(tmp_path):
    frames = golden("scma")
    found = results(tmp_path, frames, """
        counts = [1 2 1 2 3:12 1 12];
        for turn = 1:numel(counts)
            llr(turn, :, :, :) = nmadetect(codebook, h, y, n0, 'detector', 'mpa', 'iterations', counts(turn));
        end""")
    for count, llr in zip(found["counts"].ravel(), found["llr"], strict=True):
        detector = nmadetect.Detector(frames["codebook"], "mpa", iterations=count)
        np.testing.assert_array_equal(llr, detector.detect(frames["h"], frames["y"], frames["n0"]))


def test_a_code_is_that_of_python(tmp_path):
    (tmp_path / "punctured.qc").write_text("4 2 5\n0 1 0 -1\n2 4 3 0\n0 1 1 1\n")
    (tmp_path / "base.txt").write_text("0 1 0 -1\n2 4 3 0\n")
    for source, lifting in (("ldpc-648", None), (tmp_path / "punctured.qc", None), (tmp_path / "base.txt", 5)):
        options = f", 'lifting', {lifting}" if lifting else ""
        code, rng = nmadetect.LdpcCode(source, lifting=lifting, iterations=3), np.random.default_rng(1)
        sent = rng.integers(0, 2, (20, code.information_bits))
        llr = 2 - 4.0 * code.encode(sent) + 3 * gaussian(rng, 20, code.length).real
        found = results(tmp_path, {"sent": sent, "llr": llr}, f"""
            code = nmadetect_ldpc('{source}'{options}); clear nmadetect
            coded = nmadetect_encode(code, sent);
            [bits, extrinsic, failed] = nmadetect_decode(code, llr, 'iterations', 3, 'threads', 2); clear code""")
        for name, expected in {"coded": code.encode(sent), **code.decode(llr)._asdict()}.items():
            np.testing.assert_array_equal(found[name], expected)


def test_real_arrays_give_the_closed_form_for_bpsk(tmp_path):
    output = octave(tmp_path, {"codebook": [1.0, -1.0]}, """
        disp(nmadetect(codebook, [2; 2], [1; -3], 4, 'prior_llr', [0; 1]));
        [llr, symbols] = nmadetect(codebook, zeros(0, 1), zeros(0, 1), 4);
        disp(size(symbols))""")
    np.testing.assert_allclose(np.array(output.split(), float), [2, -6 + 1, 0, 1], atol=1e-3)


def test_a_bad_argument_is_named(tmp_path):
    refusals = {
        "": "help nmadetect",
        "codebook, h, y": "help nmadetect",
        "'scma', h, y, n0": "help nmadetect",
        "'cdma'": "no uplink scheme 'cdma'",
        "[], h, y, n0": "at least 1",
        "{1}, h, y, n0": "codebook must be a full array",
        "codebook, permute(h, [1 3 2]), y, n0": "h is 100 x 4 x 6 x 1 x 1",
        "codebook, h, y.', n0": "y is 4 x 100",
        "codebook, 1, y.', n0": "y is 4 x 100",
        "codebook, ones(6, 4), y(1:6, :), n0": "could be F x N x R x T (each frame's gains that all users share) or K x N x R x T",
        "codebook, ones(100, 12), y, n0": "h is 100 x 12",
        "codebook, ones(4, 6), y(1, :).', n0": "h is 4 x 6",
        "permute(codebook, [3 2 1]), h, y, n0": "looks like N × M × K",
        "codebook, h, y, ones(1, 5)": "n0 has 5",
        "codebook, h, [y(1:99, :); 0 0 Inf 0], n0": "in frame 100",
        "codebook, h, y * NaN, n0": "observations",
        "codebook, h, y, 1i": "n0 must be real",
        "codebook, h, y, []": "n0 has 0",
        "codebook, h, y, n0, 'iterations'": "pairs",
        "codebook, h, y, n0, 'iterations', [1 2]": "one real number",
        "codebook, h, y, n0, 'iteratons', 2": "no option 'iteratons'",
        "codebook, h, y, n0, 'prior_llr', 1": "prior_llr is 1 x 1 x 1",
        "codebook, h, y, n0, 'detector', 'amp'": "nmadetect:unsupported",
    }
    assert_refused(tmp_path, {f"nmadetect({arguments})": words for arguments, words in refusals.items()})


def test_a_bad_argument_of_the_other_functions_is_named(tmp_path):
    assert_refused(tmp_path, {
        "nmadetect_load_codebook('none.mat')": "none.mat: there is no such file",
        "nmadetect_load_codebook(codebook, 'axes', 'KK')": "the option axes 'KK'",
        "nmadetect_load_codebook({1})": "codebook must be",
        "nmadetect_transmit(codebook, [0 1 2 3 4 0])": "symbols holds 4",
        "nmadetect_transmit(codebook, 0.5 * ones(1, 6))": "whole numbers",
        "nmadetect_transmit(codebook, zeros(9, 6), ones(9, 4, 6))": "h is 9 x 4 x 6",
        "nmadetect_transmit(permute(codebook, [3 2 1]), zeros(9, 6))": "looks transposed",
        "nmadetect_to_symbols(codebook, zeros(9, 12))": "last axis",
        "nmadetect_to_symbols(codebook, 2 * ones(9, 6, 2))": "only 0 and 1",
        "nmadetect_to_bits(codebook, NaN)": "from 0 to 3",
        "nmadetect_ldpc('ldpc-100')": "ldpc-648",
        "nmadetect_ldpc([1 1 1], 'lifting', 4)": "for a code file",
        "nmadetect_ldpc([1 2 1])": "0 and 1",
        "nmadetect_encode(nmadetect_ldpc([1 1 1]), [1; 0])": "k = 2",
        "nmadetect_decode(nmadetect_ldpc([1 1 1]), [1; 1; 1])": "n = 3",
        "nmadetect_decode(nmadetect_ldpc([1 1 1]), [1 1 NaN])": "finite",
        "nmadetect_decode(struct('H', 1, 'sent', 1), 1)": "must come from nmadetect_ldpc",
    })
