"""The time that GRBL's planner would take over a G-code program, worked out without the library."""
import cmath
import math
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Iterator, Sequence

Vector = Sequence[float]
Move = tuple[Vector, float | None]  # a step, and its speed unless it is a rapid


@dataclass
class Machine:
    """Each axis has the same limits, in millimetres and seconds."""
    acceleration: float = 400
    rapid: float = 5000 / 60
    junction_deviation: float = 0.01

    def corner(self, before: Vector, after: Vector) -> float:
        """The square of the greatest speed between two directions."""
        cosine = sum(a * b for a, b in zip(before, after))
        if abs(cosine) > 0.999999:
            return math.inf if cosine > 0 else 0
        sine, change = math.cos(math.acos(cosine) / 2), [b - a for a, b in zip(before, after)]
        return along(self.acceleration, change) * self.junction_deviation * sine / (1 - sine)

    def run(self, moves: list[Move]) -> float:
        """From rest to rest, with all of the moves in view."""
        lengths = [math.hypot(*step) for step, _ in moves]
        ways = [[part / length for part in step] for (step, _), length in zip(moves, lengths)]
        rates = [along(self.acceleration, way) for way in ways]
        tops = [min(speed or math.inf, along(self.rapid, step))**2 for step, speed in moves]
        squares = [0, *(min(self.corner(*two), *top) for two, top in zip(pairwise(ways), pairwise(tops))), 0]
        for i in reversed(range(len(moves))):
            squares[i] = min(squares[i], squares[i + 1] + 2 * rates[i] * lengths[i])
        seconds = 0.0
        for i, (length, rate, top) in enumerate(zip(lengths, rates, tops)):
            squares[i + 1] = min(squares[i + 1], squares[i] + 2 * rate * length)
            peak = math.sqrt(min(top, (squares[i] + squares[i + 1]) / 2 + rate * length))
            lost = sum((peak - math.sqrt(square))**2 for square in squares[i:i + 2]) / (2 * rate * peak)
            seconds += length / peak + lost
        return seconds

    def seconds(self, program: str) -> float:
        return sum(self.run(moves) + pause for moves, pause in runs_of(program))


def along(limit: float, way: Vector) -> float:
    return limit * math.hypot(*way) / max(abs(part) for part in way)


def chords_of(start: Vector, end: Vector, words: dict[str, float]) -> list[Vector]:
    """The steps into which GRBL cuts an arc, at its default tolerance of 0.002 mm."""
    first = -complex(words["I"], words["J"])
    last = first + complex(end[0] - start[0], end[1] - start[1])
    sweep = cmath.phase(last / first) % math.tau - (math.tau if words["G"] == 2 else 0)
    count = max(int(abs(sweep * first) / 2 / math.sqrt(0.002 * (2 * abs(first) - 0.002))), 1)
    points = [*(first * cmath.rect(1, sweep * i / count) for i in range(count)), last]
    return [((b - a).real, (b - a).imag, 0) for a, b in pairwise(points)]


def runs_of(program: str) -> Iterator[tuple[list[Move], float]]:
    """The moves between stops, each with the dwell that follows."""
    at, feed = [0.0, 0.0, 0.0], 0.0
    moves: list[Move] = []
    for line in program.splitlines():
        words = {letter: float(value) for letter, value in re.findall(r"([A-Z])(-?[\d.]+)", line)}
        to, feed = [words.get(axis, old) for axis, old in zip("XYZ", at)], words.get("F", feed)
        if words.get("G") in (2, 3):
            moves += [(step, feed / 60) for step in chords_of(at, to, words)]
            at = to
        elif to != at:
            moves.append(([new - old for new, old in zip(to, at)], feed / 60 if words["G"] else None))
            at = to
        elif "M" in words or words.get("G") == 4:
            yield moves, words.get("P", 0)
            moves = []
    yield moves, 0
