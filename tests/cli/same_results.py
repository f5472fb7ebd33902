"""Usage: same_results.py PROGRAM COMMAND...

Sets a build for another machine, which COMMAND runs, against the tested one.
The jobs reach the vector code of each engine, and are small, since an emulator may run them.
"""

import shlex
import subprocess
import sys

JOBS = [
    "exact --graph grid:6x6 --engine planar",
    "exact --graph grid:6x6 -s 8 -t 29 -t 6 --engine planar",
    "exact --graph torus:4x4 --engine elimination",
    "exact --graph torus:4x7 --engine colourings",
    "exact --graph wheel:11 -s 1 -t 5 --engine subsets",
    "importance --graph petersen -q 1/3 --engine subsets",
    "importance --graph grid:5x5 -q 1/3 --engine planar",
    "importance --graph grid:4x4 -q 1/3 --engine elimination",
    "exact --graph grid:4x4 --fail both",
    "exact --graph grid:9x9 --truncate 5 --engine truncation",
    "exact examples/papers/bridge.json --engine expansion",
    "bounds --graph wheel:5",
    "tutte --graph petersen",
    "roots --graph wheel:6",
    "recurrence --graph ladder:n",
    "verify --graph wheel:5 --claim '1 - 4q^3 - 5q^4 + ...'",
    "exact tests/cases/inputs/links.xlsx",
    "exact tests/cases/inputs/towns.gexf",
]


def printed(command, job):
    return subprocess.run([*command, *shlex.split(job), "--quiet"], check=True, stdout=subprocess.PIPE).stdout


different = [job for job in JOBS if printed(sys.argv[1:2], job) != printed(sys.argv[2:], job)]
print(f"{len(JOBS) - len(different)} of {len(JOBS)} jobs agree", *different, sep="\n")
sys.exit(1 if different else 0)
