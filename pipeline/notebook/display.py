"""The summary of a result as Jupyter shows it."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

from pipeline.output import summary, wording
from pipeline.output.text import terminal_text

if TYPE_CHECKING:
    from pipeline.result import Result

_CELL = 'style="text-align: left; vertical-align: top"'


def as_html(text: str) -> str:
    """Jupyter typesets what stands between dollar signs, unless an element comes between them."""
    return escape(terminal_text(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def summary_html(result: Result) -> str:
    network = result.network
    rows = "".join(
        f"<tr><th {_CELL}>{as_html(label)}</th><td {_CELL}>{as_html(line)}</td></tr>"
        for label, line in summary.facts(result)
    )
    caveats = [*summary.caveats(result), *wording.reading_notes(network.report)]
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{as_html(network.name)}</strong>: {wording.size(network)}<br>"
        f"{as_html(wording.headline(result))}</p><table>{rows}</table>"
        f"{''.join(f'<p><em>{as_html(line)}</em></p>' for line in caveats)}</div>"
    )
