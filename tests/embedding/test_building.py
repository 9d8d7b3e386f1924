"""The build tool and pip's backend in CHECKOUT, their packages, and the C sources for compilers whose programs cannot run here."""

import base64
import csv
import hashlib
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from platforms import CLANG_CL, WARNINGS, WINDOWS
from support import EXAMPLES, INSTALLED, attempt, run

CHECKOUT = Path(os.environ["CHECKOUT"])
SOURCE = CHECKOUT / "src" / "NmaDetect.Native"
DOTNET = str(shutil.which("dotnet"))
BUILD = DOTNET, CHECKOUT / "tools" / "NmaDetect.Build" / "bin" / "Debug" / "net10.0" / "NmaDetect.Build.dll"
PIP_WHEEL = sys.executable, "-m", "pip", "wheel", "--no-index", "--no-deps", SOURCE / "python", "--wheel-dir"


@pytest.mark.parametrize("compiler", [
    (*CLANG_CL, "-Zs", "-D_CRT_SECURE_NO_WARNINGS"),
    ("x86_64-w64-mingw32-gcc", *WARNINGS, "-std=c99", "-fsyntax-only"),
    ("cc", *WARNINGS, "-std=c99", "-fsyntax-only", "-DNMA_HOSTED"),
    ("zig", "clang", "--target=arm64-apple-macos12", *WARNINGS, "-fsyntax-only", "-isystem", INSTALLED / "zig/lib/zig/include",
     "-isystem", INSTALLED / "zig/lib/zig/libc/include/any-macos-any"),
], ids=["MSVC", "MinGW", "hosted", "macOS"])
def test_the_library_and_the_mex_function_compile_without_warnings(compiler: tuple[str | Path, ...]) -> None:
    octave = run("mkoctfile", "-p", "OCTINCLUDEDIR").strip()
    sources = [*SOURCE.glob("c/*.c"), *SOURCE.glob("matlab/*.c"), EXAMPLES / "c" / "detect.c"]
    system_headers = "-imsvc" if "-Zs" in compiler else "-isystem"
    run(*compiler, "-DNMA_BUILD", "-DMX_HAS_INTERLEAVED_COMPLEX=1", f"-I{SOURCE / 'c'}", system_headers, octave, *sources)


def test_windows_exports_the_header_and_needs_only_the_system() -> None:
    listing = run("x86_64-w64-mingw32-objdump", "-p", WINDOWS.native / "nmadetect.dll")
    declared = re.findall(r"^NMA_API .*?(nma_\w+)\(", (WINDOWS.native / "nmadetect.h").read_text(), re.MULTILINE)
    assert re.findall(r"\] (nma_\w+)", listing) == sorted(declared) != []
    assert set(re.findall(r"DLL Name: (\S+)", listing)) == {"KERNEL32.dll", "msvcrt.dll"}


def test_macos_gets_arm_code_that_is_found_by_rpath() -> None:
    folder, mach_o_for_arm64 = CHECKOUT / "artifacts" / "native-osx-arm64", bytes.fromhex("cffaedfe0c000001")
    for name in "libnmadetect", *(f"nmadetect-engine/lib{part}" for part in ("coreclr", "clrjit", "System.Native")):
        assert (folder / f"{name}.dylib").read_bytes().startswith(mach_o_for_arm64)
    assert b"@rpath/libnmadetect.dylib" in (folder / "libnmadetect.dylib").read_bytes()


@pytest.mark.parametrize("tag", ["win_amd64", "manylinux_2_*_x86_64"])
def test_a_wheel_records_each_of_its_files(tag: str) -> None:
    (path,) = (INSTALLED / "dist").glob(f"*-py3-none-{tag}.whl")
    with zipfile.ZipFile(path) as wheel:
        *files, record = sorted(wheel.namelist(), key=lambda name: name.endswith("/RECORD"))
        expected = [[name, f"sha256={digest(wheel.read(name))}", str(wheel.getinfo(name).file_size)] for name in files]
        assert list(csv.reader(wheel.read(record).decode().splitlines())) == [*expected, [record, "", ""]]


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")


@pytest.mark.parametrize("folder", ["windows/tool", "windows/native", "linux/tool", "linux/native", "linux/matlab"])
def test_an_archive_has_its_licences(folder: str) -> None:
    assert (INSTALLED / folder / "LICENSE.txt").read_text() == (CHECKOUT / "LICENSE").read_text()
    notices = (INSTALLED / folder / "THIRD-PARTY-NOTICES.txt").read_text()
    assert all(words in notices for words in ("The .NET runtime", ".NET Foundation", "==== PureHDF", "Redistributions in binary form"))


def test_only_what_is_out_of_date_is_built() -> None:
    assert run(*BUILD, "library", "--hosted") == ""
    only_the_library = "Building libnmadetect.so in artifacts/native-linux-x64-hosted\n"
    assert run(*BUILD, "library", "--hosted", CC="cc -g") == only_the_library
    assert run(*BUILD, "library", "--hosted") == only_the_library
    (CHECKOUT / "artifacts" / "native-linux-x64-hosted" / "nmadetect.h").unlink()
    assert run(*BUILD, "library", "--hosted") == only_the_library


def test_a_platform_without_a_compiler_gets_the_command_and_advice(tmp_path: Path) -> None:
    printed = run(*BUILD, "package", "win-x64", "--out", tmp_path, PATH="")
    assert "Skipped the C library" in printed and "MinGW-w64" in printed
    assert [path.name.partition("-command-")[2] for path in tmp_path.iterdir()] == ["win-x64.zip"]


@pytest.mark.parametrize(("arguments", "variables", "words"), [
    (["library"], {"PATH": ""}, "No C compiler for linux-x64 was found. Install GCC or clang"),
    (["library"], {"CC": "no-cc -O1"}, "CC names 'no-cc'"),
    (["library", "--hosted"], {"CFLAGS": "--no-such-flag"}, "--no-such-flag"),
    (["matlab"], {"PATH": ""}, "mex is not on the PATH"),
    (["package", "win-x64", "sunos"], {}, "no platform 'sunos'"),
])
def test_what_is_missing_is_named(arguments: list[str], variables: dict[str, str], words: str) -> None:
    result = attempt(*BUILD, *arguments, **variables)
    assert result.returncode == 1 and words in result.stderr.splitlines()[-1]


def test_pip_names_a_missing_sdk(tmp_path: Path) -> None:
    result = attempt(*PIP_WHEEL, tmp_path, PATH="")
    assert result.returncode == 1 and "needs the .NET 10 SDK" in result.stderr
