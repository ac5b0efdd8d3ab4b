from evapflow.readers import keys
from evapflow.simulation.own_units import in_units_of
from evapflow.spec.document import Document

SOURCE = Document.of(
    {
        "liquor": "juice",
        "ambient": "90 kPa",
        "feed": {"flow": "1e5 lb/hr", "solids": "5 Brix", "temperature": "190 F"},
        "product": {"solids": "31 Brix"},
        "steam": {"pressure": "1 barg"},
        "train": {"effects": 2, "U": "1 kW/m2K", "last_effect": {"pressure": "0.7 bar vac"}},
    }
)


def saved(changes):
    data = in_units_of(SOURCE, SOURCE.with_values(changes), digits=7).data
    return [keys.get(data, key) for key in changes]


def test_a_changed_value_takes_the_unit_of_its_key_or_else_of_its_kind():
    changes = {"feed.temperature": "100 °C", "steam.pressure": "290 kPa"}
    changes |= {"train.last_effect.pressure": "40 kPa", "train.U.2": "1234.56789 W/m²/K"}
    assert saved(changes) == ["212 F", "2 barg", "0.5 bar vac", "1.234568 kW/m2K"]


def test_what_has_not_changed_or_does_not_suit_the_unit_stays_as_written():
    changes = {"feed.flow": "1e5 lb/hr", "train.last_effect.pressure": "110 kPa"}
    assert saved(changes) == ["1e5 lb/hr", "110 kPa"]
