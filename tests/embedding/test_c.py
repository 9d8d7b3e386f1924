import platform
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import CODEBOOK, EXAMPLES, HERE, NATIVE, assert_first_program, assert_golden, attempt, golden, run

FLAGS = set(Path("/proc/cpuinfo").read_text().split())
LEVELS = ["baseline", "avx2", "avx512"][: 1 + ("avx2" in FLAGS) + ("avx512vl" in FLAGS)]
OLDER_CPUS = ["qemu64", "Nehalem", "SandyBridge", "Haswell,-xsave", "Haswell,-fma", "Haswell"] if platform.machine() == "x86_64" else []


def compiled(source, folder, *compiler):
    program = folder / source.stem
    run(*compiler, "-Wall", "-Wextra", "-Werror", "-pedantic", source, "-o", program,
        f"-I{NATIVE}", f"-L{NATIVE}", f"-Wl,-rpath,{NATIVE}", "-lnmadetect", "-lm", "-pthread")
    return program


@pytest.fixture(scope="module")
def interface(tmp_path_factory):
    return compiled(HERE / "interface.c", tmp_path_factory.mktemp("interface"), "cc", "-std=c11")


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """The example's command on the golden SCMA frames. The gains make up for their codebook's energy of 2/3, where the scheme has 1."""
    folder, frames = tmp_path_factory.mktemp("example"), golden("scma")
    energies = (abs(frames["codebook"]) ** 2).mean(axis=(1, 3, 4))
    (frames["h"][:, energies > 0] * np.sqrt(energies.sum(axis=1).mean())).astype(np.complex64).tofile(folder / "h")
    frames["y"].tofile(folder / "y")
    return compiled(EXAMPLES / "c" / "detect.c", folder, "cc", "-std=c99"), folder / "h", folder / "y", frames["n0"]


@pytest.mark.parametrize("level", LEVELS)
def test_the_interface_and_the_example_work_at_each_level(interface, example, level):
    assert run(interface, NMADETECT_VECTORS=level).strip() == level
    assert_golden(run(*example, NMADETECT_VECTORS=level), golden("scma")["llr_mpa"])


@pytest.mark.parametrize("complex_type", ["-UNMA_COMPLEX_STRUCT", "-DNMA_COMPLEX_STRUCT"])
def test_the_first_program_with_either_complex_type(complex_type, tmp_path):
    source = EXAMPLES / "c" / "first.c"
    output = run(compiled(source, tmp_path, "cc", "-std=c99", complex_type), CODEBOOK)
    assert_first_program(output, source, "enum { F", "return nma_destroy")


def test_shaped_arrays_files_and_codes(tmp_path):
    run(compiled(HERE / "shaped.c", tmp_path, "cc", "-std=c99", "-Wno-missing-field-initializers"), CODEBOOK)


def test_the_widest_level_is_the_default(interface):
    assert run(interface, NMADETECT_VECTORS="").strip() == LEVELS[-1]


@pytest.mark.parametrize("cpu", OLDER_CPUS)
def test_an_older_cpu_gets_an_engine_that_it_can_run(example, cpu):
    result = attempt("qemu-x86_64", "-cpu", cpu, "-E", "LD_DEBUG=files", *example, NMADETECT_VECTORS="avx512")
    assert_golden(result.stdout, golden("scma")["llr_mpa"])
    assert f"libnmadetect-{'avx2' if cpu == 'Haswell' else 'baseline'}.so" in result.stderr


def test_a_limit_on_address_space_is_met_or_named(example):
    assert_golden(run("prlimit", f"--as={1 << 30}", *example), golden("scma")["llr_mpa"])
    result = attempt("prlimit", f"--as={1 << 24}", *example)
    assert result.returncode == 2 and "ulimit -v" in result.stderr


def test_an_unknown_level_is_an_error(example):
    result = attempt(*example, NMADETECT_VECTORS="avx3")
    assert (result.returncode, result.stderr) == (2, "NMADETECT_VECTORS is 'avx3'; use avx512, avx2 or baseline.\n")


def test_missing_engines_are_an_error(example, tmp_path):
    shutil.copy(NATIVE / "libnmadetect.so", tmp_path)
    result = attempt(*example, LD_LIBRARY_PATH=str(tmp_path))
    assert result.returncode == 2 and f"{tmp_path}/libnmadetect-baseline.so" in result.stderr


def test_the_header_serves_cpp(tmp_path):
    source = tmp_path / "bpsk.cpp"
    source.write_text("""
        #include <nmadetect.h>
        int main() {
            std::complex<float> codebook[] = {1, -1}, h(0, 1), y(0, 0.5f);
            const size_t shape[] = {1, 2, 1, 1, 1};
            float n0 = 1, llr = 0;
            const nma_detector *detector;
            nma_batch batch = {&h, 1, &y, 1, &n0, 1, nullptr, 0, &llr, 1, nullptr, 0, nullptr, 0, nullptr, 0};
            return nma_create(codebook, 2, shape, "detector=mpa", &detector) || nma_detect(detector, &batch) || std::abs(llr - 2) > 1e-3;
        }""")
    run(compiled(source, tmp_path, "c++", "-std=c++11"))
