import numpy as np
from numpy.typing import ArrayLike

import risflow


def nearest(frame: risflow.Frame) -> ArrayLike:
    misses = frame.samples[:, :, None] - frame.expected()[:, None]  # [trial, use, word, branch, slot]
    return np.asarray((misses.real ** 2 + misses.imag ** 2).sum(axis=(3, 4)).argmin(axis=2))


risflow.serve(nearest)
