"""The two ports of the managed server."""

import socket
import sys
from collections.abc import Iterable
from typing import NamedTuple

# Not `localhost`, which may lead to another program that has the same port on IPv6.
LOOPBACK = "127.0.0.1"
_BOLT_HANDSHAKE = bytes.fromhex("6060b017 00000005 00000000 00000000 00000000")  # offers version 5.0


class Ports(NamedTuple):
    bolt: int
    http: int


USUAL_PORTS = Ports(bolt=7687, http=7474)


def choose_ports(wishes: Iterable[Ports]) -> Ports:
    """For each protocol the first wish that is free, or else a port that the system picks."""
    wishes = list(wishes)
    with socket.socket() as first, socket.socket() as second:
        first.bind((LOOPBACK, 0))
        second.bind((LOOPBACK, 0))
        return Ports(
            next((wish.bolt for wish in wishes if _is_free(wish.bolt)), first.getsockname()[1]),
            next((wish.http for wish in wishes if _is_free(wish.http)), second.getsockname()[1]),
        )


def speaks_bolt(port: int) -> bool:
    """Whether a handshake is answered. A dying or frozen server still accepts connections."""
    try:
        with socket.create_connection((LOOPBACK, port), timeout=2) as connection:
            connection.sendall(_BOLT_HANDSHAKE)
            return bool(connection.recv(4))
    except OSError:
        return False


def _is_free(port: int) -> bool:
    # macOS and Windows let a loopback socket shadow another program's wildcard one, so try both.
    for address in (LOOPBACK, ""):
        with socket.socket() as probe:
            if sys.platform != "win32":
                # The closed connections of a server that just stopped do not count as use.
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((address, port))
            except OSError:
                return False
    return True
