"""The outcome of a statistical question: plain rows for JSON and files, or a DataFrame."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Table:
    rows: list[dict[str, Any]]  # None is what is undefined or not proved
    about: dict[str, Any]  # the network, the kind and whatever else a caption needs
    notes: list[str]
    is_proved: bool

    def columns(self) -> dict[str, list[Any]]:
        return {key: [row[key] for row in self.rows] for key in self.rows[0]}

    def frame(self) -> pd.DataFrame:
        """None becomes NaN, and `attrs` holds the rest."""
        import pandas as pd

        frame = pd.DataFrame(self.rows)
        frame = frame.astype({key: float for key in frame if frame[key].isna().all()})
        frame.attrs = {**self.about, "notes": list(self.notes)}
        return frame
