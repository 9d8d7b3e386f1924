"""Writes the files in this folder with NumPy, SciPy, h5py and Octave, so that the readers are tested on other programs' output.

Each codebook file holds the codebook of golden/scma.npz. Each frames file holds the first frames of golden/scma-prior.npz.
Each sparse file holds the matrices of `sparse_matrices`, and each members file the workspace of `write_members`.
right.npy is another codebook, K x M x N. Four files that are not written here hold it too: struct-array.mat, octave-text.txt,
tabs-and-spaces.cb and mirror-with-end.m.
"""

import itertools
import struct
import subprocess
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np
from scipy import sparse
from scipy.io import savemat

HERE = Path(__file__).resolve().parent
GOLDEN = HERE.parents[1] / "golden"
KMN = np.load(GOLDEN / "scma.npz")["codebook"][..., 0, 0].astype(complex)
NMK = KMN.transpose(2, 1, 0)
GRAPH = (NMK != 0).any(axis=1)
NUMBERS = itertools.count()


def element(kind: int, data: bytes) -> bytes:
    """An element of a big-endian MAT-file of level 5."""
    return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)


def write_big_endian_mat(path: Path) -> None:
    header = element(6, struct.pack(">II", 0x806, 0)) + element(5, struct.pack(">3i", *NMK.shape)) + struct.pack(">HH4s", 2, 1, b"CB")
    parts = b"".join(element(9, part.astype(">f8").tobytes("F")) for part in (NMK.real, NMK.imag))
    path.write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI" + element(14, header + parts))


@contextmanager
def v73_file(path: Path, version: bytes = b"\x00\x02IM") -> Iterator[h5py.File]:
    with h5py.File(path, "w", userblock_size=512) as file:
        yield file
    with path.open("r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + version)


def as_pairs(values: np.ndarray, layout: object) -> np.ndarray:
    pairs = np.zeros(values.shape, np.dtype(layout))
    pairs["real"], pairs["imag"] = values.real, values.imag
    return pairs


def in_order(values: np.ndarray, order: str) -> np.ndarray:
    if np.iscomplexobj(values):
        return as_pairs(values, [(part, values.real.dtype.newbyteorder(order)) for part in ("real", "imag")])
    return values.astype("u1" if values.dtype == bool else values.dtype.newbyteorder(order))


def put(group: h5py.Group, name: str, value: object, order: str = "<", **storage: object) -> h5py.HLObject:
    """Stores a value as MATLAB's version 7.3 does. A dict is a structure, an array of objects a cell, and a list a structure array."""

    def references(items: np.ndarray) -> np.ndarray:
        store = group.file.require_group("#refs#")
        found = [put(store, f"r{next(NUMBERS)}", item, order).ref for item in items.ravel("F")]
        return np.array(found, h5py.ref_dtype).reshape(items.shape[::-1])

    if isinstance(value, dict):
        item, kind = group.create_group(name), "struct"
        for field, member in value.items():
            put(item, field, member, order)
    elif isinstance(value, list):
        item, kind = group.create_group(name), "struct"
        for field in value[0]:
            item[field] = references(cell([member[field] for member in value], (1, len(value))))
    elif sparse.issparse(value):
        item, kind, columns = group.create_group(name), "logical" if value.dtype == bool else "double", value.tocsc()
        item.attrs.create("MATLAB_sparse", value.shape[0], dtype=f"{order}u8")
        item["jc"] = columns.indptr.astype(f"{order}u8")
        if value.nnz:
            item["ir"], item["data"] = columns.indices.astype(f"{order}u8"), in_order(columns.data, order)
    elif value.dtype == object:
        item, kind = group.create_dataset(name, data=references(value)), "cell"
    elif value.size == 0:
        item, kind = group.create_dataset(name, data=np.array(value.shape, f"{order}u8")), "double"
        item.attrs["MATLAB_empty"] = np.uint8(1)
    else:
        item = group.create_dataset(name, data=in_order(value.T, order), **storage)
        kind = "logical" if value.dtype == bool else "single" if value.real.dtype == np.float32 else "double"
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


def cell(items: list, shape: tuple[int, int]) -> np.ndarray:
    cells = np.empty(len(items), object)
    for index, item in enumerate(items):
        cells[index] = item
    return cells.reshape(shape, order="F")


def octave(script: str) -> None:
    without_host = "save_header_format_string('# Created by Octave');"
    subprocess.run(["octave", "--quiet", "--eval", without_host + script], cwd=HERE, check=True)


def write_v73(path: Path) -> None:
    with v73_file(path) as file:
        setup = file.create_group("setup")
        setup.attrs["MATLAB_class"] = np.bytes_("struct")
        pairs = np.ascontiguousarray(NMK.T).view([("real", "<f8"), ("imag", "<f8")])
        setup.create_dataset("CB", data=pairs, chunks=(4, 4, 4), compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
        file.create_dataset("note", data=np.full((4, 2), 65, "<u2")).attrs["MATLAB_class"] = np.bytes_("char")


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
    with v73_file(HERE / "frames-chunked-v73.mat") as file:
        for name, array in squeezed.items():
            put(file, name, array, chunks=tuple(min(side, 3) for side in array.T.shape), compression="gzip")
    with v73_file(HERE / "frames-big-endian-v73.mat", b"\x02\x00MI") as file:
        for name, array in squeezed.items():
            put(file, name, array, ">")


def write_empty_priors() -> None:
    """Two frames of one user on one resource, with prior_llr = []."""
    frames = {"codebook": np.array([[1.0, -1]]), "h": np.ones((2, 1)), "y": np.array([[0.5], [-0.5]]), "n0": np.ones((1, 1))}
    frames["prior_llr"] = np.zeros((0, 0))
    np.savez_compressed(HERE / "empty-prior.npz", **frames | {"prior_llr": []})
    savemat(HERE / "empty-prior.mat", frames)
    with v73_file(HERE / "empty-prior-v73.mat") as file:
        for name, array in frames.items():
            put(file, name, array)


def sparse_matrices() -> dict[str, sparse.csc_matrix]:
    real = sparse.csc_matrix([[1.5, 0, 0, -2], [0, 0, 3, 0], [4, 0, 0, 5]])
    return {"R": real, "Z": real * (1 - 2j), "L": real != 0, "none": sparse.csc_matrix((3, 4))}


def write_sparse() -> None:
    matrices = sparse_matrices()
    workspace = matrices | {"B": matrices["L"].toarray(), "s": {"R": matrices["R"]}}
    savemat(HERE / "sparse-scipy.mat", workspace)
    octave(f"R = sparse(reshape({matrices['R'].toarray().ravel('F').tolist()}, 3, 4)); Z = R * (1 - 2i); L = R != 0;"
           "none = sparse(3, 4); B = full(L); s.R = R; save('-v7', 'sparse-octave.mat', 'R', 'Z', 'L', 'none', 'B', 's');")
    with v73_file(HERE / "sparse-v73.mat") as file:
        for name, value in workspace.items():
            put(file, name, value, ">" if name == "Z" else "<")
    sparse.save_npz(HERE / "sparse-csr.npz", matrices["R"].tocsr())
    sparse.save_npz(HERE / "sparse-csc.npz", matrices["Z"], compressed=False)
    sparse.save_npz(HERE / "sparse-dia.npz", matrices["R"].todia())
    np.save(HERE / "sparse-bool.npy", workspace["B"])
    rows, columns, halves = (np.tile(vector, 2) for vector in sparse.find(matrices["R"] / 2))
    sparse.save_npz(HERE / "sparse-coo-twice.npz", sparse.coo_matrix((halves, (rows, columns))))
    sparse.save_npz(HERE / "sparse-coo-bool.npz", sparse.coo_matrix((halves != 0, (rows, columns))))
    sparse.save_npz(HERE / "sparse-large.npz", sparse.coo_matrix(([7.0], ([2**24 + 1], [2**30 + 1]))))

    # As MATLAB writes it: room for a sixth entry, and one byte for each value under the tag of doubles.
    logical = matrices["L"]
    header = element(6, struct.pack(">II", 0x205, 6)) + element(5, struct.pack(">2i", *logical.shape)) + element(1, b"L")
    parts = element(5, struct.pack(">6i", *logical.indices, 0)) + element(5, struct.pack(">5i", *logical.indptr)) + element(9, b"\1" * 6)
    (HERE / "sparse-matlab.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI" + element(14, header + parts))


def write_members() -> None:
    """U(k).CB = [k, 10 k], U(k).id = -k for three k; the 2 × 2 cell C = {1, {3}; 2, struct('x', 4)}; and s.c = {5, 6}."""
    octave("for k = 1:3, U(k).CB = [k, 10 * k]; U(k).id = -k; end; C = {1, {3}; 2, struct('x', 4)}; s.c = {5, 6};"
           "save('-v6', 'members-octave.mat', 'U', 'C', 's');")
    one = np.ones((1, 1))
    with v73_file(HERE / "members-v73.mat") as file:
        put(file, "U", [{"CB": np.array([[k, 10.0 * k]]), "id": -k * one} for k in (1, 2, 3)])
        put(file, "C", cell([one, 2 * one, cell([3 * one], (1, 1)), {"x": 4 * one}], (2, 2)), ">")
        put(file, "s", {"c": cell([5 * one, 6 * one], (1, 2))})
    octave("for k = 1:500, A(k).a = A(k).b = A(k).c = A(k).d = A(k).e = 1; end; B(513).a = 1; s.x = 1;"
           "save('-v7', 'members-many.mat', 'A', 'B', 's');")


def write_layouts() -> None:
    """Every array of numbers counts 0, 1, 2 … in MATLAB's order, times 1 - 2i if it is complex."""
    count = np.arange(6.0).reshape(2, 3)
    pairs = {
        "pairs": [("real", ">f8"), ("imag", ">f8")],
        "swapped": [("imag", "<f4"), ("real", "<f4")],
        "mixed": [("real", "<f8"), ("imag", ">i2")],
        "padded": {"names": ["imag", "real"], "formats": [">f4", ">f4"], "offsets": [2, 9], "itemsize": 16},
    }
    frames = np.arange(3 * 5 * 23, dtype="<i2").reshape(3, 5, 23)
    with v73_file(HERE / "layouts-v73.mat") as file:
        for kind in ("f2", "f4", "f8", "i2", "u4", "i8"):
            file[kind] = count.astype(f">{kind}")
        for name, layout in pairs.items():
            file[name] = as_pairs(count * (1 - 2j), layout)
        file["contiguous"] = frames
        for name, chunks in {"columns": (1, 2, 23), "frames": (3, 5, 2), "boxes": (2, 3, 7)}.items():
            file.create_dataset(name, data=frames, chunks=chunks, compression="gzip", shuffle=name == "boxes")
        file.create_dataset("lzf", data=frames * 0, compression="lzf")
        file["short"] = file.create_dataset(None, (8,), "<f8", chunks=(8,), compression="gzip")
        file["short"].id.write_direct_chunk((0,), zlib.compress(bytes(8)))
        file["T"] = np.zeros((1, 6), "<u4")
        file["T"].attrs.update(MATLAB_class=np.bytes_("table"), MATLAB_object_decode=np.int32(3))
        file["circle"] = np.array([[file.ref] * 100], h5py.ref_dtype)
        file["circle"][0] = file["circle"].ref
        file["circle"].attrs["MATLAB_class"] = np.bytes_("cell")


def write_foreign() -> None:
    octave("a = [1 2; 3 4]; for f = {'v4', 'binary', 'hdf5', 'zip'}, save(['-' f{1}], ['foreign-octave-' f{1} '.mat'], 'a'); end")
    with h5py.File(HERE / "foreign-plain.h5", "w") as file:
        file["a"] = np.eye(2)
    np.save(HERE / "foreign-objects.npy", cell([np.eye(2), np.eye(2)], (2,)))


write_codebooks()
write_frames()
write_empty_priors()
write_sparse()
write_members()
write_layouts()
write_foreign()
