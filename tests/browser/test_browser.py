"""The real Neo4j Browser in headless Chromium, on solved networks."""

import base64
import json
import socket
import uuid

import networkx as nx
import pytest
from typer.testing import CliRunner

from pipeline.cli import db
from pipeline.domination.analysis import analyse_network
from pipeline.formats.objects import from_networkx
from pipeline.options import Options
from pipeline.server.settings import browser_style
from pipeline.store import Store, query_catalogue

COLOURS = {"ego": "#d55e00", "private": "#56b4e9", "public": "#009e73"}
RADII = {"always": 40, "possibly": 29, "never": 19}
PATIENCE_MS = 60_000
DRAWN_NODES = """nodes => nodes.map(node => {
    const circle = node.querySelector('circle.b-outline');
    return [node.textContent.trim(), [circle.getAttribute('fill'), Number(circle.getAttribute('r'))]];
})"""
DROP_FILE = """([name, content]) => {
    const files = new DataTransfer();
    files.items.add(new File([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))], name));
    const drop = new DragEvent('drop', {dataTransfer: files, bubbles: true});
    document.querySelector('[data-testid=main]').dispatchEvent(drop);
}"""


@pytest.fixture
def connection(managed_server, monkeypatch):
    monkeypatch.setenv("PIPELINE_HOME", str(managed_server.home))
    return managed_server.start()


@pytest.fixture
def karate(connection):
    """Solved, under a name that could break a link or a query. Another network is solved after it."""
    name = f"R&D #1 it's 100%25 + \\u0027; </script> שלום {uuid.uuid4().hex[:8]}"
    graphs = {name: nx.karate_club_graph(), f"decoy {uuid.uuid4().hex}": nx.path_graph(3)}
    with Store(connection) as store:
        results = {}
        for each, graph in graphs.items():
            store.ingest(from_networkx(graph, each))
            results[each] = analyse_network(store.load(each), Options(workers=1))
            store.write(results[each])
    return results[name]


def pipeline_db(*arguments):
    outcome = CliRunner().invoke(db.app, arguments, catch_exceptions=False)
    assert outcome.exit_code == 0, outcome.output
    return outcome.stdout.strip()


def drawn(page):
    """Each node's colour and radius, by caption, in the one drawing on the page."""
    page.locator("g.node").first.wait_for(state="attached")
    return dict(page.eval_on_selector_all("g.node", DRAWN_NODES))


def drop(page, path):
    page.evaluate(DROP_FILE, [path.name, base64.b64encode(path.read_bytes()).decode()])


def test_browser_draws_the_decomposition_in_its_colours(karate, chromium, tmp_path):
    """One sign-in, as it is slow: first the automatic style, then the files meant for other servers."""
    columns = karate.vertex_columns()
    expected = {
        name: [COLOURS[role], RADII[partition]]
        for name, role, partition in zip(columns["name"], columns["role"], columns["partition"], strict=True)
    }
    page = chromium.new_page(viewport={"width": 1400, "height": 900})
    page.set_default_timeout(PATIENCE_MS)
    page.goto(pipeline_db("open", "--no-launch", karate.network.name))
    page.fill("[data-testid=password]", pipeline_db("password"))
    page.click("[data-testid=connect]")
    page.locator("[data-testid=frameCommand]", has_text=":style").wait_for()
    page.click("[data-testid=editor-Run]")
    assert drawn(page) == expected
    assert page.locator("g.relationship").count() == 78

    pipeline_db("browser-files", str(tmp_path))
    # One colour is changed, to tell the dropped style from the automatic one.
    grass = tmp_path / "pipeline-style.grass"
    grass.write_text(grass.read_text().replace(COLOURS["ego"], "#123456"))
    drop(page, grass)
    page.wait_for_function("() => localStorage['neo4j.grass'].includes('#123456')")
    loaded = json.loads(page.evaluate("localStorage['neo4j.grass']"))
    wanted = browser_style()
    wanted["node.Ego"]["color"] = "#123456"
    assert list(loaded) == list(wanted), "later rules win, so the order matters"
    assert {
        selector: {key: loaded[selector][key] for key in rule} for selector, rule in wanted.items()
    } == wanted

    drop(page, tmp_path / "pipeline-favourites.zip")
    page.click("[data-testid=navigationFavorites]")
    page.click("[data-testid=expandFolder-pipeline]")
    for query in query_catalogue():
        page.locator(f"[data-testid=scriptTitle-{query.name}]").wait_for()

    assert chromium.outside_requests == []


def test_the_guard_notices_an_outside_request(chromium):
    page = chromium.new_page()
    with socket.create_server(("127.0.0.1", 0)) as ours:
        url = f"http://outside.localhost:{ours.getsockname()[1]}/pixel.png"
        page.set_content(f'<img src="{url}">')
    assert chromium.outside_requests == [url]
