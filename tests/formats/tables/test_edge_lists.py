import pytest

from tests.formats.helpers import arcs, sketch, warnings

PATH = "a-b b-c"
READABLE = {
    "spaces": ("a b\nb c\n", PATH),
    "aligned": ("  a    b\n  b\tc \n", PATH),
    "bars": ("a|b\nb|c\n", PATH),
    "markdown table": ("| from | to |\n|---|---|\n| a | b |\n| b | c |\n", PATH),
    "code fence": ("```csv\nsource,target\na,b\nb,c\n```\n", PATH),
    "sep line": ("sep=:\na:b\nb:c\n", PATH),
    "arrows": ("a -> b\nb -> c\n", PATH),
    "one tie": ("a,b\n", "a-b"),
    "one tie like a METIS header": ("2 0\n", "0-2"),
    "two lone ties": ("a,b\nc,d\n", "a-b c-d"),
    "numbers": ("1,2\n3,4\n", "1-2 3-4"),
    "three weighted ties": ("1 2 5\n2 3 1\n3 4 2\n", "1-2 2-3 3-4"),
    "three ties from zero": ("0 1 1\n1 2 1\n2 3 1\n", "0-1 1-2 2-3"),
    "three ties under a header": ("x,y,z\n1,2,1\n2,3,1\n3,4,1\n", "1-2 2-3 3-4"),
    "weights of zero and one": ("a,b,1\nb,c,0\nc,d,1\n", "a-b b-c c-d"),
    "tabs and spaces": ("1 2\t0.5\n2 3\t0.5\n", "1-2 2-3"),
    "decimal commas after spaces": ("a b 1,5\nb c 2,5\n", PATH),
    "decimal commas after semicolons": ("a;b;1,5\nb;c;2,5\n", PATH),
    "commas in names after semicolons": (
        "Doe, J.;Roe, R.\nRoe, R.;Poe, E.\n",
        "Doe, J.-Roe, R. Poe, E.-Roe, R.",
    ),
    "semicolons in a value": ("from,to,tags\na,b,x;y\nb,c,x;z\n", PATH),
    "spaces in names": ("Jo Ann\tAl\nAl\tBo Li\n", "Al-Bo Li Al-Jo Ann"),
    "quotes among spaces": ('"Doe, J." "Al B"\n"Al B" c\n', "Al B-Doe, J. Al B-c"),
    "quote within a name": ('from,to\n"Bud" Li,b\nb,5" disk\n', '5" disk-b Bud Li-b'),
    "escaped quotes": ('from,to\n"a \\"x\\", y",b\n', 'a "x", y-b'),
    "space after a quote": ('from,to\n"a" ,"b" \n"b" ,c\n', PATH),
    "line break in a value": ('from,to,note\na,b,"one\n\n# two"\nb,c,\n', PATH),
    "optional weights": ("a b 2\nb c\n", PATH),
    "optional notes": ("a,b,met at work\nb,c,\n", PATH),
    "comments": ("# ties, by hand\na b # best\n% more\nb c\n", PATH),
    "comment with a quote": ('# the "best, ties\nfrom,to\n"a",b\nb,c\n', PATH),
    "tie commented out": ("from,to\na,b\n#b,z\nb,c\n", PATH),
    "hashtags": ("source,target\n#a,#b\n#b,#c\n", "#a-#b #b-#c"),
    "hashtags without header": ("#a #b\n#b #c\n", "#a-#b #b-#c"),
    "hashtags and users": ("tag,user\n#a,Al\n#b,Al\n", "#a-Al #b-Al"),
    "networkx values": ("a b {'weight': 2, 'c': 'x, y'}\nb c {}\n", PATH),
    "lone vertex": ("a b\nd\nb c\n", "a-b b-c d"),
    "lone vertex first": ("d,\na,b\nb,c\n", "a-b b-c d"),
    "lone target": ("source,target\na,b\n,d\n", "a-b d"),
    "loop only": ("a b\nc c\n", "a-b c"),
    "pandas index": (",source,target\n0,a,b\n1,b,c\n", PATH),
    "pandas index, other names": (",x,y\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
    "R csv": ('"","V1","V2"\n"1","a","b"\n"2","b","c"\n', PATH),
    "R table": ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', PATH),
    "ids of ties": ("id,x,y\n1,a,b\n2,b,c\n3,c,d\n", "a-b b-c c-d"),
    "Gephi": ("Id,Label,Source,Target\n0,x,a,b\n1,y,b,c\n", PATH),
    "SNAP": ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "1-2 2-3"),
    "STRING links": ("protein1 protein2 combined_score\n9.a 9.b 150\n9.b 9.a 150\n", "9.a-9.b"),
    "BioGRID": (
        "#ID\tGene Interactor A\tGene Interactor B\n103\t6416\t2318\n117\t84\t88\n",
        "2318-6416 84-88",
    ),
    "commented header": ("# source, target, weight\n0,1,2\n1,2,2\n", "0-1 1-2"),
    "header of letters": ("u,v\n1,2\n2,3\n", "1-2 2-3"),
    "header of nouns": ("person,club\nAnn,chess\nBob,chess\n", "Ann-chess Bob-chess"),
    "header above numbers": ("wer,wen\n1,2\n2,3\n", "1-2 2-3"),
    "header above codes": ("left,other\nY1,Y2\nY2,Y3\n", "Y1-Y2 Y2-Y3"),
    "header with a letter": ("GeneA,GeneB\nabc,def\ndef,ghi\n", "abc-def def-ghi"),
    "header again": ("node1,node2\na,b\nnode1,node2\nb,c\n", PATH),
    "vertices named like a header": ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
    "lone tie named like a header": ("gene1,gene2\ngene3,gene4\n", "gene1-gene2 gene3-gene4"),
    "header words further down": ("go,from\nfrom,to\nto,go\n", "from-go from-to go-to"),
    "vertex named target": ("source,target\nsource,a\na,target\n", "a-source a-target"),
    "first weight missing": ("a,b,unknown\nb,c,1\nc,d,2\n", "a-b b-c c-d"),
    "one name among numbers": ("hub,1\n1,2\n2,3\n3,4\n4,5\n", "1-2 1-hub 2-3 3-4 4-5"),
    "date first": ("date,giver,taker\n2024-01-01,a,b\n2024-01-02,b,c\n", PATH),
    "title": ("Who talks to whom\n\na,b\nb,c\n", PATH),
    "title above spaces": ("Who talks to whom\n1 2\n2 3\n", "1-2 2-3"),
    "title with a comma": ("Wave 2, spring\nfrom;to\na;b\nb;c\n", PATH),
    "export details": ("Exported:,2024-01-01\nRows:,2\n\nperson,friend\na,b\nb,c\n", PATH),
    "title above a commented header": ("Export\n\n#node1\tnode2\nab\tcd\n", "ab-cd"),
    "group above the header": ("Values,\nperson,colleague\nAl,Bo\nBo,Cy\n", "Al-Bo Bo-Cy"),
    "header word as a value": ("actor,movie,role\nAl,Up,actor\nBo,Up,actor\n", "Al-Up Bo-Up"),
    "relations in the middle": ("a,knows,b\nb,knows,c\n", PATH),
    "relations and weights": ("a likes b 1\nb likes c 2\nc likes a 2\n", "a-b a-c b-c"),
    "time first": ("100 1 2\n120 2 3\n140 3 1\n160 1 4\n", "1-2 1-3 1-4 2-3"),
    "weighted cycle": ("0 1 5\n1 2 3\n2 3 4\n3 4 2\n4 5 1\n5 0 2\n", "0-1 0-5 1-2 2-3 3-4 4-5"),
    "weighted star": ("1 2 0.5\n1 3 0.5\n1 4 1\n1 5 2\n1 6 1\n1 7 2\n", "1-2 1-3 1-4 1-5 1-6 1-7"),
    "floats from pandas": ("from,to\n1,2.0\n2,3.0\n4,\n", "1-2 2-3 4"),
    "floats from numpy": ("1.000000e+00 2.000000e+00\n2.000000e+00 1.000000e+01\n", "1-2 10-2"),
    "numbers with points as ids": ("1.0 1.1\n1.1 1\n", "1-1.1 1.0-1.1"),
    "floats with decimal commas": ("from;to\n1;2,0\n2;3,0\n", "1-2 2-3"),
    "a round number from R": ("from,to\n99999,1e+05\n100000,7\n", "100000-7 100000-99999"),
    "codes with points": (
        "1.5 2.5 x\n2.5 3.5 y\n3.5 4.5 x\n4.5 0.5 y\n0.5 1.5 y\n",
        "0.5-1.5 0.5-4.5 1.5-2.5 2.5-3.5 3.5-4.5",
    ),
    "gaps from R": ('"from","to"\n1,2\n2,3\n4,NA\n', "1-2 2-3 4"),
    "dashes as gaps": ("db:1\tdb:2\t-\ndb:3\t-\t-\n", "db:1-db:2 db:3"),
    "a dash as a vertex": ("from,to\na,-\n-,b\n", "--a --b"),
    "no-break space first": ("from,to\nAl\xa0Li,b\nAl Li,c\n", "Al Li-b Al Li-c"),
    "pandas' numbers as header": ("0,1\na,b\nb,c\nc,d\n", "a-b b-c c-d"),
    "floats as nominations": ("id,friend1,friend2\n1,2,3.0\n2,3,\n3,1,\n4,1,\n", "1-2 1-3 1-4 2-3"),
    "nominations by their values": (
        "who,Q5_1,Q5_2,Q5_3\nAl,Bo,Cy,Di\nBo,Cy,Al,\nCy,Al,,\nDi,Al,,\n",
        "Al-Bo Al-Cy Al-Di Bo-Cy",
    ),
    "ratings": ("1\tA\t2\n2\tA\t1\n", "1-A 2-A"),
    "dashes in names": ("A - x,B - y\nB - y,C - z\n", "A - x-B - y B - y-C - z"),
    "three ties in a symmetric square": ("1 2 3\n2 3 4\n3 4 5\n", "1-2 2-3 3-4"),
    "vertices that each name another": ("id,boss,unit\n1,2,x\n2,3,x\n3,,y\n", "1-2 2-3"),
    "tuples": ("(1, 2)\n(2, 3)\n", "1-2 2-3"),
    "neighbours after colons": ("1: 2 3\n2: 1\n4:\n", "1-2 1-3 4"),
    "footnote": ("from;to\na;b\nb;c\n\nAs of last May;\n", PATH),
    "lone vertex after a gap": ("from;to\na;b\n\nMary Ann;\n", "a-b Mary Ann"),
    "totals": ("from,to,n\na,b,1\nb,c,2\nTotal,,3\n", PATH),
    "margin": (",,a,b,\n,,b,c,\n", PATH),
    "line of counts": ("4 2\n1 2 0.5\n2 3 0.5\n", "1-2 2-3 4"),
    "line of one count": ("4\n0 1\n1 2\n", "0-1 1-2 3"),
    "nominations": ("name,age,friend1,friend2\na,9,b,c\nb,8,a,NA\nc,9,,\nd,7,,\n", "a-b a-c d"),
    "numbered nominations": ("id,alter 1,alter 2,alter 3\n1,2,3,\n2,3,,\n3,,,\n", "1-2 1-3 2-3"),
    "two spellings of an accent": ("Zo\u00eb,a\nZoe\u0308,b\nb,a\n", "Zoë-a Zoë-b a-b"),
}


@pytest.mark.parametrize(("text", "expected"), READABLE.values(), ids=READABLE)
def test_reads_without_options(read, text, expected):
    assert sketch(read(text)) == expected


UNREADABLE = {
    "header or tie": (
        "Chef,Kollege\nAnn,Bob\nBob,Cy\n",
        "'Kollege' as a tie (5 vertices, 3 ties) with --no-header",
    ),
    "spaces in names": ("Ann Bob\nMary Ann Bob\n", "line 2: the row has 3 cells"),
    "neighbour lists": ("1 2 3\n2 3\n3 4 5 6\n", "--format adjlist"),
    "neighbours in a sheet": ("a,b,c\nb,c,\nc,d,\n", "--format adjlist"),
    "unquoted comma": ("from,to\na,b\nDoe, J.,b\n", "line 3: the row has 3 cells, but the header has 2"),
    "unquoted commas throughout": ("from,to\nDoe, J.,1\nRoe, R.,2\n", "line 2: the row has 3 cells"),
    "open quote": ('from,to\n"a,b\nb,c\n', "line 2: a quotation mark is never closed"),
    "mixed separators": ("from,to\na,b\nb;c\nc,d\n", "line 3: 'b;c' has another separator"),
    "equally many neighbours": ("1 2 3\n2 1 3\n3 1 2\n", "--format adjlist"),
    "choices": ("Name,Best,Next\na,b,c\nb,c,a\nc,a,b\n", "--format adjlist"),
    "people": ("name,age,sex\nAl,30,m\nBo,40,f\n", "no two columns look like the ends"),
    "endless row": ("a," * 100_001, "limit of 100,000 cells"),
    "failed look-up": ("from,to\na,b\n#N/A,c\n", "line 3: the spreadsheet error #N/A"),
    "sources missing": (",a,1.5\n,b,2\n,a,3\n", "no two columns look like the ends"),
    "header of a matrix only": (",a,b,c\n", "no rows"),
    "header only": ("source,target\n", "no rows"),
    "comments only": ("# nothing\n", "no rows"),
    "one column": ("Ann\nBob\nAnn\n", "only one column"),
    "no source": ("target,weight\na,1\nb,2\n", "--source target --target weight"),
    "node table": ("Id,Label\n1,Ann\n2,Bob\n", "--nodes"),
    "cut in a row": (
        "".join(f"{i} {i + 1}\n" for i in range(30)) + "30",
        "line 31: the last row is incomplete",
    ),
    "SNAP cut short": ("# Nodes: 4 Edges: 3\n1\t2\n2\t3\n", "line 1: the header promises 3 ties"),
    "KONECT cut short": ("% sym unweighted\n% 3 4 4\n1 2\n", "line 2: the header promises 3 ties"),
    "KONECT beyond its size": ("% sym unweighted\n% 1 3 3\n1 9\n", "no vertex '9'"),
    "counts or tie": ("12 11\n" + "".join(f"{i} {i + 1}\n" for i in range(1, 12)), "--no-header or --header"),
}


@pytest.mark.parametrize(("text", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_refuses_with_the_cause(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("case", "options", "expected"),
    [
        ("header or tie", {"header": True}, "Ann-Bob Bob-Cy"),
        ("header or tie", {"header": False}, "Ann-Bob Bob-Cy Chef-Kollege"),
        ("header or tie", {"source_column": "kollege"}, "Ann-Bob Bob-Cy"),
        ("neighbour lists", {"format": "adjlist"}, "1-2 1-3 2-3 3-4 3-5 3-6"),
        ("neighbour lists", {"format": "edgelist"}, "1-2 2-3 3-4"),
        ("choices", {"format": "adjlist"}, "a-b a-c b-c"),
        ("no source", {"source_column": 1, "target_column": "2"}, "1-a 2-b"),
        ("node table", {"source_column": "Id", "target_column": "Label"}, "1-Ann 2-Bob"),
    ],
)
def test_the_named_option_settles_it(read, case, options, expected):
    assert sketch(read(UNREADABLE[case][0], **options)) == expected


def test_an_unknown_column_is_answered_with_the_known_ones(refusal):
    assert "no column 'x'; choose from 'from', 'to'" in refusal("from,to\na,b\n", source_column="x")


def test_ids_are_text_and_look_alikes_get_a_warning(read):
    network = read("from,to\n007,7\nNA,null\nann,Ann\n7.0,nan\n")
    assert network.ids == ["007", "7", "NA", "null", "ann", "Ann", "7.0", "nan"]
    assert "'ann' and 'Ann'" in warnings(network)
    assert "'7' and '7.0'" in warnings(network)


def test_a_cell_that_lists_vertices_gets_a_warning(read):
    assert "'Bo; Cy' as one vertex" in warnings(read("name,friends\nAl,Bo; Cy\nBo,Cy\n"))


def test_the_report_says_what_was_done(read):
    report = read("Weight,To,From\n1,b,a\n2,b,a\n1,c,c\n").report
    assert (report.format, report.encoding, report.columns) == ("edgelist", "utf-8", ("From", "To"))
    assert (report.loops_dropped, report.duplicates_merged, report.directions_ignored) == (1, 1, True)


def test_rows_are_arcs_unless_the_file_says_otherwise(read):
    assert arcs(read("a b\nc b\nb c\n")) == "a>b c<>b"
    assert arcs(read("Source,Target,Type\na,b,Undirected\nb,c,Directed\n")) == "a-b b>c"
    assert arcs(read("% sym unweighted\n1 2\n")) == "1-2"


def test_attributes_keep_their_types(read):
    network = read("from;to;weight;zip;n;note\na;b;1,5;01234;3;NA\nb;c;1.200,25;99999;NA;x\n")
    assert network.tie_attributes == {
        "weight": [1.5, 1200.25],
        "zip": ["01234", "99999"],
        "n": [3, None],
        "note": ["NA", "x"],
    }
    assert read("a b {'weight': np.float64(2.5)}\n").tie_attributes == {"weight": [2.5]}


def test_a_listed_tie_counts_whatever_its_weight_until_filtered(read):
    text = "a b 0\nb c -1\nc d 2.5\n"
    assert sketch(read(text)) == "a-b b-c c-d"
    assert sketch(read(text, min_weight=0)) == "a-b c-d"
    assert sketch(read(text, min_weight=2.5)) == "c-d a b"


def test_string_scores_are_weights(read):
    text = "#node1\tnode2\thomology\tcombined_score\na\tb\t0.9\t0.4\nb\tc\t0\t0.8\n"
    assert sketch(read(text, min_weight=0.7)) == "b-c a"


def test_min_weight_needs_plain_weights(refusal):
    assert "none were found" in refusal("a b\nb c\n", min_weight=1)
    assert "'1,234'" in refusal('from,to,weight\na,b,"1,234"\n', min_weight=2)


def test_relations_are_united_or_picked(read, refusal):
    text = "from,to,relation\na,b,kin\nb,c,work\na,b,work\n"
    assert read(text).report.relations == ("kin", "work")
    assert sketch(read(text, relation="KIN")) == "a-b c"
    assert "choose from 'kin', 'work'" in refusal(text, relation="play")
    assert "no relations" in refusal("a b\n", relation="play")


def test_the_modes_of_a_two_mode_list_have_their_own_ids(read):
    konect = read("% bip unweighted\n% 2 3 1\n1 1\n2 1\n")
    assert konect.ids == ["1:1", "1:2", "1:3", "2:1"]
    assert konect.vertex_attributes == {"mode": [1, 1, 1, 2]}
    assert sketch(read("1 1\n2 1\n", two_mode=True), by="ids") == "1:1-2:1 1:2-2:1"
    assert read("from,to\nAnn,chess\n", two_mode=True).ids == ["Ann", "chess"]


def test_a_first_tie_that_may_be_the_header_of_pandas_is_a_stated_guess(read):
    network = read("0,1\n" + "".join(f"0,{other}\n" for other in range(2, 14)))
    assert network.edges == 13
    assert any("--header" in guess for guess in network.report.guesses)
