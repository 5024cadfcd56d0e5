import io
import zipfile

import openpyxl

from tests.formats.helpers import arcs, sketch, warnings, workbook

TIES = [["source", "target"], ["a", "b"], ["b", "c"]]
NOTES = [["Collected by", "the school"], ["Year", 2024]]


def test_whole_numbers_have_no_point(read):
    network = read(workbook(Sheet=[["from", "to", "weight"], [7, "007", 2], [7.5, 12345678901234, 3]]))
    assert network.ids == ["7", "007", "7.5", "12345678901234"]
    assert network.tie_attributes == {"weight": [2, 3]}


def test_an_opendocument_sheet(read):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in TIES)
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    assert sketch(read(saved.getvalue())) == "a-b b-c"


def test_a_matrix_may_stand_anywhere_on_the_sheet(read):
    rows = [[], [None, "Advice"], [], [None, None, 1, 2, 3], [None, 1, None, 1], [None, 2, 1], [None, 3]]
    assert sketch(read(workbook(Sheet=rows))) == "1-2 3"


def test_sheets_of_notes_are_passed_over(read):
    network = read(workbook(Notes=NOTES, Data=TIES, Empty=[]))
    assert sketch(network) == "a-b b-c"
    assert "'Notes'" in warnings(network)


def test_one_of_several_networks_must_be_picked(read, refusal):
    book = workbook(Spring=TIES, Autumn=[["x", "y"], ["y", "z"]])
    assert "'Spring', 'Autumn'; pick one with --sheet" in refusal(book)
    assert sketch(read(book, sheet="autumn")) == sketch(read(book, sheet=2)) == "x-y y-z"
    assert "no sheet 'Winter'" in refusal(book, sheet="Winter")


def test_nodexl_gives_its_vertices_and_its_directedness(read):
    network = read(
        workbook(
            Edges=[[None, None, "Visual Properties"], ["Vertex 1", "Vertex 2", "Color"], [4, 3, "red"]],
            Vertices=[
                [None, "Do Not Edit", "Labels"],
                ["Vertex", "ID", "Label"],
                [4, 3, "Al"],
                [3, 4],
                [9, 5],
            ],
            Misc=[["Graph Directedness", "Undirected"]],
        )
    )
    assert (arcs(network), network.ids) == ("Al-3", ["4", "3", "9"])


def test_an_error_names_the_sheet_and_its_row(refusal):
    message = refusal(
        workbook(Advice=[[], [None, "a", "b", "c"], ["a", 0, 1, 0], ["b", 1, 0, "?!"], ["c", 0, 1, 0]])
    )
    assert "sheet 'Advice', row 4: the matrix holds '?!'" in message


def test_a_cell_without_a_value_is_not_taken_for_empty(refusal):
    assert "row 3: the spreadsheet error #N/A" in refusal(workbook(Sheet=[*TIES[:2], ["b", "#N/A"]]))
    assert "row 3: the spreadsheet error #UNCALCULATED!" in refusal(workbook(Sheet=[*TIES[:2], ["b", "=A2"]]))


def test_a_cut_workbook_is_refused(refusal):
    assert "cut short" in refusal(workbook(Sheet=TIES)[:-200], "ties.xlsx")


def test_a_sheet_that_spans_too_many_cells_is_refused(refusal):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD9000"] = "x"
    book.save(saved)
    assert "limit of 100,000,000 cells" in refusal(saved.getvalue())
