"""The paper's two kinds of figure for print: the partition, and the egos and alters of one set."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from pipeline.errors import InputError
from pipeline.network import Indices
from pipeline.output import palette, wording
from pipeline.output.figures import scene
from pipeline.output.figures.layout import Points, layout, rings
from pipeline.output.figures.scene import Drawing
from pipeline.output.guard import check_target
from pipeline.result import ALWAYS, CLASSES, EGO, POSSIBLY, TIE_ROLES, VERTEX_ROLES, Result

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

FIGURE_FORMATS = ("svg", "png", "pdf")
VIEWS = ("both", "partition", "roles")
_PLAIN_RADIUS = 0.42


def figure_format(path: str | Path) -> str:
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in FIGURE_FORMATS:
        raise InputError(f"{path}: the name of a figure must end in .svg, .png or .pdf")
    return extension


def write_figure(result: Result, path: str | Path, *, view: str = "both", ego: str | None = None) -> None:
    """Draw the partition, the roles under the set on show, or both side by side.

    With `ego`, an id or a name, only that vertex's ego network is drawn. Without it, a network too large
    to draw whole is shown by its egos and one ego network.
    """
    extension = figure_format(path)
    check_target(path, result.network.report.files)
    if view not in VIEWS:
        raise InputError(f"view: {view!r} is not one of {', '.join(VIEWS)}")
    if view == "partition" and result.classes is None:
        raise InputError(f"{result.network.name} has no partition to draw; solve it through the partition")
    if view == "roles" and result.shown is None:
        raise InputError(
            f"{result.network.name} has no set whose roles could be drawn; solve it through sets"
        )
    drawings = _drawings(result, view, None if ego is None else _find_vertex(result, ego))

    from pipeline.output.figures.plotting import save_drawings

    warnings = ["Stale: the network was edited after this result was computed."] if result.stale else []
    if result.options.kind != "standard":
        warnings.append(f"Kind of domination: {result.options.kind}.")
    save_drawings(drawings, " ".join(warnings), path, extension)


def _find_vertex(result: Result, text: str) -> int:
    network = result.network
    if text in network.ids:
        return network.ids.index(text)
    count = network.names.count(text)
    if count != 1:
        found = f"{count} vertices of {network.name} have" if count else f"no vertex of {network.name} has"
        raise InputError(f"ego: {found} the name {text!r}; give an id")
    return network.names.index(text)


def _drawings(result: Result, view: str, ego: int | None) -> list[Drawing]:
    by_role = [False] if view != "roles" and (result.classes is not None or result.shown is None) else []
    by_role += [True] if view != "partition" and result.shown is not None else []
    network = result.network
    if ego is None and not scene.is_drawn_whole(network):
        egos = [_egos(result)] if view != "roles" else []
        return egos + (_drawings(result, "roles", scene.first_ego(result)) if True in by_role else [])

    members, subject = np.arange(network.nodes), ""
    if ego is not None:
        reached = scene.ego_network(result, ego)
        members = reached[: scene.MOST_ALTERS_DRAWN + 1]
        part = f"{len(members) - 1:,} of " if len(members) < len(reached) else ""
        name = wording.shortened(network.names[ego] or network.ids[ego], 20)
        subject = f"{name} and {part}its {wording.counted(len(reached) - 1, 'alter')}"
    place = np.full(network.nodes, -1)
    place[members] = np.arange(len(members))
    ties = np.flatnonzero((place[network.sources] >= 0) & (place[network.targets] >= 0))
    ends = np.column_stack([place[network.sources[ties]], place[network.targets[ties]]])
    points = layout(len(members), ends[:, 0], ends[:, 1], result.options.seed)
    drawings = [_network(result, members, points, ties, ends, subject, by_role=each) for each in by_role]
    if ego is not None:
        for drawing in drawings:
            drawing.radii[0], drawing.strong[0] = 1.0, True
    return drawings


def _network(
    result: Result,
    members: Indices,
    points: Points,
    ties: Indices,
    ends: Indices,
    subject: str,
    *,
    by_role: bool,
) -> Drawing:
    network, shown = result.network, result.shown
    count = len(members)
    drawing = Drawing(
        title=subject or "The network",
        points=points,
        names=[network.names[vertex] or network.ids[vertex] for vertex in members.tolist()],
        degrees=network.degrees[members],
        radii=np.full(count, _PLAIN_RADIUS),
        colours=[palette.NEUTRAL] * count,
        strong=np.zeros(count, dtype=bool),
        ends=ends,
        tie_colours=[palette.NEUTRAL] * len(ties),
        arrows=scene.one_way_ties(result)[ties],
    )
    if by_role and shown is not None:
        roles = [VERTEX_ROLES[code] for code in shown.roles[members]]
        tie_roles = [TIE_ROLES[code] for code in shown.tie_roles(network)[ties]]
        drawing.title = f"{subject or 'Egos and alters'} under {_set_name(result)}"
        drawing.radii = np.array([scene.ROLE_RADII[role] for role in roles])
        drawing.colours = [palette.ROLE_COLOURS[role] for role in roles]
        drawing.strong = shown.roles[members] == EGO
        drawing.tie_colours = [palette.TIE_COLOURS[role] for role in tie_roles]
        drawing.legend = _legend(roles, wording.ROLE_NAMES, palette.ROLE_COLOURS)
        drawing.tie_legend = _legend(tie_roles, wording.TIE_NAMES, palette.TIE_COLOURS)
    elif result.classes is not None:
        classes = [CLASSES[code] for code in result.classes[members]]
        drawing.title = f"{subject} by partition" if subject else f"Domination partition, {_gamma(result)}"
        drawing.radii = np.array([scene.CLASS_RADII[name] for name in classes])
        drawing.colours = [palette.CLASS_COLOURS[name] for name in classes]
        drawing.strong = np.isin(result.classes[members], (ALWAYS, POSSIBLY))
        drawing.legend = _legend(classes, wording.CLASS_NAMES, palette.CLASS_COLOURS)
    return drawing


def _egos(result: Result) -> Drawing:
    """One disc for each of the largest egos, with an area that follows its number of direct alters."""
    network, every = result.network, scene.ranked_egos(result)
    egos = every[: scene.MOST_EGOS_DRAWN]
    alters = scene.direct_alters(result)[egos]
    radii = np.sqrt(alters + 1)
    part = f"The {len(egos):,} largest of " if len(egos) < len(every) else "The "
    what = f"egos of {_set_name(result)}" if result.shown else "vertices that may be egos"
    drawing = Drawing(
        title=f"{part}{len(every):,} {what}",
        points=rings(radii + 0.2),
        names=[network.names[vertex] or network.ids[vertex] for vertex in egos.tolist()],
        degrees=alters,
        radii=radii,
        colours=[palette.ROLE_COLOURS["ego"] if result.shown else palette.NEUTRAL] * len(egos),
        strong=np.zeros(len(egos), dtype=bool),
        are_discs=True,
        note="Area shows the number of direct alters.",
    )
    if result.classes is not None:
        classes = [CLASSES[code] for code in result.classes[egos]]
        drawing.colours = [palette.CLASS_COLOURS[name] for name in classes]
        drawing.legend = _legend(classes, wording.CLASS_NAMES, palette.CLASS_COLOURS)
    return drawing


def _legend(used: Sequence[str], names: Mapping[str, str], colours: Mapping[str, str]) -> dict[str, str]:
    return {f"{name} ({used.count(key):,})": colours[key] for key, name in names.items() if key in used}


def _set_name(result: Result) -> str:
    return "a set not proved minimum" if result.gamma is None else f"set {result.shown_set}"


def _gamma(result: Result) -> str:
    lower, upper = result.gamma_bounds
    return f"γ = {upper:,}" if lower == upper else f"{lower:,} ≤ γ ≤ {upper:,}"
