from __future__ import annotations

import ctypes
import struct
import warnings
import weakref
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import LEFT_OUT, converted, described
from ._codebooks import shape_of
from ._library import MOST_AXES, Counts, Description, check, library, option_text

# The end of an nma_arrays. A refused call may spoil outputs that were made for it, but not the caller's own.
_NO_FURTHER_OUTPUTS = LEFT_OUT * 3
_KEEP_OUTPUTS, _MAY_SPOIL_OUTPUTS = (struct.pack("i0P", flag) for flag in (0, 1))


class Detection(NamedTuple):
    """All that a detector can tell about F frames. One frame with no axis F gives results with none."""

    llr: NDArray[np.float32]
    """[F, K, b]: ln P(bit 0) / P(bit 1), most significant bit first."""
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


class Detector:
    """Turns received frames into bit LLRs. Build it once, and use one per thread: a call releases the GIL.

    `codebook` is [K, M, N, T, Z], and its pattern of zeros is the graph; `load_codebook` brings any other order into this one.
    One that looks transposed gets a warning, unless `check_axes` is false. `detector` and the options have the names and defaults
    of the command line; `rx` is R. With `extrinsic`, the LLRs leave out each bit's own prior. `threads` spreads a batch over
    that many threads, with the same results. In every array, trailing axes of length 1 may be left out.
    """

    users: int
    """K."""
    codewords: int
    """M."""
    bits_per_codeword: int
    """b."""
    resources: int
    """N."""
    tx: int
    """T."""
    rx: int
    """R."""
    slots: int
    """Z."""
    edges: NDArray[np.int32]
    """[edges, 2]: the user and the resource of each edge, in the order of gains per edge."""
    iterations: int
    """The iterations that a frame gets at most."""
    threads: int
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
        extrinsic: bool = False,
        threads: int = 1,
        check_axes: bool = True,
    ) -> None:
        shape_of(codebook)
        values, description = described(converted(codebook, np.complex64, "codebook").copy(), "codebook")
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
            "extrinsic": extrinsic,
            "threads": threads,
            "check_axes": check_axes,
        }
        self._handle = ctypes.POINTER(Description)()
        check(library.nma_create_from_array(description, option_text(options), ctypes.byref(self._handle)))
        # Not at exit, when a daemon thread may still be detecting.
        weakref.finalize(self, library.nma_destroy, self._handle).atexit = False
        self._rebuild = partial(Detector, values, **options)
        self._last_frames: tuple[tuple[int, ...] | None, tuple[int, ...]] = None, ()

        model = self._handle.contents
        self.users, self.codewords, self.bits_per_codeword = model.users, model.codewords, model.bits_per_codeword
        self.resources, self.tx, self.rx, self.slots = model.resources, model.transmit_antennas, model.receive_antennas, model.slots
        self.edges = np.array([model.edge_user[: model.edges], model.edge_resource[: model.edges]], np.int32).T
        self.edges.flags.writeable = False
        self.iterations, self.threads = model.iterations, model.threads
        self.method, self.vectors = model.method.decode(), model.vectors.decode()
        if model.warning:
            warnings.warn(model.warning.decode(), RuntimeWarning, stacklevel=2)

    def __repr__(self) -> str:
        options = self._rebuild.keywords
        sizes = ("users", "codewords", "resources", "tx", "rx", "slots", "iterations", "threads")
        settings = ", ".join(f"{name}={getattr(self, name)}" for name in sizes) + ", extrinsic=True" * bool(options["extrinsic"])
        return f"<Detector {options['detector']!r} ({self.method}): {settings}>"

    def __reduce__(self) -> tuple[partial[Detector], tuple[()]]:
        """A copy, or a worker of multiprocessing, builds a detector of its own."""
        return self._rebuild, ()

    def detect(
        self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None = None, *, out: NDArray[np.float32] | None = None
    ) -> NDArray[np.float32]:
        """The LLRs [F, K, b], ln P(bit 0) / P(bit 1), written into `out` if that is given.

        `y` is [F, N, R, Z]. For one frame it may be [N, R, Z]; then no other array needs an axis F, and the result has none.
        `h` is [F, K, N, R, T], or per edge [F, edges, R, T]. F or K may be 1 or left out, for gains that all frames or all users
        share, and `h` may be one number, such as 1 for AWGN.
        `n0` is the noise variance per complex sample: one number, [F], [F, N] or [F, N, R], where F may be 1 in the last two.
        `prior_llr` is [F, K, b].
        """
        frames, inputs, _alive = self._inputs(h, y, n0, prior_llr)
        shape = (*frames, self.users, self.bits_per_codeword)
        ending = _MAY_SPOIL_OUTPUTS if out is None else _KEEP_OUTPUTS
        if out is None:
            out = np.empty(shape, np.float32)
        elif not (isinstance(out, np.ndarray) and out.dtype == np.float32 and out.flags.c_contiguous and out.flags.writeable):
            raise TypeError("out must be a writable float32 array in C order.")
        elif out.shape + (1,) * (len(shape) - out.ndim) != shape:
            raise ValueError(f"out has shape {out.shape}, but the LLRs have {shape}.")
        check(library.nma_detect_arrays(self._handle, inputs + described(out, "out")[1] + _NO_FURTHER_OUTPUTS + ending))
        return out

    def detect_all(self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None = None) -> Detection:
        """As `detect`, with the symbol decisions and posteriors too."""
        frames, inputs, _alive = self._inputs(h, y, n0, prior_llr)
        detection = Detection(
            llr=np.empty((*frames, self.users, self.bits_per_codeword), np.float32),
            symbols=np.empty((*frames, self.users), np.int32),
            posteriors=np.empty((*frames, self.users, self.codewords), np.float32),
            history=np.empty((*frames, self.iterations, self.users), np.int32),
        )
        outputs = b"".join(described(output, "output")[1] for output in detection)
        check(library.nma_detect_arrays(self._handle, inputs + outputs + _MAY_SPOIL_OUTPUTS))
        return detection

    def count_flops(self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None = None) -> Operations:
        """The operations that `detect` spends on these frames, counted one float at a time: pass only a few."""
        _, inputs, _alive = self._inputs(h, y, n0, prior_llr)
        counts = Counts()
        check(library.nma_count_flops_arrays(self._handle, inputs + LEFT_OUT + _NO_FURTHER_OUTPUTS + _KEEP_OUTPUTS, counts))
        return Operations(*counts)

    def _inputs(self, h: ArrayLike, y: ArrayLike, n0: ArrayLike, prior_llr: ArrayLike | None) -> tuple[tuple[int, ...], bytes, object]:
        """(F,) or for a lone frame (); the first half of an nma_arrays; and the arrays, which the caller must keep alive."""
        observations, y_bytes = described(y, "y")
        gains, h_bytes = described(h, "h")
        variances = np.asarray(n0, order="C")
        variances, n0_bytes = described(variances if variances.ndim <= MOST_AXES else variances.ravel(), "n0", True)
        priors, prior_bytes = (None, LEFT_OUT) if prior_llr is None else described(prior_llr, "prior_llr", True)
        shape, frames = self._last_frames
        if shape != observations.shape:
            count, has_axis = ctypes.c_size_t(), ctypes.c_int()
            check(library.nma_frames_in(self._handle, y_bytes, ctypes.byref(count), ctypes.byref(has_axis)))
            frames = (count.value,) if has_axis else ()
            self._last_frames = observations.shape, frames
        return frames, h_bytes + y_bytes + n0_bytes + prior_bytes, (gains, observations, variances, priors)
