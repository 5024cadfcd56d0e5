"""Turns the driver's exceptions into one line that says what to do."""

from __future__ import annotations

import re
import socket
import ssl
from collections.abc import Iterator
from typing import TYPE_CHECKING

from neo4j import exceptions as driver

from pipeline.errors import DatabaseError, DatabaseUnavailableError, InputError, PipelineError

if TYPE_CHECKING:
    from pipeline.server import Connection

DRIVER_ERRORS = (driver.Neo4jError, driver.DriverError, OSError)

_NO_ANSWER = (
    driver.ServiceUnavailable,
    driver.SessionExpired,
    driver.ConnectionAcquisitionTimeoutError,
    driver.DatabaseUnavailable,
    OSError,
)
_DISK_SIGNS = ("no space left", "not enough space", "disk quota", "transactionlogerror", "to log")


def code_of(error: BaseException) -> str:
    """The last part of Neo4j's status code, such as `DeadlockDetected`; empty for other errors."""
    return (error.code or "").rpartition(".")[2] if isinstance(error, driver.Neo4jError) else ""


def is_out_of_memory(error: BaseException) -> bool:
    return "OutOfMemory" in code_of(error) or "MemoryLimit" in code_of(error)


def is_timeout(error: BaseException) -> bool:
    return code_of(error).startswith(("TransactionTimedOut", "LockClientStopped", "LockAcquisitionTimeout"))


def is_worth_retrying(error: BaseException) -> bool:
    if is_out_of_memory(error) or isinstance(error, driver.ConnectionAcquisitionTimeoutError):
        return False
    return isinstance(error, (*_NO_ANSWER, driver.TransientError))


def explain(error: BaseException, connection: Connection) -> PipelineError:
    """The cause, and advice for the server in use: the managed one has no `NEO4J_*` settings."""
    server = f"Neo4j at {address(connection)}"
    code = code_of(error)
    # The driver's own errors have a `message` too, but it is always "50N42: Unexpected error".
    detail = " ".join(str(error.message if isinstance(error, driver.Neo4jError) else error).split())
    if connection.password:
        detail = detail.replace(connection.password, "***")
    detail = detail[:300]

    def advice(own: str, managed: str) -> str:
        return own if connection.password_file is None else managed

    if code == "CredentialsExpired":
        then = advice("set NEO4J_PASSWORD", f"write it into {connection.password_file}")
        return DatabaseError(f"{server} wants a new password: change it in Browser, then {then}")
    if isinstance(error, driver.AuthError) or code == "AuthenticationRateLimit":
        mend = advice(
            "check NEO4J_USERNAME and NEO4J_PASSWORD",
            f"write the right one into {connection.password_file}, or delete that file to get a new one",
        )
        return DatabaseError(f"{server} refused the password of user {connection.username!r}: {mend}")
    if code == "DatabaseNotFound":
        mend = advice("check NEO4J_DATABASE", "see the log that `pipeline db status` names")
        return DatabaseError(f"{server} has no database {connection.database or 'neo4j'!r}: {mend}")
    if any(sign in f"{code} {detail}".lower() for sign in _DISK_SIGNS) or "critical error" in detail:
        return DatabaseUnavailableError(
            f"{server} cannot write to its disk, which is probably full: free some space, "
            f"{advice('restart Neo4j', 'run `pipeline db stop`')}, and run the command again"
        )
    if refusal := _failed_handshake(error, connection):
        return DatabaseError(refusal)
    if isinstance(error, _NO_ANSWER) or code in ("Terminated", "TransactionTerminated"):
        mend = advice(
            "start it or correct NEO4J_URI, and run the command again",
            "run the command again, which starts it; if that fails too, run `pipeline db stop` first",
        )
        if any(isinstance(cause, socket.gaierror) for cause in _causes(error)):
            mend = f"its host name is unknown; {mend}"
        return DatabaseUnavailableError(f"cannot reach {server}: {mend}")
    if is_out_of_memory(error):
        mend = advice(
            "give it a larger heap", "run `pipeline db stop`, set PIPELINE_NEO4J_HEAP to more, such as 4g"
        )
        return DatabaseError(f"{server} ran out of memory: {mend}, and run the command again")
    if code == "ConstraintValidationFailed":
        mend = advice("use another database", "drop that constraint, or set PIPELINE_HOME to a new folder")
        return DatabaseError(f"a constraint in your database refuses this network ({detail}): {mend}")
    return DatabaseError(f"{server} failed: {detail}")


def _failed_handshake(error: BaseException, connection: Connection) -> str | None:
    """Something does answer at the address, so neither starting it nor a later try would help."""
    where, causes = address(connection), list(_causes(error))
    scheme = where.partition("://")[0].partition("+")[0]
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return (
                f"the TLS certificate of {where} is not trusted ({cause.verify_message}): name its "
                f"authority's file in SSL_CERT_FILE, or use {scheme}+ssc:// to accept any certificate"
            )
    kinds = {type(cause).__name__ for cause in causes}  # the driver keeps these classes private
    if "BoltSecurityError" in kinds and not any(isinstance(cause, TimeoutError) for cause in causes):
        return (
            f"the TLS handshake with {where} failed: if it has no TLS, use {scheme}://; else check the port"
        )
    if any("looks like HTTP" in str(cause) for cause in causes):
        return f"{where} answers HTTP, as Browser's port does: put the Bolt port, usually 7687, in NEO4J_URI"
    if kinds & {"BoltHandshakeError", "UnsupportedServerProduct"}:
        return str(too_old(connection, "not a Neo4j that the driver knows"))
    return None


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """The chain of exceptions. With routing, the driver hands on a group of them."""
    while error is not None:
        yield error
        for member in getattr(error, "exceptions", ()):
            yield from _causes(member)
        error = error.__cause__ or error.__context__


def too_old(connection: Connection, agent: str) -> DatabaseError:
    return DatabaseError(
        f"the server at {address(connection)} is {agent}, and 5.26 or later is needed: "
        "upgrade it, or unset NEO4J_URI to use the managed one"
    )


def bad_address(connection: Connection) -> InputError:
    return InputError(
        f"NEO4J_URI: {address(connection)!r} is not an address such as bolt://localhost:7687; "
        "the user and password go in NEO4J_USERNAME and NEO4J_PASSWORD"
    )


def address(connection: Connection) -> str:
    """The URI without any password that was typed into it."""
    return re.sub(r"(^|(?<=://))(?![a-z0-9+]+://).*@", "", connection.uri)
