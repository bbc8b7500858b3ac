"""Who gets how much time, on a clock that only the steps move."""

from collections import Counter
from itertools import count, islice

import pytest

from satcr.base.deadline import Deadline
from satcr.base.scheduler import RACE_START, Method, Scheduler, race
from satcr.base.steps import advance, finish


class Machine:
    def __init__(self):
        self.seconds = Counter()

    def clock(self):
        return self.seconds.total()

    def work(self, name, cost=0.001, steps=None, result=None):
        for _ in islice(count(), steps):
            self.seconds[name] += cost
            yield
        return result

    def run(self, scheduler, seconds):
        end = self.clock() + seconds
        while self.clock() < end:
            scheduler.step()


def test_time_follows_the_shares_however_long_the_steps_are():
    machine = Machine()
    methods = [Method(machine.work("a", 0.001)), Method(machine.work("b", 0.02), lambda: 0.25)]
    machine.run(Scheduler(methods, clock=machine.clock), 5)
    assert machine.seconds == pytest.approx({"a": 4, "b": 1}, abs=0.03)


def test_a_new_share_holds_only_from_then_on():
    machine = Machine()
    rising = Method(machine.work("b"), lambda: 1 if machine.clock() < 2 else 3)
    machine.run(Scheduler([Method(machine.work("a")), rising], clock=machine.clock), 6)
    assert machine.seconds == pytest.approx({"a": 1 + 1, "b": 1 + 3}, abs=0.01)


def test_a_method_with_an_account_waits():
    machine = Machine()
    scheduler = Scheduler(
        [Method(machine.work("late"), account=0.5), Method(machine.work("early"))], clock=machine.clock
    )
    machine.run(scheduler, 0.49)
    assert list(machine.seconds) == ["early"]
    machine.run(scheduler, 1.01)
    assert machine.seconds == pytest.approx({"early": 1, "late": 0.5}, abs=0.01)


def test_in_a_race_each_gets_a_multiple_of_the_next_and_moves_up_when_one_gives_up():
    machine = Machine()
    steps = race([machine.work("a", steps=3900), machine.work("b"), machine.work("c")], 2, machine.clock)
    while machine.seconds["a"] < 3.8995:
        next(steps)
    charged = {name: seconds + RACE_START for name, seconds in machine.seconds.items()}
    assert charged == pytest.approx({"a": 4, "b": 2, "c": 1}, abs=0.01)
    assert len(list(islice(steps, 3000))) == 3000
    assert machine.seconds["b"] + RACE_START == pytest.approx(4, abs=0.01)


def test_the_first_result_ends_a_race_and_the_losers_can_go_on():
    machine = Machine()
    loser = machine.work("loser")
    runs = [machine.work("fails", steps=2), loser, machine.work("wins", steps=5, result=0)]
    assert finish(race(runs, clock=machine.clock), Deadline()) == 0
    assert advance(loser)


def test_a_race_that_all_give_up_has_no_result():
    machine = Machine()
    runs = [machine.work("a", 1, steps=2), machine.work("b", 1, steps=3)]
    assert finish(race(runs, clock=machine.clock), Deadline()) is None
    assert machine.seconds == {"a": 2, "b": 3}


def test_work_is_closed_at_its_deadline():
    machine = Machine()
    steps = machine.work("a", 1, steps=10, result="done")
    assert finish(steps, Deadline(3, machine.clock)) is None
    assert machine.seconds == {"a": 3} and not advance(steps)
