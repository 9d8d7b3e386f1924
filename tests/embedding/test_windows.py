"""The packages for Windows, under Wine, against those for Linux."""

import json
from pathlib import Path

import numpy as np
import pytest
from platforms import CLANG_CL, LINUX, WINDOWS, System
from support import GOLDEN, NAMES, assert_golden, attempt, golden, run

SWEEP = "simulate", "--detector", "mpa,ep", "--ebn0", "6,14", "--errors", 0


def simulate(system: System, folder: Path, frames: int) -> str:
    """Wine has no AVX-512, and another width of vectors may round otherwise."""
    return run(*system.tool, *SWEEP, "--frames", frames, "--out", folder, DOTNET_EnableAVX512="0")


def counts(system: System, folder: Path, frames: int) -> list[dict[str, object]]:
    simulate(system, folder, frames)
    points = json.loads((folder / "results.json").read_text("utf-8"))["points"]
    return [{key: value for key, value in point.items() if "seconds" not in key} for point in points]


def test_a_run_has_the_counts_of_linux_and_either_system_resumes_it(tmp_path: Path) -> None:
    ours, theirs = tmp_path / "Ωμέγα 結果", tmp_path / "linux"
    first = counts(WINDOWS, ours, 3000)
    assert first == counts(LINUX, theirs, 3000)
    assert all(point["bit_errors"] for point in first)
    assert "<svg" in (ours / "ber.svg").read_text("utf-8")

    for system, folder in (WINDOWS, theirs), (LINUX, ours):
        assert "carrying on" in simulate(system, folder, 5000)
    assert counts(WINDOWS, ours, 7000) == counts(LINUX, tmp_path / "unbroken", 7000)


@pytest.mark.parametrize("name", NAMES)
def test_detect_meets_the_golden_vectors(name: str, tmp_path: Path) -> None:
    frames, out = golden(name), tmp_path / "out.npz"
    run(*WINDOWS.tool, "detect", GOLDEN / f"{name}.npz", "--detector", "mpa", "--iterations", frames["iterations"], "--out", out)
    assert_golden(np.load(out)["llr"], frames["llr_mpa"])


def test_bad_input_has_the_status_and_the_words_of_linux() -> None:
    ours, theirs = (attempt(*system.tool, "simulate", "--scheme", "cdma") for system in (WINDOWS, LINUX))
    assert (ours.returncode, ours.stderr) == (2, theirs.stderr)


def test_a_program_in_the_manner_of_msvc_links_and_runs(tmp_path: Path) -> None:
    """There is no C runtime of Microsoft's to link, so the program has its own entry, and gives its LLR as its status."""
    source = WINDOWS.install(tmp_path) / "bpsk.c"
    source.write_text("""
        #include <nmadetect.h>
        __declspec(dllimport) void ExitProcess(unsigned status);
        int _fltused;
        static const float codebook[] = {1, 0, -1, 0}, h[] = {0, 1}, y[] = {0, 10.5f}, n0 = 1;
        static const size_t shape[] = {1, 2, 1, 1, 1};
        static float llr;
        static const nma_batch batch = {
            .gains = (const nma_complex *)h, .gains_length = 1, .observations = (const nma_complex *)y, .observations_length = 1,
            .n0 = &n0, .n0_length = 1, .llr = &llr, .llr_length = 1};
        void start(void) {
            const nma_detector *detector;
            if (!nma_create((const nma_complex *)codebook, 2, shape, "detector=ml", &detector))
                nma_detect(detector, &batch);
            ExitProcess((unsigned)(llr + 0.5f));
        }""")
    run(*CLANG_CL, "-c", "-GS-", "-Zl", f"-I{tmp_path}", f"-Fo{tmp_path}/bpsk.obj", "--", source)
    run("zig", "lld-link", "-entry:start", "-subsystem:console", f"-out:{tmp_path}/bpsk.exe", tmp_path / "bpsk.obj",
        tmp_path / "nmadetect.lib", "/usr/x86_64-w64-mingw32/lib/libkernel32.a")
    assert attempt("wine", tmp_path / "bpsk.exe").returncode == 4 * 10.5
