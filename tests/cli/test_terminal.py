"""What a terminal shows: results that fit it, and help."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from program import PROGRAM, SHARED, needs_shared, run, tool, unsanitized
from terminal import on_terminal

COMMANDS = re.findall(r"^  (\w+)  ", run("--help").stdout, re.MULTILINE)
ADVICE = "--format text"


def assert_fits(shown, columns=80):
    assert len(shown.splitlines()) <= 40
    assert max(map(len, shown.splitlines())) <= columns


@pytest.mark.parametrize("columns", [40, 80, 200])
@pytest.mark.parametrize(
    "job",
    [
        "exact --graph ladder:150",
        "exact --graph ladder:150 --basis N",
        "bounds --graph grid:6x6 --order 12",
        "bounds --graph wheel:5 --method classical,improved -q 0:1:0.01",
        "eval --graph bridge -q 1/7 --digits 9000",
        "importance --graph grid:6x6 -q 0.1 --measures criticality,raw,rrw",
        "lattice --graph wheel:8",
        "cuts --graph petersen --list paths",
        "tutte --graph complete:14",
        "roots --graph ladder:60",
        "exact --graph grid:8x8 -s 1 --each-target",
    ],
)
def test_a_long_result_fits_and_says_how_to_get_all(job, columns):
    shown = on_terminal(PROGRAM, *job.split(), columns=columns)
    assert_fits(shown, columns)
    assert ADVICE in " ".join(shown.split())


@needs_shared
@unsanitized
@pytest.mark.parametrize("job", ["bounds Geant2012.graphml --order 12", "exact Kdl.graphml"])
def test_real_networks(job):
    command, name, *options = job.split()
    assert_fits(on_terminal(PROGRAM, command, SHARED / "corpus" / "zoo" / name, *options))


def test_what_is_shown_of_a_polynomial_is_right():
    job = ["exact", "--graph", "ladder:60"]
    whole = run(*job).stdout.strip()
    first, last = " ".join(on_terminal(PROGRAM, *job).split("\n\n")[0].split()).split(" ... ")
    assert whole.startswith(first + " ") and whole.endswith(" " + last) and len(first) > 1000


@pytest.mark.parametrize("job", ["exact --graph grid:5x5", "eval --graph bridge -q 1/7 --digits 200"])
def test_what_fits_once_it_is_wrapped_loses_nothing(job):
    shown = on_terminal(PROGRAM, *job.split())
    assert_fits(shown)
    assert sorted("".join(shown.replace("\\", "").split())) == sorted(
        "".join(run(*job.split()).stdout.split())
    )


@pytest.mark.parametrize(
    "job",
    [
        "bounds --graph wheel:5",
        "exact --graph cycle:3 --graph path:3",
        "exact --graph ladder:150 --format text",
        "exact --graph ladder:150 --format gp",
    ],
)
def test_a_short_result_and_a_named_format_are_as_in_a_pipe(job):
    assert on_terminal(PROGRAM, *job.split()) == run(*job.split()).stdout


def test_a_file_gets_all(tmp_path):
    job = ["exact", "--graph", "ladder:150"]
    assert on_terminal(PROGRAM, *job, "-o", tmp_path / "rel.txt") == ""
    assert (tmp_path / "rel.txt").read_text() == run(*job).stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_grouped_and_its_examples_run(command, tmp_path):
    _, common, *groups, examples = run(command, "--help").stdout.split("\n\n")
    assert common.startswith("Common options:") and "--format" in common and len(groups) >= 2
    assert max(len(line) for line in "\n".join([common, *groups]).splitlines()) <= 80
    heading, *lines = examples.splitlines()
    assert heading == "Examples:" and len(lines) >= 2
    environment = {**os.environ, "PATH": f"{Path(PROGRAM).resolve().parent}{os.pathsep}{os.environ['PATH']}"}
    for line in lines:
        assert f"relpoly {command} " in line
        for other in {"nauty-geng"} & {shlex.split(line)[0]} | ({"dot"} if "| dot" in line else set()):
            tool(other)
        subprocess.run(["bash", "-o", "pipefail", "-c", line], cwd=tmp_path, env=environment, check=True)
