import json

import pytest

from tests.formats.helpers import arcs, sketch

TGF = "1 Mary Ann\n2 Bo\n3\n#\n2 1 knows well\n"
CX = [
    {"numberVerification": [{"longNumber": 2**48 - 1}]},
    {"metaData": [{"name": "nodes", "elementCount": 3}]},
    {"nodes": [{"@id": 4, "n": "A"}]},
    {"edges": [{"@id": 4, "s": 4, "t": 0, "i": "binds"}]},
    {"nodes": [{"@id": 0, "n": "B"}, {"@id": 9, "n": "C"}]},
    {"nodeAttributes": [{"po": 4, "n": "size", "v": "2", "d": "integer"}]},
    {"edgeAttributes": [{"po": 4, "n": "weight", "v": "0.5", "d": "double"}]},
]
CX2 = [
    {"CXVersion": "2.0", "hasFragments": False},
    {"attributeDeclarations": [{"nodes": {"name": {"a": "n"}}, "edges": {"interaction": {"v": "binds"}}}]},
    {
        "nodes": [
            {"id": 4, "v": {"n": "A", "size": 2}},
            {"id": 0, "v": {"n": "B"}},
            {"id": 9, "v": {"n": "C"}},
        ]
    },
    {"edges": [{"id": 0, "s": 4, "t": 0, "v": {"weight": 0.5}}]},
]


@pytest.mark.parametrize("name", ["ties.tgf", "ties.txt"])
def test_tgf_has_labels_and_isolates(read, name):
    network = read(TGF, name)
    assert (arcs(network), network.ids) == ("Bo>Mary Ann", ["1", "2", "3"])
    assert network.tie_attributes == {"label": ["knows well"]}


def test_a_faulty_tgf_file_is_refused(refusal):
    assert "line 6: tie 2 names the vertex '7'" in refusal(TGF + "1 7\n", "ties.tgf")
    assert "lone #" in refusal(TGF[:16], "ties.tgf")


def test_a_list_with_an_empty_comment_is_no_tgf(read):
    assert sketch(read("1 2\n2 3\n3 1\n#\n1 3\n")) == "1-2 1-3 2-3"


@pytest.mark.parametrize("document", [CX, CX2], ids=["CX", "CX2"])
def test_cx_has_names_values_and_isolates(read, document):
    network = read(json.dumps(document))
    assert (sketch(network), network.vertex_attributes) == ("A-B C", {"size": [2, None, None]})
    assert network.tie_attributes == {"interaction": ["binds"], "weight": [0.5]}


def test_an_incomplete_cx_file_is_refused(refusal):
    assert "promises 3 nodes" in refusal(json.dumps(CX[:4]))
    assert "export failed (time-out)" in refusal(
        json.dumps([*CX2, {"status": [{"success": False, "error": "time-out"}]}])
    )


def test_vosviewers_items_are_vertices_and_its_links_undirected(read):
    items = [{"id": id, "label": label} for id, label in enumerate("abc", 1)]
    network = read(
        json.dumps({"network": {"items": items, "links": [{"source_id": 1, "target_id": 2, "strength": 3}]}})
    )
    assert (arcs(network), network.names) == ("a-b", ["a", "b", "c"])


@pytest.mark.parametrize("suffix", ["mtx", "tgf", "gml", "graphml", "paj", "json"])
@pytest.mark.parametrize("text", ["% ties\n2 1\n3 2\n", "2 1 0.5\n3 2 1\n", "2 1 4\n3 2 1\n"])
def test_a_plain_list_may_have_another_formats_extension(read, suffix, text):
    assert sketch(read(text, f"ties.{suffix}")) == "1-2 2-3"
