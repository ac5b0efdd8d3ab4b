"""Telling from its flow meters when a plant is shut down."""

from collections.abc import Sequence

import numpy as np

from evapflow.plant_data.instruments import Instrument
from evapflow.quantities import kinds
from evapflow.readers import keys
from evapflow.solver.kernel import Mask, Vector


def find_shutdowns(instruments: Sequence[Instrument], values: Vector, share: float) -> Mask:
    """The rows in which most flows are below a share of their usual size, or the feed is.

    A feed meter that reads low while the product flows on is more likely dead.
    """
    flows = np.array([instrument.kind.unit == kinds.FLOW.unit for instrument in instruments])
    feeds, products = (_meters_on(name, instruments) for name in ("feed", "product"))
    least = share * quantiles(values[_busy(values[:, flows], share)])
    read = np.isfinite(values) & (feeds | (flows & (least > 0)))
    low = read & (values <= np.nan_to_num(least))
    no_feed = low[:, feeds].any(axis=1) & ~(read & ~low)[:, feeds | products].any(axis=1)
    return no_feed | (2 * low.sum(axis=1) > read.sum(axis=1))


def quantiles(values: Vector, share: float = 0.5) -> Vector:
    """A quantile of each column's numbers; NaN for a column with none."""
    known = [column[np.isfinite(column)] for column in values.T]
    return np.array([np.quantile(numbers, share) if len(numbers) else np.nan for numbers in known])


def _busy(flows: Vector, share: float) -> Mask:
    """The rows in which half the meters or more are near their highest.

    These show the usual flows, though the plant stands for most of the year or a meter spikes.
    A lone meter has no other to show up its spikes, so more of its top is passed over.
    """
    highest = quantiles(flows, 0.98 if flows.shape[1] > 1 else 0.9)
    high = (flows > share * highest).sum(axis=1)
    return (high > 0) & (2 * high >= np.count_nonzero(highest > 0))


def _meters_on(stream: str, instruments: Sequence[Instrument]) -> Mask:
    names = (stream, f"{stream}.flow", f"{stream}_kg_s")
    return np.array([keys.fold(i.of).removeprefix("summary.") in names for i in instruments])
