"""The plots of docs/benchmarks.md."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter

# Colour never stands alone: each series also has a line or a marker of its own.
COLOURS = ["#0b6e99", "#d1600f", "#666666"]
LINES = ["-", "--", ":"]
MARKERS = ["o", "^", "+"]
TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200]


def plot_gaps(path: Path, times: Sequence[float], panels: Mapping[str, Mapping[str, Sequence[float | None]]]) -> None:
    """Side by side for each panel, each solver's mean gap at the given times."""
    figure = _figure(len(panels))
    for axes, (panel, solvers) in zip(figure.axes, panels.items(), strict=True):
        for style, (solver, gaps) in enumerate(solvers.items()):
            percents = 100 * np.array(gaps, dtype=float)
            axes.plot(times, percents, LINES[style], color=COLOURS[style], label=solver, drawstyle="steps-post")
        axes.set(title=f"{panel} panel", xlabel="seconds", ylabel="mean gap to the best known, %", xscale="log")
        axes.set_yscale("symlog", linthresh=1)
        highest = 1.3 * axes.dataLim.ymax
        axes.set(xticks=TICKS, yticks=[0, *TICKS[2:]], xlim=(times[0], times[-1]), ylim=(0, highest))
        for axis in axes.xaxis, axes.yaxis:
            axis.set_major_formatter(FormatStrFormatter("%g"))
            axis.set_minor_formatter(NullFormatter())
        axes.legend(frameon=False)
    _save(figure, path)


def plot_fronts(path: Path, title: str, labels: Sequence[str], fronts: Mapping[str, Sequence[Sequence[float]]]) -> None:
    """The fronts of one instance, projected on each pair of objectives."""
    pairs = list(combinations(range(len(labels)), 2))
    figure = _figure(len(pairs))
    for axes, (x, y) in zip(figure.axes, pairs, strict=True):
        for style, (solver, front) in enumerate(fronts.items()):
            points = np.array(front)
            axes.plot(points[:, x], points[:, y], MARKERS[style], color=COLOURS[style], markersize=4, label=solver)
        axes.set(xlabel=labels[x], ylabel=labels[y])
    figure.legend(handles=axes.lines, loc="outside lower center", ncols=len(fronts), frameon=False)
    figure.suptitle(title)
    _save(figure, path)


def _figure(columns: int) -> Figure:
    figure = Figure(figsize=(4.2 * columns, 3.6), layout="constrained")
    for axes in figure.subplots(1, columns, squeeze=False).flat:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _save(figure: Figure, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)
