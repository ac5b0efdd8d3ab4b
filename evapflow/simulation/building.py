"""The one place where a case becomes a flowsheet, so that every study sees the same model."""

from evapflow.costing.annual import add_costs
from evapflow.flowsheet.assemble import assemble
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.flowsheet.layouts.layout import Layout
from evapflow.spec.document import Document


def build_flowsheet(document: Document, layout: Layout | None = None) -> Flowsheet:
    with document.locating():
        flowsheet = assemble(document.spec, layout)
        if document.spec.economics is not None:
            add_costs(flowsheet, document.spec.economics)
        return flowsheet
