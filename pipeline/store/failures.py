"""Turns the driver's exceptions into one line that says what to do."""

from __future__ import annotations

import re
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
    server = f"Neo4j at {address(connection)}"
    code = code_of(error)
    detail = " ".join(str(getattr(error, "message", None) or error).split())
    if connection.password:
        detail = detail.replace(connection.password, "***")
    detail = detail[:300]

    if code == "CredentialsExpired":
        return DatabaseError(f"{server} wants a new password: change it in Browser, then set NEO4J_PASSWORD")
    if isinstance(error, driver.AuthError) or code == "AuthenticationRateLimit":
        return DatabaseError(
            f"{server} refused the password of user {connection.username!r}: "
            "check NEO4J_USERNAME and NEO4J_PASSWORD"
        )
    if code == "DatabaseNotFound":
        return DatabaseError(f"{server} has no database {connection.database!r}: check NEO4J_DATABASE")
    if any(sign in f"{code} {detail}".lower() for sign in _DISK_SIGNS) or "critical error" in detail:
        return DatabaseUnavailableError(
            f"{server} cannot write to its disk, which is probably full: "
            "free some space, restart Neo4j, and run the command again"
        )
    if isinstance(error, _NO_ANSWER) or code in ("Terminated", "TransactionTerminated"):
        return DatabaseUnavailableError(
            f"cannot reach {server}: start it or correct NEO4J_URI, and run the command again"
        )
    if is_out_of_memory(error):
        return DatabaseError(f"{server} ran out of memory: give it a larger heap, and run the command again")
    if code == "ConstraintValidationFailed":
        return DatabaseError(
            f"a constraint in your database refuses this network ({detail}): use another one"
        )
    return DatabaseError(f"{server} failed: {detail}")


def bad_address(connection: Connection) -> InputError:
    return InputError(
        f"NEO4J_URI: {address(connection)!r} is not an address such as bolt://localhost:7687; "
        "the user and password go in NEO4J_USERNAME and NEO4J_PASSWORD"
    )


def address(connection: Connection) -> str:
    """The URI without any password that was typed into it."""
    return re.sub(r"(^|(?<=://))(?![a-z0-9+]+://).*@", "", connection.uri)
