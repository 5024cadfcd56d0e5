"""`pipeline db start`, `stop`, `status` and `password`."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pipeline.cli import db
from pipeline.errors import DatabaseError
from pipeline.server import Connection
from tests.server.helpers import ask


def pipeline_db(home, *arguments):
    outcome = CliRunner().invoke(db.app, arguments, env={"PIPELINE_HOME": str(home)}, catch_exceptions=False)
    assert outcome.exit_code == 0
    return outcome


def test_the_json_status_is_enough_for_a_script_to_connect(managed_server):
    status = json.loads(pipeline_db(managed_server.home, "status", "--json").stdout)
    password = Path(status["password_file"]).read_text().strip()
    assert ask(Connection(status["uri"], status["username"], password), "RETURN 1") == 1
    assert status["running"]
    assert status["browser_url"].endswith("/browser/")


def test_only_the_password_command_prints_the_password(managed_server):
    password = pipeline_db(managed_server.home, "password").stdout.strip()
    assert password == managed_server.start().password
    for command in (["start"], ["status"], ["status", "--json"]):
        output = pipeline_db(managed_server.home, *command).output
        assert managed_server.status().uri in output
        assert password not in output


def test_before_the_first_start(tmp_path):
    status = json.loads(pipeline_db(tmp_path, "status", "--json").stdout)
    assert (status["running"], status["uri"], status["browser_url"]) == (False, None, None)
    assert "not running" in pipeline_db(tmp_path, "status").stdout
    assert "not running" in pipeline_db(tmp_path, "stop").stdout
    with pytest.raises(DatabaseError, match="pipeline db start"):
        pipeline_db(tmp_path, "password")
