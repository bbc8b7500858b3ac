import os
import signal
import threading
import time
from contextlib import closing
from functools import partial
from itertools import count

import pytest
from running import descendants, eventually

from satcr.runs.stream import Stream
from satcr.workers.child import Failure
from satcr.workers.pool import Processes, WorkersGone


def python(code):
    """A call that a worker can load without importing this file."""
    return partial(eval, code, {})


def outcomes(calls, jobs=2, **options):
    found = []
    with closing(Processes(jobs)) as workers:
        Stream(calls, lambda call: call, workers, **options).run(lambda _, outcome: found.append(outcome))
    return found


def test_outcomes_come_in_input_order_however_long_each_takes():
    calls = [python(f"__import__('time').sleep({0.3 if i == 0 else 0}) or {i}") for i in range(100)]
    assert outcomes(calls) == list(range(100))


def test_an_item_without_work_keeps_its_place():
    assert outcomes([python("1"), None, python("3")]) == [1, None, 3]


def test_a_crash_costs_only_its_own_call():
    calls = [python("1"), partial(signal.raise_signal, signal.SIGKILL), partial(os._exit, 5), python("1/0")]
    first, killed, left, raised, last = outcomes([*calls, python("print('noise') or 5")], jobs=1)
    assert (first, last) == (1, 5)
    assert killed == Failure("the worker process was killed by signal 9")
    assert left == Failure("the worker process ended with exit code 5")
    assert "ZeroDivisionError" in raised.message


def test_an_endless_input_is_read_only_a_window_ahead():
    read, ahead = count(), []

    def endless():
        while True:
            number = next(read)
            ahead.append(number - len(delivered))
            yield python(f"__import__('time').sleep({0.3 if number == 0 else 0})")

    def deliver(*_):
        delivered.append(None)
        if len(delivered) == 300:
            raise LookupError

    delivered = []
    with closing(Processes(2)) as workers, pytest.raises(LookupError):
        Stream(endless(), lambda call: call, workers, backlog=10).run(deliver)
    assert max(ahead) <= 10 + workers.capacity()


def test_a_result_does_not_wait_for_more_input():
    delivered = threading.Event()

    def slow_pipe():
        yield python("1")
        assert delivered.wait(60)

    with closing(Processes(1)) as workers:
        Stream(slow_pipe(), lambda call: call, workers).run(lambda *_: delivered.set())
    assert delivered.is_set()


def test_an_error_in_the_input_comes_after_the_results_before_it():
    def broken():
        yield python("1")
        raise OSError("cut off")

    found = []
    with closing(Processes(1)) as workers, pytest.raises(OSError, match="cut off"):
        Stream(broken(), lambda call: call, workers).run(lambda _, outcome: found.append(outcome))
    assert found == [1]


def test_results_that_wait_for_their_turn_are_delivered_when_the_workers_go():
    class Going(Processes):
        def capacity(self):
            if len(submitted) == 2:
                raise WorkersGone
            return 2

        def submit(self, function, done):
            submitted.append(function)
            if len(submitted) == 2:
                done(function())

    submitted, found = [], []
    with pytest.raises(WorkersGone):
        Stream([python("1"), python("2")], lambda call: call, Going(1)).run(lambda _, x: found.append(x))
    assert found == [2]


def test_a_call_that_will_not_stop_is_killed(tmp_path):
    before, sign, found = set(descendants()), tmp_path / "begun", []
    with closing(Processes(1)) as workers:
        workers.submit(python(f"(open({str(sign)!r}, 'w').close(), sum(range(10**15)))"), found.append)
        workers.submit(partial(time.sleep, 1000), found.append)
        eventually(sign.exists)
    assert found == [None, None]
    assert set(descendants()) <= before
