"""Encodings, archives, standard input, names, options and limits: what all formats share."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys

import pytest

from pipeline.errors import InputError
from pipeline.formats import default_name, problems, read_network
from tests.formats.helpers import sketch, tarred, warnings, workbook, zipped

TEXT = "from,to\nJürgen,Zoë\nZoë,Åsa\n"
TIES = "Jürgen-Zoë Zoë-Åsa"


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"d/ties.csv": data, "README.txt": "a b", "__MACOSX/d/._ties.csv": "x"}),
    "tar": lambda data: tarred({"d/out.ties": data, "d/meta.ties": b"name: ties"}),
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_encodings_and_line_ends_change_nothing(read, encoding, line_end):
    assert sketch(read(TEXT.replace("\n", line_end).encode(encoding))) == TIES


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Michał", "Łukasz", "Małgorzata"]),
        ("cp1251", ["Иван Петров", "Мария", "Ольга"]),
        ("cp1253", ["Γιώργος", "Μαρία", "Ελένη"]),
        ("gbk", ["王伟", "李娜", "张敏"]),
        ("cp932", ["さくら", "山田太郎", "ソフィア"]),
        ("cp949", ["김민준", "이서연", "박지훈"]),
        ("big5", ["陳怡君", "林志明", "張雅婷"]),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_reported(read, encoding, names):
    network = read("from,to\n{0},{1}\n{1},{2}\n".format(*names).encode(encoding))
    assert network.ids == names
    assert "--encoding" in warnings(network)


def test_a_stray_byte_does_not_spoil_the_rest(read):
    assert sketch(read(TEXT.encode().replace("ë".encode(), b"\xeb", 1))) == TIES


def test_a_declared_or_given_encoding_is_followed(read, refusal):
    xml = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Več"/></graph></graphml>'
    assert read(xml.encode("iso-8859-2")).ids == ["Več"]
    assert read("Več,a\na,b\n".encode("cp1250"), encoding="cp1250").ids[0] == "Več"
    assert "line 2: this is not utf-8" in refusal(TEXT.encode("cp1252"), encoding="utf-8")


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_archives_are_told_by_content_and_refused_when_cut(read, refusal, pack):
    assert sketch(read(pack(TEXT.encode()))) == TIES
    assert "cut short" in refusal(pack(TEXT.encode())[:-12])


def test_the_inner_extension_and_packed_workbooks_count(read):
    assert read(gzip.compress(b"a likes b\n"), "ties.SIF.gz").report.format == "sif"
    assert sketch(read(zipped({"ties.xlsx": workbook(Sheet=[["a", "b"]])}))) == "a-b"


def test_one_of_several_members_must_be_picked(read, refusal):
    archive = zipped({"d/one.csv": "a,b\n", "d/two.csv": "c,d\n"})
    assert "'d/one.csv', 'd/two.csv'; pick one with --sheet" in refusal(archive)
    assert sketch(read(archive, sheet="two.csv")) == "c-d"


@pytest.mark.parametrize("pack", [bytes, *PACKERS.values()], ids=["plain", *PACKERS])
def test_the_size_limit_holds_for_unpacked_content(refusal, monkeypatch, pack):
    monkeypatch.setattr(problems, "MAX_BYTES", 50_000)
    assert "limit of 50,000 bytes" in refusal(pack(b"a b\n" * 20_000))


def test_archives_may_not_nest_without_end(refusal):
    data = b"a b\n"
    for _ in range(5):
        data = gzip.compress(data)
    assert "nested deeper" in refusal(data)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode("utf-16")))))
    network = read_network("-")
    assert (network.name, sketch(network)) == ("stdin", TIES)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n\n", "the file is empty"),
        ("<!DOCTYPE html>\n<html><body>a b</body></html>", "web page"),
        ("404: Not Found", "error message"),
        ("version https://git-lfs.example/spec/v1\noid sha256:0\nsize 5\n", "Git LFS"),
        ("digraph g {\na -> b\n}\n", "Graphviz"),
        ('<?xml version="1.0"?>\n<graph label="x"/>', "XML other than"),
        (bytes(range(256)) * 4, "binary data"),
        (b"a b\n" * 2000 + bytes(4096), "line 2001: the file is damaged"),
    ],
    ids=range(8),
)
def test_what_is_no_network_is_named_for_what_it_is(refusal, content, cause):
    assert cause in refusal(content)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.csv: there is no such file"):
        read_network(tmp_path / "gone.csv")
    with pytest.raises(InputError, match="this is a folder"):
        read_network(tmp_path)


def test_the_report_has_the_real_paths_of_what_was_read(save, tmp_path):
    ties, nodes = save("a,b\n"), save("id\na\nb\n", "nodes.csv")
    network = read_network(tmp_path / ".." / tmp_path.name / ties.name, nodes=nodes)
    assert network.report.files == (str(ties.resolve()), str(nodes.resolve()))
    assert read_network("example:kite").report.files == ()


def test_content_beats_a_wrong_extension(read):
    assert read("*Vertices 2\n*Edges\n1 2\n", "ties.csv").report.format == "pajek"
    assert read("a b\nb c\n", "ties.net").report.format == "edgelist"


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("data/dolphins.gml", "dolphins"),
        ("email-Enron.txt.gz", "email-Enron"),
        ("wave.2.csv", "wave.2"),
        ("out.arenas-email", "arenas-email"),
        ("out.csv", "out"),
        ("example:karate", "karate"),
        ("stored:wave.2", "wave.2"),
    ],
)
def test_default_name(source, name):
    assert default_name(source) == name


@pytest.mark.parametrize(
    "options", [{"format": "doc"}, {"encoding": "zip"}, {"min_weight": "x"}, {"header": "no"}, {"colour": 1}]
)
def test_a_wrong_option_is_named(options):
    with pytest.raises(InputError, match=f"^{next(iter(options))}: "):
        read_network("example:kite", **options)


def test_the_package_imports_no_heavy_library():
    code = "import sys, pipeline.formats; print({'numpy', 'networkx', 'pandas'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
