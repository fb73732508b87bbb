"""The plot of throughput by needle length."""

from pathlib import Path
from statistics import geometric_mean

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from bench.report.results import Cell

TABLES = ("first match, one-shot", "long needles, one-shot")
# Each entrant's label and colour. The colours stay apart for colour-blind readers.
SERIES = {
    "scout": ("Scout", "#d55e00"),
    "stringzilla": ("StringZilla", "#0072b2"),
    "memchr": ("memchr", "#009e73"),
    "glibc": ("glibc", "#cc79a7"),
    "bare read": ("bare read", "#828282"),
}


def mean_speeds(cells: list[Cell], entrant: str) -> dict[int, float]:
    """By needle length, over all corpora."""
    speeds: dict[int, list[float]] = {}
    for cell in cells:
        if cell.measure == f"{entrant}, GB/s":
            speeds.setdefault(int(cell.column), []).append(cell.value)
    return {length: geometric_mean(speeds[length]) for length in sorted(speeds)}


def write(cells: list[Cell], processor: str, path: Path) -> None:
    figure = Figure(figsize=(7.6, 4.2), layout="constrained")
    axes = figure.subplots()
    for entrant, (label, colour) in SERIES.items():
        line = mean_speeds(cells, entrant)
        style = "--" if entrant == "bare read" else "o-"
        axes.plot(list(line), list(line.values()), style, color=colour, label=label, markersize=4)
    axes.set_title(f"One-shot find of an absent needle in 600 kB, mean of all corpora, {processor}")
    axes.title.set_fontsize(11)
    axes.set_xscale("log", base=2)
    axes.set_yscale("log")
    axes.set(xlabel="needle length, bytes", ylabel="GB/s", xticks=list(mean_speeds(cells, "scout")))
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    axes.legend()
    # The same results give the same file, with its text left as text.
    with matplotlib.rc_context({"svg.hashsalt": "scout", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})
