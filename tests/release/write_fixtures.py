"""How `fixtures/` was made. Never write it again with later code.

With commit 3dab633 unpacked in OLD, and from a folder that holds a copy of `tests/` alone:

    PYTHONPATH=OLD python -m tests.release.write_fixtures FIXTURES
"""

import json
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import pipeline
from pipeline.batch.kept import keep
from pipeline.server import ManagedServer
from tests.cli.helpers import cypher
from tests.release import study


def write(store, fixtures):
    study.carry_out(store)
    Path(fixtures, "interface.txt").write_text("\n".join(sorted(study.interface(store))) + "\n")
    results = {name: store.load_result(name) for name in (study.CLUB, study.FRIENDS)}

    study.command("ingest", "ties.csv", "--name", study.WAITING)
    edit = "MATCH (a:Actor {network: $name, id: 'a'}) SET a.sales_pipeline_stage = 'won'"
    cypher(store, edit, name=study.WAITING)
    results[study.WAITING] = pipeline.analyse(store.load(study.WAITING), distance=2, workers=1)
    keep(results[study.WAITING], "bolt://127.0.0.1:7687", store.networks(study.WAITING)[0])

    contents = {name: study.contents(result) for name, result in results.items()}
    for name, value in (("store.json", study.dump(store)), ("results.json", contents)):
        Path(fixtures, name).write_text(json.dumps(value) + "\n")
    for folder in ("kept", "receipts"):
        shutil.copytree(Path("home", folder), fixtures / "home" / folder)
    shutil.copytree(".", fixtures / "study", ignore=shutil.ignore_patterns("home"))
    for name in study.FILES:
        (fixtures / "study" / name).unlink()
    for report in fixtures.rglob("report.html"):  # the rest holds a copy of D3
        report.write_text(re.sub(r"<style>.*", "", report.read_text(), flags=re.DOTALL))


if __name__ == "__main__":
    fixtures = Path(sys.argv[1]).resolve()
    fixtures.mkdir()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["PIPELINE_HOME"] = "home"
        server = ManagedServer(ports=None)
        try:
            with pipeline.Store(server.start()) as store:
                write(store, fixtures)
        finally:
            server.stop()
