"""The flash tank."""

from evapflow.properties import water
from evapflow.properties.algebra import smooth_min
from evapflow.properties.liquor import WATER, Liquor
from evapflow.quantities import kinds
from evapflow.units.figures import equation, variable
from evapflow.units.ports import VAPOR, superheat_variable
from evapflow.units.unit import Unit


class FlashTank(Unit):
    """Hot liquor or condensate boils down to the tank's pressure. A cooler one passes through."""

    fluid_at = {"fluid": "feed"}

    def build(self, fluid: Liquor) -> None:
        feed = self.inlet("feed", fluid)
        liquid, vapor = self.outlet("liquid", fluid), self.outlet("vapor", VAPOR)
        self.show(liquid, "temperature")
        self.show(vapor, "saturation_temperature", "pressure")
        saturation = vapor.saturation_temperature
        self.flashed = variable(kinds.FRACTION, 0.01)
        self.boiling_point = variable(kinds.TEMPERATURE, low=-20, high=300)
        self.bpe = superheat_variable(
            default=fluid.bpe(liquid.solids, self.boiling_point, saturation)
        )
        kept = 1 - self.flashed

        # The balances are per kg of feed, so they hold when nothing flows.
        self.vapor_made = equation(vapor.flow == self.flashed * feed.flow)
        self.mass_balance = equation(feed.flow == liquid.flow + vapor.flow)
        self.energy_balance = equation(
            feed.enthalpy == kept * liquid.enthalpy + self.flashed * vapor.enthalpy
        )
        if fluid is not WATER:
            self.solids_balance = equation(feed.solids == kept * liquid.solids)
            self.evaporated = vapor.flow
        self.boiling = equation(self.boiling_point == saturation + self.bpe)
        self.cools_to_boiling = equation(
            liquid.temperature == smooth_min(feed.temperature, self.boiling_point)
        )
        self.set_state(liquid)
        self.vapor_state = equation(vapor.enthalpy == water.vapor_enthalpy(saturation, self.bpe))

        self.warn_outside(*fluid.ranges_of("boiling", liquid.solids, self.boiling_point))
        text = "nothing flashes, as its feed is below the boiling point"
        self.warn(feed.temperature, text, kinds.TEMPERATURE, low=self.boiling_point)
