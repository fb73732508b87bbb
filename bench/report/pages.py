"""Writes the tables of docs/performance.md and README.md, and the plot, from recorded results."""

import argparse
import re
import sys

from bench.paths import ROOT
from bench.report import plot, processor, results, tables


def filled(page: str, parts: dict[str, str]) -> str:
    """`page`, with each part between `<!-- generated: NAME -->` and `<!-- end: NAME -->`."""
    for name, part in parts.items():
        start, end = f"<!-- generated: {name} -->", f"<!-- end: {name} -->"
        place = re.search(f"{start}.*?{end}", page, re.DOTALL)
        if not place:
            raise LookupError(f"lacks the markers {start} and {end}")
        page = f"{page[: place.start()]}{start}\n\n{part}\n\n{end}{page[place.end() :]}"
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--processor",
        default=processor.name(),
        help="whose results to prefer; a row that it lacks is another's (default: %(default)s)",
    )
    name = parser.parse_args().processor
    recordings = results.read_all(name)
    if name not in recordings:
        sys.exit(f"{results.path_of(name)} is missing: run a benchmark with --record")

    plotted_on, plotted = results.first_with(recordings, plot.TABLES)
    if plotted:
        plot.write(plotted, plotted_on, ROOT / "docs/img/throughput.svg")
    else:
        print("The plot is unchanged: it needs the `first` or `long` suite.", file=sys.stderr)
    pages = {
        ROOT / "docs/performance.md": tables.performance_page(recordings),
        ROOT / "README.md": {
            "patch": tables.patch_gain(recordings),
            "speed": tables.readme(recordings),
        },
    }
    for path, parts in pages.items():
        try:
            path.write_text(filled(path.read_text("utf-8"), parts), "utf-8")
        except LookupError as error:
            sys.exit(f"{path} {error}")
    missing = tables.missing(recordings)
    if missing:
        print(f"Not recorded, so left out: {'; '.join(missing)}", file=sys.stderr)


if __name__ == "__main__":
    main()
