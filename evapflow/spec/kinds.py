"""The kinds of quantity, under the name by which users import them."""

from evapflow.quantities.kinds import *  # noqa: F403
