"""Seawater, after Sharqawy, Lienhard and Zubair, Desalin. Water Treat. 16 (2010) 354."""

from evapflow.properties import water
from evapflow.properties.algebra import Expr, polynomial, smooth_min
from evapflow.properties.liquor import TRANSPORT, Limits, Liquor


class Seawater(Liquor):
    name = "seawater"
    source = "Seawater and its brines: Sharqawy, Lienhard and Zubair (2010). Scale is not modelled."
    verified = (
        "BPE is within 0.06 K of IAPWS-08, enthalpy within 0.2 kJ/kg to 80 °C, density within "
        "0.2 %. Hot, strong brine has a heat capacity below CoolProp's: by 5 % at 11 % and 110 °C."
    )
    most_solids = 0.3
    limits = {"bpe": Limits(0.12, 0, 200), "enthalpy": Limits(0.12, 10, 120)}
    limits |= dict.fromkeys(TRANSPORT, Limits(0.15, 0, 180))

    def bpe(self, solids: Expr, temperature: Expr, water_temperature: Expr) -> Expr:
        """
        >>> round(Seawater().bpe(0.07, 70, 69), 3)
        0.944
        """
        linear = polynomial((6.56, 0.05267, 1.536e-4), temperature)
        square = polynomial((17.95, 0.2823, -4.584e-4), temperature)
        return solids * (linear + solids * square)

    def enthalpy(self, solids: Expr, temperature: Expr) -> Expr:
        """Beyond its range the fit's heat capacity soon turns negative, so there the salt keeps
        the enthalpy that it has at the edge."""
        salt = _salt_enthalpy(smooth_min(solids, 0.12, 1e-3), smooth_min(temperature, 120, 0.1))
        return (1 - solids) * water.liquid_enthalpy(temperature) + solids * salt

    def density(self, solids: Expr, temperature: Expr) -> Expr:
        fresh = polynomial((999.9, 2.034e-2, -6.162e-3, 2.261e-5, -4.657e-8), temperature)
        salt = polynomial((802.0, -2.001, 1.677e-2, -3.06e-5), temperature)
        return fresh + solids * (salt - 1.613e-5 * solids * temperature**2)

    def viscosity(self, solids: Expr, temperature: Expr) -> Expr:
        fresh = 0.042844 + 1000 / (0.157 * (temperature + 64.993) ** 2 - 91.296)
        linear = polynomial((1.541, 1.998e-2, -9.52e-5), temperature)
        square = polynomial((7.974, -7.561e-2, 4.724e-4), temperature)
        return fresh * polynomial((1, linear, square), solids)

    def conductivity(self, solids: Expr, temperature: Expr) -> Expr:
        kelvin = temperature + water.KELVIN
        warmth = 2.3 - (343.5 + 37 * solids) / kelvin
        to_critical = (1 - kelvin / (647 + 30 * solids)) ** (1 / 3)
        return (0.240 + 0.0002 * solids) * 10 ** (0.434 * warmth * to_critical)


def _salt_enthalpy(x: Expr, t: Expr) -> Expr:
    """What a kg of salt adds to the enthalpy of the water that holds it, kJ."""
    salt = polynomial((-2.34825e4, 3.15183e5, 2.80269e6, -1.44606e7), x)
    salt += polynomial((0, 7826.07, -44.1733, 0.21394), t)
    salt += x * t * (-19910.8 + 27784.6 * x + 97.2801 * t)
    return (polynomial((141.355, 4202.07, -0.535, 0.004), t) - salt) / 1000
