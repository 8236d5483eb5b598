"""Writes the channel files in this folder, with SciPy and NumPy: python3 write.py

Each holds the same channels, of 3 elements, 2 transmit and 4 receive antennas and 5 realisations, whose
values spell their own position, so that a test can tell a misplaced one.
"""
import struct
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import NDArray


def numbered(rows: int, columns: int, scale: float) -> NDArray[np.complex128]:
    i, j, k = np.indices((rows, columns, 5))
    return np.asarray(scale * ((1 + i + 10 * j) + 1j * (k - 2)))


def element(kind: int, data: bytes) -> bytes:
    if len(data) <= 4:
        return struct.pack(">HH", len(data), kind) + data.ljust(4, b"\0")
    return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)


def narrow_matrix(name: str, values: NDArray[np.complex128]) -> bytes:
    """A big-endian double array of whole numbers, stored as MATLAB does: in uint8 and int16. SciPy cannot write it."""
    flags = element(6, struct.pack(">II", 0x806, 0))
    head = flags + element(5, struct.pack(">3i", *values.shape)) + element(1, name.encode())
    parts = element(2, values.real.astype("u1").tobytes("F")) + element(3, values.imag.astype(">i2").tobytes("F"))
    return element(14, head + parts)


def main() -> None:
    link = {"H": numbered(3, 2, 1e-4), "G": numbered(4, 3, 1e-5), "D": numbered(4, 2, 1e-8)}
    others: dict[str, Any] = {"cell": np.array([1, "a"], dtype=object), "setup": {"ghz": 28.0}, "note": "indoor"}
    beside = {**others, "sparse": scipy.sparse.eye(3).tocsc(), "empty": np.zeros((0, 3)), "a_long_name": True}
    single = {name: values.astype(np.complex64) for name, values in link.items()}
    scipy.io.savemat("v6.mat", {**beside, **link})
    scipy.io.savemat("v7.mat", {**link, **beside}, do_compression=True)
    scipy.io.savemat("single.mat", single, do_compression=True)
    np.savez("c_order.npz", **others, **link)
    np.savez_compressed("fortran.npz", **{name: np.asfortranarray(values) for name, values in single.items()})
    np.savez_compressed("big_endian.npz", **{name: values.astype(">c16") for name, values in link.items()})
    whole = numbered(4, 2, -1).real.astype("i2")
    np.savez_compressed("real.npz", H=link["H"].real, G=link["G"].real.astype("f4"), D=whole)

    with open("narrow.mat", "wb") as file:
        file.write(b"MATLAB 5.0 MAT-file".ljust(116) + bytes(8) + b"\x01\x00MI" + narrow_matrix("H", numbered(3, 2, 1)))
    assert np.array_equal(scipy.io.loadmat("narrow.mat")["H"], numbered(3, 2, 1))


if __name__ == "__main__":
    main()
