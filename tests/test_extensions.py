"""Units and liquors from another package, and what a unit says of its own cost and symbol."""

import json
import os
import subprocess
import sys

import pytest
from pytest import approx

import evapflow
from evapflow import units
from evapflow.units import UNITS, Costing
from evapflow.units.shapes import Label, circle, outline
from evapflow.units.symbols import Symbol
from tests.support import EXAMPLES, solved

MODULE = """
from evapflow.properties.liquors import Liquor
from evapflow.spec import kinds
from evapflow.units import Costing, Unit, equation, variable
from evapflow.units.shapes import Label, circle
from evapflow.units.symbols import Symbol

class ElectricHeater(Unit):
    costing = Costing(cost="40000 USD", size="100 kW", exponent=0.5)
    symbol = Symbol([circle(0, 0, 20), Label("Zap", 0, 0)])

    def build(self, liquor):
        cold, heated = self.inlet("cold", liquor), self.outlet("heated", liquor)
        self.power = variable(kinds.POWER)
        self.work_in = self.power
        self.pass_through(cold, heated)
        self.set_state(heated)
        self.energy_balance = equation(heated.enthalpy_flow == cold.enthalpy_flow + self.power)

class Broth(Liquor):
    name = "broth"
    source = "A made-up broth."

    def bpe(self, solids, temperature, water_temperature):
        return 4 * solids / (1 - solids)

    def enthalpy(self, solids, temperature):
        return (4.19 - 2.5 * solids) * temperature
"""
ENTRY_POINTS = """
[evapflow.units]
electric_heater = brewing:ElectricHeater
body = brewing:Missing
[evapflow.liquors]
broth = brewing:Broth
spoiled = brewing:Missing
"""
CASE = """
liquor: broth
feed: {flow: 6 kg/s, solids: 14 %, temperature: 75 degC}
product: {solids: 40 %}
steam: {temperature: 120 degC}
train: {effects: 2, U: 2000 W/m2/K, last_effect: {pressure: 10 kPa}}
units: {trim: {type: electric_heater, power: 400 kW}}
streams: [feed -> trim -> body_1]
economics: {steam: 20 USD/t, electricity: 0.1 USD/kWh}
sweep: {trim.power: [100 kW, 400 kW], train.effects: [2, 3]}
"""


@pytest.fixture
def installed(tmp_path):
    """The command, in a process that sees the package as an installed one."""
    info = tmp_path / "brewing-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: brewing\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(ENTRY_POINTS)
    (tmp_path / "brewing.py").write_text(MODULE)
    (tmp_path / "case.yaml").write_text(CASE)
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(EXAMPLES.parent)])}

    def run(*arguments):
        line = [sys.executable, "-m", "evapflow", *arguments]
        return subprocess.run(line, cwd=tmp_path, env=env, capture_output=True, encoding="utf-8")

    return run


def test_the_command_solves_costs_and_draws_an_installed_unit(installed, tmp_path):
    done = installed("run", "case.yaml", "--json", "--report", "plant.svg")
    assert done.returncode == 0, done.stderr
    cost = json.loads(done.stdout)["costs"]["equipment"]["trim"]
    assert cost["installed_cost"] == approx(40000 * (400 / 100) ** 0.5)
    assert ">Zap<" in (tmp_path / "plant.svg").read_text(encoding="utf-8")


def test_workers_see_an_installed_unit(installed):
    done = installed("sweep", "case.yaml", "--json", "--workers", "2")
    assert json.loads(done.stdout)["counts"] == {"solved": 4}, done.stderr


def test_a_broken_entry_point_spoils_only_itself(installed):
    listed = {
        row["name"]: row["summary"] for row in json.loads(installed("liquors", "--json").stdout)
    }
    assert "made-up" in listed["broth"] and "Cannot load" in listed["spoiled"]
    done = installed("run", "case.yaml", "--set", "liquor=spoiled")
    assert done.returncode == 2 and "brewing:Missing" in done.stderr
    assert "Traceback" not in done.stderr
    assert "Did you mean 'broth'" in installed("liquors", "brot").stderr


def test_a_subclass_keeps_its_cost_and_symbol(monkeypatch, tmp_path):
    class Fan(units.Compressor):
        pass

    monkeypatch.setitem(UNITS, "fan", Fan)
    plant = evapflow.load(EXAMPLES / "brine-concentrator.yaml").expand()
    plant = plant.with_values({"economics": {"electricity": "0.1 USD/kWh"}})
    fan = plant.with_values({"units.compressor.type": "fan"})
    usual, own = (solved(case)["costs"]["equipment"]["compressor"] for case in (plant, fan))
    assert own == usual and own["installed_cost"] > 0
    for name, case in (("usual", plant), ("own", fan)):
        case.simulate().report(tmp_path / f"{name}.svg")
    assert (tmp_path / "usual.svg").read_bytes() == (tmp_path / "own.svg").read_bytes()


def test_the_package_lists_its_public_names():
    assert set(dir(evapflow)) == {*evapflow.__all__, "__version__"}
    assert all(hasattr(evapflow, name) for name in dir(evapflow))
    assert {"FlashTank", "Unit", "UNITS"} <= set(units.__all__)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("costing", lambda: Costing("40000 USD"), "no name for its item"),
        ("costing", lambda: Costing(size="100 kW", exponent=0.7), "lacks a cost"),
        ("costing", lambda: Costing("fan", priced_as="compresor"), "No textbook prices"),
        ("costing", lambda: Costing("fan", priced_as="exchanger"), "any size that it has"),
        ("costing", lambda: "40000 USD", "must be a Costing"),
        ("symbol", lambda: "PUMP", "must be a Symbol"),
        ("symbol", lambda: Symbol(circle(0, 0, 20)), "takes a list"),
        ("symbol", lambda: Symbol([Label(0, 0, "E")]), "takes a list"),
        ("symbol", lambda: Symbol([outline("M -14,0 H 14")]), "Cannot draw"),
    ],
)
def test_a_mistake_in_a_cost_or_a_symbol_is_named(name, value, message, monkeypatch, tmp_path):
    plant = evapflow.load(EXAMPLES / "brine-concentrator.yaml").with_values({"economics": {}})
    with pytest.raises(evapflow.CaseError, match=message):
        monkeypatch.setattr(units.Compressor, name, value())
        plant.simulate().report(tmp_path / "plant.svg")
