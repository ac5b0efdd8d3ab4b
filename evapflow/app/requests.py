"""What the page sends."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from evapflow.quantities.kinds import UnitChoice
from evapflow.readers.plain import Json

Name = Annotated[str, Field(max_length=400)]


class Named(BaseModel):
    name: Name


class Case(BaseModel):
    """A tab's text. `good` is the last that had an answer."""

    path: Name
    text: str
    good: str | None = None
    units: UnitChoice = "case"


class Viewing(Case):
    """`former` has the last text of each value that was ever given, and `diagram` the id of the
    picture on the page."""

    former: dict[str, str] = {}
    pin: str | None = None
    selected: str = "plant"
    diagram: str = ""
    afresh: bool = False


class SetValues(BaseModel):
    """As `Case.with_values`."""

    kind: Literal["set"]
    values: Json


class AddEntry(BaseModel):
    """To a section whose names may hold dots. `others` are set with it."""

    kind: Literal["add"]
    section: Name
    name: Name
    value: object
    others: Json = {}


class Restructure(BaseModel):
    kind: Literal["effects", "bleed", "preheater", "feed_flash", "product_flash"]
    effect: Annotated[int, Field(ge=1)]
    on: bool = True


class Recompress(BaseModel):
    kind: Literal["recompression"]
    machine: Literal["none", "thermocompressor", "compressor"]


class Adopt(BaseModel):
    """The plant that a study has found, from the text `studied`."""

    kind: Literal["adopt"]
    job: Name
    studied: str


Edit = SetValues | AddEntry | Restructure | Recompress | Adopt


class Editing(Case):
    edit: Annotated[Edit, Field(discriminator="kind")]


class Saving(Case):
    version: str | None


class Reporting(Case):
    suffix: Literal["html", "xlsx", "svg"]


class Study(Case):
    """`data` are the files of a fit, and `results` the figures of a sensitivity."""

    kind: Literal["optimize", "sweep", "sensitivity", "fit"]
    data: list[Name] = []
    results: list[Name] = []


class Draft(BaseModel):
    id: Annotated[str, Field(pattern=r"^[0-9a-f-]{8,40}$")]
    draft: Json | None


class Answers(BaseModel):
    """To the few questions that make a first case."""

    name: Name
    liquor: Name
    flow: Name
    solids: Name
    temperature: Name
    product: Name
    steam: Name
    effects: Name
    U: Name
    pressure: Name
