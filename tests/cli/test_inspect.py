import json

from pipeline.cli import run_command

CONTACTS = "20 Al Bo\n40 Bo \x1b[2JCy\n60 Al Bo\n80 Di Ed\n100 Fay Fay\n"


def test_inspect_shows_what_was_read_and_why(tmp_path, capsys):
    (path := tmp_path / "contacts.dat").write_text(CONTACTS)
    assert run_command(["inspect", str(path)]) == 0
    text = " ".join(capsys.readouterr().out.split())
    for part in (
        "contacts: 6 vertices, 3 ties",
        r"first ties Al -> Bo; Bo -> \x1b[2JCy",
        "components 3 (the largest: 3, 2, 1) isolates 1 largest degrees Bo (2)",
        "column 1 times attribute column 2 ids source",
        "they name the same vertices",
    ):
        assert part in text
    assert run_command(["inspect", str(path), "--json", "--largest-component"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["nodes"], found["components"], found["reading"]["vertices_left_out"]) == (3, 1, 3)


def test_guesses_and_warnings_reach_the_summary_and_the_report(tmp_path):
    (path := tmp_path / "ties.txt").write_text("20 a b 1\n40 b <i>c 0\n60 <i>c d 1\n80 d a 1\n")
    assert run_command(["analyse", str(path), "--workers", "1", "--out", str(tmp_path / "out")]) == 0
    reading = json.loads((tmp_path / "out" / "summary.json").read_text())["reading"]
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8").replace("&#39;", "'")
    assert "'column 2' and 'column 3'" in reading["guesses"][0]
    assert "--min-weight" in reading["warnings"][0]
    assert f"Guess: {reading['guesses'][0]}" in page
    assert f"Warning: {reading['warnings'][0]}" in page
