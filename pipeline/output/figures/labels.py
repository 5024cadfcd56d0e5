"""Point-feature label placement: greedy, over rings of candidate positions, with leader lines.

Points are complex numbers, and a box is its centre and its half-size. `page/labels.js` keeps the same rules.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pipeline.output.figures.layout import Lengths, Points

_BEARINGS = np.exp(2j * np.pi * np.arange(16) / 16)
_GAPS = np.array([0.15, 0.8, 1.6, 2.6, 4.0, 6.0])  # from the disc, in heights of the label
_NEAR_GAPS = 3  # how many of them a minor label may use
_ALONG = np.linspace(0, 1, 24)


@dataclass(frozen=True)
class Label:
    centre: complex
    half: complex
    leader: tuple[complex, complex] | None  # from the disc's rim to the box


class LabelPlacer:
    """No label or leader covers a `protected` disc or another label.

    One that is not plainly nearest to its own disc gets a leader. `on_ties` are points better left visible.
    """

    def __init__(
        self,
        points: Points,
        radii: Lengths,
        protected: NDArray[np.bool_],
        frame: tuple[complex, complex],
        on_ties: Points,
    ) -> None:
        self._points, self._radii, self._protected = points, radii, protected
        self._frame, self._on_ties = frame, on_ties
        self._on_leaders: Points = np.zeros(0, dtype=complex)
        self.placed: list[Label] = []

    def place(self, vertex: int, half: complex, *, is_major: bool) -> Label | None:
        """A major label may go far, and over unprotected discs. None if there is no room."""
        point, radius, height = self._points[vertex], self._radii[vertex], 2 * half.imag
        gaps = np.repeat(_GAPS[: None if is_major else _NEAR_GAPS] * height, len(_BEARINGS))
        bearings = np.resize(_BEARINGS, len(gaps))
        rims, ends = point + bearings * radius, point + bearings * (radius + gaps)
        sides = bearings.round(6)
        spots = ends + np.sign(sides.real) * half.real + 1j * np.sign(sides.imag) * half.imag
        leaders = rims[:, None] + (ends - rims)[:, None] * _ALONG

        near = np.abs(self._points - point) < radius + gaps[-1] + 2 * abs(half) + height + self._radii
        near[vertex] = False
        others, radii, protected = self._points[near], self._radii[near], self._protected[near]
        clearance = _distance(spots[:, None] - others, half) - radii
        covered = (clearance < 0).sum(axis=1)
        is_free = ~(clearance[:, protected] < 0.1 * height).any(axis=1) & (is_major | (covered == 0))
        is_free &= _distance(spots - self._frame[0], self._frame[1] - half) == 0
        is_free &= (_distance(spots[:, None] - self._on_leaders, half) > 0).all(axis=1)
        for other in self.placed:
            if abs(other.centre - point) < radius + gaps[-1] + 2 * abs(half) + abs(other.half):
                is_free &= _distance(spots - other.centre, half + other.half) > 0
                is_free &= (_distance(leaders - other.centre, other.half) > 0).all(axis=1)
        is_beside = gaps == gaps[0]
        is_free &= ~is_beside | (clearance > 0.4 * height).all(axis=1)
        free = np.flatnonzero(is_free)
        crossings = (np.abs(leaders[free, :, None] - others) < radii).any(axis=1)
        is_clear = ~crossings[:, protected].any(axis=1)
        free, crossed = free[is_clear], crossings[is_clear].sum(axis=1)
        if not len(free):
            return None

        hidden = (_distance(spots[free, None] - self._on_ties, half) == 0).sum(axis=1)
        cost = gaps[free] / height + 1.5 * covered[free] + crossed + 0.1 * hidden
        best = free[(cost + 0.3 * np.abs(sides[free].real * sides[free].imag)).argmin()]
        self.placed.append(Label(spots[best], half, None if is_beside[best] else (rims[best], ends[best])))
        if not is_beside[best]:
            self._on_leaders = np.concatenate([self._on_leaders, leaders[best]])
        return self.placed[-1]


def _distance(apart: Points, half: complex) -> Lengths:
    """From a box to points that lie `apart` from its centre; 0 inside it."""
    across, down = np.abs(apart.real) - half.real, np.abs(apart.imag) - half.imag
    lengths: Lengths = np.hypot(np.maximum(across, 0), np.maximum(down, 0))
    return lengths
