import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.output.text import safe_file_name, spreadsheet_text, terminal_text, write_csv
from tests.output.helpers import AWKWARD_NAMES, read_csv

seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize("name", ["karate", "email-Enron", "class 3b (2019)", "v1.2", "Zoë", "网络"])
def test_an_ordinary_file_name_is_unchanged(name):
    assert safe_file_name(name) == name


def test_awkward_names_become_distinct_files_in_the_folder(tmp_path):
    names = [
        *AWKWARD_NAMES,
        "",
        ".",
        "..",
        "a/b",
        "a\\b",
        "a_b",
        "a:b",
        "-rf",
        "x.",
        "NUL",
        "con.txt",
        "\udc80",
    ]
    names += ["é" * 300, "é" * 301, "Zoë", unicodedata.normalize("NFD", "Zoë"), safe_file_name("a/b")]
    for name in names:
        (tmp_path / safe_file_name(name)).mkdir()
    written = [path.name for path in tmp_path.iterdir()]
    assert len(written) == len(names)
    assert not [name for name in written if re.search(r'[<>:"\\|?*\n]|^[.-]|\.$|^(NUL|con\.)', name)]


def test_terminal_text_spells_out_what_could_steer_a_terminal():
    assert terminal_text("a\x1b[2J\nb\u202ec\x9b") == "a\\x1b[2J\\nb\\u202ec\\x9b"
    assert terminal_text("Zoë שלום [red]") == "Zoë שלום [red]"


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "-A1", "@SUM(1)", " =1", "\t=1", "\r=1"])
def test_a_formula_gets_an_apostrophe(text):
    assert spreadsheet_text(text) == "'" + text


@pytest.mark.parametrize("text", ["-5", "-0.5", "+44", "-1e-3", "-", "@alice_1", "a=b", "007", "'t Hart", ""])
def test_other_text_is_unchanged(text):
    assert spreadsheet_text(text) == text


@seeded
@given(st.text("'=+-@ 1a.("))
def test_the_documented_pattern_undoes_the_apostrophe(text):
    assert re.sub(r"^'(?='*\s*[=+\-@])", "", spreadsheet_text(text)) == text


def test_csv_cells(tmp_path):
    path = tmp_path / "table.csv"
    write_csv(path, {"=head": ["-5", "=1+1"], "number": [-1.5, None], "mixed": [True, ["é", 2]]})
    assert path.read_bytes().decode() == '\'=head,number,mixed\n-5,-1.5,true\n\'=1+1,,"[""é"", 2]"\n'


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "a\rb"])
def test_csv_reads_back(tmp_path, name):
    write_csv(tmp_path / "table.csv", {"id": [name], "degree": [1]})
    assert read_csv(tmp_path / "table.csv") == [{"id": "'=1+1" if name == "=1+1" else name, "degree": "1"}]
