"""The manual's examples run, its links lead somewhere, and its reference is current."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from relopt.design.file import reading, settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w+)([^\n]*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


RUNNABLE = [
    page for page in PAGES if re.search(r"^```(console|python)$", text_of(page), re.MULTILINE)
]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_examples_run(page, relopt, tmp_path, monkeypatch, starter_copy):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RELOPT_CATALOG", str(starter_copy("default.db")))
    for language, details, body in FENCE.findall(text_of(page)):
        if title := re.search(r'title="(.+?)"', details):
            Path(title[1]).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(body, {})
        elif language == "console":
            for session in re.split(r"^\$ ", body.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
                command, *shown = session.splitlines()
                program, *arguments = shlex.split(command, comments=True)
                run = relopt(*arguments)
                assert (program, run.code) == ("relopt", 0), f"{command}\n{run.err}"
                printed = [line.rstrip() for line in (run.out + run.err).splitlines()]
                for line in shown:
                    assert "…" in line or line.rstrip() in printed, (
                        f"{command} does not print: {line}"
                    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", FENCE.sub("", text_of(page))
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", text_of(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []


def test_the_command_reference_is_current():
    script = runpy.run_path(str(ROOT / "docs" / "make_commands.py"))
    assert text_of(script["PAGE"]) == script["page"](), "run python docs/make_commands.py"


def test_every_key_of_the_design_file_is_documented():
    page = text_of(ROOT / "docs" / "design-file.md")
    models = [model for model in settings.Section.__subclasses__() if model is not reading.Header]
    assert [key for model in models for key in model.model_fields if f"`{key}" not in page] == []
