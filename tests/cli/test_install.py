"""What `cmake --install` and CPack give, used from outside the checkout."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from program import PROGRAM, ROOT, run, tool, unsanitized

pytestmark = unsanitized
BUILD = Path(PROGRAM).parent
WHEEL = "1 - 4q^3 - 5q^4 + 4q^5 + 30q^6 - 40q^7 + 14q^8"  # "Improved Bonferroni bounds", Table 1


def output(*command, **keywords):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    output("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_the_program(prefix):
    assert WHEEL in output(prefix / "bin" / "relpoly", "bounds", "--graph", "wheel:5")


def test_an_outside_project_as_the_manual_shows_it(prefix, tmp_path):
    source = shutil.copytree(ROOT / "examples" / "cpp", tmp_path / "source")
    page = (ROOT / "docs" / "cpp.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    assert blocks["cpp"] == (source / "wheel.cpp").read_text()
    assert blocks["cmake"] in (source / "CMakeLists.txt").read_text()
    output("cmake", "-S", source, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    output("cmake", "--build", tmp_path / "build")
    assert output(tmp_path / "build" / "wheel") == blocks["text"] and WHEEL in blocks["text"]


def test_the_umbrella_has_every_header_and_the_manual_names_it(prefix):
    headers = {path.name for path in (prefix / "include" / "relpoly").iterdir()} - {"relpoly.hpp"}
    umbrella = (prefix / "include" / "relpoly" / "relpoly.hpp").read_text()
    assert set(re.findall(r"<relpoly/(.*)>", umbrella)) == headers
    assert headers <= set(re.findall(r"`(\w+\.hpp)`", (ROOT / "docs" / "cpp.md").read_text(encoding="utf-8")))


def test_the_man_page_has_every_command_and_flag(prefix):
    command = [
        tool("groff"),
        "-man",
        "-Tascii",
        "-P-cbou",
        "-ww",
        "-rHY=0",
        prefix / "share/man/man1/relpoly.1",
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert done.stderr == ""
    commands = re.findall(r"^  (\w+)  ", run("--help").stdout, re.MULTILINE)
    assert len(commands) > 10
    for name in commands:
        assert f"\n   {name}\n" in done.stdout
        assert set(re.findall(r"--[a-z-]+", run(name, "--help").stdout)) <= set(
            re.findall(r"--[a-z-]+", done.stdout)
        )


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("c", "cuts chromatic compare census"),
        ("exact --ba", "--basis"),
        ("bounds --method ", "improved classical tube kruskal-katona ball-provan"),
        ("tutte --format ma", "maxima macaulay2 mathematica maple magma"),
        ("exact --graph p", "path: prism: petersen"),
        ("tutte --sou", ""),
        ("exact net", ""),
    ],
)
def test_completion(prefix, line, offered):
    script = """source "$1"; shift; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _relpoly relpoly "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    file = prefix / "share/bash-completion/completions/relpoly"
    assert set(output("bash", "-c", script, "bash", file, "relpoly", *line.split(" ")).split()) == set(
        offered.split()
    )


def test_debian_packages(tmp_path):
    for name in ("dpkg-shlibdeps", "file"):
        tool(name)
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (program,) = tmp_path.glob("relpoly_*.deb")
    (library,) = tmp_path.glob("librelpoly-dev_*.deb")
    needs = output("dpkg-deb", "--field", program, "Depends")
    assert all(name in needs for name in ("libflint", "libgmp", "libhwy", "libpugixml"))
    assert "mpi" not in needs and "-dev" not in needs
    assert "libflint-dev" in output("dpkg-deb", "--field", library, "Depends")
    output("dpkg-deb", "--extract", program, tmp_path / "root")
    assert WHEEL in output(tmp_path / "root/usr/bin/relpoly", "bounds", "--graph", "wheel:5")


COMPLETIONS = [("chro", "chromatic"), ("exact --ba", "--basis"), ("bounds --method kru", "kruskal-katona")]


@pytest.mark.parametrize(("line", "word"), COMPLETIONS)
def test_completion_in_fish(prefix, line, word):
    file = prefix / "share/fish/vendor_completions.d/relpoly.fish"
    script = f"set PATH {prefix}/bin; source {file}; complete -C 'relpoly {line}'"
    assert output(tool("fish"), "--no-config", "-c", script).split("\t")[0] == word


@pytest.mark.parametrize(("line", "word"), [*COMPLETIONS, ("exact --graph hyp", "hypercube:")])
def test_completion_in_zsh(prefix, line, word, tmp_path):
    """It completes only on a terminal, so one zsh types to another, in which relpoly prints its last word."""
    (tmp_path / "setup").write_text(
        f"fpath=({prefix}/share/zsh/site-functions $fpath); autoload compinit; compinit -u -D\n"
        'relpoly() { print -r "<<$@[-1]>>" }\n'
    )
    script = f"""zmodload zsh/zpty; zpty shell zsh -f -i; zpty -w shell 'source {tmp_path}/setup'
        zpty -w shell $'relpoly {line}\\t'; zpty -r shell text '*>>*'; print -r $text"""
    assert f"<<{word}>>" in output(tool("zsh"), "-f", "-c", script, timeout=60)
