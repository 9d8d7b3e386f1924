"""Writes the files in this folder with NumPy, SciPy and h5py, so that the readers are tested on other programs' output.

Each codebook file holds the codebook of golden/scma.npz. Each frames file holds the first frames of golden/scma-prior.npz.
"""

import struct
from pathlib import Path

import h5py
import numpy as np
from scipy.io import savemat

HERE = Path(__file__).resolve().parent
GOLDEN = HERE.parents[2] / "golden"
KMN = np.load(GOLDEN / "scma.npz")["codebook"][..., 0, 0].astype(complex)
NMK = KMN.transpose(2, 1, 0)
GRAPH = (NMK != 0).any(axis=1)


def write_big_endian_mat(path: Path) -> None:
    def element(kind: int, data: bytes) -> bytes:
        return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)

    header = element(6, struct.pack(">II", 0x806, 0)) + element(5, struct.pack(">3i", *NMK.shape)) + struct.pack(">HH4s", 2, 1, b"CB")
    parts = b"".join(element(9, part.astype(">f8").tobytes("F")) for part in (NMK.real, NMK.imag))
    path.write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI" + element(14, header + parts))


def write_v73(path: Path) -> None:
    with h5py.File(path, "w", userblock_size=512) as file:
        setup = file.create_group("setup")
        setup.attrs["MATLAB_class"] = np.bytes_("struct")
        pairs = np.ascontiguousarray(NMK.T).view([("real", "<f8"), ("imag", "<f8")])
        setup.create_dataset("CB", data=pairs, chunks=(4, 4, 4), compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
        file.create_dataset("note", data=np.full((4, 2), 65, "<u2")).attrs["MATLAB_class"] = np.bytes_("char")
    with path.open("r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def write_codebooks() -> None:
    noise = np.random.default_rng(1).normal(size=(4, 6, 8)).astype(np.float32)
    cells = np.empty(6, object)
    cells[:] = [NMK[..., user] for user in range(6)]
    np.save(HERE / "codebook-fortran-big-endian.npy", np.asfortranarray(KMN.transpose(0, 2, 1).astype(">c16")))
    np.save(HERE / "codebook-real-pairs.npy", np.stack([KMN.real, KMN.imag], axis=-1).astype(np.float32))
    np.savez_compressed(HERE / "codebook-among-others.npz", weights=NMK, noise=noise, note=np.array("text"))
    workspace = {"note": "text", "F": GRAPH, "h": noise * GRAPH[..., None], "C": NMK, "copy": KMN.reshape(24, 4).T, "s": {"K": 6}}
    savemat(HERE / "codebook-workspace.mat", workspace, do_compression=True)
    savemat(HERE / "codebook-cells.mat", {"setup": {"users": cells}})
    write_big_endian_mat(HERE / "codebook-big-endian.mat")
    write_v73(HERE / "codebook-v73.mat")
    np.savetxt(HERE / "codebook-stacked.csv", KMN.transpose(0, 2, 1).reshape(24, 4), fmt="%.9g", delimiter=",")


def write_frames() -> None:
    golden = np.load(GOLDEN / "scma-prior.npz")
    frames = {name: golden[name][:5] for name in ("h", "y", "prior_llr")}
    frames |= {"codebook": golden["codebook"], "n0": np.full(5, golden["n0"])}
    squeezed = {name: array.squeeze() for name, array in frames.items()}
    doubles = {name: np.asfortranarray(array.astype(">c16" if np.iscomplexobj(array) else ">f8")) for name, array in frames.items()}
    np.savez_compressed(HERE / "frames-fortran.npz", **doubles)
    savemat(HERE / "frames-squeezed.mat", squeezed)
    savemat(HERE / "frames-compressed.mat", squeezed, do_compression=True)


write_codebooks()
write_frames()
