"""Sets up the memory of a server's process, once it has started and before its workers fork."""

import ctypes
import gc
import platform

# From glibc's malloc.h.
_M_ARENA_MAX = -8


def settle() -> None:
    # A worker that searched the start's objects for garbage would copy what all workers share.
    gc.freeze()
    # One reply makes a few thousand objects that die with it, and Python would search every 700.
    gc.set_threshold(10_000)
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        # Otherwise each thread has a heap of its own, which stays as large as its dearest reply.
        libc.mallopt(_M_ARENA_MAX, 1)
        libc.malloc_trim(0)
