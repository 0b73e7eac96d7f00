"""The results file: a header line, then one JSON object a run. Runs are only ever appended, and
the newest of a solver, instance and seed counts."""

import json
import threading
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Optional

from benchmark import BenchError
from benchmark.instances import Instance

HEADER = {"format": "klausel-bench", "version": 1}


@dataclass
class Run:
    solver: str
    instance: str
    seed: int
    sets: list[str]
    expected: str
    setup: dict[str, Any]  # all that must be the same for the run to be reused
    cores: list[int]
    answer: str  # SAT, UNSAT, UNKNOWN, TIMEOUT or ERROR
    cpu: float
    wall: float
    megabytes: float
    verified: bool = False  # by its model, or by its proof
    fault: Optional[str] = None  # why the answer is wrong
    note: str = ""
    proof_bytes: int = 0
    checks: dict[str, dict[str, Any]] = field(default_factory=dict)
    statistics: dict[str, float] = field(default_factory=dict)

    @property
    def subject(self) -> Instance:
        return Instance(self.instance, tuple(self.sets), self.expected)

    @property
    def seconds(self) -> float:
        return self.cpu if self.setup["clock"] == "cpu" else self.wall

    @property
    def solved(self) -> bool:
        return self.answer in ("SAT", "UNSAT") and not self.fault

    @property
    def par2(self) -> float:
        return self.seconds if self.solved else 2 * float(self.setup["limit"])


class Results:
    """Without a path, the runs are only kept in memory."""

    def __init__(self, path: Optional[Path]) -> None:
        self.path = path
        self.lock = threading.Lock()
        self.runs: dict[tuple[str, str, int], Run] = {}
        self.lead_in = json.dumps(HEADER) + "\n"  # what must precede the next record
        if path and path.exists() and path.stat().st_size:
            self.load(path)

    def load(self, path: Path) -> None:
        text = path.read_text(errors="replace")
        header, *records = map(parse_line, text.split("\n"))
        if header.get("format") != HEADER["format"]:
            raise BenchError(f"{path}: not a results file of this script; choose another name")
        if header.get("version") != HEADER["version"]:
            raise BenchError(f"{path}: version {header.get('version')} is not supported")
        self.lead_in = "" if text.endswith("\n") else "\n"
        try:
            for record in filter(None, records):
                self.remember(Run(**record))
        except TypeError as error:
            raise BenchError(f"{path}: damaged record: {error}") from error

    def remember(self, run: Run) -> None:
        self.runs[run.solver, run.instance, run.seed] = run

    def add(self, run: Run) -> None:
        with self.lock:
            self.remember(run)
            if self.path:
                with self.path.open("a") as stream:
                    stream.write(self.lead_in + json.dumps(asdict(run)) + "\n")
                self.lead_in = ""


def parse_line(line: str) -> dict[str, Any]:
    """Empty for a line that a crash cut short: its run is simply repeated."""
    try:
        record = json.loads(line)
    except ValueError:
        return {}
    return record if isinstance(record, dict) else {}
