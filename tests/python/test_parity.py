"""The program, Python and the C++ library offer the same."""

import inspect
import re
import subprocess
import typing

import pytest
import relpoly
from enumeration import ROOT

PROGRAM = ROOT / "build" / "relpoly"
HEADERS = re.sub(r"//.*", "", "".join(path.read_text() for path in (ROOT / "lib/include/relpoly").iterdir()))

# For each command, its functions in Python and in C++.
COMMANDS = {
    "exact": ("exact series multivariate by_type each_target", "reliability"),
    "bounds": ("bounds", "bounds"),
    "eval": ("evaluate interval each_target", "reliability_at"),
    "lattice": ("lattice", "lattice"),
    "cuts": ("cuts input_output mincuts minpaths", "cut_weights"),
    "tube": ("tube", "tube"),
    "chromatic": ("chromatic chromatic_bounds", "chromatic_polynomial"),
    "tutte": ("tutte", "tutte_polynomial"),
    "ensemble": ("ensemble", "expected_failure"),
    "verify": ("verify", "verify"),
    "roots": ("roots", "complex_roots"),
    "compare": ("compare", "unit_interval_signs"),
    "importance": ("importance interval", "importance"),
    "census": ("census", "Census"),
    "recurrence": ("recurrence", "recurrence"),
    "info": ("info", "estimate"),
}
# A flag is a keyword of those functions, and a name in the headers. These have another name in one or both.
RENAMED = {
    "graph": ("graph", "named_network"),
    "network": ("parse", "read_bytes"),
    "k_of_n": ("KOutOfN", "KOutOfN"),
    "consecutive": ("KOutOfN", "line"),
    "consecutive_ring": ("KOutOfN", "ring"),
    "from": ("format", "format"),
    "undirected": ("directed", "directed"),
    "no_header": ("header", "header"),
    "target": ("target", "targets"),
    "strong": ("strong", "all_pairs"),
    "p": ("p", "Failures"),
    "q": ("q", "Failures"),
    "node_p": ("node_p", "Failures"),
    "node_q": ("node_q", "Failures"),
    "node_table": ("node_table", "read_node_table"),
    "time_limit": ("time_limit", "deadline"),
    "format": ("Polynomial.format", "to_format"),
    "plot": ("plot", "to_svg"),
    "basis": ("Polynomial.basis", "to_basis"),
    "var": ("Polynomial.reflected", "reflected"),
    "truncate": ("truncate", "reliability_series"),
    "interval": ("interval", "reliability_interval"),
    "multivariate": ("multivariate", "multivariate_reliability"),
    "by_type": ("by_type", "reliability_by_type"),
    "each_target": ("each_target", "reliability_to_each"),
    "cross_check": ("cross_check", "checked_reliability"),
    "exclude": ("exclude", "excluded"),
    "list": ("mincuts", "minimal_sets"),
    "input_output": ("input_output", "input_output_weights"),
    "irrelevant": ("irrelevant", "irrelevant_subsets"),
    "only_circuits": ("broken_circuits", "broken_circuits"),
    "weights": ("weights", "expected_weights"),
    "claim": ("claim", "ClaimText"),
    "claim_file": ("verify_file", "ClaimText"),
    "about": ("about", "Topic"),
    "measures": ("measure", "importance_measures"),
    "terms": ("terms", "leading_terms"),
    "b_file": ("terms", "leading_terms"),
    "at": ("at", "term_interval"),
}
OF_THE_PROGRAM = {"help", "output", "quiet", "digits"}  # the others return exact numbers, or take a precision
# These take polynomials, which another function makes with any terminals.
THROUGH_EXACT = {"roots", "compare"}
REFUSED = {"census": {"strong"}}  # it takes no directed network


def helped(*arguments):
    return subprocess.run([PROGRAM, *arguments, "--help"], check=True, capture_output=True, text=True).stdout


def keywords(function):
    names = set(inspect.signature(function).parameters)
    for hint in typing.get_type_hints(function).values():
        if typing.get_origin(hint) is typing.Unpack:
            names |= set(typing.get_args(hint)[0].__annotations__)
    return names


def test_every_command_is_listed():
    assert set(re.findall(r"^  (\w+)  ", helped(), re.MULTILINE)) == set(COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_flag_is_in_python_and_in_the_headers(command):
    functions, in_headers = COMMANDS[command]
    assert re.search(rf"\b{in_headers}[( ]", HEADERS)
    names = [*functions.split(), "load", "plot", *(["exact"] if command in THROUGH_EXACT else [])]
    offered = set(relpoly.__all__).union(*(keywords(getattr(relpoly, name)) for name in names))
    offered |= {f"Polynomial.{name}" for name in dir(relpoly.Polynomial)}
    flags = {name.replace("-", "_") for name in re.findall(r"^  (?:-\w,)?--?([\w-]+)", helped(command), re.M)}
    pairs = {
        flag: RENAMED.get(flag, (flag, flag)) for flag in flags - OF_THE_PROGRAM - REFUSED.get(command, set())
    }
    assert len(pairs) > 5
    assert {flag for flag, (python, _) in pairs.items() if python not in offered} == set()
    assert {flag for flag, (_, cpp) in pairs.items() if not re.search(rf"\b{cpp}\b", HEADERS)} == set()
