"""The library with a hosted runtime: for Windows under Wine, and for Linux, which runs the C code of macOS."""

import os
import shutil
from itertools import product
from pathlib import Path

import pytest
from platforms import HOSTED, LINUX, WINDOWS, System, example_arguments
from support import CODEBOOK, EXAMPLES, HERE, INSTALLED, attempt, run

EXAMPLE = EXAMPLES / "c" / "detect.c"
ENGINE = "nmadetect-engine"

both = pytest.mark.parametrize("system", [HOSTED, WINDOWS], ids=lambda system: system.name)


@pytest.fixture(scope="module")
def frames(tmp_path_factory: pytest.TempPathFactory) -> tuple[Path, Path, float]:
    return example_arguments(tmp_path_factory.mktemp("frames"))


@both
def test_the_interface_holds(system: System, tmp_path: Path) -> None:
    flags = "-std=c11", "-pthread", *(["-static"] if system is WINDOWS else [])
    assert run(*system.start(HERE / "interface.c", tmp_path, *flags), NMADETECT_VECTORS="baseline").strip() == "baseline"
    run(*system.launcher, system.compile(HERE / "shaped.c", tmp_path, "-Wno-missing-field-initializers"), CODEBOOK)


# Wine has no AVX-512, so its widest level may not be that of Linux.
@pytest.mark.parametrize(("system", "level"), [(HOSTED, ""), *product((HOSTED, WINDOWS), ("AVX2", "baseline"))])
def test_each_level_has_the_vectors_and_the_llrs_of_the_compiled_engine(
        system: System, level: str, frames: tuple[Path, Path, float], tmp_path: Path) -> None:
    ours, theirs = (
        (run(*each.start(EXAMPLE, tmp_path / each.name), *frames, NMADETECT_VECTORS=level),
         run(*each.launcher, each.compile(HERE / "hosting.c", tmp_path / each.name), NMADETECT_VECTORS=level))
        for each in (system, LINUX))
    assert ours == theirs
    assert len(ours[0].split()) == 1200


@both
def test_an_unknown_level_is_an_error(system: System, tmp_path: Path) -> None:
    result = attempt(*system.start(HERE / "hosting.c", tmp_path), NMADETECT_VECTORS="avx3")
    assert (result.returncode, result.stderr) == (2, "NMADETECT_VECTORS is 'avx3'; use avx512, avx2 or baseline.\n")


@both
@pytest.mark.parametrize(("missing", "words"), [
    ("*", f"Keep the folder {ENGINE} beside the library"),
    ("*clrjit.*", "clrjit"),
    ("System.Private.CoreLib.dll", "must be whole"),
    ("NmaDetect.Native.dll", "must be whole"),
])
def test_a_missing_engine_is_an_error(system: System, missing: str, words: str, tmp_path: Path) -> None:
    command = system.start(HERE / "hosting.c", tmp_path)
    for file in (tmp_path / ENGINE).glob(missing):
        file.unlink()
    result = attempt(*command)
    assert result.returncode == 2 and words in result.stderr and tmp_path.name in result.stderr


@both
@pytest.mark.parametrize("folder", ["Ωμέγα 検出 ü", "/".join(["a long name " * 5 + "é"] * 5)], ids=["any letters", "past MAX_PATH"])
def test_the_library_works_from_any_folder(system: System, folder: str, tmp_path: Path) -> None:
    system.install(tmp_path / folder)
    assert run(*system.launcher, system.compile(HERE / "loading.c", tmp_path), FOLDER=str(tmp_path / folder)) == "6 users\n" * 2


@both
def test_a_folder_that_the_runtime_cannot_take_is_named(system: System, tmp_path: Path) -> None:
    separator = ";" if system is WINDOWS else ":"
    folder = system.install(tmp_path / f"a{separator}b")
    result = attempt(*system.launcher, system.compile(HERE / "loading.c", tmp_path), FOLDER=str(folder))
    assert result.returncode == 2 and f"a path with '{separator}'" in result.stderr


def test_no_files_are_left_in_the_temporary_folder(tmp_path: Path) -> None:
    (tmp_path / "temporary").mkdir()
    run(*HOSTED.start(HERE / "hosting.c", tmp_path), TMPDIR=str(tmp_path / "temporary"))
    assert os.listdir(tmp_path / "temporary") == []


def test_a_forked_child_is_refused_and_does_not_hang(tmp_path: Path) -> None:
    result = attempt(*HOSTED.start(HERE / "hosting.c", tmp_path), "fork")
    assert result.returncode == 2 and "'spawn'" in result.stderr


@pytest.mark.parametrize("system", [LINUX, HOSTED], ids=lambda system: system.name)
def test_the_matlab_folder_builds_its_function_which_outlives_clear(system: System, tmp_path: Path) -> None:
    ignored = shutil.ignore_patterns("*.mex", "*.so", "*.txt")
    folder = shutil.copytree(INSTALLED / "linux" / "matlab", tmp_path / "a földer", ignore=ignored)
    system.install(folder)
    flags = "'-DNMA_HOSTED'" if system is HOSTED else ""
    script = f"addpath('{folder}'); nmadetect_build({flags}); for turn = 1:2, disp(rows(nmadetect('scma'))); clear functions; end"
    assert run("octave-cli", "--norc", "--no-history", "--eval", script).split()[-2:] == ["6", "6"]
