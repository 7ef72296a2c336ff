"""Joins the pieces of contour lines that blocks of a raster give."""
from collections import deque
from dataclasses import dataclass
from typing import Callable, Generic, Iterator, Sequence, TypeVar

import numpy as np

from ._library import Array

# A level, an x and a y.
End = tuple[float, float, float]
Piece = TypeVar("Piece")


@dataclass(eq=False)
class Chain(Generic[Piece]):
    start: End
    end: End
    pieces: deque[Piece]


def line_through(pieces: Sequence[Array]) -> Array:
    """A ring starts at its least vertex, as in a single run."""
    points: Array = np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)])
    if points[0, 0] != points[-1, 0] or points[0, 1] != points[-1, 1]:
        return points
    start = np.lexsort((points[:-1, 1], points[:-1, 0]))[0]
    return np.concatenate([points[start:-1], points[:start + 1]])


class Joiner(Generic[Piece]):
    """Lines never meet, so a point ends at most one piece and starts at most one."""

    def __init__(self) -> None:
        self.starting: dict[End, Chain[Piece]] = {}
        self.ending: dict[End, Chain[Piece]] = {}

    def add(self, start: End, end: End, piece: Piece) -> Iterator[list[Piece]]:
        """Gives the ring that the piece closes, if it does."""
        chain = Chain(start, end, deque([piece]))
        if before := self.ending.get(chain.start):
            chain = self.joined(self.taken(before), chain)
        if after := self.starting.get(chain.end):
            chain = self.joined(chain, self.taken(after))
        if chain.start == chain.end:
            yield list(chain.pieces)
        else:
            self.starting[chain.start] = self.ending[chain.end] = chain

    def release(self, is_final: Callable[[End], bool]) -> Iterator[list[Piece]]:
        """Gives the open lines to whose ends nothing more can come."""
        for chain in list(self.starting.values()):
            if is_final(chain.start) and is_final(chain.end):
                yield list(self.taken(chain).pieces)

    def taken(self, chain: Chain[Piece]) -> Chain[Piece]:
        del self.starting[chain.start], self.ending[chain.end]
        return chain

    @staticmethod
    def joined(before: Chain[Piece], after: Chain[Piece]) -> Chain[Piece]:
        if len(before.pieces) >= len(after.pieces):
            before.pieces.extend(after.pieces)
            return Chain(before.start, after.end, before.pieces)
        after.pieces.extendleft(reversed(before.pieces))
        return Chain(before.start, after.end, after.pieces)
