"""Curves over the clause ratio, as SVG in the style of the cactus plot."""

from dataclasses import dataclass, field
from typing import Iterator

from benchmark.cactus import BOTTOM, COLOURS, HEIGHT, LEFT, RIGHT, TOP, WIDTH, label, ticks

Curve = list[tuple[float, float]]


@dataclass
class Plot:
    quantity: str
    threshold: float
    curves: dict[str, Curve] = field(default_factory=dict)

    def elements(self) -> Iterator[str]:
        ratios, values = zip(*(point for curve in self.curves.values() for point in curve))
        first, last, highest = min(ratios), max(ratios), max(*values, 1)

        def x(ratio: float) -> str:
            return f"{LEFT + (RIGHT - LEFT) * (ratio - first) / (last - first):.1f}"

        def y(value: float) -> str:
            return f"{BOTTOM - (BOTTOM - TOP) * value / highest:.1f}"

        yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
        for tick in ticks(highest, 1):
            yield f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="#ddd"/>'
            yield label(LEFT - 8, float(y(tick)) + 4, f"{tick:g}", "end")
        for tick in ticks(last - first, 0.1):
            yield label(float(x(first + tick)), BOTTOM + 18, f"{first + tick:g}")
        yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="black" fill="none"/>'
        yield f'<path d="M{x(self.threshold)} {TOP}V{BOTTOM}" stroke="#666" stroke-dasharray="4"/>'
        yield label(float(x(self.threshold)), TOP - 6, f"{self.threshold:g}")
        yield label((LEFT + RIGHT) / 2, HEIGHT - 12, "clauses a variable")
        yield label(-(TOP + BOTTOM) / 2, 20, self.quantity, extra=' transform="rotate(-90)"')
        for index, (name, curve) in enumerate(self.curves.items()):
            line = " ".join(f"{x(ratio)},{y(value)}" for ratio, value in curve)
            yield (f'<polyline points="{line}" stroke="{COLOURS[index]}" stroke-width="2" '
                   'fill="none"/>')
            yield label(RIGHT - 8, TOP + 24 + 20 * index, name, "end", f' fill="{COLOURS[index]}"')

    def svg(self) -> str:
        return "\n".join([
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
            f'width="{WIDTH}" font-family="sans-serif" font-size="13">',
            *self.elements(), "</svg>\n"])
