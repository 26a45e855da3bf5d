"""The docks around the canvas."""

from designer.ui.hosting import Panel

PANELS: tuple[Panel, ...] = (
    Panel("facts", "Facts", "left", "panels.facts.panel:FactsPanel"),
    Panel("field", "Field", "right", "panels.field:FieldPanel"),
    Panel("problems", "Problems", "bottom", "panels.problems:ProblemsPanel"),
)
