"""The manual's snippets run, and its links lead somewhere."""
import re

import pytest

import straight
from support import ROOT, compile_program, run, run_python, snippets


@pytest.mark.parametrize("page", [
    "README.md", "docs/python.md", "docs/matching.md", "docs/camera.md", "docs/shapes.md", "docs/opencv.md",
    "docs/graph.md", "docs/rectify.md", "docs/drawings.md", "docs/options.md",
])
def test_python_snippets_run(page):
    assert run_python("\n".join(snippets(page, "python")), cwd=ROOT).stdout


@pytest.mark.parametrize("page, language", [("README.md", "c"), ("docs/c.md", "cpp")])
def test_c_snippets_find_their_edge(page, language, tmp_path):
    source = tmp_path / f"snippet.{language}"
    source.write_text(snippets(page, language)[0])
    assert run(compile_program(source, tmp_path)).stdout == "-0.5 49.5 199.5 49.5\n"


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for link in re.findall(r"]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"


def test_every_option_is_documented():
    text = (ROOT / "docs/options.md").read_text(encoding="utf-8")
    assert [name for name in straight.Options.__annotations__ if f"| `{name}`" not in text] == []
