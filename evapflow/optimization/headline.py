"""The few figures by which designs are set side by side, and the prices at which two are level."""

from evapflow.flowsheet.flowsheet import Flowsheet, flatten_figures
from evapflow.quantities.kinds import Amount
from evapflow.spec.economics import MASS_PRICE, POWER_PRICE
from evapflow.units.figures import Figure

PRICES = {"steam": MASS_PRICE, "electricity": POWER_PRICE}
SUMMARY = [f"summary.{n}" for n in ("annual_cost", "capital_cost", "steam", "power", "total_area")]

Amounts = dict[str, Amount]


def headline(flowsheet: Flowsheet) -> dict[str, Figure]:
    """By their keys in a result, as `summary.steam`."""
    tables = flowsheet.tables
    figures = flatten_figures({name: tables.get(name) for name in ("summary", "costs")})
    costs = [f"costs.{table}.{name}" for table in ("use", "annual") for name in PRICES]
    return {key: figures[key] for key in SUMMARY + costs if key in figures}


def break_even(one: Amounts, other: Amounts) -> Amounts:
    """The price of steam, and that of electricity, at which two designs cost the same in a year.

    Both designs and all other prices stay as they are. A price is NaN if none above zero does it.
    """
    pair = one, other
    if any("summary.annual_cost" not in figures for figures in pair):
        return {}
    prices = {}
    for name, kind in PRICES.items():
        rest = [f["summary.annual_cost"].value - f[f"costs.annual.{name}"].value for f in pair]
        use = [f[f"costs.use.{name}"].value for f in pair]
        # The second term is a plant that uses none, but for rounding error.
        differs = abs(use[0] - use[1]) > 1e-6 * max(use) + 0.1
        price = (rest[1] - rest[0]) / (use[0] - use[1]) if differs else 0
        prices[name] = Amount(price if price > 0 else float("nan"), kind)
    return prices


def as_results(amounts: Amounts) -> dict[str, float | None]:
    """With the unit in each key, as a result has it."""
    return {name + amount.kind.suffix: amount.result() for name, amount in amounts.items()}
