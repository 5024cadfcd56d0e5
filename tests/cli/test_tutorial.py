"""The tutorial's commands run, and print what it shows."""

import re
import shlex
import shutil
from pathlib import Path

from tests.cli.helpers import CHECKOUT


def words(text):
    return " ".join(text.split())


def test_the_tutorial(cli, store, monkeypatch):
    monkeypatch.setenv("PIPELINE_WORKERS", "1")
    shutil.copytree(CHECKOUT / "docs" / "tutorial", ".", dirs_exist_ok=True)
    text = (CHECKOUT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    steps = re.findall(r"^\$ pipeline (.*)\n((?:[^$`\n].*\n)*)", text, re.MULTILINE)
    assert len(steps) == text.count("$ pipeline") > 5
    for command, shown in steps:
        ran = cli(*shlex.split(command)).ok()
        for part in re.split("[…\n]", shown):
            assert words(part) in words(ran.out + ran.err), command
        for figure in re.findall(r"--figure (\S+)", command):
            assert Path(figure).stat().st_size > 1000
    cli("drop", "school").ok()
