"""Puts drawings on a page with matplotlib. All lengths are in points, measured from the top left."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import font_manager, patheffects, style
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path

from pipeline.output.atomic import replacing
from pipeline.output.figures.layout import Lengths, Points
from pipeline.output.figures.scene import Drawing
from pipeline.output.terminal.printing import message
from pipeline.output.text import terminal_text
from pipeline.output.wording import shortened

_PAGE_WIDTH = 510.0  # 180 mm, two columns of a journal
_ONE_PANEL_WIDTH = 400.0
_DOTS_PER_INCH = 400
_TITLE_HEIGHT, _LINE_HEIGHT, _MARGIN = 18.0, 9.5, 8.0
_LARGEST_UNIT = 12.0
_ALL_LABELLED, _FEW_LABELS = 130, 10
_FEW_TIES = 120  # among more, no label can keep clear of them
_SIDES = np.array([1, -1, 1j, -1j, 0.75 + 0.75j, 0.75 - 0.75j, -0.75 + 0.75j, -0.75 - 0.75j])
_INK = "#1c2330"
_FALLBACK_FONTS = ("Noto Sans CJK JP", "Arial Unicode MS", "Microsoft YaHei", "Malgun Gothic", "Nirmala UI")


def save_drawings(drawings: Sequence[Drawing], footnote: str, path: str | Path, extension: str) -> None:
    settings = {
        "font.family": _font_families(),
        "text.parse_math": False,  # a name may hold dollar signs
        "pdf.fonttype": 42,  # journals refuse Type 3 fonts
        "svg.fonttype": "none",  # text stays editable
        "svg.hashsalt": "pipeline",
    }
    undated: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}[extension]
    with style.context(["default", settings]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = _figure(drawings, footnote)
        with replacing(path) as draft:
            figure.savefig(draft, format=extension, dpi=_DOTS_PER_INCH, metadata=undated)
    if extension != "svg" and any("missing from font" in str(each.message) for each in caught):
        message(f"Warning: {path} shows boxes for letters that no font here has; an .svg keeps them as text")


@cache
def _font_families() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed), "sans-serif"]


def _figure(drawings: Sequence[Drawing], footnote: str) -> Figure:
    panel_width = _ONE_PANEL_WIDTH if len(drawings) == 1 else _PAGE_WIDTH / len(drawings)
    width = panel_width * len(drawings)
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()

    fits = [_fit(drawing, panel_width) for drawing in drawings]
    plot_height = max(height for _, _, height in fits)
    bottom = 0.0
    for number, (drawing, (points, unit, _)) in enumerate(zip(drawings, fits, strict=True)):
        left = number * panel_width
        title = f"({'ab'[number]}) {drawing.title}" if len(drawings) > 1 else drawing.title
        size = min(8, 8 * (panel_width - 2 * _MARGIN) / _text_width(terminal_text(title), 8, True))
        _text(axes, complex(left + _MARGIN, _TITLE_HEIGHT / 2 + 1), title, size, bold=True, ha="left")
        centre = complex(left + panel_width / 2, _TITLE_HEIGHT + plot_height / 2)
        _draw(axes, drawing, points + centre, unit, centre, complex(panel_width, plot_height) / 2)
        top = _TITLE_HEIGHT + plot_height + _LINE_HEIGHT / 2
        bottom = max(bottom, _draw_legend(axes, drawing, left + _MARGIN, top, panel_width - 2 * _MARGIN))
    if footnote:
        size = min(6, 6 * (width - 2 * _MARGIN) / _text_width(terminal_text(footnote), 6, False))
        _text(axes, complex(_MARGIN, bottom), footnote, size, ha="left")
        bottom += _LINE_HEIGHT
    axes.set(xlim=(0, width), ylim=(bottom, 0))
    figure.set_size_inches(width / 72, bottom / 72)
    return figure


def _fit(drawing: Drawing, panel_width: float) -> tuple[Points, float, float]:
    """The points centred and scaled, the length of one layout unit, and the height that they need."""
    points = drawing.points
    if not len(points):
        return points, 1.0, 2 * _LINE_HEIGHT
    border = drawing.radii if drawing.are_discs else 0.7
    low = complex((points.real - border).min(), (points.imag - border).min())
    high = complex((points.real + border).max(), (points.imag + border).max())
    room = panel_width - (2 if drawing.are_discs or len(points) > _ALL_LABELLED else 5) * _MARGIN
    unit = min(room / max((high - low).real, (high - low).imag), 3 * _LARGEST_UNIT)
    return (points - (low + high) / 2) * unit, unit, (high - low).imag * unit + 2 * _MARGIN


def _draw(axes: Axes, drawing: Drawing, points: Points, unit: float, centre: complex, half: complex) -> None:
    size = unit if drawing.are_discs else float(np.clip(unit, 2.3, _LARGEST_UNIT))
    names_fit_inside = drawing.are_discs or all(len(name) <= 2 for name in drawing.names)
    radii = drawing.radii * size * (1 if names_fit_inside else 0.78)
    if len(drawing.ends):
        alpha = float(np.clip(5 / len(drawing.ends) ** 0.3, 0.15, 0.8))
        colours = [(*to_rgb(colour), alpha) for colour in drawing.tie_colours]
        lines = _pairs(points[drawing.ends]).tolist()
        axes.add_collection(LineCollection(lines, colors=colours, linewidths=np.clip(size / 16, 0.2, 0.6)))
        if size > 3 and drawing.arrows.any():
            tails, heads = drawing.ends[drawing.arrows].T
            back = np.exp(1j * np.angle(points[tails] - points[heads]))[:, None]
            shape = min(4, size / 2) * np.array([0, np.exp(0.38j), np.exp(-0.38j)])
            corners = _pairs(points[heads, None] + back * (radii[heads, None] + shape)).tolist()
            fills = [drawing.tie_colours[tie] for tie in np.flatnonzero(drawing.arrows)]
            axes.add_collection(PolyCollection(corners, facecolors=fills, linewidths=0, zorder=2))
    order = np.lexsort((drawing.degrees, radii))
    _discs(
        axes, points[order], radii[order], [drawing.colours[vertex] for vertex in order], min(0.4, size / 16)
    )
    _draw_labels(axes, drawing, points, radii, order[::-1][: 3 * _ALL_LABELLED].tolist(), centre, half)


def _draw_labels(
    axes: Axes,
    drawing: Drawing,
    points: Points,
    radii: Lengths,
    order: list[int],
    centre: complex,
    half: complex,
) -> None:
    """As many names as fit without touching, the most important first."""
    roomy = len(points) <= _ALL_LABELLED
    scale = 1.0 if 2 * half.real < _ONE_PANEL_WIDTH else 1.2
    ends = points[drawing.ends if len(drawing.ends) <= _FEW_TIES else drawing.ends[:0]]
    on_ties = (ends[:, :1] + np.diff(ends) * np.linspace(0, 1, 16)).ravel()
    placed: list[tuple[complex, complex]] = []
    for vertex in order:
        point, radius, bold = points[vertex], radii[vertex], bool(drawing.strong[vertex])
        name = shortened(terminal_text(drawing.names[vertex]), 24)
        inner = 5.0 if radius < 6 else 6.0
        if drawing.are_discs and radius > 7:
            name = shortened(name, int(radius / 1.9) + 1)
        if radius >= 3.3 and _text_width(name, inner, bold) <= 2 * radius - 0.5:
            is_dark = np.dot(to_rgb(drawing.colours[vertex]), (0.3, 0.59, 0.11)) < 0.5
            _text(axes, point + 0.1j, name, inner, bold=bold, color="white" if is_dark else _INK)
            continue
        if not roomy and (drawing.are_discs or len(placed) >= _FEW_LABELS):
            continue
        size = scale * (5.5 if bold or len(points) <= 40 else 4.5)
        box = complex(_text_width(name, size, bold) + 1, size + 0.5) / 2
        spots = (
            point
            + _SIDES * (radius + 0.6)
            + np.sign(_SIDES.real) * box.real
            + 1j * np.sign(_SIDES.imag) * box.imag
        )
        covered = _overlap(spots[:, None] - points, box + radii * (0.9 + 0.9j)).sum(axis=1)
        covered[_overlap(spots - centre, half - box + 2j) == 0] = np.inf
        for spot, other in placed:
            covered[_overlap(spots - spot, box + other) > 0] = np.inf
        if covered.min() < (np.inf if bold else 0.12 * 4 * box.real * box.imag):
            crossed = (_overlap(spots[:, None] - on_ties, box) > 0).sum(axis=1)
            placed.append((spots[(covered + 0.3 * crossed).argmin()], box))
            halo = [patheffects.Stroke(linewidth=1.3, foreground="white")]
            _text(axes, placed[-1][0], name, size, bold=bold, color="white", path_effects=halo)
            _text(axes, placed[-1][0], name, size, bold=bold)


def _overlap(apart: Points, reach: Points | complex) -> Lengths:
    """The area common to boxes whose centres are `apart` and whose half-sizes add up to `reach`."""
    across = np.maximum(0, np.real(reach) - np.abs(apart.real))
    area: Lengths = across * np.maximum(0, np.imag(reach) - np.abs(apart.imag))
    return area


def _draw_legend(axes: Axes, drawing: Drawing, left: float, y: float, width: float) -> float:
    """Returns the height at which the next line may be written."""
    for legend in filter(None, (drawing.legend, drawing.tie_legend)):
        x = left
        for label, colour in legend.items():
            length = 9 + _text_width(label, 5.5, False)
            if x + length > left + width:
                x, y = left, y + _LINE_HEIGHT
            if legend is drawing.legend:
                _discs(axes, np.array([complex(x + 3.5, y)]), np.array([2.7]), [colour], 0.4)
            else:
                axes.plot([x, x + 7], [y, y], color=colour, linewidth=1.2, solid_capstyle="butt")
            _text(axes, complex(x + 9, y), label, 5.5, ha="left")
            x += length + 6
        y += _LINE_HEIGHT
    if drawing.note:
        _text(axes, complex(left, y), drawing.note, 5.5, ha="left")
        y += _LINE_HEIGHT
    return y


def _discs(axes: Axes, points: Points, radii: Lengths, colours: list[str], outline: float) -> None:
    discs = EllipseCollection(
        2 * radii, 2 * radii, 0, units="points", offsets=_pairs(points), offset_transform=axes.transData
    )
    discs.set(facecolor=colours, edgecolor="#454c59", linewidth=outline, zorder=3)
    axes.add_collection(discs, autolim=False)


def _text(axes: Axes, point: complex, text: str, size: float, *, bold: bool = False, **more: Any) -> None:
    look: dict[str, Any] = {"ha": "center", "color": _INK, "weight": "bold" if bold else "normal", **more}
    axes.text(point.real, point.imag + 0.36 * size, terminal_text(text), size=size, zorder=4, **look)


def _text_width(text: str, size: float, bold: bool) -> float:
    font = font_manager.FontProperties(size=size, weight="bold" if bold else "normal")
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


def _pairs(points: Points) -> Lengths:
    return np.stack([points.real, points.imag], axis=-1)
