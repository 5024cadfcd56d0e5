"""The bytes of a source, out of whatever they are packed in."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from pipeline.formats import problems
from pipeline.formats.problems import Unreadable, listing, pick, too_large
from pipeline.formats.sources.names import (
    FORMAT_OF_SUFFIX,
    KONECT_PREFIX,
    STANDARD_INPUT,
    TABLE_SUFFIXES,
    suffix_of,
)

DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)")
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|(readme|licen[cs]e|citing|citation)[^/]*$)", re.IGNORECASE)


class Content(NamedTuple):
    data: bytes
    file_name: str  # of the innermost member
    is_workbook: bool = False
    is_chosen_member: bool = False
    warnings: tuple[str, ...] = ()


def load(source: str | Path, member: str | int | None = None) -> Content:
    """Read and unpack; `member` picks among the files of an archive."""
    content = Content(_read(source), Path(source).name)
    for _ in range(problems.MAX_PACKING + 1):
        try:
            inner = _unpack(content, member)
        except (*DAMAGE, tarfile.TarError) as error:
            raise Unreadable(f"the archive is damaged, locked or cut short ({error})") from None
        if inner is None or inner.is_workbook:
            return inner or content
        content = inner
    raise Unreadable(f"archives are nested deeper than the limit of {problems.MAX_PACKING}")


def _read(source: str | Path) -> bytes:
    if source == STANDARD_INPUT:
        if sys.stdin is None or sys.stdin.isatty():
            raise Unreadable("nothing is piped in")
        return _read_within_limit(sys.stdin.buffer)
    try:
        path = Path(source).expanduser()
        if path.is_dir():
            raise Unreadable("this is a folder; name a file in it")
        if path.stat().st_size > problems.MAX_BYTES:
            raise too_large()
        with path.open("rb") as file:
            return _read_within_limit(file)
    except FileNotFoundError:
        is_address = re.match(r"(https?|ftp):/", str(source))
        raise Unreadable("download the file first" if is_address else "there is no such file") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise Unreadable(f"it cannot be opened ({getattr(error, 'strerror', None) or error})") from None


def _read_within_limit(stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(2**22):
        if data.tell() + len(chunk) > problems.MAX_BYTES:
            raise too_large()
        data.write(chunk)
    return data.getvalue()


def _unpack(content: Content, member: str | int | None) -> Content | None:
    """One layer less, or None when the content is not packed."""
    data = content.data
    packed = io.BytesIO(data)
    if data.startswith(b"\x1f\x8b"):
        return content._replace(data=_read_within_limit(gzip.GzipFile(fileobj=packed)))
    if _BZIP2.match(data):
        return content._replace(data=_read_within_limit(bz2.BZ2File(packed)))
    if data.startswith(b"\xfd7zXZ\x00"):
        return content._replace(data=_read_within_limit(lzma.LZMAFile(packed)))
    if data.startswith(_OLD_EXCEL):
        return content._replace(is_workbook=True)
    if data.startswith(_ZIP):
        return _unzip(content, member)
    if data[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in data[:100]:
        with tarfile.open(fileobj=packed, mode="r:") as archive:
            chosen = _choose([entry.name for entry in archive if entry.isfile()], member)
            return chosen._replace(data=_read_within_limit(archive.extractfile(chosen.file_name) or packed))
    return None


def _unzip(content: Content, member: str | int | None) -> Content:
    with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
        names = [entry.filename for entry in archive.infolist() if not entry.filename.endswith("/")]
        if {"xl/workbook.xml", "xl/workbook.bin"} & {*names} or {"mimetype", "content.xml"} <= {*names}:
            if sum(entry.file_size for entry in archive.infolist()) > problems.MAX_BYTES:
                raise too_large()
            return content._replace(is_workbook=True)
        if "[Content_Types].xml" in names:
            raise Unreadable("this is an Office document, but not a readable workbook")
        chosen = _choose(names, member)
        if archive.getinfo(chosen.file_name).file_size > problems.MAX_BYTES:
            raise too_large()
        with archive.open(chosen.file_name) as file:
            return chosen._replace(data=_read_within_limit(file))


def _choose(names: list[str], member: str | int | None) -> Content:
    """The member to read, as yet without its data."""
    names = [name for name in names if not _CLUTTER.search(name)] or names
    if not names:
        raise Unreadable("the archive is empty")
    if len(names) == 1:
        return Content(b"", names[0])
    if member is not None:
        short_names = [PurePosixPath(name).name for name in names]
        position = pick(member, short_names if member in short_names else names, "file in the archive named")
        return Content(b"", names[position], is_chosen_member=True)
    networks = [name for name in names if _may_be_network(name)]
    if len(networks) != 1:
        raise Unreadable(f"the archive holds {listing(networks or names)}; pick one with --sheet NAME")
    others = [name for name in names if name != networks[0]]
    return Content(b"", networks[0], warnings=(f"read {listing(networks)}, and not {listing(others, 3)}",))


def _may_be_network(name: str) -> bool:
    is_konect = PurePosixPath(name).name.startswith(KONECT_PREFIX)
    return is_konect or suffix_of(name) in (*FORMAT_OF_SUFFIX, *TABLE_SUFFIXES, "cites")
