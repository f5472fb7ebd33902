"""`verify`: the notations that it reads, its verdicts and their causes, and reading back our own output."""

import re
from random import Random

import pytest
from program import ROOT, SANITIZED, result, run, unsanitized

WHEEL = ("--graph", "wheel:5")
REL = "1 - 4q^3 - 5q^4 + 4q^5 + 30q^6 - 40q^7 + 14q^8"  # Bonferroni bounds, Table 1
CLAIMS = ROOT / "examples" / "claims"
SYSTEMS = [
    "sympy",
    "sage",
    "gp",
    "maxima",
    "singular",
    "gap",
    "macaulay2",
    "mathematica",
    "maple",
    "magma",
    "nemo",
]


def claim(text, *arguments, status=0, network=WHEEL):
    answer = result("verify", *network, *arguments, "--claim", text, status=status)
    assert answer["holds"] == {0: True, 1: False, 3: None}[status]
    return answer["claims"][0]


def differences(verdict):
    return [(d["place"], d["claimed"], d["actual"]) for d in verdict["differences"]]


@pytest.mark.parametrize(
    "text",
    [
        REL,
        "1−4q³−5q⁴+4q⁵+30q⁶−40q⁷+14q⁸",
        "R(q) = 14*q**8 - 40*q**7 + 30*q**6 + 4*q**5 - 5*q**4 - 4*q**3 + 1.",
        r"$\mathrm{Rel}_G(q) = \left(1-q\right)^{4}\,(1+4q+10q^{2}+16\cdot q^{3}+14q^{4})$",
        "\\begin{align*}\nR(q) &= 1 - 4q^3 - 5q^4 + 4q^5 \\\\\n"
        " &\\quad + 30q^6 - 40q^7 + 14q^8\n\\end{align*}",
        "(q-1)^4*(14*q^4+16*q^3+10*q^2+4*q+1)",
        "R = p^4(1+4q+10q^2+16q^3+14q^4) = " + REL,
        "45p^4q^4 + 52p^5q^3 + 28p^6q^2 + 8p^7q + p^8",
        "45p^4(1-p)^4 + 52p^5(1-p)^3 + C(8,2)p^6(1-p)^2 + binomial(8, 1) p^7 (1-p) + {8 \\choose 0}p^8",
        "1 - (4q^3p^5 + 25q^4p^4 + \\sum_{i=5}^{8} \\binom{8}{i} q^i p^{8-i})",
        "1 - Rel(q) = 4q^3 + 5q^4 - 4q^5 - 30q^6 + 40q^7 - 14q^8",
        "\\frac{2 - 8q^3}{2} - 5q^4 + 4q^5 + 30q^6 - 40q^7 + 28/2 q^8",
        "1 − 4q3 − 5q4 + 4q5 + 30q6 − 40q7 + 14q8",
        "1−4q³−5q⁴…",
        "1 - 4q^3 - 5q^4 + \\cdots",
        "1 - 4q^3 + O(q^4)",
        "1 - 4q^3 - ... - 40q^7 + 14q^8",
        "14q^8 - 40q^7 + ...",
        "(1-q)^4 (1 + 4q + 10q^2 + ...)",
        "p^8 + 8p^7q + 28p^6q^2 + ...",
        "[1, 0, 0, -4, -5, 4, 30, -40, 14]",
        "N = 45, 52, 28, 8, 1",
        "F = (1, 8, 28, 52, 45)",
        "C = 0 0 0 4 25 56 28 8 1",
        "1,4,10,16,14",
        "H = 1, 4, 10, ...",
        "s = (0, 0, 1/14, \\frac{2}{7}, 0.643, 0, 0, 0)",
        "b_2^*(q) = 1 - 4q^3 - 5q^4 + 4q^5 + 30q^6 + 8q^7 + 2q^8",
        "b₁(q) = 1 - 4q^3 - 5q^4 - 4q^5",
        "P(G, λ) = λ(λ-1)(λ-2)(λ²-5λ+7)",
        "P(x) = x^5 - 8x^4 + ...",
    ],
)
def test_notations(text):
    assert claim(text)["holds"]


@pytest.mark.parametrize("trees", ["16,807", "16 807", "16\u2009807", "16{,}807", "16\\,807", "16'807"])
def test_thousands(trees):  # Cayley: 7^5
    claim(f"{trees}p^6 + ...", network=("--graph", "complete:7"))
    claim(f"{trees}p^6 + ...", network=("--graph", "wheel:7"), status=1)


def test_commas_in_lists():
    complete = ("--graph", "complete:6")  # OEIS A062734
    claim(
        "1,296, 3,660, 5,700, 6,165, 4,945, 2,997, 1,365, 455, 105, 15, 1", "--basis", "N", network=complete
    )
    claim("1296,3660,5700,6165,4945,2997,1365,455,105,15,1", "--basis", "N", network=complete)


def test_topics():
    claim("4q^3 + 5q^4 + ...", "--about", "unreliability")
    claim("1 - 4x^3 - 5x^4 + ...", "--var", "q")
    claim("1 - 4q^3 - 5q^4 - 4q^5", "--method", "classical", "--order", "1")
    claim("1,092", "--about", "sets", "--method", "classical", "--order", "4")
    claim("149", "--about", "sets")
    claim("x^3+3*x^2+4*x*y+2*x+y^3+3*y^2+2*y", network=("--graph", "complete:4"))
    claim("x(x-1)(x-2)", "--about", "chromatic", network=("--graph", "cycle:3"))
    claim("Sum_{i=2..5} C(5,i) p^i q^(5-i)", network=("--k-of-n", "2,5"))
    claim("p_1 p_2 + p_1 q_2 p_3 + q_1 p_2 p_3", network=("--k-of-n", "2,3"))
    claim("p1 p2 + p1 p3 + p2 p3", network=("--k-of-n", "2,3"), status=1)


@pytest.mark.parametrize(
    "text", ["0.52344", "0,52344", "52.3%", "67/128", "5.2e-1", "5.2 × 10⁻¹", "0.52343…", "≥ 1/2"]
)
def test_true_values(text):
    claim(text, "-q", "1/2")


@pytest.mark.parametrize(
    "text, last_digit, causes",
    [
        ("0.52343", True, ["it is cut off, not rounded"]),
        ("0.52345", True, []),
        ("0.52444", False, []),
        ("0.53244", False, ["two digits are swapped"]),
        ("0.47656", False, ["it is 1 - Rel, not Rel", "it is 1 - Rel, not Rel, and p and q are swapped"]),
        ("0.85156", False, ["it is the improved bound of order 2 on cuts"]),
        ("1/2", False, []),
        ("<= 1/2", False, []),
    ],
)
def test_false_values(text, last_digit, causes):
    verdict = claim(text, "-q", "1/2", status=1)
    assert (verdict["last_digit_only"], verdict["causes"]) == (last_digit, causes)


@pytest.mark.parametrize(
    "text, arguments, cause",
    [
        (REL.replace("q", "p"), (), "p and q are swapped"),
        ("4q^3 + 5q^4 - 4q^5 - 30q^6 + 40q^7 - 14q^8", (), "it is 1 - Rel, not Rel"),
        ("14 -40 30 4 -5 -4 0 0 1", (), "the list is reversed"),
        ("14, 16, 10, 4, 1", ("--basis", "H"), "the list is reversed"),
        ("1 4 10 16 14", ("--basis", "F"), "the list is in the basis H"),
        (REL.replace("+ 14", "- 10"), (), "it is the improved bound of order 3 on cuts"),
        (REL.replace("14", "509"), (), "it is the classical bound of order 8 on mincuts"),
        (REL.replace("+ 30", "- 30"), (), "one sign is wrong at q^6"),
        (REL.replace("14", "41"), (), "two digits are swapped at q^8"),
        (REL, ("-s", 1, "-t", 3), "it takes every node as a terminal"),
        (REL, ("--order", 2), "it is Rel itself"),
        ("150", ("--about", "sets"), "the empty set is counted"),
    ],
)
def test_causes(text, arguments, cause):
    assert claim(text, *arguments, status=1)["causes"] == [cause]


def test_merged_parallel_edges(tmp_path):
    (tmp_path / "doubled.txt").write_text("a b\na b\nb c\nc a\n")
    for text in ["1 - 3q^2 + 2q^3", "N = 0 0 3 1"]:
        assert "parallel edges" in claim(text, network=[tmp_path / "doubled.txt"], status=1)["causes"][0]


@pytest.mark.parametrize(
    "text, expected",
    [
        ("1 - 4q^3 - 6q^4 + ...", [("q^4", "-6", "-5")]),
        ("1 - 5q^4 + ...", [("q^3", "0", "-4")]),
        ("1 - 4q^3 + O(q^5)", [("q^4", "0", "-5")]),
        ("1 - 4q^3 + ... + 13q^8", [("q^8", "13", "14")]),
        (REL + " + q^9", [("q^9", "1", "0")]),
        (REL[:-8], [("q^8", "0", "14")]),
        ("45p^4q^4 + 53p^5q^3 + 28p^6q^2 + 8p^7q + p^8", [("p^5 q^3", "53", "52")]),
        ("F = 1 8 28 50 45", [("F_3", "50", "52")]),
        ("s = 0 0 0.071 0.290 9/14", [("s_4", "0.290", "0.286")]),
    ],
)
def test_differences_are_in_the_claims_own_basis(text, expected):
    assert differences(claim(text, status=1)) == expected


def test_every_side_of_an_equation_counts():
    for text in [f"{REL} = 1 - q", f"1 - q = {REL}", f"R = {REL} = 1 - q"]:
        assert result("verify", *WHEEL, "--claim", text, status=1)["holds"] is False
    assert result("verify", "--graph", "path:3", "--claim", "R(q) = 1", status=1)["holds"] is False


def test_necessary_conditions():
    broken = " ".join(claim("2 - q^2", status=1)["broken"])
    for condition in ["q = 0 is 1", "q = 1 is 0", "45 spanning trees", "edge connectivity is 3"]:
        assert condition in broken


@pytest.mark.parametrize("seed", range(8))
def test_the_conditions_accept_the_truth(seed, tmp_path):
    """A claim that differs from Rel only in the middle of N breaks none of those at its ends."""
    random = Random(seed)
    edges = [(random.randrange(i), i) for i in range(1, 6)] * 2
    edges += [(random.randrange(6), random.randrange(6)) for _ in range(8)]
    (tmp_path / "edges.txt").write_text("".join(f"n{a} n{b}\n" for a, b in edges))
    network = [tmp_path / "edges.txt", "-s", "n0", *["--directed"] * (seed % 2), *["-t", "n5"] * (seed // 4)]
    counts = [int(n) for n in result("exact", *network, "--basis", "N")["basis"]["coefficients"]]
    counts[6] += 1
    broken = claim(f"N = {counts}", network=network, status=1)["broken"]
    assert all("signature" in condition for condition in broken)
    counts[next(i for i, n in enumerate(counts) if n)] += 1
    assert any("there are" in c for c in claim(f"N = {counts}", network=network, status=1)["broken"])


def test_out_of_reach():
    cube = ("--graph", "hypercube:7", "--time-limit", "1000")  # 7-connected, with a smallest cut at each node
    verdict = claim("1 - 128q^7 + ... + q^448", network=cube, status=3)
    assert verdict["passed"] and not verdict["broken"]
    assert "connectivity is 7" in claim("1 - 128q^6 + ... + q^448", network=cube, status=1)["broken"][0]
    trees = 2 ** (2**7 - 7 - 1)
    for k, ways in enumerate([7, 21, 35, 35, 21, 7, 1], 1):
        trees *= k**ways
    claim(f"{trees}p^127 + ...", network=cube, status=3)
    claim(f"{trees + 1}p^127 + ...", network=cube, status=1)
    claim(f"N_126 = 0, N_127 = {trees}", network=cube)
    claim(f"N_127 = {trees + 1}", network=cube, status=1)


# Q8 has 256 nodes of degree 8. Its next cuts are round the ends of its 1,024 edges, and have 14 edges.
CUBE = ("--graph", "hypercube:8")


@pytest.mark.parametrize(
    "text",
    [
        "1 - 256q^8 - 1024q^14 + {2048}q^15 + ...",
        "1 - R(q) = 256q^8 + {1024}q^14 + O(q^15)",
        "R ≈ 1 - {256}q^8",
        "dR/dq = -{2048}q^7 + O(q^13)",
        "C_7 = 0, C_8 = 256, C_9 = 256 * {1016}",
        "F_8 = C(1024, 8) - {256}",
        "N_1016 = C(1024, 8) - {256}",
        "C = 256, {260096}, ...",
        "F = 1, 1024, {523776}, ...",
        "H = 1, {255}, ...",
        "p^1024 + {1024}p^1023 q + ...",
        "p^255 (1 + {255}q + ...)",
        "b*_1(q) = 1 - {256}q^8 + O(q^14)",
        "1 - b*_1 = {256}q^8 + ...",
    ],
)
def test_leading_terms_decide(text):
    before, number, after = re.split("[{}]", text)
    claim(before + number + after, network=CUBE)
    claim(before + str(int(number) + 1) + after, network=CUBE, status=1)


def test_leading_terms_show_the_differences():
    verdict = claim("1 - 256q^8 + 2048q^15 + ...", network=CUBE, status=1)
    assert differences(verdict) == [("q^14", "0", "-1024")]
    claim("1, 1025, ...", network=CUBE, status=3)  # it may be in a basis that starts at the other end


@pytest.mark.parametrize(
    "text, status",
    [
        ("1 - R = 2.56e-22", 0),
        ("1 - R = 2.5600000000e-22", 0),
        ("R = 1.000000", 0),
        ("R < 1", 0),
        ("U > 2.55e-22", 0),
        ("1 - R = 2.57e-22", 1),
        ("1 - R = 1/10^22", 1),
        ("R = 0.999", 1),
        ("U < 2.55e-22", 1),
    ],
)
def test_an_interval_decides(text, status):
    more_time = ["--time-limit", "3000"] if SANITIZED else []
    claim(text, "-q", "0.001", *more_time, network=CUBE, status=status)


def test_an_interval_proves_no_exact_value():
    """1 − Rel is within 10⁻¹⁷ of this fraction, relatively, and so no rough interval may decide."""
    verdict = claim("U = 256/10^24 + 1024/10^42", "-q", "0.001", network=CUBE, status=3)
    assert "interval" in verdict["limit"]


@pytest.mark.parametrize("form", ["text", "latex", "json", *SYSTEMS])
@pytest.mark.parametrize("own", ["", "--basis C", "--basis F"])
def test_a_series_reads_back(form, own):
    text = run("exact", *WHEEL, "--truncate", 4, *own.split(), "--format", form).stdout
    run("verify", *WHEEL, stdin=text)
    run("verify", "--graph", "wheel:6", stdin=text, status=1)


@pytest.mark.parametrize("form", ["text", "json"])
@pytest.mark.parametrize(
    "command",
    [
        "exact --truncate 5",
        "bounds --order 1 --truncate 5",
        # A sanitized program can outlast the time that `verify` gives an interval.
        pytest.param("eval --interval --digits 4 -q 0.001", marks=unsanitized),
    ],
)
def test_results_for_a_wide_network_read_back(command, form):
    text = run(*command.split(), "--graph", "grid:18x18", "--format", form).stdout
    run("verify", "--graph", "grid:18x18", stdin=text)
    run("verify", "--graph", "grid:18x19", stdin=text, status=1)


@pytest.mark.parametrize("form", ["text", "json", *SYSTEMS])
@pytest.mark.parametrize("edges, degree", [("a b\nc d\n", 1), ("a b\n", 0), ("a b\n", 5)])
def test_a_series_with_few_terms_reads_back(form, edges, degree, tmp_path):
    (tmp_path / "edges.txt").write_text(edges)
    text = run("exact", tmp_path / "edges.txt", "--truncate", degree, "--format", form).stdout
    run("verify", tmp_path / "edges.txt", stdin=text)


@pytest.mark.parametrize(
    "text, place",
    [
        ("1 - 4q^3 + + ", "column 12"),
        ("1 - 4q^", "column 8"),
        ("(1-q)^4 (1+4q", "column 14"),
        ("1 − 4q³ ? 2", "column 9"),
        ("1 - 4q^3\n- 5z^4", "line 2, column 4"),
        ("1/q", "column 3"),
        ("0^.2 6.", "column 3"),
        ("1 - q^.5", "whole number"),
        ("1 - q_.5", "from 1"),
        ("1/(2-2)", "zero"),
        ("1 - 4x^3", "--var"),
        ("0.5", "-q"),
        ("", "no formula"),
        ("(1 - q + ...)^2", "truncated"),
    ],
)
def test_faults_are_pointed_at(text, place):
    assert place in run("verify", *WHEEL, "--claim", text, status=2).stderr


@pytest.mark.parametrize(
    "text",
    [
        "(1+q)^999999999",
        "q^99999999999999999999",
        "((9^999)^999)^999",
        "(1+p+q)^5000",
        "p^900000",
        "1e999999999999 q",
        "C(99999999999, 9999999999) q",
        "999999999! q",
        "\\sum_{i=0}^{99999999999} q",
        "(" * 5000 + "q" + ")" * 5000,
    ],
    ids=lambda text: text[:20],
)
def test_a_claim_that_expands_too_far_is_refused(text):
    assert "limit" in result("verify", *WHEEL, "--claim", text, status=3)["error"]


def test_sources(tmp_path):
    (tmp_path / "claim.txt").write_text("R(q) = 1−4q³…\r\n", encoding="utf-16")
    assert run("verify", *WHEEL, "--claim-file", tmp_path / "claim.txt").stdout.startswith("true")
    assert run("verify", *WHEEL, "--claim", "-", stdin=REL).stdout.startswith("true")
    assert "both" in run("verify", "-", "--claim", "-", status=2).stderr
    assert "agree" in run("verify", *WHEEL, "--cross-check", stdin=REL).stderr


@pytest.mark.parametrize("form", ["text", "latex", "json"])
@pytest.mark.parametrize(
    "command, own, claims",
    [
        *[
            ("exact", f"--basis {basis}", 1)
            for basis in ["power", "factored", "N", "F", "C", "H", "signature"]
        ],
        ("exact", "--var p --basis factored", 1),
        ("exact", "--multivariate", 1),
        ("eval", "-q 0.1,1e-12,1/3", 9),
        ("bounds", "", 12),
        ("bounds", "--method improved,classical,tube -p 0.5,0.999", 100),
        ("bounds", "--order 2 --multivariate", 2),
        ("chromatic", "--bounds", 14),
        ("cuts", "", 1),
        ("cuts", "--input-output", 1),
        ("tutte", "", 1),
    ],
)
def test_our_output_reads_back(command, own, claims, form):
    text = run(command, *WHEEL, *own.split(), "--format", form).stdout
    assert len(result("verify", *WHEEL, stdin=text)["claims"]) >= claims
    run("verify", "--graph", "wheel:6", stdin=text, status=1)


@pytest.mark.parametrize("form", SYSTEMS)
@pytest.mark.parametrize(
    "command",
    [
        "exact",
        "exact --var p --basis factored",
        "exact --basis H",
        "exact --multivariate",
        "chromatic",
        "tutte",
    ],
)
def test_files_for_other_systems_read_back(command, form):
    text = run(*command.split(), *WHEEL, "--format", form).stdout
    run("verify", *WHEEL, stdin=text)
    run("verify", "--graph", "wheel:6", stdin=text, status=1)


def test_flint_does_not_tell_a_series():
    text = run("exact", *WHEEL, "--truncate", 4, "--format", "flint").stdout
    assert "series" in run("verify", *WHEEL, stdin=text, status=2).stderr


@pytest.mark.parametrize("own", ["", "--var p", "--basis signature", "--multivariate"])
def test_flint_reads_back(own):
    text = run("exact", *WHEEL, *own.split(), "--format", "flint").stdout
    run("verify", *WHEEL, stdin=text)
    run("verify", "--graph", "wheel:6", stdin=text, status=1)


@pytest.mark.parametrize("form", SYSTEMS)
def test_a_batch_for_another_system_reads_back(form):
    inputs = (*WHEEL, "--graph", "complete:7")
    text = run("exact", *inputs, "--format", form).stdout
    run("verify", *inputs, stdin=text)
    run("verify", *inputs, stdin=text.replace("720", "721"), status=1)


def test_claims_about_cuts_and_colourings():
    # The cuts of C4 are its even sets of edges, and its chromatic polynomial is (x-1)^4 + x - 1.
    cycle = ("--graph", "cycle:4")
    claim("1, 0, 6, 0, 1", "--about", "cut-weights", network=cycle)
    claim("6", "--about", "cut-weights", "--order", 2, network=cycle)
    assert differences(claim("B = 1, 0, 4, 0, 1", network=cycle, status=1)) == [("B_2", "4", "6")]
    claim("1, 4, 6, 3", "--about", "whitney", network=cycle)
    assert differences(claim("1, 4, 6, 4", "--about", "whitney", network=cycle, status=1)) == [
        ("a_3", "4", "3")
    ]
    claim("P_2(x) = x^4 - 4x^3 + 6x^2", network=cycle)
    claim("x^4 - 4x^3 + 6x^2", "--about", "chromatic", "--order", 1, network=cycle, status=1)
    claim("10", "--about", "chromatic-sets", "--order", 2, network=cycle)


@pytest.mark.parametrize("form", ["text", "latex", "json"])
def test_other_results_read_back(form):
    size = ("--nodes", 6, "--edges", 8)
    text = run("ensemble", *size, "-q", "0.1", "--format", form).stdout
    assert len(result("verify", *size, stdin=text)["claims"]) >= 8
    run("verify", "--nodes", 6, "--edges", 7, stdin=text, status=1)
    terminals = (*WHEEL, "-s", 1, "-t", 3)
    run("verify", *terminals, stdin=run("bounds", *terminals, "--family", "paths", "--format", form).stdout)


@pytest.mark.parametrize("form", ["text", "latex", "json"])
@pytest.mark.parametrize("command", ["exact", "bounds"])
def test_a_batch_reads_back(command, form):
    inputs = (*WHEEL, "--graph", "cycle:4")
    run("verify", *inputs, stdin=run(command, *inputs, "--format", form).stdout)


@unsanitized
@pytest.mark.parametrize("form", ["text", "latex", "json"])
def test_long_numbers_read_back(form):
    graph = ("--graph", "complete:40")
    run("verify", *graph, stdin=run("exact", *graph, "--format", form).stdout)


def test_the_papers_have_exactly_their_known_errors():
    verdicts = result("verify", "--claim-file", CLAIMS / "papers.txt", status=1)["claims"]
    wrong = [verdict for verdict in verdicts if verdict["holds"] is not True]
    digits = [(v["section"], differences(v)[0][2]) for v in wrong if v["last_digit_only"]]
    assert digits == [
        ("Bonferroni bounds, Table 2", "0.91360"),
        ("Bonferroni bounds, Table 2", "0.93777"),
        ("Bonferroni bounds, Table 2", "0.91998"),
        ("Abstract tubes, Table 5", "0.03302"),
        ("Abstract tubes, Table 5", "0.72223"),
        ("Abstract tubes, Table 6", "0.84660"),
    ]
    counts = [v["section"] for v in wrong if v["causes"] == ["the empty set is counted"]]
    assert counts == ["Abstract tubes, Table 2"] * 8 + ["Abstract tubes, Table 4"] * 8
    assert [v["section"].removeprefix("Yano-Wadayama, ") for v in wrong[len(digits) + len(counts) :]] == [
        "Lemma 4 as stated",
        "Theorem 2 for k = 4",
        "Theorem 2 for k = 12",
    ]
    assert len(verdicts) == 2 * (13 + 4 + 9 + 8 + 9 + 8) + 110 + 70 + 56 + 6 + 6


def test_the_case_from_the_wild():
    (verdict,) = result("verify", "--claim-file", CLAIMS / "giac.txt", status=1)["claims"]
    assert [d[1:] for d in differences(verdict)] == [
        ("274", "276"),
        ("688", "703"),
        ("1066", "1118"),
        ("890", "976"),
    ]
    assert f"{1 + 12 + 72 + 276 + 703 + 1118 + 976} spanning trees" in verdict["broken"][0]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("\n", "empty"),
        ("relpoly claims 2\n", "line 1"),
        ("relpoly claims 1\n1 - q\n", "line 2"),
        ("relpoly claims 1\ncheck a\n1 - q\n", "line 3"),
        ("relpoly claims 1\ncheck a\nwith --graph path:2 -o x\n1 - q\n", "line 3"),
        ("relpoly claims 1\ncheck a\nwith absent.txt\n1 - q\n", "line 3"),
        ("relpoly claims 1\ncheck a\nwith --graph path:2\n\n1 - q^\n", "line 5"),
        ("relpoly claims 1\ncheck a\nwith --graph path:2\ncheck b\nwith --graph path:2\n1 - q", "line 4"),
    ],
)
def test_bad_claims_files(text, cause):
    assert cause in run("verify", stdin=text, status=2).stderr


@pytest.mark.parametrize("name", ["schema-1-exact.json", "schema-1-bounds.json"])
def test_stored_json_results_still_open(name):
    stored = (ROOT / "tests" / "cli" / "data" / name).read_text()
    assert result("verify", "--graph", "wheel:5", stdin=stored)["holds"] is True
    assert (
        result("verify", "--graph", "wheel:5", stdin=stored.replace('"14"', '"15"'), status=1)["holds"]
        is False
    )
