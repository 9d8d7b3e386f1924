import json
import re
import zipfile
from xml.etree import ElementTree

import pytest
from support import CODEBOOK, EXAMPLES, GOLDEN, INSTALLED, NAMES, TOOL, assert_first_program, assert_golden, bit_errors, golden, run

EXAMPLE = "dotnet", INSTALLED / "consumers" / "Example" / "out" / "Example.dll"


def points_in(folder):
    return json.loads((folder / "results.json").read_text())["points"]


def open_package(package):
    (path,) = (INSTALLED / "feed").glob(f"{package}.[0-9]*.nupkg")
    return zipfile.ZipFile(path)


@pytest.mark.parametrize(
    ("package", "assembly"),
    [("NmaDetect", "NmaDetect.Core"), ("NmaDetect.Files", "NmaDetect.Files"), ("NmaDetect.Simulation", "NmaDetect.Simulation")],
)
def test_a_package_has_its_documentation(package, assembly):
    with open_package(package) as archive:
        assert "README.md" in archive.namelist()
        assert b"<summary>" in archive.read(f"lib/net10.0/{assembly}.xml")


@pytest.mark.parametrize(
    ("package", "shared"),
    [("NmaDetect", []), ("NmaDetect.Files", ["NmaDetect"]), ("NmaDetect.Simulation", ["NmaDetect", "NmaDetect.Files"])],
)
def test_a_package_pins_those_whose_internals_it_uses(package, shared):
    with open_package(package) as archive:
        manifest = ElementTree.fromstring(archive.read(f"{package}.nuspec"))
    version = manifest.find(".//{*}version").text
    ranges = {entry.get("id"): entry.get("version") for entry in manifest.iterfind(".//{*}dependency")}
    assert {name: ranges[name] for name in ranges if name.startswith("NmaDetect")} == {name: f"[{version}]" for name in shared}


def test_files_are_read_without_the_harness():
    folder = INSTALLED / "consumers" / "Files" / "out"
    frames, users = golden("scma")["h"].shape[:2]
    assert run("dotnet", folder / "Files.dll", GOLDEN / "scma.npz") == f"{frames} {users}\n"
    assert not (folder / "NmaDetect.Simulation.dll").exists()


def test_the_library_detects():
    assert run("dotnet", INSTALLED / "consumers" / "Library" / "out" / "Library.dll") == "0 frames wrong\n"


@pytest.mark.parametrize("name", NAMES)
def test_the_example_meets_the_golden_vectors(name):
    frames = golden(name)
    assert_golden(run(*EXAMPLE, GOLDEN / f"{name}.npz", frames["iterations"]), frames["llr_mpa"])


def test_the_first_program():
    assert_first_program(run(*EXAMPLE, "ber", CODEBOOK), EXAMPLES / "csharp" / "First.cs", "Codebook codebook", "Average()")


def test_feedback_from_the_decoder_clears_the_errors_of_the_coded_link():
    errors = bit_errors(run(*EXAMPLE))
    assert errors[0] > 0 and errors[-1] == 0


def test_the_tool_and_the_harness_give_one_curve(tmp_path):
    run(TOOL, "simulate", "--scheme", "scma", "--detector", "mpa", "--snr", "5:5:15", "--frames", 2000, "--out", tmp_path)
    low, _, high = points = points_in(tmp_path)
    assert 0.5 > low["ber"] > 3 * high["ber"] > 0
    assert "<svg" in (tmp_path / "ber.svg").read_text()
    assert bit_errors(run(*EXAMPLE, "curve")) == [point["bit_errors"] for point in points]


def test_the_seeded_frames_are_those_of_the_tool(tmp_path):
    run(TOOL, "simulate", "--detector", "mpa", "--iterations", 6, "--snr", "5:5:15", "--frames", 1024, "--errors", 0, "--out", tmp_path)
    assert bit_errors(run(*EXAMPLE, "frames")) == [point["bit_errors"] for point in points_in(tmp_path)]


def test_a_detector_of_under_50_lines_joins_the_results_of_the_tool(tmp_path):
    assert len((EXAMPLES / "csharp" / "OwnDetector.cs").read_text().splitlines()) < 50
    run(TOOL, "simulate", "--rx", 8, "--detector", "mpa", "--snr", "-6,0", "--frames", 1000, "--out", tmp_path)
    printed = bit_errors(run(*EXAMPLE, "own", tmp_path))
    run(TOOL, "plot", tmp_path, "--out", tmp_path / "both.svg")

    _, mpa, _, ascent = points = points_in(tmp_path)
    assert printed == [point["bit_errors"] for point in points]
    assert mpa["frames"] == ascent["frames"] == 2000
    assert 0 < mpa["ber"] < ascent["ber"] < 3 * mpa["ber"]
    assert ": ascent<" in (tmp_path / "both.svg").read_text()


def test_the_studies_are_those_of_the_tool(tmp_path):
    system = "--scheme", "sm", "--rx", 4, "--snr", 6
    run(TOOL, "bound", *system, "--out", tmp_path / "bound")
    run(TOOL, "capacity", *system, "--samples", 5000, "--out", tmp_path / "capacity")
    costs = json.loads(run(TOOL, "flops", *system, "--detector", "amp,eamp", "--json"))["detectors"]
    output = run(*EXAMPLE, "studies")

    assert float(re.search(r"bound (\S+),", output)[1]) == points_in(tmp_path / "bound")[0]["ber_bound"]
    assert float(re.search(r"capacity (\S+)", output)[1]) == points_in(tmp_path / "capacity")[0]["capacity"]
    counted = [int(count) for count in re.findall(r"(\d+) counted", output)]
    assert counted == pytest.approx([cost["counted_per_frame"] for cost in costs], abs=1)
