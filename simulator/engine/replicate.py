"""One replicate from its number to its books."""

from simulator.engine.failures import sample_failures
from simulator.engine.history import History
from simulator.engine.ledger.books import Books, keep_books
from simulator.engine.lifetime import simulate
from simulator.engine.model import Model, Streams


def play(model: Model, streams: Streams) -> tuple[Books, History]:
    weather = model.weather(streams)
    history = simulate(model, weather, sample_failures(model, streams), streams)
    return keep_books(model, weather, model.prices(streams.replicate), history), history
