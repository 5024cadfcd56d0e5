import pytest

from tests.formats.helpers import arcs, sketch, warnings

PATH = "a-b b-c"
EVENTS = "Ann-e1 Bob-e1 Bob-e2"
READABLE = {
    "labelled": (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
    "two by two": (",a,b\na,0,1\nb,1,0\n", "a-b"),
    "named corner": ("name,a,b,c\na,0,2,0\nb,0,0,3\nc,0,0,0\n", PATH),
    "corner of two words": ("from/to;a;b;c\na;0;0,5;0\nb;0;0;1,5\nc;0;0;0\n", PATH),
    "no corner": ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", PATH),
    "tabs": ("\ta\tb\tc\na\t\t1\t\nb\t1\t\t1\nc\t\t1\t\n", PATH),
    "columns in another order": (",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", PATH),
    "columns in capitals": (",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
    "columns spelt by R": ('"","X1","X2","X3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', "1-2 2-3"),
    "numbers as labels": (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "1-2 2-3"),
    "numbers from zero": (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2"),
    "zero in the corner": ("0,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "1-2 2-3"),
    "labels like a header": (",from,to,c\nfrom,0,1,0\nto,0,0,1\nc,0,0,0\n", "c-to from-to"),
    "lower triangle": (",a,b,c\na\nb,1\nc,0,1\n", PATH),
    "crosses": (",a,b,c\na,-,x,\nb,X,-,x\nc,,x,-\n", PATH),
    "truth values": (",a,b,c\na,NA,TRUE,FALSE\nb,TRUE,NA,TRUE\nc,FALSE,TRUE,NA\n", PATH),
    "isolated vertex": (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,1\n", "a-b c"),
    "title": ("Advice,,,\nWave 2,spring,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
    "totals": (",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,4\n", PATH),
    "column of text": (",sex,a,b,c\na,f,0,1,0\nb,m,1,0,1\nc,f,0,1,0\n", PATH),
    "trailing separators": (",a,b,c,\na,0,1,0,\nb,1,0,1,\nc,0,1,0,\n", PATH),
    "repeated label": (",a,b,a\na,0,1,0\nb,1,0,1\na,0,1,0\n", "a-b a-b"),
    "R's default labels": ('"","V1","V2","V3"\n"1",0,1,0\n"2",0,0,1\n"3",0,0,0\n', "1-2 2-3"),
    "pandas' default index": (",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", PATH),
    "labels on the right": ("c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", PATH),
    "two modes, labels on the right": ("e2,e1,name\n0,1,Ann\n1,1,Bob\n", EVENTS),
    "header only": ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", PATH),
    "header only, weights": ("a,b,c\n0,4,0\n4,0,2\n0,2,0\n", PATH),
    "header only, numbers": ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
    "header only, numbered names": ("V1,V2,V3\n0,1,0\n1,0,1\n0,1,0\n", "V1-V2 V2-V3"),
    "row labels only": ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
    "bare": ("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
    "bare with a diagonal": ("1 1 0\n0 1 1\n0 0 1\n", "1-2 2-3"),
    "bare from numpy": (
        "0.0e+00 2.5e+00 0.0e+00\n0.0e+00 0.0e+00 1.0e+00\n0.0e+00 0.0e+00 0.0e+00\n",
        "1-2 2-3",
    ),
    "bare, with a first row like labels": ("0 1 1 1\n1 0 1 0\n1 1 0 0\n1 0 0 0\n", "1-2 1-3 1-4 2-3"),
    "groups outside the labels": (",,X,,Y\n,,a,b,c\nX,a,0,1,0\n,b,1,0,1\nY,c,0,1,0\n", PATH),
    "pandas' two levels": ("g,,X,X,Y\nv,,a,b,c\ng,v,,,\nX,a,0,1,0\nX,b,1,0,1\nY,c,0,1,0\n", PATH),
    "row numbers before the labels": (",name,a,b,c\n1,a,0,1,0\n2,b,1,0,1\n3,c,0,1,0\n", PATH),
    "two modes": (",e1,e2\nAnn,1,0\nBob,1,1\nCy,0,0\n", EVENTS + " Cy"),
    "two modes, named corner": ("name,e1,e2\nAnn,1,0\nBob,1,1\n", EVENTS),
    "two modes, counts": ("site,e1,e2,e3\nAnn,12,0,0\nBob,3,7,0\n", EVENTS + " e3"),
    "two modes, no zeros": (",e1,e2\nAnn,2,3\nBob,4,5\n", "Ann-e1 Ann-e2 Bob-e1 Bob-e2"),
    "two modes, numbered rows": ("id,e1,e2,e3\n1,1,0,0\n2,1,1,0\n", "1-e1 2-e1 2-e2 e3"),
    "two modes, years": ("name,2020,2021\nAnn,1,0\nBob,1,1\n", "2020-Ann 2020-Bob 2021-Bob"),
    "two modes, blanks": ("name,e1,e2\nAnn,x,\nBob,x,x\n", EVENTS),
    "two modes, no corner": ("e1 e2 e3\nAnn 1 0 0\nBob 1 1 0\n", EVENTS + " e3"),
    "two modes, groups above": (",Spring,,Autumn\nname,e1,e2,e3\nAnn,1,0,0\nBob,1,1,0\n", EVENTS + " e3"),
}


@pytest.mark.parametrize(("text", "expected"), READABLE.values(), ids=READABLE)
def test_reads_without_options(read, text, expected):
    network = read(text)
    assert (network.report.format, sketch(network)) == ("matrix", expected)


UNREADABLE = {
    "row missing": (",a,b,c\na,0,1,0\nb,1,0,1\n", "there is no row 'c'"),
    "most rows missing": (",a,b,c,d,e\na,0,1,0,0,0\n", "there is no row 'b'"),
    "column missing": (",a,b\na,0,1\nb,1,0\nc,0,1\n", "there is no column 'c'"),
    "misspelt label": (",a,b,c\na,0,1,0\nb,1,0,1\ncc,0,1,0\n", "--one-mode or --two-mode"),
    "numbers on both sides": (",1,2\n1,1,0\n2,1,1\n3,0,1\n", "--one-mode or --two-mode"),
    "short row": (",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0\n", "line 3: the row has 3 cells"),
    "cut in a row": (",a,b,c\na,0,1,0\nb,1,0,1\nc,0", "line 4: the row has 2 cells"),
    "long row": (",a,b,c\na,0,1,0\nb,1,0,1,1\nc,0,1,0\n", "line 3: the row has 5 cells"),
    "text in a cell": (",a,b,c\na,0,1,0\nb,1,0,maybe\nc,0,1,0\n", "line 3: the matrix holds 'maybe'"),
    "numbers on one side": (",1,2,3\na,0,1,0\nb,0,0,1\nc,0,0,0\n", "--one-mode or --two-mode"),
    "text in two modes": ("n,e1,e2\nAl,?!,0\nBo,1,1\nCy,0,1\n", "line 2: the matrix holds '?!'"),
    "text in the first cell": ("a,b,c\ninf,1,0\n1,0,1\n0,1,0\n", "line 2: the matrix holds 'inf'"),
    "bare and oblong": ("1 0 0 1\n0 1 1 0\n", "--two-mode"),
    "header only and cut": ("a,b,c,d\n0,1,0,0\n1,0,1,0\n", "2 rows and 4 columns"),
    "weights, bare and cut": ("0 3 0 0 0\n3 0 2 0 0\n0 2 0 4 0\n", "--format"),
    "matrix or list": ("who,e1,e2\nAnn,4,7\nBob,5,3\n", "(4 vertices, 4 ties) with --format matrix"),
    "described two modes": ("name,sex,e1,e2,e3\nAnn,f,1,0,0\nBob,m,1,1,0\n", "--format matrix"),
}


@pytest.mark.parametrize(("text", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_refuses_with_the_cause(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("case", "options", "expected"),
    [
        ("numbers on one side", {"two_mode": False}, PATH),
        ("row missing", {"two_mode": False}, PATH),
        ("numbers on both sides", {"two_mode": True}, "1:1-2:1 1:2-2:1 1:2-2:2 1:3-2:2"),
        ("bare and oblong", {"two_mode": True}, "1:1-2:1 1:1-2:4 1:2-2:2 1:2-2:3"),
        ("matrix or list", {"format": "matrix"}, "Ann-e1 Ann-e2 Bob-e1 Bob-e2"),
        ("matrix or list", {"two_mode": True, "format": "edgelist"}, "4-Ann 5-Bob"),
        ("described two modes", {"format": "matrix"}, EVENTS + " e3"),
    ],
)
def test_the_named_option_settles_it(read, case, options, expected):
    assert sketch(read(UNREADABLE[case][0], **options), by="ids") == expected


def test_a_symmetric_or_half_filled_matrix_is_undirected(read):
    symmetric = read(READABLE["labelled"][0])
    assert (arcs(symmetric), symmetric.report.duplicates_merged) == ("a-b b-c", 0)
    assert arcs(read(READABLE["lower triangle"][0])) == "b-a c-b"
    assert arcs(read(READABLE["named corner"][0])) == "a>b b>c"


def test_weights_are_kept_and_filter(read):
    text = READABLE["corner of two words"][0]
    assert read(text).tie_attributes == {"weight": [0.5, 1.5]}
    assert sketch(read(text, min_weight=1)) == "b-c a"


def test_modes_and_descriptions_become_attributes(read):
    assert read(READABLE["two modes"][0]).vertex_attributes == {"mode": [1, 1, 1, 2, 2]}
    assert read(READABLE["column of text"][0]).vertex_attributes == {"sex": ["f", "m", "f"]}


def test_equal_labels_stay_different_vertices(read):
    network = read(READABLE["repeated label"][0])
    assert network.ids == ["a", "b", "a (2)"]
    assert "'a (2)'" in warnings(network)
