import gzip

import pytest

from tests.formats.helpers import arcs, sketch, tarred, warnings, zipped

ROLES = ":START_ID(Actor),role:string,note:IGNORE,:END_ID(Film),:TYPE\n1,Cook,x,1,PLAYS\n2,Spy,x,1,VOICES\n"


def test_neo4js_id_spaces_are_modes(read):
    network = read(ROLES)
    assert sketch(network, by="ids") == "1:1-2:1 1:2-2:1"
    assert network.tie_attributes == {"role": ["Cook", "Spy"], "relation": ["PLAYS", "VOICES"]}
    assert read(ROLES, relation="plays").edges == 1
    assert arcs(read("to:END_ID,from:START_ID,since:int\n2,1,2001\n3,2,2002\n")) == "1>2 2>3"


@pytest.mark.parametrize("film", ["1", "f"])
def test_neo4js_node_files_fill_their_own_id_space(read, film):
    members = {
        "roles.csv": ROLES.replace("x,1,", f"x,{film},"),
        "nodes_actors.csv": "id:ID(Actor),name,:LABEL\n1,Al,Person\n2,Bo,Person\n3,Cy,Person\n",
        "nodes_films.csv": f":ID(Film),name,:LABEL\n{film},Up,Film\n3,Jaws,Film\n",
    }
    network = read(zipped(members))
    assert sketch(network) == "Al-Up Bo-Up Cy Jaws"
    assert network.vertex_attributes == {
        "mode": [1, 1, 2, 1, 2],
        "labels": ["Person", "Person", "Film", "Person", "Film"],
    }


def test_apocs_export_has_vertices_and_ties(read, refusal):
    text = '"_id","_labels","name","_start","_end","_type","name"\n"7",":P","Al",,,,\n"8",":P","Bo",,,,\n'
    network = read(text + '"9",":P","Cy",,,,\n,,,"8","7","KNOWS","old"\n')
    assert (sketch(network), network.ids) == ("Al-Bo Cy", ["7", "8", "9"])
    assert network.tie_attributes == {"relation": ["KNOWS"], "name": ["old"]}
    assert "line 4: tie 1 names the vertex '5'" in refusal(text + ',,,"8","5","KNOWS",\n')


def test_cytoscapes_edge_table_has_the_ends_in_its_names(read, refusal):
    text = (
        "SUID,interaction,name\n70,interacts with,IL (2) a (interacts with) b\n71,pp,b (pp) c\n72,,c (pd) d\n"
    )
    assert arcs(read(text)) == "IL (2) a>b b>c c>d"
    assert "line 5: the name 'e'" in refusal(text + "73,pp,e\n")


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_of_edges_and_nodes_is_one_network(read, pack):
    nodes = gzip.compress(b"Id,Label\n1,Al\n2,Bo\n3,Cy\n")
    archive = pack(
        {"d/NodeList.csv.gz": nodes, "d/s1_edges.csv": b"Source,Target\n1,2\n", "d/notes.txt": b"a b"}
    )
    assert sketch(read(archive)) == "Al-Bo Cy"
    alone = read(archive, sheet="s1_edges.csv")
    assert sketch(alone) == "1-2"
    assert "did not read 'd/NodeList.csv.gz'" in warnings(alone)


def test_an_archive_of_several_networks_is_not_united(refusal):
    assert "--sheet" in refusal(
        zipped({f"{wave}_{part}.csv": "a,b\n" for wave in "12" for part in ("edges", "nodes")})
    )
