"""The tile of an expression, against the construction with n written in."""

import pytest

from satcr.base.errors import InputError
from satcr.families.periodic.family import from_expression
from satcr.inputs.constructions import construct, parse

FAMILIES = {
    "K4xC#": 3,
    "C#xK1,3": 3,
    "K2xC#xK2": 3,
    "strong(P2,P#)": 1,
    "strong(C#,K3)": 3,
    "tensor(K3,C#)": 3,
    "GP(#,3)": 7,
    "C#(1,4)": 9,
    "J#": 3,
    "J#xK2": 3,
    "sunlet#": 3,
    "P#^5": 1,
    "C#^3": 7,
    "(K2xC#)^2": 5,
    "LCF[5,-5]^#": 4,
    "king(4,#)": 1,
    "knight(#,3)": 1,
    "line(J#)": 3,
    "2C#": 3,
}


def family(text):
    return from_expression(text, parse(text.replace("#", "n")))


@pytest.mark.parametrize(("text", "first"), FAMILIES.items())
def test_a_member_is_the_construction_with_n_written_in(text, first):
    periodic = family(text)
    assert periodic.tile.first_n == first
    for n in (first, first + 1, 17):
        graph, places = periodic.member(n)
        ours = [{graph.vertices[places[u]], graph.vertices[places[v]]} for u, v in periodic.tile.edges(n)]
        theirs = list(map(set, construct(text.replace("#", str(n))).named_edges))
        assert len(ours) == len(theirs) and all(edge in ours for edge in theirs)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (text, "not periodic")
            for text in ("Kn", "Qn", "Wn", "GP(9,n)", "C9(1,n)", "C5^n", "Cn+K1", "nK4")
        ),
        *(
            (text, "not periodic")
            for text in ("complement(Cn)", "line(PnxK3)", "queen(3,n)", "KnxC3", "(CnxK3)-e")
        ),
        ("CnxCn", "exactly one"),
        ("Mn", "even n only"),
        ("K20xCn", "too large"),
        ("GP(n,500)", "too large"),
        ("Pn^999999", "too large"),
        ("king(99999,n)", "too large"),
        ("tensor(K1,Cn)", "no edge joins two copies"),
        ("knight(3,n)^2", "not a row of copies"),
    ],
)
def test_other_families_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        family(text)
