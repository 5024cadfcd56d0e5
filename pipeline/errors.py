"""The errors that users see. Each message is one line that names the cause."""


class PipelineError(Exception):
    """Something failed that the user can act on."""

    exit_status = 1


class InputError(PipelineError, ValueError):
    """A file, option or name is wrong."""

    exit_status = 2


class NoDominatingSetError(InputError):
    """The network has no dominating set of the kind asked for."""


class DatabaseError(PipelineError):
    """Neo4j cannot be started or used."""


class DatabaseUnavailableError(DatabaseError):
    """Neo4j does not answer, so a later try may succeed."""


class UnfinishedError(PipelineError):
    """What was asked for could not be proved within the limits."""

    exit_status = 3
