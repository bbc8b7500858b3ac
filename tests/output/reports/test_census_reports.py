"""The page, the spreadsheet and the LaTeX table of a census."""

import csv
import os
import re
import shutil
import subprocess

import pytest
from page_geometry import Page

import satcr
from satcr.output.reports.census import write_reports

ODD = '=1+1 <img src=x> \\undefined & 5% "a",\nb'
RECORDS = [
    {"name": "K5", "graph6": "D~{", "status": "proved", "a": 6, "b": 0, "from_n": 1, "method": "theorem 1"}
    | {"parameters": {"d": 2}, "seconds": 0.5, "certificate_checked": True, "steps": ["middle ≥ 6"]},
    {"name": "[late]", "graph6": "E`Xg", "status": "proved", "a": 2, "b": 0, "from_n": 2}
    | {"method": "theorem 2", "small_n": {"1": 0}, "vertices": ["</svg>", *"bcdef"]},
    {"name": "K6", "graph6": "E~~w", "status": "open", "a": 15, "b": -3, "from_n": 1, "method": None}
    | {"lower": {"a": 3, "b": -3}, "cause": "base case"},
    {"name": ODD, "graph6": "@", "status": "open", "a": None, "b": None, "error": "<script>died</script>"},
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("census")
    assert sorted(write_reports(path, RECORDS, ODD)) == sorted(path.iterdir())
    return path


def test_each_card_has_a_picture_a_formula_and_a_method(folder):
    page = (folder / "index.html").read_text("utf-8")
    cards = re.findall("<article.*?</article>", page, re.S)
    pictures = [Page(re.search("<svg.*</svg>", card, re.S)[0]) for card in cards]
    assert [(len(p.vertices), len(p.marks)) for p in pictures] == [(5, 1), (6, 0), (6, 3), (1, 0)]
    assert (
        "cr = 6n" in cards[0]
        and "theorem 1, d&nbsp;=&nbsp;2" in cards[0]
        and "certificate checked" in cards[0]
    )
    assert "for n ≥ 2" in cards[1] and "cr = 0 for n = 1" in cards[1]
    assert "cr ≤ 15n + 3" in cards[2] and "cr ≥ 3n + 3" in cards[2] and "cr =" not in cards[2]
    assert "2 of 4 graphs proved" in page
    assert not re.search(r"<(script|img|link)|href=|url\(", page)


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_browser_finds_four_cards_and_names_that_are_text(folder, tmp_path):
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
    flags += ["disable-component-update", "disable-sync", f"user-data-dir={tmp_path}", "dump-dom"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("no-sandbox")
    command = ["chromium", *(f"--{flag}" for flag in flags), (folder / "index.html").as_uri()]
    tree = subprocess.run(command, check=True, capture_output=True, encoding="utf-8", timeout=300).stdout
    assert tree.count("<article") == tree.count("</svg>") == 4
    assert "<h2>=1+1 &lt;img src=x&gt;" in tree and "&lt;script&gt;died" in tree


def test_the_spreadsheet_has_numbers_and_no_formulas(folder):
    with open(folder / "results.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [(row["a"], row["b"], row["edges"]) for row in rows[2:]] == [("15", "-3", "15"), ("", "", "0")]
    assert (rows[1]["graph6"], rows[1]["small_n"], rows[1]["version"]) == ("E`Xg", "1=0", "1")
    assert (rows[3]["name"], rows[3]["graph6"]) == ("'" + ODD.replace("\n", r"\n"), "'@")


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX")
def test_the_table_compiles(folder, tmp_path):
    shutil.copy(folder / "table.tex", tmp_path)
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{amssymb,longtable}\begin{document}\tiny\input{table}\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "paper.pdf", "-"], encoding="utf-8")
    for part in ("[late]", "≤15n+3", "open(basecase)", "<imgsrc=x>", "&5%"):
        assert part in "".join(text.split())


def test_a_failed_certificate_shows_and_an_empty_census_is_fine(tmp_path):
    page, *_ = write_reports(tmp_path, [])
    assert "0 of 0 graphs" in page.read_text("utf-8")
    for file in write_reports(tmp_path, [RECORDS[0] | {"certificate_checked": False}]):
        assert "failed" in file.read_text("utf-8")


def test_cards_link_to_files_in_the_folder_and_old_records_get_a_drawing(tmp_path):
    (tmp_path / "certificates").mkdir()
    (tmp_path / "certificates" / "ab.zip").touch()
    old = satcr.prove("K4").to_json() | {"certificate": "certificates/ab.zip"}
    strays = [
        {"certificate": name, "drawing": name} for name in ("certificates/gone.zip", "../x", "data:,", 3)
    ]
    page, *_ = write_reports(tmp_path, [old, *(RECORDS[0] | stray for stray in strays)])
    drawing, certificate = re.findall('href="(.*?)"', page.read_text("utf-8"))
    assert certificate == "certificates/ab.zip" and len(Page((tmp_path / drawing).read_bytes()).marks) == 6
