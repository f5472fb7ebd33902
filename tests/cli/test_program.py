"""What every command shares: usage, batches, exit statuses, output files, signals and progress."""

import csv
import io
import json
import os
import pty
import re
import resource
import signal
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from program import PROGRAM, result, results, run, tool, unsanitized

WHEEL = ("--graph", "wheel:5")
TRIANGLE = "Rel(q) = 1 - 3q^2 + 2q^3\n"
LONG_JOB = ("exact", "--graph", "complete:400", "--threads", "1")
COMMANDS = re.findall(r"^  (\w+)  ", run("--help").stdout, re.MULTILINE)


@pytest.fixture
def triangle(tmp_path):
    (tmp_path / "triangle.txt").write_text("a b\nb c\nc a\n")
    return tmp_path / "triangle.txt"


def test_version():
    assert {"exact", "verify", "info"} <= set(COMMANDS)
    assert re.fullmatch(r"relpoly \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.parametrize(
    "arguments, word",
    [
        ("", "command"),
        ("exakt", "exact"),
        ("exact", "no input"),
        ("exact --graph path:2 --frobnicate", "--frobnicate"),
        ("exact --graph path:2 --format yaml", "json"),
        ("exact --graph path:2 --format dot", "diagram"),
        ("exact --graph path:2 --threads 0", "--threads"),
        ("exact --graph path:2 --max-memory lots", "512M"),
        ("exact --graph path:2 --time-limit nan", "--time-limit"),
        ("exact --graph path:2 --engine steam", "elimination"),
        ("exact --graph path:2 --var p --var q", "--var"),
    ],
)
def test_bad_usage(arguments, word):
    done = run(*arguments.split(), status=2)
    assert word in done.stderr and done.stdout == ""


def test_a_bad_input_leaves_the_others_their_results(triangle, tmp_path):
    arguments = ("exact", triangle, tmp_path / "absent.txt", triangle)
    done = run(*arguments, status=2)
    assert done.stdout == f"{triangle}: {TRIANGLE}" * 2
    assert "absent.txt" in done.stderr
    assert [("error" in r, r["schema"]) for r in results(*arguments, status=2)] == [
        (False, 1),
        (True, 1),
        (False, 1),
    ]
    assert [r.get("edges") for r in results("exact", "-", stdin="Bw\nC\nC~\n", status=2)] == [3, None, 6]


def test_the_ranking_of_exit_statuses():
    check = ("verify", "--claim", "1 - 128q^7 + ... + q^448")
    undecided, false, bad = [("--graph", name) for name in ["hypercube:7", "wheel:5", "wheel"]]
    run(*check, *false, *undecided, status=1)
    run(*check, *bad, *false, status=2)
    run(*check, *bad, *false, "-o", "/dev/full", status=4)


def test_quiet_hides_warnings_but_not_errors():
    assert "connected" in run("exact", "-", stdin="a b\nc d\n").stderr
    assert run("exact", "-", "--quiet", stdin="a b\nc d\n").stderr == ""
    assert run("exact", "-", "--quiet", status=2).stderr != ""


def test_output_replaces_a_file_whole(triangle, tmp_path):
    target, link = tmp_path / "out.txt", tmp_path / "link.txt"
    target.write_text("old " * 100)
    target.chmod(0o640)
    link.symlink_to(target.name)
    run("exact", tmp_path / "absent.txt", "-o", link, "--format", "json", status=2)
    assert target.read_text() == "old " * 100
    assert run("exact", triangle, "-o", link).stdout == ""
    assert (target.read_text(), target.stat().st_mode & 0o777, link.is_symlink()) == (TRIANGLE, 0o640, True)
    assert sorted(os.listdir(tmp_path)) == ["link.txt", "out.txt", "triangle.txt"]


def test_output_never_replaces_an_input(triangle, tmp_path):
    before = triangle.read_text()
    (tmp_path / "soft").symlink_to(triangle)
    os.link(triangle, tmp_path / "hard")
    for option in ["-o", "--plot"]:
        for name in [triangle, tmp_path / "soft", tmp_path / "hard"]:
            assert "input" in run("exact", triangle, option, name, status=2).stderr
    run("verify", *WHEEL, "--claim-file", triangle, "-o", triangle, status=2)
    claims = "relpoly claims 1\ncheck it\nwith triangle.txt\n1 - q\n"
    run("verify", "-o", triangle, stdin=claims, cwd=tmp_path, status=2)
    run("exact", triangle, "-o", tmp_path / "both", "--plot", tmp_path / "both", status=2)
    with triangle.open() as stdin:
        assert (
            subprocess.run(
                [PROGRAM, "exact", "-", "-o", triangle], stdin=stdin, capture_output=True
            ).returncode
            == 2
        )
    assert triangle.read_text() == before


def test_output_to_devices_and_pipes(triangle, tmp_path):
    assert run("exact", triangle, "-o", "/dev/stdout").stdout == TRIANGLE
    assert run("exact", triangle, "-o", "/dev/null").stdout == ""
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stdout:
        subprocess.run([PROGRAM, "exact", triangle, "-o", "/dev/stdout"], stdout=stdout, check=True)
    assert log.read_text() == "earlier\n" + TRIANGLE
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen([PROGRAM, "exact", triangle, "-o", tmp_path / "pipe"]):
        assert (tmp_path / "pipe").read_text() == TRIANGLE


def test_a_failed_write_is_exit_4(triangle, tmp_path):
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, "exact", triangle], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 4 and "No space" in done.stderr
    run("exact", triangle, "-o", tmp_path / "absent" / "out", status=4)
    run("exact", triangle, "-o", tmp_path, status=4)
    (tmp_path / "out").write_text("old")
    run(
        "exact",
        triangle,
        "-o",
        tmp_path / "out",
        status=4,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)),
    )
    assert (tmp_path / "out").read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["out", "triangle.txt"]


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [PROGRAM, "exact", *WHEEL], stdout=writer, stderr=subprocess.PIPE, restore_signals=False
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")


@unsanitized
def test_progress_on_a_terminal_and_ctrl_c(tmp_path):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [PROGRAM, *LONG_JOB, "-o", tmp_path / "out"],
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        shown = b""
        try:
            while not re.search(rb"\[[# ]+\] +\d+% .* left", shown):
                shown += os.read(ours, 1000)  # fails if the program ends first
        finally:
            process.send_signal(signal.SIGINT)
    os.close(ours)
    assert process.returncode == -signal.SIGINT
    assert os.listdir(tmp_path) == []


def test_no_progress_in_a_pipe():
    done = run(*LONG_JOB, "--time-limit", "1.5", status=3)
    assert "\r" not in done.stderr and done.stdout == ""


def test_one_plot_for_several_inputs(tmp_path):
    run("exact", *WHEEL, "--graph", "cycle:5", "--plot", tmp_path / "rel.svg")
    assert {"wheel:5", "cycle:5"} <= set(ElementTree.parse(tmp_path / "rel.svg").getroot().itertext())


NAMES = ["=1+1", '@a"b', "-x,y", "\x1b[31mred\x07", "\u202eevil", "a\nb", "\\N<&>", "東京"]


@pytest.fixture
def awkward(tmp_path):
    links = [{"source": a, "target": b} for a, b in zip(NAMES, NAMES[1:], strict=False)]
    (tmp_path / "\x1b.json").write_text(
        json.dumps({"nodes": [{"id": name} for name in NAMES], "links": links})
    )
    return tmp_path / "\x1b.json"


def test_names_stay_text(awkward):
    expected = [f"{a}-{b}" for a, b in zip(NAMES, NAMES[1:], strict=False)]
    assert result("exact", awkward, "--multivariate")["components"] == expected
    shown = (
        run("importance", awkward, awkward, "-p", "0.9").stdout
        + run("exact", awkward, "-s", "\x1b", status=2).stderr
    )
    assert "東京" in shown and not re.search("[\x00-\x09\x0b-\x1f\u202e]", shown)
    rows = list(
        csv.DictReader(io.StringIO(run("importance", awkward, "-p", "0.9", "--format", "csv").stdout))
    )
    assert len(rows) == len(expected)
    assert [row["component"] for row in rows[:2]] == ["'" + name for name in expected[:2]]
    assert not any(cell[0] in "=+-@" for row in rows for cell in row.values())


def test_names_stay_text_in_dot(awkward):
    drawing = run("info", awkward, "--format", "dot").stdout
    svg = subprocess.run(
        [tool("dot"), "-Tsvg"], input=drawing.encode(), capture_output=True, check=True
    ).stdout
    assert {"=1+1", '@a"b', "\\N<&>", "東京"} <= set(ElementTree.fromstring(svg).itertext())


def test_the_slips_of_a_new_user_get_their_remedy(tmp_path):
    network = tmp_path / "net.txt"
    network.write_text("a b\nb c\n")
    assert f"relpoly exact {network}" in run(network, status=2).stderr
    for name in ("wheel:5", "petersen"):
        assert f"--graph {name}" in run("exact", name, status=2, cwd=tmp_path).stderr
    (tmp_path / "petersen").write_text("a b\n")
    assert run("exact", "petersen", cwd=tmp_path).stdout == "Rel(q) = 1 - q\n"
    assert "--claim TEXT" in run("verify", network, "1-2q+q^2", status=2).stderr
    assert "only SVG" in run("exact", network, "--plot", tmp_path / "rel.PNG", status=2).stderr
    assert "--format json" in run("exact", network, "-o", tmp_path / "rel.json").stderr
    assert run("exact", network, "-o", tmp_path / "rel.json", "--format", "text").stderr == ""
