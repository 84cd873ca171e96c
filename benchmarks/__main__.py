"""Print the table of docs/performance.md."""

import argparse
import sys
from pathlib import Path

from benchmarks import classroom, cuts, page, partitions, reading

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("corpus", nargs="?", type=Path, help="20 Newsgroups; downloaded if left out")
GROUPS = {
    "paper": lambda: cuts.on_the_paper(options.corpus),
    "planted": cuts.on_planted_communities,
    "shapes": cuts.on_hard_shapes,
    "balanced": lambda: partitions.speed(options.corpus),
    "reading": reading.rows,
    "formats": reading.growth,
    "page": page.rows,
    "class": classroom.rows,
}
parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS))
options = parser.parse_args()


def ratio(value: float) -> str:
    return f"{1 / value:.0f}× faster" if value < 0.1 else f"{value:.3g}× its time"


print("| Work | Peer | Ours | Peer's | Ratio |\n" + "|---" * 5 + "|")
for work, peer, ours, theirs in (row for name in options.only for row in GROUPS[name]()):
    times = f"{1000 * ours:,.1f} ms | {1000 * theirs:,.1f} ms"
    print(f"| {work} | {peer} | {times} | {ratio(ours / theirs)} |", flush=True)
if sys.platform == "linux" and "planted" in options.only:
    print(f"\nPeak memory for 1,000,000 pins: {cuts.peak_megabytes()} MB.")
