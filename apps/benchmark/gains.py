"""The cases that are to be several times quicker than an earlier version, each with a simple check."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import prod
from pathlib import Path

from cases import Case, Result, coefficients, fingerprint, tutte_terms
from models import starts_with

Holds = Callable[[list[Result]], bool]


def gaining(line: str, holds: Holds, gain: float, shared: Path | None = None) -> Case:
    job, network, *options = line.split()
    given = [str(shared / "benchmark" / network)] if shared else ["--graph", network]
    return Case(line.replace("complete:", "K"), job, given, holds, options, gain=gain)


def has_fingerprint(expected: int) -> Holds:
    return lambda found: fingerprint(found[0]["polynomial"]) == expected


def is_cycle_value(found: list[Result]) -> bool:
    p = Fraction(999, 1000)
    return bool(Fraction(found[0]["values"][0]["reliability"]) == p**99_999 * (p + 100))


def gain_cases(shared: Path | None) -> Iterator[Case]:
    # The fingerprints are from TdZdd. Elsewhere, the smallest cutsets are the edges at a terminal.
    yield gaining("exact grid:11x11 -s 1 -t 121", has_fingerprint(1395789862390032026), 3)
    yield gaining("exact grid:11x11 -s 25 -t 85", has_fingerprint(934425580819238007), 3)
    yield gaining("exact grid:9x9 -s 1 -t 9 -t 41 -t 73 -t 81", starts_with(1, 0, -4, -8), 3)
    torus = gaining("exact torus:7x7", starts_with(1, 0, 0, 0, -49, 0, -98), 3)
    yield replace(torus, long=True, memory_share=0.5)
    yield gaining("exact path:30000 --var p", starts_with(*[0] * 29_999, 1), 50)
    yield replace(gaining("eval cycle:100000 -q 0.001", is_cycle_value, 1), memory_share=0.1)
    yield gaining("tutte complete:16", lambda found: sum(tutte_terms(found[0]).values()) == 16**14, 50)
    yield gaining(
        "roots ladder:150", lambda found: sum(r["multiplicity"] for r in found[0]["roots"]) == 448, 3
    )
    if shared is None:
        return
    # Three edges cut off each of its nodes, and each of its two triangles.
    yield replace(gaining("exact cubic80.txt", starts_with(1, 0, 0, -82), 2, shared), memory_share=0.5)
    yield gaining(
        "exact arcs7x7.dot -s 1", lambda found: sum(coefficients(found[0]["polynomial"])) == 0, 3, shared
    )
    lines = (shared / "benchmark" / "tree4000.csv").read_text().split()[1:]
    works = [1 - Fraction(line.split(",")[2]) for line in lines]

    def holds_tree(found: list[Result]) -> bool:
        first = found[0]["importance"][0]
        return bool(Fraction(first["importance"]) * min(works) == prod(works))

    yield gaining("importance tree4000.csv", holds_tree, 10, shared)
    arcs = str(shared / "benchmark" / "arcs12.csv")
    yield Case(
        "eval arcs12.csv",
        "eval",
        [arcs, "--directed", "-s", "1"],
        lambda found: 0.99 < Fraction(found[0]["values"][0]["reliability"]) < 1,
        target=0.1,
    )
