"""Charts and drawings as matplotlib figures. Only this module loads matplotlib."""

import io
import math
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from html import unescape
from numbers import Integral
from typing import Any

import matplotlib
import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator
from matplotlib.typing import ColorType

from evapflow.report.content import Bars, Chart, HeatMap, Lines, Series
from evapflow.report.drawing import FONT, Drawing, fitted
from evapflow.report.text import cell_text, column_text, grouped, is_number, number, printable
from evapflow.solver.kernel import Vector
from evapflow.units.shapes import INK, METAL, MUTED, RULE, Label

PALETTE = ["#2f6690", "#d1541d", "#0b7a55", "#8a5fb0", "#d9a021", "#3d9fd1", "#a5473d", "#5a6872"]
STYLE: Any = {  # matplotlib types its settings by a list of keys that is private
    "text.parse_math": False,  # a name with two $ in it stays text
    "svg.fonttype": "none",
    "svg.hashsalt": "evapflow",  # the same chart is the same bytes
    "font.size": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titleweight": "bold",
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "date.converter": "concise",
    **dict.fromkeys(("text.color", "axes.labelcolor"), INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), MUTED),
}
WIDTH, HEIGHT = 5.9, 3.4  # inches: two fit across a page
MOST_MARKERS, MOST_VECTORS = 30, 2000  # points in a series; with more it is embedded as an image
MOST_NAMED = 16  # series in a legend
_CODES = {"M": [Path.MOVETO], "L": [Path.LINETO], "Q": [Path.CURVE3] * 2, "C": [Path.CURVE4] * 3}


class _Shown(Figure):
    """A figure that a notebook shows whether or not pyplot has been set up."""

    def _repr_svg_(self) -> str:
        return _svg(self)


def figure_of(picture: Chart | Drawing, titled: bool = True) -> Figure:
    with _styled():
        if isinstance(picture, Drawing):
            return _drawing(picture)
        figure = _Shown((WIDTH, HEIGHT), layout="constrained")
        axes = figure.add_subplot()
        if isinstance(picture, Lines):
            _lines(figure, axes, picture)
        elif isinstance(picture, Bars):
            _bars(figure, axes, picture)
        else:
            _heat_map(axes, picture)
        if titled:
            axes.set_title(_folded(picture.title, 60), parse_math=False)
        return figure


def chart_svg(chart: Chart, titled: bool = False) -> str:
    return _svg(figure_of(chart, titled))


@contextmanager
def _styled() -> Iterator[None]:
    with style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser's fonts draw it
        yield


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    with _styled():
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", dpi=200, metadata=blank)
        svg = re.sub(r"<text ([^>]*?([\d.]+)px[^>]*)>([^<]*)", _fitted_text, text.getvalue())
    font = f"<style>svg.chart text {{ font-family: {FONT} !important }}</style></svg>"
    return '<svg class="chart" role="img"' + svg.partition("<svg")[2].replace("</svg>", font)


def _fitted_text(element: re.Match[str]) -> str:
    """Text fills most of the room that it was given, since Arial is narrower than DejaVu Sans."""
    attributes, size, text = element.groups()
    room = float(size) * _ems(unescape(text), bold=": 700" in attributes)
    return f"<text {attributes}{fitted(unescape(text), 0.93 * room)}>{text}"


def _ems(text: str, bold: bool) -> float:
    """The width of a text in matplotlib's own font, DejaVu Sans."""
    font = FontProperties(size=1, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]


def _folded(text: object, width: int) -> str:
    return textwrap.fill(printable(text), width, max_lines=3, placeholder=" …")


def _plain_numbers(axis: Axis) -> None:
    """Ticks in full, where matplotlib would set an offset or a power of ten aside."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: grouped(f"{round(value, 12):z.12g}")))


def _span_if_flat(values: Vector) -> tuple[float, float] | None:
    """Limits for values that differ by rounding error alone, which must not look like a trend."""
    if len(values) and np.isfinite(values).all() and np.ptp(values) < 1e-8 * abs(values[0]):
        return values[0] - abs(values[0]) / 20, values[0] + abs(values[0]) / 20
    return None


def _lines(figure: Figure, axes: Axes, chart: Lines) -> None:
    xs = [x for series in chart.series for x in series.x]
    is_time = bool(xs) and all(isinstance(x, datetime) for x in xs)
    is_scale = all(map(is_number, xs))
    names = [] if is_time or is_scale else list(dict.fromkeys(map(cell_text, xs)))
    count = len(chart.series)
    shades = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, count))
    colors, handles = PALETTE if count <= len(PALETTE) else shades, []
    for series, color in zip(chart.series, colors, strict=False):
        x = [names.index(cell_text(x)) for x in series.x] if names else series.x
        # Times are as the plant's clock read, not moved to UTC.
        x = [at.replace(tzinfo=None) if isinstance(at, datetime) else at for at in x]
        handles.append(_series(axes, np.array(x), series, color))
    axes.set(xlabel=_folded(chart.x_label, 70), ylabel=_folded(chart.y_label, 42))
    axes.grid(axis="y")
    if span := _span_if_flat(axes.dataLim.intervaly):
        axes.set_ylim(span)
    _plain_numbers(axes.yaxis)
    if names:
        _name_ticks(axes.xaxis, names)
    elif is_scale:
        is_count = all(isinstance(x, Integral) for x in xs)
        locator = MaxNLocator(7, integer=is_count, steps=[1, 2, 5, 10], min_n_ticks=1)
        axes.xaxis.set_major_locator(locator)
        _plain_numbers(axes.xaxis)
    if count > 1:
        picked = np.unique(np.linspace(0, count - 1, min(count, MOST_NAMED)).round().astype(int))
        labels = [_folded(chart.series[n].name, 60) for n in picked]
        across = max(1, min(4, 76 // (max(map(len, labels)) + 7)))
        lines = sum(label.count("\n") + 1 for label in labels)
        figure.set_figheight(HEIGHT + 0.18 * (math.ceil(lines / across) - 1))
        shown = [handles[n] for n in picked]
        figure.legend(shown, labels, loc="outside lower center", ncols=across)


def _series(axes: Axes, x: Vector, series: Series, color: ColorType) -> Line2D:
    y = np.array(series.y, dtype=float)
    few, many = len(y) <= MOST_MARKERS, len(y) > MOST_VECTORS
    if series.low is not None and series.high is not None:
        low, high = (np.array(side, dtype=float) for side in (series.low, series.high))
        if series.joined and not few:
            axes.fill_between(x, low, high, alpha=0.2, linewidth=0, color=color, rasterized=many)
        else:
            axes.vlines(x, low, high, alpha=0.5, linewidth=1.2, color=color, rasterized=many)
    known = np.pad(np.isfinite(y), 1)
    marked = ~(known[:-2] | known[2:]) | few | (not series.joined)  # a lone point has no line
    size = 8 if len(y) == 1 else 4.5 if few else 2.2
    pen = "o-" if series.joined else "o"
    width = 1.6 if len(y) < 200 else 0.9
    return axes.plot(
        x, y, pen, markevery=marked, ms=size, mew=0, lw=width, c=color, rasterized=many
    )[0]


def _name_ticks(axis: Axis, names: Sequence[str]) -> None:
    """As many names as there is room for, at 0, 1, 2 and so on."""
    longest = min(max(map(len, names), default=1), 14)
    room = 60 // (longest + 2) if isinstance(axis, XAxis) else 14 if longest < 14 else 6
    places = range(0, len(names), math.ceil(len(names) / room) or 1)
    axis.set_ticks(places, [_folded(names[n], 14) for n in places], parse_math=False)


def _bars(figure: Figure, axes: Axes, chart: Bars) -> None:
    values = np.array(chart.values, dtype=float)
    names = [_folded(name, 36) for name in chart.names]
    lines = max((name.count("\n") + 1 for name in names), default=1)
    figure.set_figheight(0.9 + len(names) * (0.12 + 0.15 * lines))
    colors = [PALETTE[int(value < 0)] for value in values]
    lengths = np.nan_to_num(values, posinf=0, neginf=0)
    axes.barh(range(len(names)), lengths, 0.66, color=colors)
    for n, end in enumerate(lengths.clip(0)):  # left of a bar, a figure could run into the names
        text = grouped(number(values[n], 3))
        label = axes.annotate(text, (end, n), (5, 0), textcoords="offset points", va="center")
        label.set_annotation_clip(False)
    axes.set_yticks(range(len(names)), names, parse_math=False, color=INK)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.set(xlabel=_folded(chart.value_label, 48), ylim=(max(len(names), 1) - 0.4, -0.6))
    axes.margins(x=0.25)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    _plain_numbers(axes.xaxis)


def _heat_map(axes: Axes, chart: HeatMap) -> None:
    """Cells are of one size, whatever the steps between their values."""
    values = np.ma.masked_invalid(np.array(chart.values, dtype=float))
    known = values.compressed()
    # Near an impossible corner an area soars, and would leave the rest of the map one color.
    soars = known.size and known.min() > 0 and known.max() > 10 * np.median(known)
    scale = LogNorm() if soars else Normalize(*_span_if_flat(known) or (None, None))
    image = axes.imshow(values, norm=scale, origin="lower", aspect="auto", interpolation="nearest")
    axes.set(xlabel=_folded(chart.x_label, 60), ylabel=_folded(chart.y_label, 42), facecolor=METAL)
    for axis, steps in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        _name_ticks(axis, column_text(steps))
    if known.size:
        bar = axes.figure.colorbar(image, label=_folded(chart.value_label, 42))
        bar.outline.set_visible(False)
        if soars:
            is_wide = known.max() > 1000 * known.min()
            bar.ax.yaxis.set_major_locator(LogLocator(subs=[1] if is_wide else [1, 2, 5]))
            bar.minorticks_off()
        _plain_numbers(bar.ax.yaxis)
    if known.size < values.size:
        axes.set_title("Gray: no answer", loc="right", size=8, weight="normal", color=MUTED)
    texts = column_text(known.tolist())
    if len(chart.y) <= 12 and len(chart.x) * (max(map(len, texts), default=0) + 2) <= 52:
        for (y, x), text in zip(np.argwhere(~np.ma.getmaskarray(values)), texts, strict=True):
            color = INK if np.asarray(image.norm(values[y, x])) > 0.6 else "white"
            axes.text(x, y, grouped(text), ha="center", va="center", color=color, size=8)


def _drawing(drawing: Drawing) -> Figure:
    box, points = drawing.box, 0.75  # in a pixel
    figure = _Shown((box.width / 96, box.height / 96), dpi=96)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(box.left, box.right), ylim=(box.bottom, box.top))
    axes.set_axis_off()
    for order, item in enumerate(drawing.items):
        if isinstance(item, Label):
            side = {"start": "left", "middle": "center", "end": "right"}[item.anchor]
            size = points * min(0.9 * item.size, item.box.width / (_ems(item.text, item.bold) or 1))
            font = FontProperties(size=size, weight="bold" if item.bold else "normal")
            place, text = (item.x, item.y + 0.35 * item.size), printable(item.text)
            axes.text(*place, text, ha=side, color=item.color, zorder=order, font=font)
        else:
            codes = [code for step in item.steps for code in _CODES.get(step, [Path.CLOSEPOLY])]
            path = Path([*item.points, *[(0, 0)] * item.steps.endswith("Z")], codes)
            edge, fill = item.stroke or "none", item.fill or "none"
            axes.add_artist(PathPatch(path, lw=points * item.width, zorder=order, ec=edge, fc=fill))
    return figure
