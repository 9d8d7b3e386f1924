"""What the tests share. .ci/embedding runs them, with INSTALLED naming the folder that it installed everything into."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent.parent / "examples"
GOLDEN = HERE.parent / "golden"
NAMES = sorted(path.stem for path in GOLDEN.glob("*.npz"))
INSTALLED = Path(os.environ["INSTALLED"])
NATIVE = INSTALLED / "native"
TOOL = INSTALLED / "tool" / ("nmadetect.exe" if os.name == "nt" else "nmadetect")
SAMPLES = HERE.parent / "NmaDetect.Files.Tests" / "samples"
CODEBOOK = EXAMPLES / "codebook.mat"


def golden(name):
    return dict(np.load(GOLDEN / f"{name}.npz"))


def attempt(*command, **variables):
    words = [str(word) for word in command]
    return subprocess.run(words, env=os.environ | variables, capture_output=True, encoding="utf-8", errors="replace", timeout=600)


def run(*command, **variables):
    result = attempt(*command, **variables)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def assert_golden(llr, reference):
    """Within 0.05 where the reference is at most 20; elsewhere finite, of its sign, and at least 15."""
    llr = (np.array(llr.split(), float) if isinstance(llr, str) else llr).reshape(reference.shape)
    small = abs(reference) <= 20
    assert np.isfinite(llr).all()
    assert (abs(llr - reference)[small] <= 0.05).all()
    assert ((llr * np.sign(reference))[~small] >= 15).all()


def gaussian(rng, *shape):
    return rng.normal(size=(*shape, 2)) @ [1, 1j] / np.sqrt(2)


def bit_errors(output):
    return [int(count) for count in re.findall(r"(\d+) bit errors", output)]


def assert_first_program(output, source, first_line, last_line):
    """It finds the BER that `nmadetect simulate` finds for its set-up, 0.02, in fewer than 15 lines."""
    assert abs(float(output.split("BER")[1]) / 0.02 - 1) < 0.04
    text = source.read_text(encoding="utf-8")
    program = text[text.index(first_line):text.index(last_line)].splitlines()
    assert len([line for line in program if line.strip()]) < 15
