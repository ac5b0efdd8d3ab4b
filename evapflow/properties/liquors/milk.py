"""Skim or whole milk."""

from dataclasses import replace

from evapflow.properties.algebra import Expr
from evapflow.properties.liquor import Limits, Option
from evapflow.properties.liquors.food import ASH, CARBOHYDRATE, FAT, PROTEIN, Component, Food
from evapflow.quantities import kinds

_NOT_FAT = {PROTEIN: 3.3 / 8.8, CARBOHYDRATE: 4.8 / 8.8, ASH: 0.7 / 8.8}
_FAT = replace(kinds.FRACTION, high=0.9)


class Milk(Food):
    name = "milk"
    source = (
        "Skim or whole milk. Enthalpy, density and conductivity: Choi and Okos (1986). BPE: "
        "Raoult's law, with the solids other than fat at 342 g/mol. No viscosity or solubility."
    )
    verified = (
        "Not checked against measurements on milk. BPE is uncertain by a factor of two: one "
        "handbook table is about twice as high. The limit on solids is our own."
    )
    limits = dict.fromkeys(("bpe", "enthalpy", "density", "conductivity"), Limits(0.62, 0, 150))
    options = {"fat": Option(_FAT, 0.0, "the share of the solids that is fat (whole milk: 30 %)")}
    fat: Expr

    def composition(self) -> dict[Component, Expr]:
        return {FAT: self.fat} | {part: (1 - self.fat) * share for part, share in _NOT_FAT.items()}

    def moles(self) -> Expr:
        return (1 - self.fat) / 342
