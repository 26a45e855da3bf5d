"""Short ways to a design and its face, at a fixed time of issue."""

from datetime import datetime

from designer.models.design.grid import parse_range
from designer.models.design.layout import Field
from designer.models.edits.edits import set_elements, set_facts, set_options
from designer.models.face.compose import compose
from designer.models.library.shipped_templates import blank_design
from designer.models.library.templates import load_template
from designer.models.rules import apply_waivers, check_face

NOW = datetime.fromisoformat("2027-03-03T09:15+01:00")


def design_of(template="ticket-reservation", settings=None, **facts):
    """In a fact's name, two underscores stand for a dot."""
    design = set_options(load_template(template), settings or {})
    return set_facts(design, {name.replace("__", "."): value for name, value in facts.items()}).design


def with_field(design, name, **attributes):
    field = design.coupons[0].layout.element(name)
    return set_elements(
        design, 0, {name: field.changed(**attributes) if field else Field(name=name, **attributes)}
    )


def blank_with(**attributes):
    return with_field(blank_design(), "field", **attributes)


def face_of(design):
    return compose(design, NOW)[0]


def cells(design, at):
    """The printed text of a range, a string for each row."""
    place, rows = parse_range(at), face_of(design).rows()
    lines = [row.ljust(72)[place.column : place.right] for row in rows[place.row : place.bottom]]
    return lines[0] if place.height == 1 else lines


def findings_of(design, rule=None):
    face = face_of(design)
    return [
        found for found in apply_waivers(design, face, check_face(design, face)) if rule in (None, found.rule)
    ]
