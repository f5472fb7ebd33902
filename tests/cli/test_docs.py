"""Runs the examples of the manual, and compares what they print.

In a ```console block, a line that starts with "$ " is a command for bash, and the lines up to the next one
are its standard output. A line "..." stands for any lines. Blocks run in a scratch folder that links to the
repository's folders, so an example may write files. A block that calls no `relpoly` is not run.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest
from program import PROGRAM, ROOT, tool, unsanitized


def blocks():
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        text = page.read_text(encoding="utf-8") if page.exists() else ""
        for block in re.finditer(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            if re.search(r"^\$ (.*[|;&] *)?(build/)?relpoly ", block[1], re.MULTILINE):
                line = text.count("\n", 0, block.start()) + 1
                yield pytest.param(block[1], id=f"{page.name}:{line}")


@unsanitized
@pytest.mark.parametrize("block", blocks())
def test_example(block, tmp_path):
    if "nauty-geng" in block:
        tool("nauty-geng")
    if "| gp " in block:
        tool("gp")
    for folder in ["examples", "tests"]:
        (tmp_path / folder).symlink_to(ROOT / folder)
    (tmp_path / "docs").mkdir()
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "relpoly").symlink_to(Path(PROGRAM).resolve())
    environment = {**os.environ, "PATH": f"{tmp_path / 'build'}{os.pathsep}{os.environ['PATH']}"}
    examples = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
    assert examples
    for command, expected in examples:
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=tmp_path,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
        pattern = "".join(
            "(?:.*\n)*" if line == "...\n" else re.escape(line) for line in expected.splitlines(True)
        )
        if not re.fullmatch(pattern, done.stdout):
            assert done.stdout == expected, command + "\n" + done.stderr
        # Exit 1 is a verdict, which the output shows. An example with no output must simply succeed.
        assert done.returncode == 0 or (expected and done.returncode in (1, 3)), command + "\n" + done.stderr
