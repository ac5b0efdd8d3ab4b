"""Sugar solutions, and cane or beet juice by its purity. Solids are Brix."""

from dataclasses import replace

from evapflow.properties import water
from evapflow.properties.algebra import Expr, exp, log, polynomial, smooth_min
from evapflow.properties.liquor import TRANSPORT, Limits, Liquor, Option
from evapflow.properties.liquors.shared import power
from evapflow.quantities import kinds

# Bubník and Kadlec's two branches: the Brix that each is centered on, then a, b and c as
# polynomials in the purity, %.
_THIN = (
    40,
    (1.59515e-4, -2.00092e-6, 8.01933e-9),
    (1.8444e-6, -3.0438e-8, 1.72958e-10),
    (1.08062e-3, 2.89645e-6, -3.01416e-8),
)
_THICK = (
    60,
    (1.67525e-4, -1.85299e-6, 7.92284e-9),
    (2.87764e-6, -2.77263e-8, 1.44306e-10),
    (1.06668e-3, 2.10304e-6, -4.28274e-8),
)
_DENSITY = (
    (385.1761, 135.3705, 40.9299, -3.9643, 13.4853, -17.289),
    (-46.272, -7.172, 1.1597, 5.1126, 17.5254),
    (59.7712, 7.2491, 12.363, -35.4791),
    (-47.2207, -21.6977, 27.6301),
    (18.3184, 12.3081),
)
_SOLUBILITY = (64.447, 0.08222, 1.6169e-3, -1.558e-6, -4.63e-8)  # % by mass, to 100 °C
_PURITY = replace(kinds.FRACTION, name="purity", typical=0.9, low=0.3)


class Sucrose(Liquor):
    name = "sucrose"
    source = (
        "Sugar solutions, cane and beet juice. BPE, heat capacity and viscosity: Bubník, Kadlec "
        "et al., Sugar Technologists Manual (1995). Density and conductivity, of pure sucrose: "
        "Llano (2005). Solubility: Vavrinecz. No heat of dilution."
    )
    verified = (
        "From 30 to 70 Brix, BPE is within 0.2 K of Starzak and Peacock (pure) and of Saska "
        "(85 % purity). Density and viscosity match handbook values at 20 °C. Heat capacity is "
        "up to 6 % below one set of measurements. Solubility has a single source. The sources' "
        "ranges were not seen; those given are our own."
    )
    most_solids = 0.95
    limits = dict.fromkeys(("bpe", "enthalpy"), Limits(0.8, 0, 140))
    limits |= dict.fromkeys(TRANSPORT, Limits(0.75, 0, 140))
    options = {"purity": Option(_PURITY, 1.0, "the share of the solids that is sucrose")}
    purity: Expr

    def bpe(self, solids: Expr, temperature: Expr, water_temperature: Expr) -> Expr:
        """The branches differ by up to 0.07 K where they meet, so they are blended there.

        >>> round(Sucrose(purity=0.85).bpe(0.7, 106, 100), 2)
        5.94
        """
        brix = 100 * solids

        def branch(center: float, *rows: tuple[float, ...]) -> Expr:
            a, b, c = (polynomial(row, 100 * self.purity) for row in rows)
            return a * (b * (brix - center) ** 2 + c)

        thick = 1 / (1 + exp(60 - brix))
        strength = brix**2 * ((1 - thick) * branch(*_THIN) + thick * branch(*_THICK))
        kelvin = water_temperature + water.KELVIN
        return strength * kelvin**2 / (374.3 - water_temperature) ** 0.38

    def enthalpy(self, solids: Expr, temperature: Expr) -> Expr:
        """From cp = 4.1868 − x·(2.97 − 0.46·purity − 0.0075·t), with IF97 for the water."""
        dry = temperature * (4.1868 - 2.97 + 0.46 * self.purity + 0.0075 / 2 * temperature)
        return (1 - solids) * water.liquid_enthalpy(temperature) + solids * dry

    def cp(self, solids: Expr, temperature: Expr) -> Expr:
        dry = 4.1868 - 2.97 + 0.46 * self.purity + 0.0075 * temperature
        return (1 - solids) * water.liquid_enthalpy_slope(temperature) + solids * dry

    def solubility(self, temperature: Expr) -> Expr:
        """Impurities are taken to leave the sucrose that a kg of water holds unchanged."""
        pure = polynomial(_SOLUBILITY, smooth_min(temperature, 100)) / 100
        return pure / (pure + self.purity * (1 - pure))

    def density(self, solids: Expr, temperature: Expr) -> Expr:
        sugar = polynomial([polynomial(row, solids) for row in _DENSITY], (temperature - 20) / 100)
        return water.liquid_density(temperature) + solids * sugar

    def viscosity(self, solids: Expr, temperature: Expr) -> Expr:
        brix = 100 * solids * (0.962 + 0.038 * self.purity)
        moles = brix / (1900 - 18 * brix)
        steepness = 1.1 + 43.1 * (0.85 + 0.15 * self.purity) * power(moles, 1.25)
        decades = 22.46 * moles - 0.114 + (30 - temperature) / (91 + temperature) * steepness
        return exp(log(10) * decades)

    def conductivity(self, solids: Expr, temperature: Expr) -> Expr:
        sugar = polynomial((-0.3024, -1.176e-3, 5.466e-6), temperature)
        return polynomial((0.563, 1.976e-3, -7.847e-6), temperature) + solids * sugar
