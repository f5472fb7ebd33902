"""The cases of the benchmark, each with a right answer from outside relpoly."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import comb
from pathlib import Path
from typing import Any

Result = dict[str, Any]


@dataclass(frozen=True)
class Case:
    name: str
    job: str
    network: list[str]
    holds: Callable[[list[Result]], bool]
    options: list[str] = field(default_factory=list)
    cross_check: bool = False  # for what no outside value covers
    long: bool = False
    target: float | None = None  # the most that it may take, in units of U
    gain: float | None = None  # how many times quicker than the earlier version it is to be
    memory_share: float | None = None  # the most that it may take of that version's memory
    earlier_options: list[str] | None = None  # where that version does the job another way


# U is the time of an earlier version for this, so that a target holds on any machine.
UNIT = ["exact", "--graph", "grid:12x12", "--threads", "1"]

Q = 1234567891011
P = 1 - Q
MODULUS = 2**61 - 1


def coefficients(polynomial: Result) -> list[int]:
    return [int(coefficient) for coefficient in polynomial["coefficients"]]


def tutte_terms(result: Result) -> dict[tuple[int, ...], int]:
    return {tuple(term["exponents"]): int(term["coefficient"]) for term in result["multivariate"]["terms"]}


def fingerprint(polynomial: Result) -> int:
    """The value at q = Q, modulo MODULUS."""
    value = 0
    for coefficient in reversed(coefficients(polynomial)):
        value = (value * Q + coefficient) % MODULUS
    return value


def exact(name: str, network: list[str], *expected: int) -> Case:
    return Case(
        name, "exact", network, lambda found: [fingerprint(r["polynomial"]) for r in found] == list(expected)
    )


def with_goals(case: Case) -> Case:
    gain, share = {"grid:13x13": (1.7, None), "hypercube:5": (2, 0.5), "gnp22.txt": (2, None)}.get(
        case.name, (None, None)
    )
    return replace(case, gain=gain, memory_share=share)


def family(name: str, expected: int) -> Case:
    graph, *options = name.split()
    return replace(exact(name, ["--graph", graph], expected), options=options)


def bounds(name: str, network: list[str], order: str, expected: dict[int, int]) -> Case:
    def holds(found: list[Result]) -> bool:
        return all(fingerprint(found[0]["bounds"][i]["polynomial"]) == value for i, value in expected.items())

    return Case(name, "bounds", network, holds, ["--order", order])


# Fingerprints from TdZdd where it finishes, and else from an independent program.
FAMILIES = {
    "grid:12x12": 145856997849360562,
    "grid:13x13": 1692812702046096427,
    "grid:10x10 -s 1 -t 100": 860180701184004689,
    "grid:10x10 -s 23 -t 67": 721326976725104452,
    "hypercube:5": 1818382245481503570,
    "complete:16": 335882076347512683,
    "complete:100": 897009137227073197,
}
GRID_12_AT_NINE_TENTHS = 1594194130783406615  # 10^264 · Rel modulo MODULUS, from TdZdd's counts
GRID_12_SLOPE = 1953567006237045345  # 10^263 · dRel/dp there, likewise
GRID_16_BOUND_1 = 1829179603846928690  # from a plain transfer matrix of the Ising model
GRID_15_TREES = int(  # by Kirchhoff's determinant
    "1416973790076963615668913992684761707337276234959096735032483213689495396132563899808422559744000000000"
)
BUCKYBALL_CHROMATIC = 830020853162968207  # from the program of Bedini and Jacobsen


def has_trees(found: list[Result]) -> bool:
    """The coefficient of p^(nodes − 1), which is the sum of the whole H-vector."""
    k = found[0]["nodes"] - 1
    return sum(a * comb(j, k) for j, a in enumerate(coefficients(found[0]["polynomial"]))) == GRID_15_TREES


def has_value(found: list[Result]) -> bool:
    return Fraction(found[0]["values"][0]["reliability"]) * 10**264 % MODULUS == GRID_12_AT_NINE_TENTHS


def has_slope(found: list[Result]) -> bool:
    """By the chain rule, the importances add up to dRel/dp."""
    slope = sum(Fraction(edge["importance"]) for edge in found[0]["importance"])
    return bool(slope * 10**263 % MODULUS == GRID_12_SLOPE)


def is_buckyball_tutte(result: Result, rel: int) -> bool:
    """Along three curves: those of Rel and of the chromatic polynomial, and (x − 1)(y − 1) = 1."""

    def at(x: int, y: int) -> int:
        return sum(c * pow(x, i, MODULUS) * pow(y, j, MODULUS) for (i, j), c in tutte_terms(result).items())

    differences = (
        P**59 * Q**31 * at(1, pow(Q, -1, MODULUS)) - rel,
        -Q * at(P, 0) - BUCKYBALL_CHROMATIC,
        Q**31 * at(1 + Q, 1 + pow(Q, -1, MODULUS)) - (1 + Q) ** 90,
    )
    return all(difference % MODULUS == 0 for difference in differences)


def ladder(rungs: int) -> int:
    """By its recurrence: the last two nodes are joined, or lie in the only two pieces."""
    joined, apart = P, Q
    for _ in range(rungs - 1):
        joined, apart = (
            (joined * (1 + 2 * Q) + apart * P) * P * P % MODULUS,
            (joined * 2 * Q + apart * P) * P * Q % MODULUS,
        )
    return joined


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def generated_cases() -> Iterator[Case]:
    for name, expected in FAMILIES.items():
        yield with_goals(family(name, expected))
    yield Case("grid:15x15", "exact", ["--graph", "grid:15x15"], has_trees, long=True)
    yield Case(
        "eval of grid:12x12", "eval", ["--graph", "grid:12x12"], has_value, ["-p", "0.9", "--digits", "15"]
    )
    yield Case("importance of grid:12x12", "importance", ["--graph", "grid:12x12"], has_slope, ["-p", "0.9"])
    yield bounds("bound 1 of grid:16x16", ["--graph", "grid:16x16"], "1", {0: GRID_16_BOUND_1})
    yield family("path:10000", pow(P, 9999, MODULUS))
    yield family("cycle:10000", pow(P, 9999, MODULUS) * (P + 10000 * Q) % MODULUS)
    yield family("ladder:5000", ladder(5000))


def shared_cases(shared: Path) -> Iterator[Case]:
    rel = {
        shared / row["arguments"]: int(row["exact"]) for row in table(shared / "reference" / "benchmark.tsv")
    }
    for path, expected in rel.items():
        if not path.name.startswith("--"):
            yield with_goals(exact(path.name, [str(path)], expected))

    ball = shared / "corpus" / "named" / "BuckyBall.gr"
    yield replace(exact("chromatic of BuckyBall.gr", [str(ball)], BUCKYBALL_CHROMATIC), job="chromatic")
    yield Case(
        "tutte of BuckyBall.gr", "tutte", [str(ball)], lambda found: is_buckyball_tutte(found[0], rel[ball])
    )

    corpus = {shared / "corpus" / row["file"]: row for row in table(shared / "reference" / "corpus.tsv")}
    zoo = [path for path in corpus if path.suffix == ".graphml"]
    yield exact(
        f"all {len(zoo)} Zoo networks", [*map(str, zoo)], *(int(corpus[path]["exact"]) for path in zoo)
    )
    for path, row in corpus.items():
        if path.name in ("Kdl.graphml", "africa.gml", "south_america.gml"):
            yield exact(path.name, [str(path)], int(row["exact"]))
        if path.name in ("Kdl.graphml", "germany50.json"):
            known = {0: int(row["bound1"]), 1: int(row["bound2"])}
            if path.name == "Kdl.graphml":
                case = bounds("bounds 1 to 3 of Kdl.graphml", [str(path)], "3", known)
            else:
                case = bounds(
                    "all bounds of germany50.json", [str(path)], "all", known | {-1: int(row["exact"])}
                )
            yield replace(case, cross_check=True)


def cases(shared: Path | None) -> Iterator[Case]:
    """Those that read files need the folder of reference data."""
    yield from generated_cases()
    if shared is not None:
        yield from shared_cases(shared)
