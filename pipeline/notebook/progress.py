"""Progress in a notebook's cell: a bar that needs no widgets, and is cleared when the work ends."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module

from pipeline.notebook.display import as_html
from pipeline.output.terminal.progress import QUIET_SECONDS, Watcher, progress

_REDRAW_SECONDS = 0.25


def cell_progress(label: str) -> AbstractContextManager[Callable[[str, int, int], None]]:
    """Outside a Jupyter kernel, the functions of `pipeline` stay silent."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return progress(label, _CellWatcher) if hasattr(shell, "kernel") else nullcontext(lambda *_: None)


class _CellWatcher(Watcher):
    def run(self) -> None:
        if self.finished.wait(QUIET_SECONDS):
            return
        handle = import_module("IPython.display").display(self._bar(), raw=True, display_id=True)
        while not self.finished.wait(_REDRAW_SECONDS):
            handle.update(self._bar(), raw=True)
        handle.update({"text/html": "", "text/plain": ""}, raw=True)

    def _bar(self) -> dict[str, str]:
        (_, done, total), text = self._state, self._describe()
        extent = f' value="{done}" max="{total}"' if total else ""
        return {"text/html": f"<progress{extent}></progress> {as_html(text)}", "text/plain": text}
