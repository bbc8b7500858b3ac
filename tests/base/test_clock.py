import ctypes
import signal

import numba
import numpy as np
import pytest

from satcr.base.clock import SafeClock

send = getattr(ctypes.CDLL(None), "raise")
send.argtypes, send.restype = [ctypes.c_int], ctypes.c_int


@numba.njit
def kernel_with_ctrl_c(number):
    send(number)
    return np.zeros(1), np.zeros(1)


def test_ctrl_c_within_a_kernel_is_not_lost():
    with SafeClock() as clock, pytest.raises(KeyboardInterrupt):
        kernel_with_ctrl_c(int(signal.SIGINT))
        clock()
    assert not clock.pending
