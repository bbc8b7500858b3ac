"""Each file format, read back by a program that is not ours, with names that look like its syntax."""

import json
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec

import networkx as nx
import pytest
from folders import RELEASED
from page_geometry import Page, crossings_in_json, needs_tex, pdflatex

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Result
from satcr.output.pictures.files import check_target
from satcr.output.pictures.files import draw as draw_file
from satcr.solver.heuristic.restarts import draw

NAMES = ["<b>&amp;</b>", r"\undefined{", r"$\frac$ 50%", "a\n\nb\x00\ud800", "#_^~\"`--'|", "Zoë Łę 漢"]
SHOWN = [*NAMES[:3], r"a\n\nb\x00\ud800", *NAMES[4:]]
TITLE = "</title>\n\\undefined $x^$ \udcff.g6"


def write(path, names=NAMES, labels="names"):
    graph = Instance.from_graph(nx.relabel_nodes(nx.complete_bipartite_graph(3, 3), dict(enumerate(names))))
    draw_file(Result(TITLE, "optimal", 1, 1, 0.0, draw(graph, 0, Deadline())), path, labels)
    return path


def text_of(pdf):
    return subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True, text=True).stdout


def test_svg(tmp_path):
    page = Page(write(tmp_path / "a.SVG").read_bytes())
    assert sorted(text for text, _ in page.texts) == sorted(SHOWN)
    assert page.title == r"</title>\n\undefined $x^$ \udcff.g6: 1 crossing"


def compiled(folder, body):
    (folder / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\pagestyle{{empty}}\begin{{document}}{body}\end{{document}}"
    )
    return pdflatex(folder / "paper.tex")


def test_tikz_draws_edges_between_named_vertices(tmp_path):
    tikz = write(tmp_path / "a.tikz", "abcxyz").read_text("utf-8")
    data = json.loads(write(tmp_path / "a.json", "abcxyz").read_text())
    places = re.findall(r"\\coordinate \(v(.)\) at \((.*?),(.*?)\);", tikz)
    assert {name: [float(x), float(y)] for name, x, y in places} == data["vertices"]
    edges = re.findall(r"\\path\[satcr edge\] \(v(.)\) -- \(v(.)\);", tikz)
    assert list(map(list, edges)) == [edge["ends"] for edge in data["edges"]] and len(edges) == 9
    assert tikz.count("intersection of") == 1


@needs_tex
def test_a_wide_and_a_tall_picture_fit_the_page(tmp_path):
    path = Drawing(tuple((i, i + 1) for i in range(40)), ((),) * 40)
    draw_file(path, tmp_path / "a.tikz")
    assert Page(path._repr_svg_()).width > 700
    compiled(tmp_path, r"\input{a.tikz}\newpage\textheight=10pt\input{a.tikz}")


def test_json_has_curves_with_the_crossings_and_keeps_like_names_apart(tmp_path):
    graph = nx.relabel_nodes(nx.complete_multipartite_graph(2, 2, 2, 2), {0: "1"})
    drawing = draw(Instance.from_graph(graph), 0, Deadline(), 3)
    draw_file(drawing, tmp_path / "a.json")
    data = json.loads((tmp_path / "a.json").read_text())
    assert {"1", "'1'"} < set(data["vertices"]) and max(len(e["points"]) for e in data["edges"]) > 2
    assert crossings_in_json(data) == drawing.crossings


def test_the_stored_coordinates_have_the_form_of_new_ones(tmp_path):
    old = json.loads((RELEASED / "version1" / "k33.json").read_text())
    new = json.loads(write(tmp_path / "a.json", "abcxyz").read_text())
    assert (old["version"], old.keys(), old["edges"][0].keys()) == (
        new["version"],
        new.keys(),
        new["edges"][0].keys(),
    )
    assert sum(map(len, crossings_in_json(old))) == 2


def test_labels_can_be_hidden_or_mathematics_and_odd_names_stay_text(tmp_path):
    assert not Page(write(tmp_path / "a.svg", labels="none").read_bytes()).texts
    names = ["v1", "u_{i,j}'", "λ_2", (0, -1), r"\alpha", "x_{$}"]
    tikz = write(tmp_path / "a.tikz", names, "math").read_text("utf-8")
    for part in ("$v_{1}$", "$u'_{i,j}$", r"$\lambda_{2}$", "$(0,-1)$", r"\textbackslash{}alpha", r"\$"):
        assert part in tikz
    assert len(Page(write(tmp_path / "a.svg", names, "math").read_bytes()).texts) == 6
    if find_spec("matplotlib"):
        write(tmp_path / "a.png", names, "math")
    if shutil.which("pdflatex"):
        assert r"\alpha" in compiled(tmp_path, r"\input{a.tikz}")
    with pytest.raises(InputError, match="labels must be names, math or none"):
        write(tmp_path / "a.svg", labels="tex")


@needs_tex
def test_tex_compiles_to_one_page_with_the_names(tmp_path):
    text = pdflatex(write(tmp_path / "a.tex"))
    assert text.count("\f") == 1
    for part in ("<b>&amp;</b>", r"$\frac$ 50%", "--", "[U+6F22]"):
        assert part in text


@pytest.mark.filterwarnings("error", "ignore::ImportWarning")
def test_png_and_pdf_whatever_the_users_settings(tmp_path):
    matplotlib = pytest.importorskip("matplotlib")
    from PIL import Image

    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        image, pdf = Image.open(write(tmp_path / "a.png")).convert("RGB"), write(tmp_path / "a.pdf")
    page = Page(write(tmp_path / "a.svg").read_bytes())
    zoom = 300 / 72
    assert image.size == pytest.approx((zoom * page.width, zoom * page.height), abs=1)
    for point in [*page.marks, *(centre for centre, _ in page.vertices)]:
        assert max(image.getpixel((zoom * point.real, zoom * point.imag))) < 80
    assert pdf.read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        assert r"$\frac$ 50%" in text_of(pdf)


def test_a_very_long_name_keeps_both_ends(tmp_path):
    page = Page(write(tmp_path / "a.svg", ["start" + "x" * 10_000 + "end"]).read_bytes())
    assert re.fullmatch("startx{14}…x{17}end", page.texts[0][0])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.jpg", r"ends in \.svg"), ("svg", r"ends in \.svg"), ("no/a.svg", "does not exist")],
)
def test_a_bad_target_is_refused_beforehand(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        check_target(tmp_path / name)


def test_a_missing_extra_names_its_install_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    check_target(tmp_path / "a.tikz")
    with pytest.raises(InputError, match=r'pip install "\.\[plot\]"'):
        check_target(tmp_path / "a.png")
    assert not list(tmp_path.iterdir())


def test_checking_a_target_imports_nothing_heavy(tmp_path):
    code = "import sys, satcr.output.pictures.files as f; f.check_target(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, tmp_path / "a.svg"], text=True).split()
    assert not {"numpy", "numba", "networkx", "matplotlib"} & set(loaded)
