"""What pip calls to build the package (PEP 517 and 660). The work is done by tools/NmaDetect.Build, which needs the whole checkout."""

import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[4]
TOOL = ROOT / "tools" / "NmaDetect.Build"
WITHOUT_SDK = "Install it, or install a wheel that was built elsewhere (see docs/platforms.md)."


class UnsupportedOperation(Exception):
    """PEP 517's name for a hook that cannot be served."""


def _platform() -> str:
    """That of this Python, which under emulation is not the machine's. Only on Windows does platform.machine() tell the machine's."""
    system = {"win32": "win", "darwin": "osx"}.get(sys.platform, sys.platform)
    processor = sysconfig.get_platform().removeprefix("win-") if system == "win" else platform.machine()
    return f"{system}-{dict(amd64='x64', x86_64='x64', aarch64='arm64').get(processor, processor)}"


def _dotnet() -> str:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        sys.exit(f"error: Building nmadetect needs the .NET 10 SDK, and dotnet is not on the PATH. {WITHOUT_SDK}")
    # In the checkout, global.json makes this fail unless an SDK of the right version is there.
    if subprocess.run([dotnet, "--version"], cwd=ROOT, capture_output=True).returncode != 0:
        sys.exit(f"error: Building nmadetect needs the .NET 10 SDK, and {dotnet} does not have it. {WITHOUT_SDK}")
    return dotnet


def _build(wheel_directory: str, *flags: str) -> str:
    if not TOOL.is_dir():
        sys.exit(f"error: Building nmadetect needs the whole checkout, and there is no {TOOL}.")
    with tempfile.TemporaryDirectory() as folder:
        tool = [_dotnet(), "run", "--project", str(TOOL), "--disable-build-servers", "--"]
        status = subprocess.run([*tool, "wheel", "--platform", _platform(), "--out", folder, *flags], cwd=ROOT).returncode
        if status != 0:
            sys.exit(status)
        (wheel,) = Path(folder).iterdir()
        shutil.copy(wheel, wheel_directory)
        return wheel.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _build(wheel_directory)


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _build(wheel_directory, "--editable")


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("The source of nmadetect is the whole checkout. Build a wheel, or install from its git URL.")
