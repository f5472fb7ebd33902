"""What a peer is asked, and whether its answer is relpoly's. docs/performance.md describes the exchange."""

from fractions import Fraction

from cases import Case, Result, coefficients, tutte_terms

DECLINED = 77


def working_states(rel: list[int], edges: int) -> list[int]:
    """N, from Rel = Σ aⱼ qʲ (p + q)^(m − j) by Horner's rule."""
    counts: list[int] = []
    for a in rel + [0] * (edges + 1 - len(rel)):
        counts = [x + y for x, y in zip([*counts, 0], [0, *counts], strict=True)]
        counts[0] += a
    return counts


def may_ask(case: Case) -> bool:
    """The exchange has no words for other jobs, directions or a third terminal."""
    flags = [word for word in case.options if word.startswith("-") and word not in ("-p", "--digits")]
    return (
        case.target is None
        and case.job in ("exact", "eval", "chromatic", "tutte")
        and flags in ([], ["-s", "-t"])
    )


def question(case: Case) -> list[str]:
    """The job, its probability if it has one, and then its terminals, counted from 0."""
    given = dict(zip(case.options[::2], case.options[1::2], strict=True))
    terminals = [str(int(given[option]) - 1) for option in ("-s", "-t") if option in given]
    return [case.job, *([given["-p"]] if "-p" in given else []), *terminals]


def agrees(case: Case, ours: Result, theirs: str) -> bool:
    try:
        if case.job == "eval":
            return abs(Fraction(theirs.strip()) / Fraction(ours["values"][0]["reliability"]) - 1) < 1e-12
        rows = [[int(word) for word in line.split()] for line in theirs.splitlines()]
    except ValueError:
        return False
    if case.job == "tutte":
        return tutte_terms(ours) == {(i, j): c for i, row in enumerate(rows) for j, c in enumerate(row) if c}
    expected = coefficients(ours["polynomial"])
    if case.job == "exact":
        expected = working_states(expected, ours["edges"])
    return [number for row in rows for number in row] == expected
