"""Fruit juice. Solids are Brix."""

from evapflow.properties import water
from evapflow.properties.algebra import Expr, exp, log, polynomial
from evapflow.properties.liquor import Limits
from evapflow.properties.liquors.food import CARBOHYDRATE, Component, Food


class Juice(Food):
    name = "juice"
    source = (
        "Fruit juice, its solids taken as sugars of 200 g/mol. Enthalpy, density and "
        "conductivity: Choi and Okos (1986). BPE: Raoult's law. Viscosity, of orange juice: "
        "Angeletti and Moresi (1983)."
    )
    verified = (
        "Density is within 0.3 % of sucrose solutions' and heat capacity within 6 %. Raoult's "
        "law holds to about 35 Brix and reads low above that. Viscosity has a single source and "
        "depends on the pulp. The limit on solids is our own."
    )
    limits = dict.fromkeys(("bpe", "enthalpy", "density", "conductivity"), Limits(0.7, 0, 150))
    limits["viscosity"] = Limits(0.65, 25, 50)

    def composition(self) -> dict[Component, Expr]:
        return {CARBOHYDRATE: 1.0}

    def moles(self) -> Expr:
        return 1 / 200

    def viscosity(self, solids: Expr, temperature: Expr) -> Expr:
        slope = polynomial((-6.1055, 3.96, -26.8), solids)
        level = polynomial((34.668, -20.24, 162), solids)
        return exp(level + slope * log(temperature + water.KELVIN))
