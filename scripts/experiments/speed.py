"""Times, in seconds of user and system time for the whole process."""

import random
import statistics
from pathlib import Path
from typing import Optional

from experiments.growth import HEURISTICS
from experiments.laboratory import (UNSATISFIABLE, ExperimentError, Laboratory, execute,
                                    print_heading, print_row)

BATCH = 1000


def write_horn(path: Path, clauses: int, renamed: bool) -> Path:
    """Random rules over clauses / 4 variables, half with one premise and half with two. One clause
    in a thousand is a fact, and marking reaches nearly all variables from those."""
    generator = random.Random(clauses)
    batches, variables = max(clauses // BATCH, 1), max(clauses // 4, 1)
    signs = generator.choices((-1, 1) if renamed else (1,), k=variables + 1)
    lines = ("%d 0\n" + "%d %d 0\n%d %d %d 0\n" * (BATCH // 2 - 1) + "%d %d 0\n")
    roles = [1] + [-1, 1, -1, -1, 1] * (BATCH // 2 - 1) + [-1, 1]
    with path.open("w") as output:
        output.write(f"p cnf {variables} {batches * BATCH}\n")
        for _ in range(batches):
            drawn = generator.choices(range(1, variables + 1), k=len(roles))
            output.write(lines % tuple([role * signs[variable] * variable
                                        for role, variable in zip(roles, drawn)]))
    return path


def linear_formula(laboratory: Laboratory, backend: str, clauses: int) -> Path:
    if backend == "2sat":
        return laboratory.random_formula(round(clauses / 0.9), 0.9, 2, 0)
    return write_horn(laboratory.scratch / "horn.cnf", clauses, backend == "renamable-horn")


def measure_linear(laboratory: Laboratory, sizes: list[int], peer: Optional[str]) -> None:
    print_heading("Backend", "Clauses", "Seconds", *([Path(peer).name] if peer else []))
    for backend in "horn", "renamable-horn", "2sat":
        for clauses in sizes:
            formula = linear_formula(laboratory, backend, clauses)
            runs = [laboratory.solve(backend, formula)]
            if peer:
                runs.append(execute(peer, "-q", "-n", formula))
            if runs[0].answer != runs[-1].answer:
                raise ExperimentError(f"{backend} and {peer} disagree on {clauses} clauses")
            print_row(f"`{backend}`", f"{clauses:,}", *(f"{run.seconds:.2f}" for run in runs))


def measure_search(laboratory: Laboratory) -> None:
    run = laboratory.solve("schoening --tries=3000", laboratory.random_formula(1000, 4.26, 3, 0))
    print(f"schoening: {run.counters['flips'] / run.seconds / 1e6:.1f} million flips a second\n")
    print_heading("Heuristic", "Median seconds", "Most seconds")
    formulas = laboratory.formulas_with(UNSATISFIABLE, 10, 150, 4.26)
    for name in HEURISTICS:
        seconds = [laboratory.solve(f"dpll --heuristic={name}", path).seconds for path in formulas]
        print_row(f"`{name}`", f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}")
