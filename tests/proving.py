"""The prover of any family, called as the driver calls it."""

from satcr.base.deadline import Deadline
from satcr.families import driver
from satcr.families.notation import family_with_g
from satcr.solver.settings import Settings


def prove(graph, family="GxPn", certify=True, deadline=None, **context):
    """The `FamilyResult` for this G. The other keywords are fields of the `Context`."""
    context = driver.Context(Settings(certify=certify), deadline or Deadline(), **context)
    return driver.prove(family_with_g(family), graph, context)
