"""--checkpoint: no saved work is lost, and no wrong answer appears."""

import os
import random
import resource
import shutil
import signal
import subprocess
import time

import pytest
from checkpoints import body_of, checksum, saved, sealed, wait_for
from program import PROGRAM, ROOT, SANITIZED, coefficients, fingerprint, result, run

SAMPLE = ROOT / "tests" / "cli" / "version-1.checkpoint"
SMALL = ("exact", ROOT / "examples" / "arpanet-1970.txt")
ARPANET_H = [1, 12, 63, 186, 310, 280]  # from the Giac manual
# Fingerprints from TdZdd.
GRID, EXPECTED = ("grid:10x10", 479178091463011375) if SANITIZED else ("grid:11x11", 719159472480228085)
LONG = ("exact", "--graph", GRID)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.ckpt"


def start(path, threads):
    command = [PROGRAM, *LONG, "--checkpoint", path, "--threads", str(threads), "--quiet"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


def test_sigkill_at_random_moments_loses_nothing(path):
    chance = random.Random(1)
    before, killed = set(), 0
    for _ in range(12):
        with start(path, chance.randint(1, 3)) as process:
            wait_for(process, path, len(before) + chance.randint(0, 1))
            time.sleep(chance.uniform(0, 0.03))
            seen = saved(path)
            process.kill()
        assert saved(path) >= seen >= before
        killed += process.returncode == -signal.SIGKILL and saved(path) > before
        before = saved(path)
    assert killed > 0
    assert fingerprint(result(*LONG, "--checkpoint", path)["polynomial"]) == EXPECTED
    assert saved(path) >= before and os.listdir(path.parent) == [path.name]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_run_and_the_same_command_resumes(path, number):
    with start(path, 1) as process:
        wait_for(process, path, 1)
        process.send_signal(number)
    assert process.returncode == -number
    count = len(saved(path))
    done = run(*LONG, "--checkpoint", path)
    assert f"the checkpoint has {count} of " in done.stderr and len(saved(path)) > count > 0
    assert fingerprint(result(*LONG, "--checkpoint", path)["polynomial"]) == EXPECTED


def test_the_sample_holds_values_of_rel_and_serves_every_engine(path):
    for line in saved(SAMPLE):
        prime, parameter, q, p, _, value = (int(word) if word != "=" else 0 for word in line.split())
        assert parameter == 0 and (p + q) % prime == 1
        assert value == p**12 * sum(h * q**i for i, h in enumerate(ARPANET_H)) % prime
    for engine in ["elimination", "colourings", "subsets"]:
        shutil.copy(SAMPLE, path)
        done = run(*SMALL, "--checkpoint", path, "--engine", engine, "--basis", "H")
        assert "has 7 of 7" in done.stderr and done.stdout.startswith("H = " + " ".join(map(str, ARPANET_H)))
        assert path.read_bytes() == SAMPLE.read_bytes()


def test_saved_values_are_used_and_still_checked(path):
    body = body_of(SAMPLE)
    path.write_text(sealed(body[:-2] + str((int(body[-2]) + 1) % 10) + "\n"))
    done = run(*SMALL, "--checkpoint", path, status=4)
    assert "spare point" in done.stderr and done.stdout == ""


def damaged():
    text = SAMPLE.read_text()
    yield from ((text[:length], "damaged") for length in (19, 25, len(text) // 2, len(text) - 1))
    yield from (
        (text[:i] + chr(ord(text[i]) ^ 1) + text[i + 1 :], "damaged") for i in range(19, len(text), 97)
    )
    yield text + "\n", "damaged"
    yield "1 2\n2 3\n", "not a checkpoint"
    yield sealed(body_of(SAMPLE).replace("checkpoint 1", "checkpoint 2")), "later relpoly"
    yield sealed(body_of(SAMPLE) + "what\n"), "damaged"


def test_a_damaged_file_is_refused_and_left(path):
    for text, cause in damaged():
        path.write_text(text)
        done = run(*SMALL, "--checkpoint", path, status=2)
        assert cause in done.stderr and done.stdout == "" and path.read_text() == text


@pytest.mark.parametrize(
    "other",
    [
        ("exact", "--graph", "grid:4x4"),
        ("exact", "--graph", "wheel:5"),
        ("exact", "--k-of-n", "2,3"),
        (*SMALL, "-s", "MIT", "-t", "UCLA"),
        ("chromatic", SMALL[1]),
        ("eval", SMALL[1], "-p", "0.9"),
    ],
)
def test_the_file_of_another_job_is_refused_and_left(path, other):
    shutil.copy(SAMPLE, path)
    done = run(*other, "--checkpoint", path, status=2)
    assert "another job" in done.stderr and done.stdout == "" and path.read_bytes() == SAMPLE.read_bytes()


@pytest.mark.parametrize(
    "job",
    [
        "exact --graph torus:3x4 --graph grid:3x5 -s 1 -t 12",
        "exact --graph grid:3x4 --directed -s 1 -t 12",
        "bounds --graph grid:5x5 --order 2",
        "bounds --graph grid:5x5 --order 2 -s 1 -t 25 --family cuts",
        "importance --graph grid:3x4 -p 0.9",
        "tutte --graph petersen",
    ],
)
def test_other_jobs_resume_from_half_their_values(path, job):
    plain = run(*job.split()).stdout
    assert run(*job.split(), "--checkpoint", path).stdout == plain
    whole = saved(path)
    dropped = set(sorted(whole)[1::2])
    path.write_text(
        sealed("".join(f"{line}\n" for line in body_of(path).splitlines() if line not in dropped))
    )
    done = run(*job.split(), "--checkpoint", path)
    assert done.stdout == plain and "the checkpoint has" in done.stderr and saved(path) == whole


def test_a_second_engine_does_not_read_the_first_ones_values(path):
    job = ("exact", "--graph", "grid:5x5", "--cross-check", "--checkpoint", path)
    assert "the checkpoint has" not in run(*job).stderr


def test_unsuitable_paths(path):
    assert "plain file" in run(*SMALL, "--checkpoint", path.parent, status=2).stderr
    assert "cannot write" in run(*SMALL, "--checkpoint", path / "below", status=4).stderr
    assert "same file" in run(*SMALL, "--checkpoint", path, "-o", path, status=2).stderr
    assert "an input" in run(*SMALL, "--checkpoint", SMALL[1], status=2).stderr
    path.touch()
    assert coefficients(result(*SMALL, "--checkpoint", path)["polynomial"])[:3] == [1, 0, -15]
    assert checksum("123456789") == "995dc9bbdf1939fa"  # the check value of CRC-64/XZ


def test_a_save_that_fails_leaves_no_draft_and_the_last_checkpoint(path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

    assert "cannot write" in run(*LONG, "--checkpoint", path, status=4, preexec_fn=limit_files).stderr
    assert list(path.parent.iterdir()) == [path]
    assert fingerprint(result(*LONG, "--checkpoint", path)["polynomial"]) == EXPECTED
