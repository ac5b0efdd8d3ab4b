"""A first case from the answers to a few questions."""

from evapflow.app.requests import Answers
from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.values import read_quantity
from evapflow.readers.patches import flow_yaml

_CASE = """\
name: {name}
liquor: {liquor}
feed:
  flow: {flow}
  solids: {solids}
  temperature: {temperature}
product:
  solids: {product}
steam:
  {state}: {steam}
train:
  effects: {effects}
  liquor_path: forward
  U: {U}
  area: equal  # the same in each effect
  last_effect:
    pressure: {pressure}
"""


def first_case(answers: Answers) -> str:
    """A fault in an answer is left for the page to show at its line."""
    try:
        read_quantity(answers.steam, kinds.TEMPERATURE)
        state = "temperature"
    except CaseError:
        state = "pressure"
    return _CASE.format(state=state, **{name: flow_yaml(text.strip()) for name, text in answers})
