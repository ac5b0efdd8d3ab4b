"""Forms that several liquors share."""

from collections.abc import Callable, Sequence

from evapflow.properties import water
from evapflow.properties.algebra import Expr, Scalar, exp, log, polynomial


def power(solids: Scalar, exponent: float) -> Scalar:
    """A fractional power that has a slope at zero solids, and a value just below it."""
    return (solids**2 + 1e-18) ** (exponent / 2)


def on_steam_tables(fit: Callable[[Expr, Expr], Expr], solids: Expr, temperature: Expr) -> Expr:
    """A fit of enthalpy, with its own water exchanged for that of the steam tables.

    Otherwise the fit's error for pure water would count as heat wherever water boils off.
    """
    error = fit(0.0, temperature) - water.liquid_enthalpy(temperature)
    return fit(solids, temperature) - (1 - solids) * error


def laliberte_viscosity(v: Sequence[float], solids: Expr, temperature: Expr) -> Expr:
    """mPa·s, for one salt with coefficients v1 to v6: J. Chem. Eng. Data 54 (2009) 1725."""
    of_water = (temperature + 246) / polynomial((137.37, 5.2842, 0.05594), temperature)
    log_of_salt = (v[0] * power(solids, v[1]) + v[2]) / (v[3] * temperature + 1)
    log_of_salt -= log(v[4] * power(solids, v[5]) + 1)
    return exp((1 - solids) * log(of_water) + solids * log_of_salt)
