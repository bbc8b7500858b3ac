"""Both forms of WCNF say the same to PySAT's reader."""

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from running import satcr


def test_the_form_of_2022_has_the_same_clauses_and_no_header():
    classic, new = (satcr("encode", "K6", "-o", "-", *flags).out for flags in ([], ["--wcnf", "2022"]))
    assert "\np wcnf " in classic and "\np " not in new and "\nh " in new
    one, other = WCNF(from_string=classic), WCNF(from_string=new)
    assert (one.hard, one.soft, one.wght) == (other.hard, other.soft, other.wght)
    with RC2(other) as solver:
        solver.compute()
        assert solver.cost == 3
