"""The hot loops: Numba kernels on flat arrays. They hold no GIL, and their callers own all memory."""
