"""Applies the fix that a finding offers."""

from designer.models.design.design import Design
from designer.models.edits.edits import set_elements, set_facts, set_options
from designer.models.library.shipped_templates import shipped_template
from designer.support.errors import InputError
from designer.support.findings import Fix


def apply_fix(design: Design, fix: Fix, coupon: int = 0) -> Design:
    if fix.target == "fact":
        own = design.catalogue[fix.name].name in design.coupons[coupon].facts
        return set_facts(design, {fix.name: fix.value}, coupon if own else None).design
    if fix.target != "field":
        return set_options(
            design, {fix.name if fix.target == "setting" else f"{fix.target}.{fix.name}": fix.value}
        )
    name, _, attribute = fix.name.rpartition(".")
    layout = design.coupons[coupon].layout
    if (element := layout.element(name)) is None:
        template = shipped_template(layout.template)
        element = template.coupons[0].layout.element(name) if template else None
    if element is None:
        raise InputError(f'There is no field "{name}" any more.')
    return set_elements(design, coupon, {name: element.changed(**{attribute: fix.value})})
