import ctypes
import signal
import time

import numba
import numpy as np
import pytest

from satcr.base.interrupts import SafeClock, held, interruptible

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


def test_a_first_interrupt_waits_for_the_end_of_a_held_block():
    done = []
    with interruptible(), pytest.raises(KeyboardInterrupt), held():
        signal.raise_signal(signal.SIGINT)
        done.append(True)
    assert done


def test_sigterm_counts_as_ctrl_c_and_a_quick_repeat_is_ignored():
    before = signal.getsignal(signal.SIGTERM)
    with interruptible():
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGTERM)
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)
    assert signal.getsignal(signal.SIGTERM) is before
