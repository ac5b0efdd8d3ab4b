"""Kraft black liquor. It varies from mill to mill, so its BPE is scaled to one measurement."""

from dataclasses import replace

from evapflow.properties import water
from evapflow.properties.algebra import Expr, Scalar, exp, polynomial
from evapflow.properties.liquor import THERMAL, TRANSPORT, Limits, Liquor, Option
from evapflow.properties.liquors.shared import on_steam_tables, power
from evapflow.quantities import kinds

_MEASURED_BPE = replace(kinds.TEMPERATURE_DIFFERENCE, high=30, positive=True)


def _typical_bpe(solids: Scalar) -> Scalar:
    """K, at 1 atm."""
    return solids * (6.173 - 7.48 * power(solids, 0.5) + 32.747 * solids)


class BlackLiquor(Liquor):
    name = "black-liquor"
    source = (
        "Kraft black liquor. BPE and enthalpy (with the heat of dilution): the correlations used "
        "by Vianna Neto et al. (2020). Density, viscosity and conductivity: correlations in use "
        "in mills, whose origin was not traced. Sodium salts may scale from about 50 % solids; "
        "that is not modelled."
    )
    verified = (
        "Not checked against measurements: each property has a single source, and conductivity "
        "is unconfirmed. Viscosity differs widely between mills. The sources' ranges were not "
        "seen; those given are our own."
    )
    most_solids = 0.95
    limits = dict.fromkeys((*THERMAL[:2], *TRANSPORT), Limits(0.8, 20, 180))
    options = {
        "bpe_at_50": Option(_MEASURED_BPE, _typical_bpe(0.5), "the BPE at 50 % solids and 1 atm")
    }
    bpe_at_50: Expr

    def bpe(self, solids: Expr, temperature: Expr, water_temperature: Expr) -> Expr:
        """
        >>> round(BlackLiquor().bpe(0.7, 116, 100), 3)
        15.986
        """
        at_one_atmosphere = self.bpe_at_50 * _typical_bpe(solids) / _typical_bpe(0.5)
        return at_one_atmosphere * (1 + 0.006 * (water_temperature - 100))

    def enthalpy(self, solids: Expr, temperature: Expr) -> Expr:
        return on_steam_tables(_enthalpy, solids, temperature)

    def density(self, solids: Expr, temperature: Expr) -> Expr:
        return (997 + 649 * solids) * polynomial((1, -3.69e-4, -1.94e-6), temperature - 25)

    def viscosity(self, solids: Expr, temperature: Expr) -> Expr:
        hot = polynomial((-2.4273, 3.3532, 3.7654, -2.49), solids)
        cooling = 1e7 * polynomial((6.1347, -5.442, 21.915, 17.042), solids)
        kinematic = exp(hot + cooling / (temperature + water.KELVIN) ** 3)  # mm²/s
        return self.density(solids, temperature) * kinematic / 1000

    def conductivity(self, solids: Expr, temperature: Expr) -> Expr:
        return 0.58 + 0.00144 * temperature - 0.335 * solids


def _enthalpy(x: Expr, t: Expr) -> Expr:
    """Water at 80 °C, the heat of dilution there, and warming at a cp that is linear in t."""
    mean = (t + 80) / 2
    cp = 4.216 * (1 - x) + (1.675 + 0.00331 * mean) * x + (4.87 - 0.020 * mean) * (1 - x) * x**3
    return water.liquid_enthalpy(80) + 105 * (exp(-x / 0.3) - 1) + cp * (t - 80)
