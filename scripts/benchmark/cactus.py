"""The cactus plot as SVG: for each solver, the times of its solved runs in ascending order."""

import itertools
from html import escape
from typing import Iterator

from benchmark.comparison import Comparison

WIDTH, HEIGHT = 720, 440
LEFT, RIGHT, TOP, BOTTOM = 64, 700, 20, 388
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")


def ticks(end: float, least_step: float) -> list[float]:
    """At most eleven round numbers from 0 to `end`."""
    steps = (least_step * factor * 10**power for power in itertools.count() for factor in (1, 2, 5))
    step = next(step for step in steps if end / step <= 10)
    return [step * index for index in range(int(end / step + 1e-9) + 1)]


def label(x: float, y: float, text: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{extra}>{escape(text)}</text>'


def elements(comparison: Comparison) -> Iterator[str]:
    count = max(len(comparison.rows), 1)
    limit = max(run.setup["limit"] for run in comparison.runs)

    def x(solved: float) -> float:
        return LEFT + (RIGHT - LEFT) * solved / count

    def y(seconds: float) -> float:
        return float(BOTTOM - (BOTTOM - TOP) * seconds / limit)

    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
    for tick in ticks(limit, 0.01):
        yield f'<path d="M{LEFT} {y(tick):.1f}H{RIGHT}" stroke="#ddd"/>'
        yield label(LEFT - 8, y(tick) + 4, f"{tick:g}", "end")
    for tick in ticks(count, 1):
        yield label(x(tick), BOTTOM + 18, f"{tick:g}")
    yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="black" fill="none"/>'
    yield label((LEFT + RIGHT) / 2, HEIGHT - 12, f"runs solved, of {len(comparison.rows)}")
    yield label(-(TOP + BOTTOM) / 2, 20, f"{comparison.runs[0].setup['clock']} seconds",
                extra=' transform="rotate(-90)"')

    for index, (solver, colour) in enumerate(zip(comparison.solvers, itertools.cycle(COLOURS))):
        times = sorted(row[solver].seconds for row in comparison.rows if row[solver].solved)
        points = [(x(rank), y(seconds)) for rank, seconds in enumerate(times, 1)]
        line = " ".join(f"{across:.1f},{up:.1f}" for across, up in points)
        yield f'<polyline points="{line}" stroke="{colour}" stroke-width="1.5" fill="none"/>'
        for across, up in points:
            yield f'<circle cx="{across:.1f}" cy="{up:.1f}" r="2.5" fill="{colour}"/>'
        legend = TOP + 20 + 20 * index
        yield f'<path d="M{LEFT + 16} {legend - 4}h24" stroke="{colour}" stroke-width="3"/>'
        yield label(LEFT + 48, legend, f"{solver} ({len(times)})", "start")


def cactus(comparison: Comparison) -> str:
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">',
        *elements(comparison), "</svg>\n"])
