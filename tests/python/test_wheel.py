"""The wheel of `make wheel` runs by itself, and carries the licences of what it holds."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from enumeration import ROOT

WHEELS = list((ROOT / "dist").glob("*.whl"))
pytestmark = pytest.mark.skipif(not WHEELS, reason="`make wheel` has not run")
# What manylinux expects of every system.
SYSTEM = ("ld-linux", "libc.", "libm.", "libstdc++", "libgcc_s", "libpthread", "libdl.", "librt.", "libz.")
JOB = """
before = set(open("/proc/self/maps").read().split())
import relpoly
print(relpoly.exact(relpoly.graph("grid:11x11"))(1234567891011) % (2**61 - 1))
print(*(word for word in set(open("/proc/self/maps").read().split()) - before if ".so" in word))
"""


def test_it_needs_no_library_of_the_machine(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-index", "-t", tmp_path, *WHEELS], check=True
    )
    command = [sys.executable, "-S", "-c", JOB]
    done = subprocess.run(command, env={"PYTHONPATH": tmp_path}, check=True, capture_output=True, text=True)
    value, *loaded = done.stdout.split()
    assert value == "719159472480228085"  # from TdZdd
    assert any("libflint" in path for path in loaded)
    outside = [Path(path).name for path in loaded if not path.startswith(str(tmp_path))]
    assert [name for name in outside if not name.startswith(SYSTEM) and ".cpython-" not in name] == []


def test_each_library_has_its_licence():
    with zipfile.ZipFile(*WHEELS) as wheel:
        names = wheel.namelist()
        (index,) = (name for name in names if name.endswith("bundled/README"))
        packages = dict(line.split()[:2] for line in wheel.read(index).decode().splitlines()[2:])
    libraries = [name.split("/")[1] for name in names if name.startswith("relpoly.libs/lib")]
    assert len(libraries) > 5
    for library in libraries:
        assert index.replace("README", f"{packages[library + ':'].split(':')[0]}/copyright") in names
    assert any("bundled/nanobind/" in name for name in names)
