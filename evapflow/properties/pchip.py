"""Monotone cubic interpolation (PCHIP) as one algebraic expression."""

from collections.abc import Sequence
from itertools import pairwise

from evapflow.properties.algebra import Scalar


class Hermite:
    """The cubics through points of rising x, with these slopes. Past its ends it is straight."""

    def __init__(self, points: Sequence[tuple[float, float]], slopes: Sequence[float]) -> None:
        self.points, self.slopes = list(points), list(slopes)

    def __call__(self, x: Scalar) -> Scalar:
        """Each piece adds its rise over the part of it that lies below x, so nothing branches."""
        (first, start), last = self.points[0], self.points[-1][0]
        away = [abs(x - knot) for knot, _ in self.points]
        terms = [start, self.slopes[0] * (x - first - away[0]) / 2]
        terms.append(self.slopes[-1] * (x - last + away[-1]) / 2)
        for at, ((x0, y0), (x1, y1)) in enumerate(pairwise(self.points)):
            width, chord = x1 - x0, (y1 - y0) / (x1 - x0)
            left, right = self.slopes[at : at + 2]
            if chord or left or right:
                square = (3 * chord - 2 * left - right) / width
                cube = (left + right - 2 * chord) / width**2
                covered = (away[at] - away[at + 1] + width) / 2
                terms.append(covered * (left + covered * (square + covered * cube)))
        return sum(terms)


class Pchip(Hermite):
    """The curve through points of rising x that overshoots none of them.

    >>> round(Pchip([(0, 0), (1, 1), (2, 4)])(1.5), 4)
    2.1875
    """

    def __init__(self, points: Sequence[tuple[float, float]]) -> None:
        widths = [x1 - x0 for (x0, _), (x1, _) in pairwise(points)]
        chords = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)]
        super().__init__(points, _slopes(widths, chords))


def _slopes(widths: list[float], chords: list[float]) -> list[float]:
    """Fritsch and Butland's slopes: weighted harmonic means, flat at a turning point."""
    if len(chords) == 1:
        return chords * 2
    inner = []
    for (h0, h1), (m0, m1) in zip(pairwise(widths), pairwise(chords), strict=True):
        w0, w1 = 2 * h1 + h0, h1 + 2 * h0
        inner.append((w0 + w1) / (w0 / m0 + w1 / m1) if m0 * m1 > 0 else 0.0)
    return [_end_slope(widths, chords), *inner, _end_slope(widths[::-1], chords[::-1])]


def _end_slope(widths: list[float], chords: list[float]) -> float:
    (h0, h1), (m0, m1) = widths[:2], chords[:2]
    slope = ((2 * h0 + h1) * m0 - h0 * m1) / (h0 + h1)
    if slope * m0 <= 0:
        return 0.0
    return 3 * m0 if m0 * m1 <= 0 and abs(slope) > 3 * abs(m0) else slope
