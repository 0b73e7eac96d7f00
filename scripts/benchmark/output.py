"""Reading what a solver wrote: its answer, its model and its statistics."""

import json
import re
from pathlib import Path
from typing import Iterator, Optional

from benchmark.process import Usage

STATUS = re.compile(rb"^s (SAT|UNSAT)ISFIABLE\s*$", re.MULTILINE)
VALUES = re.compile(rb"^v\b(.*)$", re.MULTILINE)
STATISTIC = re.compile(rb"^c ([a-z][\w-]*): +(\d+(?:\.\d+)?)(?:\s|$)", re.MULTILINE)
EXIT_CODES = {10: "SAT", 20: "UNSAT"}


def read_answer(text: bytes, usage: Usage) -> str:
    """From the `s` line and the exit code. One may be absent, but they must not disagree."""
    if usage.timed_out:
        return "TIMEOUT"
    claims: set[str] = {claim.decode() for claim in STATUS.findall(text)}
    if usage.code != 0:
        claims.add(EXIT_CODES.get(usage.code, "ERROR"))
    return "UNKNOWN" if not claims else claims.pop() if len(claims) == 1 else "ERROR"


def read_model(text: bytes) -> Optional[list[int]]:
    """None without `v` lines. Raises ValueError if they hold something other than numbers."""
    lines = VALUES.findall(text)
    return [int(word) for line in lines for word in line.split()] if lines else None


def numbers(value: object, key: str) -> Iterator[tuple[str, float]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from numbers(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, (int, float)):
        yield key, value


def read_statistics(text: bytes, json_file: Path) -> dict[str, float]:
    """The numbers of a JSON file, with dotted keys; without one, those of `c key: number` lines."""
    try:
        return dict(numbers(json.loads(json_file.read_bytes()), ""))
    except (OSError, ValueError):
        return {key.decode(): float(value) for key, value in STATISTIC.findall(text)}
