"""Runs each case of the benchmark, checks its answer, and prints its time and memory beside any peer's."""

import argparse
import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
from functools import cached_property, partial
from pathlib import Path

import peers
from cases import UNIT, Case, Result, cases
from earlier import earlier_program
from families import family_cases
from gains import gain_cases
from measure import Run, measure, repeated
from models import model_cases
from wide import wide_cases


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.all_right = True

    def row(self, name: str, run: Run, remark: str, right: bool = True) -> None:
        print(f"{name:36}{run.seconds:9.3f}{run.megabytes:8.0f}  {remark}", flush=True)
        self.all_right &= right

    def relpoly(
        self, arguments: list[str], threads: int, repeat: int = 1, *others: str
    ) -> tuple[list[Run], list[Result]]:
        """The quickest run of this program and of each other; and its results, unless it failed or varied."""
        flags = [*arguments, *output_flags(threads)]
        runs = repeated(
            repeat, *(partial(measure, [name, *flags]) for name in (self.options.program, *others))
        )
        best = runs[0][0]
        sound = best.status == 0 and all(run.output == best.output for run in runs[0])
        return [each[0] for each in runs], [
            json.loads(line) for line in best.output.splitlines()
        ] if sound else []

    @cached_property
    def unit(self) -> float:
        """U, in seconds."""
        return repeated(self.options.repeat, partial(measure, [self.options.against, *UNIT]))[0][0].seconds

    def judged(self, case: Case, name: str, network: list[str], threads: int) -> tuple[Run, list[Result]]:
        # A case with a target is one that the earlier version cannot do, or not in good time.
        earlier = [self.options.against] if self.options.against and case.target is None else []
        arguments = [case.job, *network, *case.options]
        alike = earlier if case.earlier_options is None else []
        (run, *before), found = self.relpoly(arguments, threads, self.options.repeat, *alike)
        if earlier and case.earlier_options is not None:
            before = [measure([*earlier, case.job, *network, *case.earlier_options, *output_flags(threads)])]
        right = bool(found) and case.holds(found)
        remark = "right" if right else "WRONG"
        for other in before:
            remark += f"; {ratios(run, other)}" if other.status == 0 else f"; earlier, exit {other.status}"
            if case.gain is not None and other.status == 0:
                remark += (
                    f"; {'within' if other.seconds >= case.gain * run.seconds else 'PAST'} 1/{case.gain:g}"
                )
            if case.memory_share is not None and other.status == 0:
                within = run.megabytes <= case.memory_share * other.megabytes
                remark += f"; memory {'within' if within else 'PAST'} {case.memory_share:g}"
            if case.job == "exact" and alike and other.status == 0 and other.output != run.output:
                remark, right = f"{remark}; DIFFERS from the earlier answer", False
        if self.options.against and case.target is not None:
            units = run.seconds / self.unit
            remark += f"; {units:.3g} U, {'within' if units <= case.target else 'PAST'} {case.target:g} U"
        self.row(name, run, remark, right)
        return run, found

    def edge_list(self, case: Case) -> str:
        sweep = Path(self.options.program).with_name("sweep")
        return subprocess.run([sweep, *case.network], capture_output=True, text=True, check=True).stdout

    def shuffled(self, case: Case, threads: int) -> None:
        """Nodes keep their names, but are met in another order, which is all that relpoly goes by."""
        chance = random.Random(1)
        lines = self.edge_list(case).splitlines()[1:]
        edges = [chance.sample([int(word) + 1 for word in line.split()], 2) for line in lines]
        chance.shuffle(edges)
        with tempfile.NamedTemporaryFile("w", suffix=".txt") as file:
            file.writelines(f"{u} {v}\n" for u, v in edges)
            file.flush()
            self.judged(case, "  shuffled", [file.name, "--no-header"], threads)

    def estimate(self, case: Case, run: Run, threads: int) -> None:
        info = self.relpoly(["info", *case.network, *case.options], threads)[1][0]
        guess = Run(0, "", info["seconds"], info["bytes"] / 2**20)
        self.row("  estimate", guess, f"{ratios(guess, run)}; {info['method']}")

    def peer(self, case: Case, name: str, command: str, ours: Run, found: Result) -> None:
        limits = (self.options.peer_seconds, self.options.peer_gigabytes)
        asked, edges = [*shlex.split(command), *peers.question(case)], self.edge_list(case)
        run = repeated(self.options.repeat, partial(measure, asked, edges, *limits))[0][0]
        if run.status == 0:
            right = peers.agrees(case, found, run.output)
            self.row(f"  {name}", run, f"{ratios(run, ours)}, {'agrees' if right else 'DISAGREES'}", right)
        elif run.status != peers.DECLINED:
            self.row(f"  {name}", run, "out of time" if run.status is None else f"failed with {run.status}")

    def run(self, case: Case) -> None:
        threads, *others = self.options.threads
        ours, found = self.judged(case, case.name, case.network, threads)
        if case.cross_check:
            (run,), checked = self.relpoly([case.job, *case.network, *case.options, "--cross-check"], threads)
            remark = f"{' and '.join(checked[0]['cross_check'])} agree" if checked else "WRONG"
            self.row("  cross-check", run, remark, bool(checked))
        for count in [] if case.long else others:
            self.judged(case, f"  on {count} thread{'s' if count > 1 else ''}", case.network, count)
        if len(found) != 1:
            return
        words = case.network + case.options
        is_edge_list = not case.network[0].endswith(
            (".dot", ".csv")
        )  # and has no directions or probabilities
        if self.options.shuffled and is_edge_list and not case.long and case.target is None:
            self.shuffled(case, threads)
        is_forecast = "--interval" in words or (case.job == "exact" and "--var" not in words)
        if self.options.estimates and is_forecast:
            self.estimate(case, ours, threads)
        for name, command in self.options.peer if peers.may_ask(case) else []:
            self.peer(case, name, command, ours, found[0])


def output_flags(threads: int) -> list[str]:
    return ["--threads", str(threads), "--format", "json", "--quiet"]


def ratios(run: Run, ours: Run) -> str:
    return f"{run.seconds / ours.seconds:.3g}× the time, {run.megabytes / ours.megabytes:.3g}× the memory"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("words", nargs="*", help="run only the cases whose names hold one of these")
    add("--long", action="store_true", help="also run the cases that take minutes, once each")
    add("--program", default=str(Path(__file__).resolve().parents[2] / "build" / "relpoly"), help="relpoly")
    add("--against", type=earlier_program, metavar="COMMIT", help="or a program; ratios are to it")
    add("--shared", type=Path, default=os.environ.get("RELPOLY_SHARED"), help="the reference data")
    add("--threads", type=int, nargs="+", default=[2], help="ratios are to the first")
    add("--repeat", type=int, default=1, help="report the quickest of up to this many runs")
    add("--shuffled", action="store_true", help="also run each network with its nodes and edges shuffled")
    add("--estimates", action="store_true", help="also show what relpoly info expects")
    add("--peer", nargs=2, action="append", default=[], metavar=("NAME", "COMMAND"), help="may repeat")
    add("--peer-seconds", type=float, default=120, help="a peer's time for one case")
    add("--peer-gigabytes", type=float, default=8, help="its address space")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    sys.set_int_max_str_digits(0)
    if options.shared is None:
        print("Without --shared or RELPOLY_SHARED, only the generated networks run.", file=sys.stderr)
    print(f"{'case':36}{'seconds':>9}{'MB':>8}  answer")
    benchmark = Benchmark(options)
    for case in [
        *cases(options.shared),
        *wide_cases(options.shared),
        *model_cases(options.shared),
        *family_cases(),
        *gain_cases(options.shared),
    ]:
        if (options.long or not case.long) and any(word in case.name for word in options.words or [""]):
            benchmark.run(case)
    return 0 if benchmark.all_right else 1


if __name__ == "__main__":
    sys.exit(main())
