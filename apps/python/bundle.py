"""Builds a wheel that holds the libraries which it needs, with their licences. `make wheel` runs it.

It needs pip, auditwheel, patchelf and wheel, and takes the licences from Debian's packages.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HEADER_PACKAGES = ["libcli11-dev", "nlohmann-json3-dev"]  # these and Boost are compiled in


def output(*command: str | Path) -> str:
    tools = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | tools
    ).stdout


def module(*arguments: str | Path) -> None:
    output(sys.executable, "-m", *arguments)


def package_of(pattern: str) -> str:
    return output("dpkg-query", "--search", pattern).split(":")[0]


def add_licences(unpacked: Path) -> None:
    (folder,) = (info / "licenses" / "bundled" for info in unpacked.glob("*.dist-info"))
    # auditwheel puts a hash into the name of each library.
    libraries = {
        library.name: package_of("*/" + re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name))
        for library in sorted((unpacked / "relpoly.libs").iterdir())
    }
    for package in {*libraries.values(), *HEADER_PACKAGES, package_of("/usr/include/boost/version.hpp")}:
        text = Path("/usr/share/doc", package, "copyright").read_bytes()
        (folder / package).mkdir(parents=True)
        (folder / package / "copyright").write_bytes(text)
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")  # to which those files refer
    for file in distribution("nanobind").files or []:
        if file.name.startswith("LICENSE"):
            place = folder / "nanobind" / file.parent.name
            place.mkdir(parents=True, exist_ok=True)
            shutil.copy(str(file.locate()), place)
    rows = (f"{name}: {output('dpkg-query', '--show', package)}" for name, package in libraries.items())
    (folder / "README").write_text(
        "Each library in relpoly.libs is from this package of Debian or Ubuntu, which has its source.\n\n"
        + "".join(rows)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the wheel")
    parser.add_argument("pip_options", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        plain, repaired, unpacked = (Path(scratch, name) for name in ("plain", "repaired", "unpacked"))
        module("pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", plain, ROOT, *options.pip_options)
        module("auditwheel", "repair", "--wheel-dir", repaired, *plain.iterdir())
        module("wheel", "unpack", "--dest", unpacked, *repaired.iterdir())
        (tree,) = unpacked.iterdir()
        add_licences(tree)
        print(output(sys.executable, "-m", "wheel", "pack", "--dest-dir", options.folder, tree), end="")


if __name__ == "__main__":
    main()
