"""The Markdown pages: their links resolve and their examples run."""

import contextlib
import re
from pathlib import Path
from urllib.parse import unquote

import pytest
import yaml

import checker

REPOSITORY = Path(__file__).parents[2]
FOLDERS = ("docs", "encodings", "instances", "reports", "benchmarks")
PAGES = [
    *sorted(REPOSITORY.glob("*.md")),
    *(page for folder in FOLDERS for page in sorted((REPOSITORY / folder).rglob("*.md"))),
]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def name(page):
    return page.relative_to(REPOSITORY).as_posix()


def examples(page):
    """Shell lines and Python blocks, in the order in which a reader meets them."""
    for language, code in FENCE.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            yield language, code
        elif language == "sh":
            lines = code.replace("\\\n", " ").splitlines()
            yield from ((language, x) for x in lines if x.startswith("python -m checker"))


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub derives them from headings."""
    headings = re.findall(r"^#+ +(.*?) *$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = map(unquote, link.partition("#"))
    target = (page.parent / path).resolve() if path else page
    if not (target.exists() and target.is_relative_to(REPOSITORY.resolve())):
        return False
    return not anchor or target.suffix != ".md" or anchor in anchors(target)


def test_relative_links_resolve():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
        if not re.match(r"[a-z]+:", link)
    ]
    assert links and [(name(page), link) for page, link in links if not resolves(page, link)] == []


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=name)
def test_examples_run(page, shell, monkeypatch):
    monkeypatch.syspath_prepend(shell.folder)  # As `python -m` does for the working folder.
    for language, code in examples(page):
        if language == "sh":
            shell.run(code)
            continue
        with contextlib.chdir(shell.folder):
            exec(compile(code, name(page), "exec"), {"__name__": "__main__"})


def test_the_readme_shows_the_real_table(cli):
    shown = cli("game", "--k", 3).out
    assert "exact" in shown and shown in (REPOSITORY / "README.md").read_text("utf-8")


def test_the_citation_file_names_this_release():
    citation = yaml.safe_load((REPOSITORY / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == checker.__version__ and citation["authors"]
