"""start.py, up to the point where it would download. CI runs the rest for real."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]


@pytest.fixture
def copy(tmp_path):
    (tmp_path / "scripts").mkdir()
    for name in ("start.py", "scripts/launcher.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(CHECKOUT / name, tmp_path / name)
    return tmp_path


def python(folder, *arguments, **variables):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)


def test_an_old_python_gets_one_line(copy):
    done = python(copy, "-c", "import runpy, sys; sys.version_info = (3, 10, 0); runpy.run_path('start.py')")
    assert done.returncode == 1
    assert done.stderr.startswith("Python 3.11 or later is needed")
    assert len(done.stderr.splitlines()) == 1


def test_a_python_without_venv_is_told_what_to_install(copy):
    (copy / "debian").mkdir()
    (copy / "debian" / "ensurepip.py").write_text("raise ImportError")
    done = python(copy, "start.py", PYTHONPATH=str(copy / "debian"))
    assert done.returncode == 1
    assert done.stderr.strip().endswith(f"apt install python3.{sys.version_info.minor}-venv")
    assert not (copy / ".venv").exists()


@pytest.mark.parametrize("arguments", [["tset"], ["install", "everything"]])
def test_a_wrong_command_installs_nothing(copy, arguments):
    done = python(copy, "start.py", *arguments)
    assert done.returncode == 2
    assert "start.py test" in done.stderr
    assert not (copy / ".venv").exists()
