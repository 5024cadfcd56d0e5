from tests.cli.helpers import cli, name, store

__all__ = ["cli", "name", "store"]
