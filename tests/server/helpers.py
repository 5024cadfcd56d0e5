"""What the server's tests share."""

import neo4j
import psutil


def ask(connection, statement):
    """The first value of the statement's first row."""
    with neo4j.GraphDatabase.driver(
        connection.uri, auth=(connection.username, connection.password)
    ) as driver:
        return driver.execute_query(statement).records[0][0]


def command_lines_in(home):
    """The command line of each Java process that works in this home."""
    folder = str(home.resolve() / "neo4j")
    processes = (process.info for process in psutil.process_iter(["cwd", "cmdline"]))
    return [info["cmdline"] for info in processes if info["cwd"] == folder and info["cmdline"]]
