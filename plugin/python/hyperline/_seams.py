"""Joins the pieces of contour lines that blocks of a raster give."""
from collections import deque
from dataclasses import dataclass
from typing import Callable, Iterator

import numpy as np

from ._contours import Contour
from ._library import Array

End = tuple[float, float, float]


@dataclass(eq=False)
class Chain:
    first: Contour
    pieces: deque[Array]

    def end(self, which: int) -> End:
        x, y = self.pieces[which][which][:2]
        return self.first.elev, x, y

    def line(self) -> Contour:
        """A ring starts at its least vertex, as in a single run."""
        points = np.concatenate([self.pieces[0][:1], *(piece[1:] for piece in self.pieces)])
        if self.end(0) == self.end(-1):
            start = np.lexsort((points[:-1, 1], points[:-1, 0]))[0]
            points = np.concatenate([points[start:-1], points[:start + 1]])
        return self.first._replace(points=points)


class Joiner:
    """Lines never meet, so a point ends at most one piece and starts at most one."""

    def __init__(self) -> None:
        self.starting: dict[End, Chain] = {}
        self.ending: dict[End, Chain] = {}

    def add(self, piece: Contour) -> Iterator[Contour]:
        """Gives the ring that the piece closes, if it does."""
        chain = Chain(piece, deque([piece.points]))
        if before := self.ending.get(chain.end(0)):
            chain = self.joined(self.taken(before), chain)
        if after := self.starting.get(chain.end(-1)):
            chain = self.joined(chain, self.taken(after))
        if chain.end(0) == chain.end(-1):
            yield chain.line()
        else:
            self.starting[chain.end(0)] = self.ending[chain.end(-1)] = chain

    def release(self, is_final: Callable[[End], bool]) -> Iterator[Contour]:
        """Gives the open lines to whose ends nothing more can come."""
        for start, chain in list(self.starting.items()):
            if is_final(start) and is_final(chain.end(-1)):
                yield self.taken(chain).line()

    def taken(self, chain: Chain) -> Chain:
        del self.starting[chain.end(0)], self.ending[chain.end(-1)]
        return chain

    @staticmethod
    def joined(before: Chain, after: Chain) -> Chain:
        if len(before.pieces) >= len(after.pieces):
            before.pieces.extend(after.pieces)
            return before
        after.pieces.extendleft(reversed(before.pieces))
        return after
