"""How `verify` reads a claim: it accounts for every token, or it stops."""

import csv
import re
import shlex
import subprocess
from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import pytest
from program import PROGRAM, ROOT, SANITIZED, result, run

CASES = ROOT / "tests" / "cli" / "data" / "claims"


def rows_of(name):
    with (CASES / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def outcome(*arguments, stdin=""):
    done = subprocess.run(
        [PROGRAM, *arguments], input=stdin, capture_output=True, encoding="utf-8", cwd=CASES
    )
    if done.returncode == 2:
        assert re.search(r"line \d", done.stderr.splitlines()[-1]), done.stderr
    return {0: "true", 1: "false", 2: "stop"}[done.returncode]


@pytest.mark.parametrize("row", rows_of("expected.tsv"), ids=lambda row: row["name"])
def test_claims_as_papers_print_them(row):
    """The right results come from enumerating all states."""
    assert outcome(*shlex.split(row["arguments"])) in row["expected"].split(" | ")


@pytest.mark.parametrize("row", rows_of("readings.tsv"), ids=lambda row: ascii(row["claim"][:40]))
def test_readings(row):
    """K4 has 16, 15, 6 and 1 connected subgraphs of 3 to 6 edges (OEIS A062734)."""
    claim = row["claim"].replace("⏎", "\n")
    assert outcome("verify", *row["arguments"].split(), "--claim", claim) == row["expected"]


@pytest.mark.parametrize(
    "arguments, claim, words",
    [
        ("-q 0.1", "R(q=0.9) = 0.99557", ["q = 0.9", "-q 0.1"]),
        ("--order 2", "b*_1(q) = 1 - 4q^3 + ...", ["order 1", "--order 2"]),
        ("--basis N", "F = 1, 8, 28, 52, 45", ["basis F", "--basis N"]),
        ("-s 1 -t 3", "R_{1,2}(q) = 1 + ...", ["terminals 1, 2", "--target 3"]),
        ("", "R(0.9) = 0.99557", ["--var p", "--var q"]),
        ("", "N_4 = 45\nf(q) = 1 + ...", ["line 2", "f(q)", "--about"]),
    ],
)
def test_a_stop_says_what_would_settle_it(arguments, claim, words):
    error = run("verify", "--graph", "wheel:5", *arguments.split(), "--claim", claim, status=2).stderr
    assert all(word in error for word in words), error


@pytest.mark.parametrize(
    "claim, reading",
    [
        ("1 - R(q) = 4q^3 + O(q^4)", "1 - Rel against 4 q^3 + O(q^4)"),
        ("R(1/2) = 52%", "Rel at q = 0.5, which is 0.5234375, against 0.52, rounded"),
        ("N_4 > 40", "N_4, which is 45, against > 40"),
        ("R_{1,3}(p)/p^2 = 3 + O(p)", "p^-2 (Rel for the terminals 1, 3) against 3 + O(p)"),
    ],
)
def test_a_verdict_shows_its_reading(claim, reading):
    arguments = ("verify", "--graph", "wheel:5", "--claim", claim)
    assert result(*arguments)["claims"][0]["reading"] == reading
    done = run(*arguments)
    assert reading in done.stderr and done.stdout.count("\n") == 1


def working_states(nodes, edges, terminals):
    """By the number of working edges, from all states."""
    counts = [0] * (len(edges) + 1)
    for state in product([False, True], repeat=len(edges)):
        reached = {terminals[0]}
        for _ in range(nodes):
            reached |= {
                end
                for edge, works in zip(edges, state, strict=True)
                if works and reached & set(edge)
                for end in edge
            }
        counts[sum(state)] += reached >= set(terminals)
    return counts


def in_powers(counts):
    """Σ counts[i] xⁱ (1 − x)^(m − i)."""
    m = len(counts) - 1
    return [sum(counts[i] * comb(m - i, k - i) * (-1) ** (k - i) for i in range(k + 1)) for k in range(m + 1)]


def written(coefficients, letter, random):
    """In one of the styles of papers and systems. Each number that matters stands between « and »."""
    power, times = random.choice([("^«{}»", ""), ("**«{}»", "*"), ("^{{«{}»}}", " \\cdot "), ("^«{}»", " ")])
    minus = random.choice(["-", "−", "–"])
    terms = [
        f"{minus if c < 0 else '+'} «{abs(c)}»" + (times + letter + power.format(k) if k else "")
        for k, c in enumerate(coefficients)
        if c
    ]
    return " ".join(random.choice([terms, terms[::-1]])).removeprefix("+ ")


def true_claims(random):
    """A network, and claims about it. In «a|b», b would make the claim false; in «n», so would n + 1."""
    nodes = random.randint(4, 5)
    ring = [(i, i % nodes + 1) for i in range(1, nodes + 1)]
    edges = ring + [tuple(random.sample(range(1, nodes + 1), 2)) for _ in range(random.randint(1, 3))]
    m = len(edges)
    counts = working_states(nodes, edges, range(1, nodes + 1))
    by_p, by_q = in_powers(counts), in_powers(counts[::-1])
    p, q, u = (
        written(by_p, "p", random),
        written(by_q, "q", random),
        written([0] + [-c for c in by_q[1:]], "q", random),
    )
    pair = written(in_powers(working_states(nodes, edges, [1, 3])), "p", random)
    slope = written([k * c for k, c in enumerate(by_p)][1:], "p", random)
    point = Fraction(random.choice([6, 7, 8]), 10)
    value = sum(c * point**k for k, c in enumerate(by_p))
    at, other = f"{float(point)}", f"{float(point - Fraction(1, 5))}"
    micro = round(value * 10**6)
    row = ", ".join(f"«{count}»" for count in counts[nodes - 1 :])
    i = random.choice([i for i in range(nodes - 1, m) if counts[i] + counts[m - i] != comb(m, i)])  # Nᵢ ≠ Cᵢ
    name = random.choice(["R", "Rel", "\\mathrm{Rel}", "R_G", "Reliability"])
    return edges, [
        f"«{name}|U»(q) «=|!=» {q}",
        f"«|2 »{name}(p)«| - 1» = {p}«  (3)| + 3»",
        f"{p} = {name}(«p|1-p»)",
        f"«1 - |»{name}(G, «q|q^2») = {u}.",
        f"${name}«|'»(q) = {q}$, where q = «1 - p|p»",
        f"«Unreliability|Reliability»: {u}",
        f"R = {q.replace('q', 'x')}, where x is the probability that an edge «fails|works»",
        f"%1 = {q}\n%2 = {p}",
        f"Out[2]= {p}",
        f"Poly({q}, q, «domain='ZZ'|modulus=7»)",
        f"«Rel|Unrel»[p_] := {p}",
        f"R(p)«/|*»p^«{nodes - 1}» = {written(by_p[nodes - 1 :], 'p', random)}",
        f"dR/d«p|q» = {slope}",
        f"R«_{{1,3}}|»(p) = {pair}",
        f"«N|C»_«{i}|{m + 1}» = «{counts[i]}», F_{m - i} = «{counts[i]}»",
        f"C_{m - i} «=|>» «{comb(m, i) - counts[i]}»",
        f"«N|F» = {row}",
        f"n={nodes}: {row};",
        f"T(«1»,1) = «{counts[nodes - 1]}»",
        f"R(«p|q»=«{at}|{other}») = «{value.numerator}»/«{value.denominator}|7»",
        f"R «\\simeq|\\neq» 0.«{micro}|{micro + 2}» at «p|q» = «{at}|{other}»",
        f"For p = «{at}|{other}», R = {micro // 10**4}.{micro % 10**4:04}«%|»",
        f"0.{micro - 1} «<|>» R(p={at}) «|\\not»\\leq 0.{micro + 1}",
        f"p    «R|U»\n«{at}|{other}»  0.{micro}",
    ]


def variants(claim):
    """The claim, and then each with one token changed."""
    parts = re.split("«(.*?)»", claim)
    choices = [part.split("|") if "|" in part else [part, str(int(part) + 1)] for part in parts[1::2]]
    for changed in range(-1, len(choices)):
        parts[1::2] = [choice[k == changed] for k, choice in enumerate(choices)]
        yield "".join(parts)


@pytest.mark.parametrize("seed", range(1 if SANITIZED else 4))
def test_a_claim_with_one_token_changed_is_not_true(seed, tmp_path):
    edges, claims = true_claims(Random(seed))
    (tmp_path / "edges.txt").write_text("".join(f"{a} {b}\n" for a, b in edges))
    for claim in claims:
        true, *changed = variants(claim)
        assert outcome("verify", tmp_path / "edges.txt", stdin=true) == "true", true
        for text in changed:
            assert outcome("verify", tmp_path / "edges.txt", stdin=text) != "true", text
