"""Computes the whole polynomial of a large square grid with a checkpoint, and checks it in three ways."""

import argparse
import json
import sys
import tempfile
from fractions import Fraction
from math import comb
from pathlib import Path

from cases import Result, coefficients, fingerprint
from measure import measure
from models import at_half
from wide import ends


def grid_trees(side: int) -> int:
    """Kirchhoff's determinant, by Bareiss's elimination."""
    cells = [(row, column) for row in range(side) for column in range(side)]
    matrix = [[-int(abs(a - c) + abs(b - d) == 1) for c, d in cells] for a, b in cells]
    for i, row in enumerate(matrix):
        row[i] = -sum(row)
    previous = 1
    for k, pivot in enumerate(matrix[:-1]):
        for row in matrix[k + 1 : -1]:
            row[:] = [(x * pivot[k] - row[k] * y) // previous for x, y in zip(row, pivot, strict=True)]
        previous = pivot[k]
    return previous


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("side", type=int, nargs="?", default=16)
    parser.add_argument("--program", default=str(Path(__file__).resolve().parents[2] / "build" / "relpoly"))
    parser.add_argument("--checkpoint", help="to resume from; by default a temporary file")
    options = parser.parse_args()
    side = options.side

    def relpoly(job: str, *flags: str) -> Result:
        limits = ["--threads", "2", "--max-memory", "16G", "--format", "json", "--quiet"]
        run = measure([options.program, job, "--graph", f"grid:{side}x{side}", *flags, *limits])
        if run.status != 0:
            sys.exit(f"{job} failed with status {run.status}")
        print(f"{' '.join([job, *flags[:1]]):24}{run.seconds:9.1f} s{run.megabytes:8.0f} MB", flush=True)
        result: Result = json.loads(run.output)
        return result

    with tempfile.TemporaryDirectory() as folder:
        saved = ["--checkpoint", options.checkpoint or f"{folder}/grid.ckpt"]
        whole = relpoly("exact", *saved)
        resumed = relpoly("exact", *saved)
    rel = coefficients(whole["polynomial"])
    leading = coefficients(relpoly("exact", "--truncate", "12", "--engine", "truncation")["series"])
    low, high = ends(relpoly("eval", "--interval", "-q", "1/2", "--digits", "12"), "reliability")
    tree_edges = side * side - 1
    trees = (-1) ** tree_edges * sum(a * comb(j, tree_edges) for j, a in enumerate(rel))
    checks = {
        "the checkpoint gives it again": resumed == whole,
        "Kirchhoff's count of trees": trees == grid_trees(side),
        f"the leading coefficients {leading}": rel[:13] == leading,
        f"the interval at 1/2, round {float(low):.11e}": low
        <= at_half(whole)
        <= high
        < low * (1 + Fraction(1, 10**11)),
    }
    for name, holds in checks.items():
        print(f"{'right' if holds else 'WRONG'}: {name}")
    print(f"fingerprint {fingerprint(whole['polynomial'])}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
