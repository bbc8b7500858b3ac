"""A notebook with a solve, a proof and their pictures, run by a real kernel."""

import os
from pathlib import Path

import pytest
from page_geometry import Page

import satcr

CELLS = {
    'import satcr\nresult = satcr.solve("petersen")\nresult': 2,
    "result.drawing": 2,
    'proof = satcr.prove("K4")\nproof': 6,
    "proof.drawing(2)": 4,
}


def test_results_show_their_pictures_and_a_short_text(tmp_path, monkeypatch):
    nbclient, nbformat, _ = map(pytest.importorskip, ("nbclient", "nbformat", "ipykernel"))

    home = str(Path(satcr.__file__).parents[1])
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([home, os.environ.get("PYTHONPATH", "")]))
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    client = nbclient.NotebookClient(notebook, timeout=600, startup_timeout=600, kernel_name="python3")
    client.execute(cwd=tmp_path)
    for cell, crossings in zip(notebook.cells, CELLS.values(), strict=True):
        shown = cell.outputs[-1].data
        assert len(Page(shown["image/svg+xml"]).marks) == crossings
        assert len(shown["text/plain"]) < 160


def test_what_has_no_picture_falls_back_on_its_text():
    large = satcr.Drawing(tuple((v, v + 1) for v in range(2000)), ((),) * 2000)
    assert large._repr_svg_() is None and repr(large) == "<Drawing: 2000 edges, 0 crossings>"
