"""The docks around the canvas."""

from designer.ui.hosting import Panel

PANELS: tuple[Panel, ...] = (
    Panel("facts", "Facts", "left", "panels.facts.panel:FactsPanel"),
    Panel("ticket", "Ticket", "left", "panels.ticket:TicketPanel"),
    Panel("field", "Field", "right", "panels.field:FieldPanel"),
    Panel("problems", "Problems", "bottom", "panels.problems:ProblemsPanel"),
    Panel("records", "Records", "bottom", "panels.records.panel:RecordsPanel"),
    Panel("table", "Data table", "bottom", "panels.table.panel:TablePanel"),
)
