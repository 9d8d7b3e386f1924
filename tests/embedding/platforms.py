"""What the tests of .ci/platforms share. Under INSTALLED, it has a folder for each way to run: linux, hosted and windows."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from support import INSTALLED, run

WARNINGS = "-Wall", "-Wextra", "-Werror", "-pedantic"


@dataclass(frozen=True)
class System:
    name: str
    compiler: tuple[str, ...]
    launcher: tuple[str, ...] = ()
    suffix: str = ""

    @property
    def native(self) -> Path:
        return INSTALLED / self.name / "native"

    @property
    def tool(self) -> tuple[str | Path, ...]:
        return *self.launcher, INSTALLED / self.name / "tool" / f"nmadetect{self.suffix}"

    def compile(self, source: Path, folder: Path, *flags: str) -> Path:
        """A program that takes the library from its own folder."""
        program = folder / f"{source.stem}{self.suffix}"
        run(*self.compiler, *WARNINGS, source, "-o", program, f"-I{self.native}", f"-L{self.native}", "-lnmadetect", "-lm", *flags)
        return program

    def install(self, folder: Path) -> Path:
        """Puts the library and its engine into a folder, as links that are quick to make."""
        return Path(shutil.copytree(self.native, folder, copy_function=lambda old, new: Path(new).hardlink_to(old), dirs_exist_ok=True))

    def start(self, source: Path, folder: Path, *flags: str) -> tuple[str | Path, ...]:
        """The command for a C program, beside the library."""
        return *self.launcher, self.compile(source, self.install(folder), *flags)


CC = "cc", "-Wl,-rpath,$ORIGIN,--as-needed"
LINUX = System("linux", CC)
HOSTED = System("hosted", CC)
WINDOWS = System("windows", ("x86_64-w64-mingw32-gcc",), ("wine",), ".exe")

# Only the system's headers are MinGW's, and they need GCC's macros. _MSC_VER is defined, so ours take their branches for MSVC.
CLANG_CL = ("zig", "clang", "--driver-mode=cl", "--target=x86_64-pc-windows-msvc", "-W4", "-WX", "-Xclang", "-fgnuc-version=12",
            "-imsvc", INSTALLED / "zig" / "lib" / "zig" / "include", "-imsvc", "/usr/share/mingw-w64/include")


def example_arguments(folder: Path) -> tuple[Path, Path, float]:
    """Seeded frames for examples/c/detect.c."""
    random = np.random.default_rng(1)
    for name, length in ("h", 12), ("y", 4):
        random.standard_normal((100, length, 2), np.float32).tofile(folder / name)
    return folder / "h", folder / "y", 0.5
