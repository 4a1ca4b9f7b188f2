"""Plans and schedules as bytes: their arrays one after another, compressed."""

import zlib

import numpy as np
from numpy.typing import NDArray


def pack(*arrays: NDArray[np.int64]) -> bytes:
    # Like bytes go side by side: the high ones are mostly zero, and then compress to nothing.
    planes = np.concatenate(arrays).astype("<i8").view(np.uint8).reshape(-1, 8).T
    return zlib.compress(planes.tobytes(), level=1)


def unpack(packed: bytes, count: int) -> list[NDArray[np.int64]]:
    planes = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(8, -1)
    return list(planes.T.copy().view("<i8").astype(np.int64).reshape(count, -1))
