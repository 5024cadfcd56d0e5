"""Figures as text that claims no more, and no less, than was computed."""

from collections.abc import Sequence
from decimal import Decimal


def exact(number: float, separator: str = ",") -> str:
    """Every digit of a count or a cost: `1,234.5`. A cost's shortest decimal form is its exact sum."""
    if isinstance(number, float):
        return format(Decimal(repr(float(number))).normalize(), f"{separator}f")
    return format(number, separator)


def between(bounds: Sequence[float]) -> str:
    lower, upper = bounds
    return exact(lower) if lower == upper else f"{exact(lower)} to {exact(upper)}"


def percent(part: float) -> str:
    """Rounding never makes a part look like all or nothing."""
    if 0.999 < part < 1:
        return "> 99.9%"
    if 0 < part < 0.001:
        return "< 0.1%"
    return f"{100 * part:.1f}".removesuffix(".0") + "%"
