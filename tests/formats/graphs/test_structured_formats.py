"""GML, GraphML, GEXF and JSON: the formats that declare each node and edge."""

import json

import pytest

from tests.formats.helpers import arcs, sketch

PATH = "a-b b-c"
GML_NODES = 'node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" ]\n'
XML_NODES = '<node id="a"/><node id="b"/><node id="c"/>\n'
XML_EDGES = '<edge source="a" target="b"/><edge source="b" target="c"/>\n'
BY_ID = [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]
BY_POSITION = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]


def graphml(body, keys=""):
    return f'<graphml>{keys}\n<graph edgedefault="undirected">\n{body}</graph></graphml>'


def nodes(key):
    return [{key: name} for name in "abc"]


READABLE = {
    "GML repeated edge": (f"graph [ {GML_NODES}" + "edge [ source 1 target 2 ] " * 2 + "]", "a-b c"),
    "GML edges first": (f'# c\nCreator "x"\ngraph\n[ edge[source 1 target 2] # c\n{GML_NODES}]', "a-b c"),
    "GML text ids": ('graph [ node [ id "a" ] node [ id b ] edge [ source "a" target "b" ] ]', "a-b"),
    "GML entities": ('graph [ node [ id 1 label "A&M &#233;&amp;[x] #1 &copy2;" ] ]', "A&M é&[x] #1 &copy2;"),
    "GML escaped quote": ('graph [ node [ id 1 label "5\\" disk" ] ]', '5" disk'),
    "GML final backslash": ('graph [ node [ id 1 label "a\\" ] ]', "a\\"),
    "GML names": ('graph [ node [ id 1 name "a" ] ]', "a"),
    "GML without nodes": ("graph [ ]", ""),
    "GraphML": ("\n <?xml version='1.0'?><!-- c -->" + graphml(XML_EDGES + XML_NODES), PATH),
    "GraphML groups": (graphml(f'<node id="g"><graph>{XML_NODES}</graph></node>{XML_EDGES}'), PATH + " g"),
    "GraphML undeclared key": (graphml('<node id="1"><data key="name">a</data></node>'), "a"),
    "GraphML from yEd": (
        graphml('<node id="1"><data key="d"><y:S><y:NodeLabel>a</y:NodeLabel></y:S></data></node>'),
        "a",
    ),
    "GraphML edges only": (graphml(XML_EDGES), PATH),
    "GEXF": (
        f'<gexf xmlns="urn:any"><graph><nodes>{XML_NODES}</nodes><edges>{XML_EDGES}</edges></graph></gexf>',
        PATH,
    ),
    "GEXF hierarchy": (
        f'<gexf><graph><nodes count="1"><node id="g"><nodes>{XML_NODES}</nodes></node></nodes>'
        "</graph></gexf>",
        "a b c g",
    ),
    "JSON by id": ({"nodes": nodes("id"), "links": BY_ID}, PATH),
    "JSON by name": ({"nodes": nodes("name"), "edges": BY_ID}, PATH),
    "JSON by position": ({"nodes": nodes("name"), "links": BY_POSITION}, PATH),
    "JSON by position beside ids": ({"nodes": nodes("id"), "links": BY_POSITION}, PATH),
    "JSON numeric ids": (
        {"nodes": [{"id": 2}, {"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1.0}]},
        "0-1 2",
    ),
    "JSON numeric names": (
        {"nodes": [{"name": "1"}, {"name": "2"}, {"name": "0"}], "links": BY_POSITION[:1]},
        "1-2 0",
    ),
    "JSON nodes as ends": (
        {"nodes": nodes("id"), "links": [{"source": {"id": "a"}, "target": {"id": "b"}}]},
        "a-b c",
    ),
    "JSON pairs": ({"nodes": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c", 2]]}, PATH),
    "JSON links only": (BY_ID, PATH),
    "JSON lines": ("\n".join(map(json.dumps, BY_ID)), PATH),
    "JSON from vis.js": ({"nodes": nodes("id"), "edges": [{"from": "a", "to": "b"}]}, "a-b c"),
    "JSON from graphology": ({"nodes": [{"key": "1", "attributes": {"label": "a"}}], "edges": []}, "a"),
    "JSON from Cytoscape": (
        {
            "data": {},
            "elements": {"nodes": [{"data": n} for n in nodes("id")], "edges": [{"data": e} for e in BY_ID]},
        },
        PATH,
    ),
    "JSON elements": ([{"data": item} for item in nodes("id") + BY_ID], PATH),
    "JSON Graph Format": ({"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": BY_ID}}, PATH),
    "JSON adjacency": ({"nodes": nodes("id"), "adjacency": [[{"id": "b"}], [{"id": "a"}], []]}, "a-b c"),
}


def as_text(content):
    return content if isinstance(content, str) else json.dumps(content)


@pytest.mark.parametrize(("content", "expected"), READABLE.values(), ids=READABLE)
def test_reads_without_options(read, content, expected):
    assert sketch(read(as_text(content))) == expected


UNREADABLE = {
    "GML cut": (f"graph [\n{GML_NODES}edge [ source 1", "line 3: the file ends before"),
    "GML cut between edges": (f"graph [\n{GML_NODES}", "line 1: the file ends before"),
    "GML closed early": (f"graph [ ]\n{GML_NODES}", "line 2: 'node' stands outside"),
    "GML open quote": ('graph [\nnode [ id 1 label "a ] ]', "line 2: a quotation mark"),
    "GML unknown node": (
        f"graph [\n{GML_NODES}edge [ source 1 target 9 ] ]",
        "line 3: tie 1 names the vertex '9'",
    ),
    "GML id twice": (
        f'graph [\n{GML_NODES}node [ id 1 label "z" ] ]',
        "line 3: two different vertices have the id '1'",
    ),
    "GML nesting": ("graph [ " + "a [ " * 200, "limit of 100 levels"),
    "XML cut": (graphml(XML_NODES)[:-12], "line 4: the XML ends too early"),
    "XML broken": (graphml('<node id="a&b"/>'), "line 3: broken XML"),
    "XML entity": (
        '<!DOCTYPE graphml [<!ENTITY e "x">]>' + graphml('<node id="&e;"/>'),
        "entity 'e' is not expanded",
    ),
    "XML outside entity": (
        '<!DOCTYPE graphml [<!ENTITY e SYSTEM "other.txt">]>' + graphml("&e;"),
        "not expanded",
    ),
    "XML nesting": (graphml("<a>" * 200), "limit of 100 levels"),
    "GraphML half an edge": (graphml(XML_NODES + '<edge source="a"/>'), "line 4: tie 1 has no target"),
    "GraphML hyperedge": (graphml("<hyperedge/>"), "line 3: a hyperedge"),
    "GraphML count": ('<graphml><graph parse.nodes="2"><node id="a"/></graph></graphml>', "promises 2 nodes"),
    "GraphML two graphs": (
        f'<graphml><graph id="x">{XML_NODES}</graph><graph id="y"/></graphml>',
        "--relation",
    ),
    "GEXF count": (f'<gexf><graph><nodes count="4">{XML_NODES}</nodes></graph></gexf>', "promises 4 nodes"),
    "JSON cut": ('{"nodes": [\n{"id": "a"},', "line 2: the JSON ends too early"),
    "JSON broken": ('{"nodes": [],\n"links": [],}', "line 2: broken JSON"),
    "JSON nesting": ("[" * 100_000, "limit of 100 levels"),
    "JSON of other things": ({"name": "x"}, "not a network"),
    "JSON matrix": ([[0, 1, 0], [1, 0, 1], [0, 1, 0]], "like a matrix"),
    "JSON without links": ({"nodes": nodes("id")}, "no 'links' or 'edges'"),
    "JSON unknown id": ({"nodes": nodes("id")[:2], "links": BY_ID}, "tie 2 names the vertex 'c'"),
    "JSON unknown position": (
        {"nodes": nodes("name")[:2], "links": BY_POSITION},
        "tie 2 names the vertex '2'",
    ),
    "JSON unknown number": (
        {"nodes": [{"id": 1}, {"id": 3}, {"id": 4}], "links": BY_POSITION[1:]},
        "vertex '2'",
    ),
    "JSON ids equal as text": ({"nodes": [{"id": 7}, {"id": "7"}], "links": []}, "same as text"),
    "JSON unknown keys": ({"links": [{"p": 1, "q": 2}]}, "--source and --target"),
    "JSON half a character": ('{"nodes": [{"id": "\\ud800"}], "links": []}', "half a character"),
}


@pytest.mark.parametrize(("content", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_refuses_with_the_cause(refusal, content, cause):
    assert cause in refusal(as_text(content))


def test_gml_keeps_nested_and_repeated_values(read):
    network = read(
        'graph [ directed 1 node [ id 1 tag "x" tag "y" box [ w 2.5 ] zip "007" ] node [ id 2 ]\n'
        "edge [ source 2 target 1 value 3 ] ]"
    )
    assert network.vertex_attributes == {
        "tag": [["x", "y"], None],
        "box.w": [2.5, None],
        "zip": ["007", None],
    }
    assert (arcs(network), network.tie_attributes) == ("2>1", {"value": [3]})


def test_graphml_keeps_types_defaults_and_mixed_directions(read):
    keys = (
        '<key id="k" for="node" attr.name="ok" attr.type="boolean"><default>false</default></key>'
        '<key id="k" for="edge" attr.name="weight" attr.type="double"/>'
    )
    body = (
        '<node id="a"><data key="k">True</data></node><node id="b"/><node id="c"/>'
        '<edge source="a" target="b" directed="true"><data key="k"> 2 </data></edge>'
        '<edge source="b" target="c"/>'
    )
    network = read(graphml(body, keys))
    assert network.vertex_attributes == {"ok": [True, False, False]}
    assert (arcs(network), network.tie_attributes) == ("a>b b-c", {"weight": [2.0, None]})


def test_gexf_keeps_values_over_time_and_kinds_of_tie(read):
    text = """<gexf><graph defaultedgetype="directed">
      <attributes class="node"><attribute id="0" title="age" type="integer"/></attributes>
      <nodes><node id="1" label="a">
        <attvalues><attvalue for="0" value="7"/><attvalue for="0" value="8"/></attvalues></node>
        <node id="2" label="a"/></nodes>
      <edges><edge source="1" target="2" kind="kin" weight="2"/>
        <edge source="2" target="1" kind="work"/></edges>
    </graph></gexf>"""
    network = read(text, relation="kin")
    assert (network.ids, arcs(network)) == (["1", "2"], "a>a")
    assert network.vertex_attributes == {"age": [[7, 8], None]}
    assert network.tie_attributes == {"kind": ["kin"], "weight": [2.0]}


def test_json_is_directed_unless_it_says_otherwise(read):
    assert arcs(read(json.dumps({"links": BY_ID}))) == "a>b b>c"
    assert arcs(read(json.dumps({"directed": False, "links": BY_ID}))) == PATH
