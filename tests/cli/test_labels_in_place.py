"""Opt-in labels on a graph of the user's own."""

import uuid

import pytest

from tests.cli.helpers import cypher

LABELS = {"ego": "PipelineEgo", "private": "PipelinePrivateAlter", "public": "PipelinePublicAlter"}
LABELS |= {"unreached": "PipelineUnreached", "always": "PipelineAlwaysDominant"}
LABELS |= {"possibly": "PipelinePossiblyDominant", "never": "PipelineNeverDominant"}


@pytest.fixture
def label(store):
    """A path of five, whose first node has an `Ego` label of the user's."""
    label = f"Own{uuid.uuid4().hex[:8]}"
    path = "-[:KNOWS]->".join(f"(:{label}{':Ego' * (n == 0)} {{name: 'p{n}'}})" for n in range(5))
    cypher(store, f"CREATE {path}")
    yield label
    cypher(store, f"MATCH (node:{label}) DETACH DELETE node")


def test_labels_follow_the_result_and_leave_with_it(cli, store, name, label):
    def nodes():
        text = f"MATCH (n:{label}) RETURN labels(n) AS labels, properties(n) AS values ORDER BY n.name"
        return [(set(row["labels"]), row["values"]) for row in cypher(store, text)]

    def checked_labels():
        found = [labels - {label, "Ego"} for labels, _ in nodes()]
        assert found == [{LABELS[values["x_role"]], LABELS[values["x_partition"]]} for _, values in nodes()]
        return found

    before = nodes()
    graph = ("--label", label, "--type", "KNOWS", "--workers", 1)
    cli("solve", *graph, "--name", name, "--prefix", "x_").ok()
    cli("solve", *graph, "--name", f"{name}-2").ok()
    assert "Nothing will be coloured" in cli("db", "open", name, "--no-launch").ok().err
    assert [labels for labels, _ in nodes()] == [labels for labels, _ in before]

    assert f"--label={label}" in cli("db", "open", name, "--no-launch", "--labels").ok().err
    first = checked_labels()
    cli("db", "open", f"{name}-2", "--no-launch", "--labels").refused(name, "--no-labels")
    cli("drop", f"{name}-2").ok()
    assert checked_labels() == first
    cli("show", name, "--set", 2).ok()
    assert checked_labels() != first
    cli("solve", name, "--budget", 1, "--workers", 1).ok()
    assert any("PipelineUnreached" in labels for labels in checked_labels())

    cli("db", "open", name, "--no-launch", "--no-labels").ok()
    assert [labels for labels, _ in nodes()] == [labels for labels, _ in before]
    cli("db", "open", name, "--no-launch", "--labels").ok()
    cli("drop", name).ok()
    assert nodes() == before
