"""All that commit 3dab633 offered is still there, and all that it stored opens whole."""

import json
import os
import shutil
from pathlib import Path

import pytest

from pipeline.batch import kept
from tests.cli.helpers import read_csv
from tests.release import study
from tests.release.study import CLUB, FRIENDS, WAITING
from tests.store.helpers import RESTORE

FIXTURES = Path(__file__).with_name("fixtures")
RESULTS = json.loads((FIXTURES / "results.json").read_bytes())


@pytest.fixture
def empty(cli, store):
    study.remove(store)
    yield store
    study.remove(store)


@pytest.fixture
def restored(empty):
    """The store, the home and the working folder, as that commit left them."""
    study.cypher(empty, RESTORE, **json.loads((FIXTURES / "store.json").read_bytes()))
    shutil.copytree(FIXTURES / "home", os.environ["PIPELINE_HOME"])
    shutil.copytree(FIXTURES / "study", ".", dirs_exist_ok=True)
    study.write_inputs()
    with study.config_known_by_name():
        yield empty


def as_far_as(now, then):
    """`now` without the keys that were added since."""
    return {key: as_far_as(now[key], then[key]) for key in then} if isinstance(then, dict) else now


def assert_opens_whole(store, name):
    assert as_far_as(study.contents(store.load_result(name)), RESULTS[name]) == RESULTS[name]


def test_its_names_flags_fields_and_graph_model_are_all_there(empty):
    study.carry_out(empty)
    released = set((FIXTURES / "interface.txt").read_text(encoding="utf-8").splitlines())
    assert sorted(released - study.interface(empty)) == []


def test_its_store_and_its_kept_result_open_whole(cli, restored):
    assert "wrote the result that was kept" in cli("report", WAITING).ok().err
    assert kept.kept_files(WAITING) == []
    for name in study.NAMES:
        assert_opens_whole(restored, name)
    assert restored.load_result(CLUB).engines == []


def test_its_results_are_up_to_date_until_another_solver_is_asked_for(cli, restored):
    tables = {path: read_csv(path) for path in Path("results").glob("*/*.csv")}
    assert "2 skipped" in cli("run").ok().out
    assert {path: read_csv(path) for path in tables} == tables != {}
    for name in (CLUB, FRIENDS):
        assert_opens_whole(restored, name)
    assert "2 solved" in cli("run", "--solver", "highs").ok().out
    assert "2 skipped" in cli("run", "--solver", "highs").ok().out
    assert "2 solved" in cli("run").ok().out


def test_its_receipt_lets_the_config_replace_its_network(cli, restored):
    Path("ties.csv").write_text("source,target\na,b\nb,c\nc,d\nd,e\ne,f\nf,g\ng,a\n")
    assert cli("run", "--json").ok().lines[0]["edges"] == 7


def test_its_exports_can_be_written_again_but_not_over_a_source_that_it_did_not_record(cli, restored):
    for format in ("csv", "xlsx", "graphml", "gexf"):
        cli("export", CLUB, "--format", format).ok()
    cli("export", CLUB, "--out", "people.csv").refused("people.csv")
    assert Path("people.csv").read_text(encoding="utf-8") == study.FILES["people.csv"]
