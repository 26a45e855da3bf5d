"""The docks around the canvas."""

from designer.ui.hosting import Panel

PANELS: tuple[Panel, ...] = (
    Panel("facts", "Facts", "left", "panels.facts.panel:FactsPanel", "Alt+1"),
    Panel("ticket", "Ticket", "left", "panels.ticket:TicketPanel", "Alt+2"),
    Panel("brand", "Brand", "left", "panels.brand:BrandPanel", "Alt+8"),
    Panel("page", "Page", "left", "panels.frames.page:PagePanel", "Alt+9"),
    Panel("field", "Selection", "right", "panels.field:FieldPanel", "Alt+3"),
    Panel("problems", "Problems", "bottom", "panels.problems:ProblemsPanel", "Alt+5"),
    Panel("records", "Records", "bottom", "panels.records.panel:RecordsPanel", "Alt+6"),
    Panel("table", "Data table", "bottom", "panels.table.panel:TablePanel", "Alt+7"),
)
