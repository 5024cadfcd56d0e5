"""The plots of one result that papers print, each on given axes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator, PercentFormatter, StrMethodFormatter

from pipeline.output import wording
from pipeline.output.figures import tallies
from pipeline.output.figures.style import COLUMN_WIDTH, OUTLINE, PAGE_WIDTH, plot_page
from pipeline.output.numbers import percent
from pipeline.output.palette import CLASS_COLOURS
from pipeline.output.text import terminal_text
from pipeline.result import CLASSES, Result


def classes_by_degree(axes: Axes, result: Result) -> None:
    rows = tallies.classes_by_degree(result)
    counts = np.array([row for _, row in rows]).reshape(-1, len(CLASSES))
    sizes, places = counts.sum(axis=1), np.arange(len(rows))
    parts = counts / sizes[:, None]
    starts = parts.cumsum(axis=1) - parts
    for code, name in enumerate(CLASSES):
        if counts[:, code].any():
            bars = axes.barh(places, parts[:, code], left=starts[:, code], color=CLASS_COLOURS[name])
            for bar in bars:
                bar.set(edgecolor=OUTLINE, linewidth=0.25 * (bar.get_width() > 0))
    axes.set_yticks(places, [f"{name} ({size:,})" for (name, _), size in zip(rows, sizes, strict=True)])
    axes.set(xlim=(0, 1), xlabel="part of the vertices", ylabel="degree (vertices)")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_title("Classes by degree", loc="left")


def share_by_degree(axes: Axes, result: Result) -> None:
    assert result.share is not None
    assert result.classes is not None
    degrees = result.network.degrees
    for code, name in reversed(list(enumerate(CLASSES))):
        # Vertices that coincide are one dot, which keeps a vector file small.
        members = result.classes == code
        dots, counts = np.unique(degrees[members] + 1j * result.share[members].round(3), return_counts=True)
        areas = 7 * (1 + np.log10(counts)) ** 2 * (1 if len(degrees) > tallies.PLOTS_LEAD_ABOVE else 2)
        axes.scatter(dots.real, dots.imag, areas, CLASS_COLOURS[name], alpha=0.7, linewidths=0, clip_on=False)
    axes.set_xscale("symlog", linthresh=1, linscale=0.3)
    most = max(2, int(degrees.max(initial=0)))
    ticks = [step * 10**power for power in range(8) for step in ((1, 2, 5) if most < 200 else (1,))]
    least = 1 if degrees.all() else 0
    axes.set_xticks([tick for tick in (0, *ticks) if least <= tick <= 1.3 * most])
    axes.set(xlim=(least - 0.3, 1.3 * most), ylim=(-0.04, 1.04), xlabel="degree (larger dots: more vertices)")
    axes.set_ylabel(f"share of the {wording.optimal(result.options)} sets")
    axes.xaxis.set(major_formatter=StrMethodFormatter("{x:,.0f}"), minor_locator=NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_title("Share against degree", loc="left")


def top_shares(axes: Axes, result: Result) -> None:
    assert result.share is not None
    assert result.classes is not None
    vertices, left_out = tallies.top_shares(result)
    places, shares = -np.arange(len(vertices)), result.share[vertices]
    bars = axes.barh(
        places, shares, color=[CLASS_COLOURS[CLASSES[code]] for code in result.classes[vertices]]
    )
    axes.bar_label(bars, [percent(share) for share in shares], padding=2, fontsize="small")
    names = [wording.shortened(terminal_text(wording.name_of(result.network, v)), 28) for v in vertices]
    axes.set_yticks(places, names, parse_math=False)
    axes.tick_params(axis="y", length=0)
    axes.set(xlim=(0, 1.28), xticks=[0, 0.5, 1], xlabel="\n".join(["share", *left_out]))
    axes.margins(y=0.01)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_title("Top shares", loc="left")


PLOTS: dict[str, Callable[[Axes, Result], None]] = {
    "degrees": classes_by_degree,
    "shares": share_by_degree,
    "top": top_shares,
}


def legend_of(result: Result) -> list[Patch]:
    assert result.classes is not None
    legend = wording.class_legend(result, np.arange(result.network.nodes))
    return [
        Patch(facecolor=CLASS_COLOURS[name], edgecolor=OUTLINE, linewidth=0.3, label=label)
        for name, label in legend.items()
    ]


def page_of(result: Result, views: Sequence[str], footnote: str) -> Figure:
    is_single = len(views) == 1
    figure = plot_page(COLUMN_WIDTH if is_single else PAGE_WIDTH, 235 if is_single else 215, footnote)
    for letter, view, axes in zip(
        "abc", views, figure.subplots(1, len(views), squeeze=False)[0], strict=False
    ):
        PLOTS[view](axes, result)
        if not is_single:
            axes.set_title(f"({letter}) {axes.get_title('left')}", loc="left")
    if handles := legend_of(result):
        columns = 1 if is_single else len(handles)
        figure.legend(handles=handles, loc="outside upper left", ncols=columns, frameon=False, handlelength=1)
    return figure
