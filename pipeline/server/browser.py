"""Leads users to Neo4j Browser: its address with a query ready, and the files for other servers."""

import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import quote, urlencode, urlsplit

from pipeline.queries import find_query, query_catalogue
from pipeline.resources import packaged
from pipeline.server.connection import Connection
from pipeline.server.managed import ManagedServer

_FAVOURITES_FOLDER = "pipeline"


def browser_hint(connection: Connection, network: str | None = None) -> list[str]:
    """Lines that say how to see the results, of `network` if given, in Neo4j Browser."""
    words = [] if network is None else ["--", network] if network.startswith("-") else [network]
    join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    command = join(["pipeline", "db", "open", *words])
    return [
        f"To see it in Neo4j Browser ({browser_page(connection)}), run: {command}",
        sign_in_hint(connection),
    ]


def sign_in_hint(connection: Connection) -> str:
    if _managed_page(connection):
        return f"Sign in as {connection.username}, with the password that `pipeline db password` prints."
    return f"Sign in as {connection.username}. For the colours and the queries: pipeline db browser-files"


def browser_page(connection: Connection) -> str:
    """Where Browser is. For a server of the user's own it is a guess: Neo4j's usual port."""
    if page := _managed_page(connection):
        return page
    parts = urlsplit(connection.uri)
    host = f"[{parts.hostname}]" if ":" in str(parts.hostname) else parts.hostname
    return f"https://{host}:7473/browser/" if "+s" in parts.scheme else f"http://{host}:7474/browser/"


def _managed_page(connection: Connection) -> str | None:
    status = ManagedServer().status()
    return status.browser_url if status.uri == connection.uri else None


def browser_link(page: str, connection: Connection, cypher: str) -> str:
    """A link to Browser that fills in all but the password, and puts `cypher` in the editor."""
    parts = urlsplit(connection.uri)
    fields = {
        "dbms": f"{parts.scheme}://{quote(connection.username, safe='')}@{parts.netloc}",
        "db": connection.database or "neo4j",
        "cmd": "edit",
        "arg": cypher,
    }
    return f"{page}?{urlencode(fields, quote_via=quote)}"


def editor_text(query_name: str, network: str | None) -> str:
    """A named query for Browser's editor. A link carries no parameters, so the name is a literal."""
    text = find_query(query_name).text.strip()
    if network is None:
        return text
    text = re.sub(r"^// Put a name .*\n", "", text, flags=re.MULTILINE)
    return text.replace("null AS network", f"{_literal(network)} AS network", 1)


def _literal(text: str) -> str:
    """Cypher for this text, free of the characters at which Browser cuts or changes a link."""

    def escaped(character: str) -> str:
        if character == "\\":
            return "\\\\' + '"  # ends the string, because Cypher expands \u before it reads quotes
        if character == "'":
            return "\\'"
        if character in "&#%+;" or not character.isprintable():
            units = character.encode("utf-16-be", "surrogatepass").hex(" ", 2).split()
            return "".join(f"\\u{unit}" for unit in units)
        return character

    return "'" + "".join(map(escaped, text)) + "'"


def write_browser_files(folder: Path) -> tuple[Path, Path]:
    """Write the style, and the named queries as favourites, for dropping onto any server's Browser."""
    folder.mkdir(parents=True, exist_ok=True)
    style, favourites = folder / "pipeline-style.grass", folder / "pipeline-favourites.zip"
    shutil.copyfile(packaged("cypher") / "style.grass", style)
    with zipfile.ZipFile(favourites, "w", zipfile.ZIP_DEFLATED) as archive:
        for query in query_catalogue():
            # Browser names a favourite after its first comment.
            archive.writestr(f"{_FAVOURITES_FOLDER}/{query.name}.cypher", f"// {query.name}\n{query.text}")
    return style, favourites
