"""What a notebook shows."""

import base64
import html
import io
import json
import re
import subprocess
from pathlib import Path

import nbclient
import nbformat
import PIL.Image

import deckmesh


def page_in(frame):
    return html.unescape(re.fullmatch(r'<iframe srcdoc="([^"]*)"[^>]*></iframe>', frame)[1])


def test_the_example_runs_and_its_pages_work_in_a_browser(root, build):
    notebook = nbformat.read(root / "examples/tour.ipynb", as_version=4)
    Path("examples").mkdir()
    nbclient.execute(notebook, cwd="examples", timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output.text for output in outputs if "Warning" in output.get("text", "")]
    shown = [output.data for output in outputs if "data" in output]
    section = next(data["image/png"] for data in shown if "image/png" in data)
    assert PIL.Image.open(io.BytesIO(base64.b64decode(section))).width > 600
    pages = [page_in(data["text/html"]) for data in shown if "text/html" in data]
    for page, name in zip(pages, ["left_lung", "teflon_3", "cable tray"], strict=True):
        Path("a.html").write_text(page)
        browse = ["node", root / "tests/support/browse.js", build, "a.html", '[["read", "body"]]']
        seen = json.loads(subprocess.run(browse, capture_output=True, check=True).stdout)
        assert seen["errors"] == seen["requests"] == []
        assert name in seen["texts"][0]


def test_a_report_shows_the_page_that_the_program_writes(program):
    deck = "corpus/plant/faulty-rack.3dd"
    program("check", deck, "--report", "report.html", status=1)
    assert page_in(deckmesh.load(deck).check()._repr_html_()) == Path("report.html").read_text()


def test_a_model_that_cannot_be_shown_says_why():
    assert "nothing to write" in deckmesh.Model()._repr_html_()
