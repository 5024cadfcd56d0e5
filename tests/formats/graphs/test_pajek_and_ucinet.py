import pytest

from tests.formats.helpers import arcs, sketch

ABC = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
PATH = "a-b b-c"
READABLE = {
    "arcs and edges": (ABC + "*Arcs\n1 2\n*Edges\n2 3 0\n", PATH),
    "lists": (ABC + "*Arcslist\n2 1 -3\n1\n*Edgeslist\n", PATH),
    "matrix with wrapped rows": (ABC + "*Matrix\n0 1\n0 1 0 1\n0 1 0\n", PATH),
    "comments and gaps": (
        "% c\n\n*network x\n*vertices 3\n% c\n1 a\n\n2 b\n3 c\n*edges 2\n1 2\n\n2 3\n",
        PATH,
    ),
    "no vertex lines": ("*Vertices 4\n*Edges\n1 2\n", "1-2 3 4"),
    "some vertex lines": ('*Vertices 3\n2 "b"\n*Edges\n1 2\n', "1-b 3"),
    "equal labels": ('*Vertices 3\n1 "a"\n2 "b"\n3 "a"\n*Edges\n1 2\n2 3\n', "a-b a-b"),
    "unquoted labels": ("*Vertices 2\n1 Jo Ann 0.1 0.2 box\n2 Al\n*Edges\n1 2\n", "Al-Jo Ann"),
    "quotes in labels": ('*Vertices 2\n1 "O\'Neil \\ 5"x"\n2 "*b"\n*Edges\n1 2\n', "*b-O'Neil \\ 5\"x"),
    "numbers from zero": ('*Vertices 2\n0 "a"\n1 "b"\n*Edges\n0 1\n', "a-b"),
    "labels as ends": (ABC + '*Edges\n"a" "b"\nb c\n', PATH),
    "times": ('*Vertices 2\n1 "a" [1-3, 5]\n2 "b" [1-*]\n*Edges\n1 2 1 [2-3]\n', "a-b"),
    "two-mode matrix": ('*Vertices 3 1\n1 "b"\n2 "a"\n3 "c"\n*Matrix\n1 1\n', PATH),
    "partition first": (
        "*Partition p\n*Vertices 3\n1\n1\n2\n*Network n\n" + ABC + "*Edges\n1 2\n2 3\n",
        PATH,
    ),
    "cluster after": (ABC + "*Edges\n1 2\n2 3\n*Cluster c\n1\n3\n", PATH),
    "networks on the same vertices": (f"*Network x\n{ABC}*Edges\n1 2\n*Network y\n{ABC}*Arcs\n2 3\n", PATH),
    "DL matrix": ("DL N = 3\nData:\n0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
    "DL on one line": ("dl n 3, format fullmatrix labels: a,b,c data: 0 1 0 1 0 1 0 1 0", PATH),
    "DL without spaces": ("dl n=3\ndata:\n010\n101\n010\n", "1-2 2-3"),
    "DL without diagonal": ("dl n=3 diagonal=absent\nlabels:\na b c\ndata:\n1 0\n1 1\n0 1\n", PATH),
    "DL missing value": ("dl n=3\ndata:\n0 1 1E38\n0 0 1\n0 0 0\n", "1-2 2-3"),
    "DL lower half": ("dl n=3 format=lowerhalf\nlabels:\na b c\ndata:\n0\n1 0\n0 1 0\n", PATH),
    "DL upper half": ("dl n=3 format=upperhalf diagonal absent\nlabels:\na b c\ndata:\n1 0\n1\n", PATH),
    "DL embedded, reordered": ("dl n=3 labels embedded\ndata:\nC A B\na 0 0 1\nb 1 1 0\nc 0 0 1\n", PATH),
    "DL embedded rows": ("dl n=3\nrow labels embedded\ndata:\na 0 1 0\nb 1 0 1\nc 0 1 0\n", PATH),
    "DL labels with spaces": ("dl n=2\nlabels:\nJo Ann\nAl\ndata:\n0 1\n1 0\n", "Al-Jo Ann"),
    "DL labels like keywords": (
        'dl n=3\nlabels:\nN\nFormat\n"data: x"\ndata:\n0 1 0\n0 0 0\n0 0 0\n',
        "Format-N data: x",
    ),
    "DL edge list": ("dl n=4 format=edgelist1\nlabels:\na,b,c,d\ndata:\n1 2 0\n2,3\n", PATH + " d"),
    "DL labels in any case": ("dl n=3 format=el1\nlabels embedded:\ndata:\na b\nB c\n", PATH),
    "DL more vertices than labels": ("dl n=3 format=edgelist1\nlabels embedded\ndata:\na b\n", "a-b 3"),
    "DL numbers as labels": ("dl n=2 format=edgelist1\nlabels embedded\ndata:\n10 20\n", "10-20"),
    "DL node list": ("dl n=3 format=nodelist1\nlabels embedded\ndata:\nb a c\na\n", PATH),
    "DL node list with counts": ("dl n=3 format=nodelist1b\ndata:\n0\n2 1 3\n0\n", "1-2 2-3"),
    "DL two-mode edge list": ("dl nr=1 nc=2 format=edgelist2\nlabels embedded\ndata:\nb a\nb c\n", PATH),
    "DL two-mode node list": (
        "dl nr=2, nc=2 format=nodelist2\ncol labels:\nx y\ndata:\n1 1 2\n",
        "1-x 1-y 2",
    ),
    "DL square of two modes": ("dl n=2\nrow labels:\na b\ncolumn labels:\nx y\ndata:\n1 0\n0 1\n", "a-x b-y"),
    "DL lists of two relations": ("dl n=3 nm=2 format=edgelist1\ndata:\n1 2\n!\n2 3\n!\n", "1-2 2-3"),
}


@pytest.mark.parametrize(("text", "expected"), READABLE.values(), ids=READABLE)
def test_reads_without_options(read, text, expected):
    assert sketch(read(text)) == expected


UNREADABLE = {
    "vertex out of range": (ABC + "*Edges\n1 2\n2 9\n", "line 7: there is no vertex 9"),
    "half a tie": (ABC + "*Edges\n1 2\n2", "line 7: a tie needs two vertices"),
    "cut among the vertices": ('*Vertices 3\n1 "a"\n', "line 1: the header promises 3 vertices"),
    "cut matrix": (ABC + "*Matrix\n0 1 0\n1 0 1\n", "line 5: the header promises 9 matrix cells"),
    "fewer ties than counted": (ABC + "*Edges 2\n1 2\n", "line 5: the header promises 2 ties"),
    "heading missing": (ABC + "1 2\n", "line 5: vertex 1 is listed twice"),
    "unknown section": (ABC + "*Triangles\n1 2 3\n", "line 5: '*triangles' is not a section"),
    "too many vertices": ("*Vertices 99999999999\n", "the limit is 10,000,000"),
    "other vertices": (
        f"*Network x\n{ABC}*Edges\n*Network y\n*Vertices 2\n*Edges\n1 2\n",
        "'x', 'y'; pick one",
    ),
    "DL cut matrix": (
        "dl n=3\ndata:\n0 1 0\n1 0\n",
        "line 2: the header promises 9 matrix cells, but there are 5",
    ),
    "DL huge matrix": ("dl n=9000000\ndata:\n0 1\n", "the header promises"),
    "DL without data": ("dl n=3\nlabels:\na b c\n", "no 'data:' line"),
    "DL too few labels": ("dl n=3\nlabels:\na b\ndata:\n0 1 0 1 0 1 0 1 0\n", "promises 3 labels"),
    "DL too many labels": (
        "dl n=2 format=el1 labels embedded\ndata:\na b\nb c\n",
        "line 4: 'c' is one label more",
    ),
    "DL out of range": ("dl n=2 format=edgelist1\ndata:\n1 3\n", "line 3: there is no vertex 3"),
    "DL relation missing": ("dl n=3 nm=2 format=edgelist1\ndata:\n1 2\n", "promises 2 relations"),
    "DL block matrix": ("dl n=3 format=blockmatrix\ndata:\nrows 1 to 2\n", "'blockmatrix' is not read"),
}


@pytest.mark.parametrize(("text", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_refuses_with_the_cause(refusal, text, cause):
    assert cause in refusal(text)


def test_a_project_keeps_directions_weights_and_vertex_data(read):
    network = read(
        '*Vertices 3 1\n1 "a" 0.1 0.2 box ic Red\n*Arcs\n1 2 2.5 c Blue\n*Edges\n1 3\n'
        "*Vector age\n*Vertices 3\n30\n40\n50\n"
    )
    assert (network.ids, arcs(network)) == (["1", "2", "3"], "a>2 a-3")
    assert network.tie_attributes == {"weight": [2.5, None], "c": ["Blue", None]}
    first_vertex = {key: values[0] for key, values in network.vertex_attributes.items()}
    assert first_vertex == {"x": 0.1, "y": 0.2, "shape": "box", "ic": "Red", "mode": 1, "age": 30}


@pytest.mark.parametrize(
    "text",
    [
        ABC + '*Arcs :1 "kin"\n1 2\n*Edges :2 "work"\n2 3\n',
        ABC + '*Arcs :1 "kin"\n*Arcs :2 "work"\n*Arcs\n1: 1 2\n2: 2 3\n',
        ABC + '*Matrix 1: "kin"\n0 1 0 0 0 0 0 0 0\n*Matrix 2: "work"\n0 0 0 0 0 1 0 0 0\n',
        f"*Network kin\n{ABC}*Edges\n1 2\n*Network work\n{ABC}*Edges\n2 3\n",
        "dl n=3 nm=2\nlabels:\na b c\nmatrix labels:\nkin work\n"
        "data:\n0 1 0 0 0 0 0 0 0\n0 0 0 0 0 1 0 0 0\n",
    ],
)
def test_relations_are_united_named_and_picked(read, text):
    united = read(text)
    assert (sketch(united), united.report.relations) == (PATH, ("kin", "work"))
    assert sketch(read(text, relation="work")) == sketch(read(text, relation=2)) == "b-c a"


def test_one_of_different_networks_is_picked(read):
    assert sketch(read(UNREADABLE["other vertices"][0], relation="y")) == "1-2"
