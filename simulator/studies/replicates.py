"""The work of one replicate. Workers import only this, and so start without pandas."""

from dataclasses import dataclass

from simulator.engine.ledger.books import Books
from simulator.engine.model import Model, Streams
from simulator.engine.replicate import play
from simulator.studies.metrics import tabulate


@dataclass(frozen=True, eq=False)
class Replicates:
    model: Model
    seed: int

    def __call__(self, replicate: int) -> Books:
        return tabulate(self.model, play(self.model, Streams(self.seed, replicate))[0])
