from __future__ import annotations

import ctypes
import warnings
import weakref
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import converted, fits, require
from ._library import Batch, Counts, Description, Shape, check, library, option_text


class Detection(NamedTuple):
    """All that a detector can tell about F frames."""

    llr: NDArray[np.float32]
    """[F, K, b]: ln P(bit 0) / P(bit 1), a posteriori, most significant bit first."""
    symbols: NDArray[np.int32]
    """[F, K]: each user's most probable codeword."""
    posteriors: NDArray[np.float32]
    """[F, K, M]: the probability of each codeword."""
    history: NDArray[np.int32]
    """[F, iterations, K]: the symbols after each iteration."""


class Operations(NamedTuple):
    """Real operations, summed over the frames of a call. As in the papers, flops leaves out exponentials and comparisons."""

    flops: int
    setup_flops: int
    iteration_flops: int
    output_flops: int
    additions: int
    multiplications: int
    divisions: int
    exps_and_logs: int
    comparisons: int


def scheme_codebook(
    scheme: str,
    *,
    users: int | None = None,
    resources: int | None = None,
    tx: int | None = None,
    order: int | None = None,
    spreading: Literal["real", "rotated"] | None = None,
) -> NDArray[np.complex64]:
    """The codebook [K, M, N, T, Z] of an uplink scheme. A size left out is that of the scheme's paper."""
    handle = ctypes.POINTER(Description)()
    sizes = option_text({"users": users, "resources": resources, "tx": tx, "order": order, "spreading": spreading})
    check(library.nma_create_scheme(scheme.encode(), b"detector=ep rx=1 " + sizes, handle))  # ep takes a codebook of any density.
    try:
        model = handle.contents
        matrix = (model.transmit_antennas, model.slots)
        codebook = np.zeros((model.users, model.codewords, model.resources, *matrix), np.complex64)
        edge_users, edge_resources = _edges(model).T
        parts = np.ctypeslib.as_array(model.codebook, (model.edges, model.codewords, *matrix, 2))
        codebook[edge_users, :, edge_resources] = parts.view(np.complex64)[..., 0]
        return codebook
    finally:
        library.nma_destroy(handle)


class Detector:
    """Turns received frames into bit LLRs. Build it once, and use one per thread: a call releases the GIL.

    `codebook` is [K, M, N, T, Z], and its pattern of zeros is the graph. `detector` and the options have the names and defaults
    of the command line; `rx` is R. In every array, trailing axes of length 1 may be left out.
    """

    edges: NDArray[np.int32]
    """[edges, 2]: the user and the resource of each edge, in the order of gains per edge."""
    iterations: int
    """The iterations that a frame gets at most."""
    method: str
    """How it works on this model; for `auto`, what was chosen."""
    vectors: str
    """The instruction level in use: `avx512`, `avx2` or `baseline`."""

    def __init__(
        self,
        codebook: ArrayLike,
        detector: str = "auto",
        *,
        rx: int = 1,
        iterations: int | None = None,
        schedule: Literal["flooding", "layered"] | None = None,
        damping: float | None = None,
        early_stop: bool | None = None,
        skip_negligible: bool | None = None,
        cancellation_threshold: float | None = None,
        cancellation_period: int | None = None,
        refresh_period: int | None = None,
    ) -> None:
        values = converted(codebook, np.complex64, "codebook")
        if not 3 <= values.ndim <= 5:
            raise ValueError(f"codebook has shape {values.shape}, but its axes are [K, M, N, T, Z].")
        options: dict[str, Any] = {
            "detector": detector,
            "rx": rx,
            "iterations": iterations,
            "schedule": schedule,
            "damping": damping,
            "early_stop": early_stop,
            "skip_negligible": skip_negligible,
            "cancellation_threshold": cancellation_threshold,
            "cancellation_period": cancellation_period,
            "refresh_period": refresh_period,
        }
        self._handle = ctypes.POINTER(Description)()
        shape = Shape(*(*values.shape, 1, 1)[:5])
        check(library.nma_create(values.ctypes.data, values.size, shape, option_text(options), self._handle))
        # Not at exit, when a daemon thread may still be detecting.
        weakref.finalize(self, library.nma_destroy, self._handle).atexit = False
        self._rebuild = partial(Detector, values.copy(), **options)
        self._model = model = self._handle.contents
        self.edges, self.iterations = _edges(model), model.iterations
        self.edges.flags.writeable = False
        self.method, self.vectors = model.method.decode(), model.vectors.decode()
        if model.warning:
            warnings.warn(model.warning.decode(), RuntimeWarning, stacklevel=2)

    def __reduce__(self) -> tuple[partial[Detector], tuple[()]]:
        """A copy, or a worker of multiprocessing, builds a detector of its own."""
        return self._rebuild, ()

    def detect(
        self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None = None, *, out: NDArray[np.float32] | None = None
    ) -> NDArray[np.float32]:
        """The LLRs [F, K, b], ln P(bit 0) / P(bit 1) a posteriori, written into `out` if that is given.

        `h` is [F, K, N, R, T], or per edge [F, edges, R, T]. `y` is [F, N, R, Z]. `n0` is the noise variance per complex sample:
        one number or [F]. `prior_llr` is [F, K, b]. An array in C order and single precision, with `h` per edge, is not copied.
        """
        frames, inputs = self._inputs(h, y, n0, prior_llr)
        shape = (frames, self._model.users, self._model.bits_per_codeword)
        if out is None:
            out = np.empty(shape, np.float32)
        elif not (isinstance(out, np.ndarray) and out.dtype == np.float32 and out.flags.c_contiguous and out.flags.writeable):
            raise TypeError("out must be a writable float32 array in C order.")
        require(out, "out", "[F, K, b]", shape)
        check(library.nma_detect(self._handle, _batch(*inputs, out)))
        return out

    def detect_all(self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None = None) -> Detection:
        """As `detect`, with the symbol decisions and posteriors too."""
        frames, inputs = self._inputs(h, y, n0, prior_llr)
        users = self._model.users
        detection = Detection(
            llr=np.empty((frames, users, self._model.bits_per_codeword), np.float32),
            symbols=np.empty((frames, users), np.int32),
            posteriors=np.empty((frames, users, self._model.codewords), np.float32),
            history=np.empty((frames, self.iterations, users), np.int32),
        )
        check(library.nma_detect(self._handle, _batch(*inputs, *detection)))
        return detection

    def count_flops(self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None = None) -> Operations:
        """The operations that `detect` spends on these frames, counted one float at a time: pass only a few."""
        _, inputs = self._inputs(h, y, n0, prior_llr)
        counts = Counts()
        check(library.nma_count_flops(self._handle, _batch(*inputs), counts))
        return Operations(*counts)

    def _inputs(self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None) -> tuple[int, list[NDArray[Any]]]:
        model = self._model
        observations = converted(y, np.complex64, "y")
        frames = len(observations)
        require(observations, "y", "[F, N, R, Z]", (frames, model.resources, model.receive_antennas, model.slots))
        priors = converted(() if prior_llr is None else prior_llr, np.float32, "prior_llr")
        if prior_llr is not None:
            require(priors, "prior_llr", "[F, K, b]", (frames, model.users, model.bits_per_codeword))
        return frames, [self._gains(np.asarray(h), frames), observations, converted(n0, np.float32, "n0"), priors]

    def _gains(self, h: NDArray[Any], frames: int) -> NDArray[np.complex64]:
        model = self._model
        per_edge = (frames, model.edges, model.receive_antennas, model.transmit_antennas)
        dense = (frames, model.users, model.resources, model.receive_antennas, model.transmit_antennas)
        if fits(h, per_edge):
            return converted(h, np.complex64, "h")
        if fits(h, dense):
            return converted(h.reshape(dense)[:, self.edges[:, 0], self.edges[:, 1]], np.complex64, "h")
        raise ValueError(f"h has shape {h.shape}, but [F, K, N, R, T] is {dense} and [F, edges, R, T] is {per_edge}.")


def _edges(model: Description) -> NDArray[np.int32]:
    return np.array([model.edge_user[: model.edges], model.edge_resource[: model.edges]], np.int32).T


def _batch(*arrays: NDArray[Any]) -> ctypes.Array[ctypes.c_size_t]:
    """An nma_batch that starts with these arrays. It holds bare addresses, so the caller keeps the arrays alive."""
    return Batch(*[field for array in arrays for field in (array.ctypes.data if array.size else 0, array.size)])
