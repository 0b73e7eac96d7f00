"""Making formulas and running solvers on them."""

import itertools
import json
import resource
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Union

SATISFIABLE, UNSATISFIABLE, UNKNOWN = 10, 20, 0


class ExperimentError(Exception):
    """Its text is for the user."""


@dataclass
class Run:
    answer: int
    seconds: float  # user and system time
    counters: dict[str, int] = field(default_factory=dict)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def execute(*command: Union[str, Path]) -> Run:
    start = children_seconds()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    if done.returncode not in (SATISFIABLE, UNSATISFIABLE, UNKNOWN):
        raise ExperimentError(f"{command[0]} ended with {done.returncode}: {done.stderr.strip()}")
    return Run(done.returncode, children_seconds() - start)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print("|" + "---|" * len(cells))


@dataclass
class Laboratory:
    build: Path
    scratch: Path
    sorted_formulas: dict[tuple[int, float, int, int], list[Path]] = field(default_factory=dict)

    def generate(self, name: str, *arguments: object) -> Path:
        path = self.scratch / f"{name}.cnf"
        with path.open("wb") as output:
            if subprocess.run([self.build / "klausel-gen", *map(str, arguments)],
                              stdout=output).returncode:
                raise ExperimentError("klausel-gen failed")
        return path

    def random_formula(self, variables: int, ratio: float, k: int, seed: int) -> Path:
        """It lasts until the next call."""
        return self.generate("random", "random", variables, round(variables * ratio), "-k", k,
                             f"--seed={seed}")

    def solve(self, backend: str, formula: Path) -> Run:
        """`backend` is a name and its options."""
        statistics = self.scratch / "statistics.json"
        run = execute(self.build / "klausel", "-q", "-n", f"--stats-json={statistics}",
                      *f"--backend={backend}".split(), formula)
        run.counters = json.loads(statistics.read_text())["counters"]
        return run

    def formulas_with(self, answer: int, count: int, variables: int, ratio: float,
                      k: int = 3) -> list[Path]:
        """The first random formulas, by seed, that have this answer."""
        found = self.sorted_formulas.setdefault((variables, ratio, k, answer), [])
        seeds = itertools.count(int(found[-1].stem.split("-")[-1]) + 1 if found else 0)
        while len(found) < count:
            seed = next(seeds)
            formula = self.random_formula(variables, ratio, k, seed)
            if self.solve("2sat" if k == 2 else "dpll", formula).answer == answer:
                name = f"{variables}-{ratio}-{k}-{seed}.cnf"
                found.append(formula.rename(self.scratch / name))
        return found[:count]
