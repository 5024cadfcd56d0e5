"""Figures from the commands that need no database."""

from pathlib import Path

import pytest

from tests.cli.helpers import write_ties


def test_analyse_names_what_it_wrote_and_keeps_json_clean(cli):
    ran = cli("analyse", "example:kite", "--json", "--out", "out", "--figure", "a.svg", "--view", "top").ok()
    assert ran.json["gamma"] == 2
    assert "Wrote a.svg" in ran.err
    assert all(path.name in ran.err for path in Path("out").iterdir())
    assert "Top shares" in Path("a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "options", "cause"),
    [
        ("analyse", ["--figure", "a.jpg"], "must end in"),
        ("analyse", ["--view", "top"], "add --figure"),
        ("analyse", ["--figure", "a.svg", "--view", "side"], "is not one of"),
        ("analyse", ["--figure", "a.svg", "--ego", "nobody"], "no vertex"),
        ("analyse", ["--figure", "ties.svg"], "is an input"),
        ("curve", ["--figure", "ties.svg"], "is an input"),
    ],
)
def test_a_figure_that_cannot_be_is_refused_before_the_work(cli, command, options, cause):
    content = write_ties("ties.svg", [("a", "b")]).read_bytes()
    assert cli(command, "ties.svg", "--format", "csv", *options).refused(cause).out == ""
    assert [path.read_bytes() for path in Path().iterdir()] == [content]
