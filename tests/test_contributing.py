"""The page for contributors keeps up with the code."""

import re

from tests.cli.helpers import CHECKOUT

PAGE = (CHECKOUT / "docs" / "contributing.md").read_text(encoding="utf-8")
PACKAGE = CHECKOUT / "pipeline"


def test_every_path_on_the_page_exists():
    paths = re.findall(r"`([\w/]+(?:/|\.py))`", PAGE)
    assert len(paths) > 30
    assert not [path for path in paths if not (CHECKOUT / path).exists() and not any(PACKAGE.rglob(path))]


def test_every_package_is_on_the_map():
    assert not [
        file.parent.name for file in PACKAGE.glob("*/__init__.py") if f"`{file.parent.name}/`" not in PAGE
    ]
