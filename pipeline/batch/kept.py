"""Results on their way to Neo4j. Each is saved under `PIPELINE_HOME` first, and removed once it is stored.

A file is a NumPy archive: plain arrays, and a JSON header. It holds no pickle and no network.
"""

from __future__ import annotations

import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pipeline.batch.jobs import digest
from pipeline.batch.outcome import tell
from pipeline.errors import PipelineError
from pipeline.folders import home
from pipeline.integers import from_digits
from pipeline.network import Network
from pipeline.options import MEASURES, Options
from pipeline.output.atomic import replacing
from pipeline.result import EgoSet, Result

if TYPE_CHECKING:
    from pipeline.store import Store

VERSION = 1
_ARRAYS = ("classes", "gamma_without", "share")
_PLAIN_FIELDS = ("sampling", "best_proved", "unfinished", "notes", "seconds", "versions")


def kept_files(name: str) -> list[Path]:
    """One for each state of a network of this name, as several servers may hold one."""
    return sorted((home() / "kept").glob(f"{digest(name)}-*.npz"))


def keep(result: Result, uri: str, stored: Mapping[str, Any] | None) -> Path:
    """`stored` is the network's row in Neo4j when it was loaded; by it a later result is recognised."""
    header = {
        "version": VERSION,
        "uri": uri,
        "replaces": stored and stored["solved_at"],
        "summary": result.summary(),
    }
    sets = result.ego_sets
    arrays: dict[str, Any] = {
        "header": np.frombuffer(json.dumps(header).encode(), dtype=np.uint8),
        "roles": np.array([each.roles for each in sets], dtype=np.int8),
        "measures": np.array([[each.measures[key] for key in MEASURES] for each in sets], dtype=np.int64),
        **{key: array for key in _ARRAYS if (array := getattr(result, key)) is not None},
    }
    path = _path_for(result.network)
    with replacing(path) as draft, draft.open("wb") as file:
        np.savez(file, **arrays)
    return path


def write_kept(store: Store, network: Network, stored: Mapping[str, Any] | None) -> Result | None:
    """Store the result that was kept for `network`, just loaded under its lock, and return it."""
    written = None
    for path in kept_files(network.name):
        try:
            header, result = _read(path, network)
        except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
            tell(f"{network.name}: the result kept in {path} is damaged, and was discarded")
        else:
            if path != _path_for(network):
                if header["uri"] != store.connection.uri:
                    continue
                tell(f"{network.name}: the network has changed, so the result kept on disk was discarded")
            elif stored is None or stored["solved_at"] in (None, header["replaces"]):
                store.write(result)
                tell(f"{network.name}: wrote the result that was kept on disk to Neo4j")
                written = result
        path.unlink(missing_ok=True)
    return written


def forget(name: str, uri: str) -> None:
    """Remove what was kept for a network that is dropped."""
    for path in kept_files(name):
        try:
            with np.load(path, allow_pickle=False) as archive:
                is_for_this_server = json.loads(archive["header"].tobytes())["uri"] == uri
        except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
            is_for_this_server = True
        if is_for_this_server:
            path.unlink(missing_ok=True)


def _path_for(network: Network) -> Path:
    return home() / "kept" / f"{digest(network.name)}-{network.fingerprint()[:32]}.npz"


def _read(path: Path, network: Network) -> tuple[dict[str, Any], Result]:
    with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
        header = json.loads(archive["header"].tobytes())
        if header["version"] > VERSION:
            raise PipelineError(f"{path} holds a result from a newer release: upgrade, or delete the file")
        summary = header["summary"]
        sets = zip(archive["roles"], archive["measures"].tolist(), strict=True)
        return header, Result(
            network=network,
            options=Options(**summary["options"]),
            gamma_bounds=tuple(summary["gamma_bounds"]),
            set_count=summary["set_count"] and from_digits(summary["set_count"]),
            ego_sets=[EgoSet(roles, dict(zip(MEASURES, values, strict=True))) for roles, values in sets],
            **{key: archive[key] for key in _ARRAYS if key in archive},
            **{key: summary[key] for key in _PLAIN_FIELDS},
        )
