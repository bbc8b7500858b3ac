"""The LaTeX documents compile, say what was proved, and keep names as text."""

import hashlib
import json
import re
from itertools import chain, combinations

import networkx as nx
import pytest
import running
from page_geometry import crossings_in_json, needs_tex, pdflatex

import satcr
from satcr.output import latex as paper

pytestmark = needs_tex

ODD = [r"\undefined{", "$50% #_^~", "a\n\nb\x00", "Zoë 漢", "x" * 300, r"\cite{x}"]


def pages(folder, result, instance=None, certificate=None):
    paper.write(folder / "paper.tex", result, instance, certificate)
    return re.sub(r"\s", "", pdflatex(folder / "paper.tex"))


def solved(folder, instance, certificate=None, **options):
    return pages(folder, satcr.solve(instance, certificate=certificate, **options), instance, certificate)


def test_a_bound_from_subdivisions_is_proved_on_the_page(tmp_path):
    text = solved(tmp_path, satcr.Instance.from_graph(nx.petersen_graph()))
    for part in ("Theorem1.cr(G)=2.", "Table1shows", "needsnocertificate", "Hanani–Tuttetheorem[1]"):
        assert part in text
    assert "??" not in text


def test_any_other_bound_is_left_to_the_certificate(tmp_path):
    instance, file = satcr.Instance.from_graph(nx.complete_graph(7)), tmp_path / "k_7.zip"
    text = solved(tmp_path, instance, file)
    assert "doesnotitselfprove" in text and hashlib.sha256(file.read_bytes()).hexdigest() in text
    assert "Lemma" not in text
    assert "Nocertificatewaswritten" in solved(tmp_path, instance)


def test_names_stay_text(tmp_path):
    graph = nx.relabel_nodes(nx.complete_bipartite_graph(3, 3), dict(enumerate(ODD)))
    text = solved(tmp_path, satcr.Instance.from_graph(graph, "".join(ODD)))
    assert text.count("undefined") == 2 and "[U+6F22]" in text and "cr(G)=1" in text
    text = pages(tmp_path, satcr.prove(nx.relabel_nodes(nx.star_graph(3), dict(enumerate(ODD)))))
    assert "undefined" in text and "=n−1foralln≥1" in text


def test_weights_capacities_and_no_drawing_at_all(tmp_path):
    edges, pairs = list(combinations(range(5), 2)), list(combinations(range(10), 2))
    weighted = satcr.Instance.from_edges(
        edges, objective=dict.fromkeys(pairs, 3), capacities=[(pairs[:9], 0)]
    )
    assert "opt(G)=3" in solved(tmp_path, weighted)
    assert "nofeasibledrawing" in solved(tmp_path, satcr.Instance.from_edges(edges, capacities=[(pairs, 0)]))


def test_bounds_are_not_called_a_value(tmp_path):
    text = solved(tmp_path, satcr.Instance.from_graph(nx.complete_graph(9)), at_most=90)
    assert "onlybounds" in text and "cr(G)=" not in text


@pytest.mark.parametrize(
    ("graph", "options", "parts"),
    [
        ("K1,4", {"method": "paper"}, ["=2n−2foralln≥1", "Asirietal."]),
        ("K1,5", {}, ["=4n−4foralln≥1", "notpeerreviewed", "weightsofthemiddlewindow"]),
        ("K1,5", {"time_limit": 0}, ["theformulaisopen"]),
    ],
)
def test_products_with_paths(tmp_path, graph, options, parts):
    text = pages(tmp_path, satcr.prove(graph, **options))
    assert all(part in text for part in parts), text


def test_the_command_prints_the_crossings_of_its_picture(tmp_path):
    files = {
        flag: tmp_path / name
        for flag, name in (("--draw", "a.json"), ("--latex", "a.tex"), ("--certificate", "a.zip"))
    }
    ran = running.satcr("solve", "K4,4", "--json", *chain(*files.items()))
    shown = crossings_in_json(json.loads(files["--draw"].read_text()))
    assert ran.code == 0 and ran.records[0]["drawing"]["crossings"] == list(map(list, shown))
    assert satcr.check(files["--certificate"]).claim["upper"] == 4
    assert "a.zip" in pdflatex(files["--latex"])


@pytest.mark.parametrize(
    ("family", "parts"),
    [
        ("C3xCn", ["cr(Tn)=n.", "isasubdivisionof", "theorbit’ssize"]),
        ("GP(n,2)", ["foroddn", "Adeletionofrcopies", "xisaleast"]),
        ("strong(P2,Pn)", ["=n−2.", "Thismiddlewindow"]),
        ("K1,4+nK1", ["=Z(5,n)+2⌊n/2⌋.", "Thecounts,inorder"]),
        ("K3xSn", ["Therouting", "Kleitman"]),
    ],
)
def test_each_kind_of_family(tmp_path, family, parts):
    text = pages(tmp_path, satcr.prove(family))
    assert all(part in text for part in parts) and "??" not in text, text


@pytest.mark.parametrize("family", ["GxCn", "G+nK1"])
def test_open_families_with_odd_names(tmp_path, family):
    graph = nx.relabel_nodes(nx.star_graph(5), dict(enumerate(ODD)))
    text = pages(tmp_path, satcr.prove(graph, family=family, time_limit=0))
    assert "theformulaisopen" in text and "undefined" in text


@pytest.mark.parametrize(
    ("family", "present", "absent"),
    [("K3,3xPn", r"K_{3,3}", "for $G =$"), ("K2,3+nK1", "trusted fact 4", "needs no certificate")],
)
def test_a_document_names_its_family_and_what_it_trusts(family, present, absent, tmp_path):
    assert running.satcr("prove", family, "--latex", tmp_path / "paper.tex").code == 0
    text = (tmp_path / "paper.tex").read_text(encoding="utf-8")
    assert present in text and absent not in text
