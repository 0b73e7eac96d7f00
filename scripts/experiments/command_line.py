"""The command line of scripts/measure-backends."""

import argparse
import sys
import tempfile
from pathlib import Path

from experiments import growth, speed, threshold
from experiments.laboratory import ExperimentError, Laboratory


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="measure-backends",
        description="Measures the textbook backends, and prints Markdown tables.")
    parser.add_argument("--build", type=Path, default=Path(__file__).parents[2] / "build",
                        help="the folder with klausel and klausel-gen (default: build)")
    experiments = parser.add_subparsers(dest="experiment", required=True)

    command = experiments.add_parser("growth", help="how each backend's work grows with n")
    command.add_argument("--samples", type=positive, default=20, help="formulas of each size (20)")
    command.add_argument("--only", default="", help="the rows whose command contains this")

    command = experiments.add_parser("threshold", help="the threshold of random 2-SAT and 3-SAT")
    command.add_argument("--samples", type=positive, default=100, help="formulas a point (100)")
    command.add_argument("folder", type=Path, help="where the SVG plots go")

    command = experiments.add_parser("linear", help="the linear backends on large formulas")
    command.add_argument("--clauses", type=positive, nargs="+", default=[10**5, 10**6, 10**7])
    command.add_argument("--peer", help="a solver to run beside them, such as kissat")

    experiments.add_parser("speed", help="the flips of schoening, and dpll on 150 variables")
    return parser.parse_args(arguments)


def main(arguments: list[str]) -> int:
    options = parse(arguments)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            laboratory = Laboratory(options.build, Path(scratch))
            if options.experiment == "growth":
                growth.measure(laboratory, options.samples, options.only)
            elif options.experiment == "threshold":
                threshold.measure(laboratory, options.samples, options.folder)
            elif options.experiment == "linear":
                speed.measure_linear(laboratory, options.clauses, options.peer)
            else:
                speed.measure_search(laboratory)
    except (ExperimentError, OSError) as error:
        print(f"measure-backends: error: {error}", file=sys.stderr)
        return 1
    return 0
