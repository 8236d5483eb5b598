"""Makes a NumPy function a risflow block. risflow puts this module on the path of the programs that it starts.

    import risflow

    def nearest(frame):
        distances = abs(frame.samples[:, :, None] - frame.expected()[:, None]) ** 2
        return distances.sum(axis=(3, 4)).argmin(axis=2)

    risflow.serve(nearest)

The function is called with one Frame after another. The first axis of every array is the trial.
"""
from __future__ import annotations

import faulthandler
import functools
import json
import math
import os
import signal
import struct
import sys
from dataclasses import dataclass
from typing import Any, BinaryIO, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Frame", "Link", "serve"]

Complex = NDArray[np.complex64]

_GREETING = b"risflow-exec 1\n"
_REPLY = b"RISF"


@dataclass(frozen=True)
class Link:
    """What is the same in every frame of a point. A word is its symbols' bits, stream by stream, then its index's."""

    gain_db: float  # path gain that the arrays leave out
    noise: float  # variance of the noise on each antenna, in the units of the samples
    streams: int  # symbols in a word
    bits: int  # in a word
    index_bits: int
    points: Complex  # the constellation, by label, with unit mean energy
    labels: NDArray[np.int64]  # the index bits of each candidate
    keyed: bool  # the candidates are whole words, with no symbol to multiply them


class Frame:
    """A batch of consecutive trials."""

    def __init__(self, link: Link, key: int, first: int, trials: int, arrays: dict[str, Complex], shape: list[int]):
        self.link = link
        self.first = first  # the number of its first trial
        self.trials = trials
        self.shape = (trials, *shape)  # of the result
        self._key, self._arrays, self._draws = key, arrays, 0

    @property
    def samples(self) -> Complex:
        """The signal: [trial, use, branch, slot]."""
        return self._array("samples")

    @property
    def gains(self) -> Complex:
        """What the receiver expects of each candidate: [trial, candidate, branch, slot, stream]."""
        return self._array("gains")

    @property
    def cascade(self) -> Complex:
        """The path through each element: [trial, rx, tx, element]."""
        return self._array("cascade")

    @property
    def direct(self) -> Complex:
        """The direct path, zero if there is none: [trial, rx, tx]."""
        return self._arrays.get("direct", np.zeros(self.cascade.shape[:3], np.complex64))

    def expected(self) -> Complex:
        """The samples that each word would give with no noise: [trial, word, branch, slot]."""
        link, words = self.link, np.arange(1 << self.link.bits)
        by_label = self.gains[:, np.argsort(link.labels)]
        if link.keyed:
            return np.asarray(by_label.sum(axis=-1))
        labels = np.unravel_index(words >> link.index_bits, [link.points.size] * link.streams)
        gains = by_label[:, words % (1 << link.index_bits)]
        return np.asarray(sum(gains[..., s] * link.points[labels[s], None, None] for s in range(link.streams)))

    def uniform(self, *shape: int) -> NDArray[np.float64]:
        """Draws [trial, *shape] from [0, 1), as a function of the seed, the block's name, the trial's number and
        the draws before this one in the frame. So counts do not depend on the workers or on how frames are cut."""
        count = math.prod(shape)
        steps = -(-count // 4)  # Philox gives four numbers for each step of its counter
        self._draws += 1
        random = self._generator(self._draws << 128 | self.first * steps)
        return random.random((self.trials, 4 * steps))[:, :count].reshape(self.trials, *shape)

    def normal(self, *shape: int) -> Complex:
        """Draws [trial, *shape] from CN(0, 1), as reproducibly as uniform. Times sqrt(2), .real is N(0, 1)."""
        magnitude, turn = np.sqrt(-np.log1p(-self.uniform(*shape))), self.uniform(*shape)
        return np.asarray(magnitude * np.exp(2j * np.pi * turn), np.complex64)

    def rng(self, trial: int) -> np.random.Generator:
        """A generator of any distribution for one of the frame's trials, counted from 0. It is slow to make."""
        return self._generator((1 + self.first + int(trial)) << 192)

    def _generator(self, counter: int) -> np.random.Generator:
        return np.random.Generator(np.random.Philox(key=self._key, counter=counter))

    def _array(self, name: str) -> Complex:
        if name not in self._arrays:
            raise LookupError(f"this block gets {' and '.join(self._arrays)}, but no {name}: "
                              "see its type and its connections in the flow file")
        return self._arrays[name]


def serve(function: Callable[[Frame], ArrayLike]) -> None:
    """Answers frames until the run ends. The function returns an array of frame.shape. A detector may instead
    return whole words as integers, [trial, use]."""
    if sys.stdin.isatty():
        sys.exit("This program is a block, for risflow to start from a flow file.")
    if sys.platform != "win32":  # risflow sends SIGTERM when the time for an answer is up
        faulthandler.register(signal.SIGTERM, file=2, chain=True)
    source, sink = _take_pipes()
    sink.write(_GREETING)
    sink.flush()
    while line := source.readline():
        header, link = _parse(line)
        key, output = int(header["key"], 16), header["output"]
        first, trials = struct.unpack("<qq", source.read(16))
        arrays = {spec["name"]: _read(source, spec, trials) for spec in header["inputs"]}
        result = _convert(function(Frame(link, key, first, trials, arrays, output["shape"])), output, link)
        sink.write(_REPLY + struct.pack(f"<i{result.ndim}q", result.ndim, *result.shape) + result.tobytes())
        sink.flush()


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Moves the pipes off standard input and output, out of reach of print(), C libraries and subprocesses."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return source, sink


@functools.lru_cache(maxsize=256)
def _parse(line: bytes) -> tuple[dict[str, Any], Link]:
    header = json.loads(line)
    fields = header["link"]
    points = np.array(fields["points"], np.float32).view(np.complex64).ravel()
    plain = {name: fields[name] for name in ("gain_db", "noise", "streams", "bits", "index_bits", "keyed")}
    return header, Link(points=points, labels=np.array(fields["labels"], np.int64), **plain)


def _read(source: BinaryIO, spec: dict[str, Any], trials: int) -> Complex:
    shape = (trials, *spec["shape"])
    data = source.read(math.prod(shape) * np.dtype(spec["dtype"]).itemsize)
    return np.frombuffer(data, spec["dtype"]).reshape(shape).copy()


def _convert(returned: ArrayLike, output: dict[str, Any], link: Link) -> NDArray[Any]:
    """Checks the values; risflow checks the shape."""
    if returned is None:
        raise TypeError(f"the function returned None in place of {output['name']}")
    result = np.asarray(returned)
    if output["name"] != "bits":
        return result.astype(output["dtype"])
    words = result.shape[1:] == tuple(output["shape"][:1])
    limit = 1 << min(link.bits, 63) if words else 2
    if result.size and (result.min() < 0 or result.max() >= limit or np.any(result != result.astype(np.int64))):
        raise ValueError(f"{'words' if words else 'bits'} must be whole numbers from 0 to {limit - 1}, "
                         f"but the function returned {result.dtype} from {result.min()} to {result.max()}")
    if words:
        result = result.astype(np.int64)[..., None] >> np.arange(link.bits)[::-1] & 1
    return result.astype(output["dtype"])
