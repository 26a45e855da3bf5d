"""Brings a design of an earlier format up to date. It prints as it did."""

from designer.models.design.design import Design, Original
from designer.models.design.samples import with_samples_marked
from designer.models.library.shipped_templates import shipped_template


def from_format_1(design: Design) -> Design:
    design = _with_original(design)
    return design if design.original.facts else _with_samples(design)


def _with_samples(design: Design) -> Design:
    """Format 1 marks no samples, so they are the values that are still those of the design's templates."""
    templates = filter(None, (shipped_template(coupon.layout.template) for coupon in design.coupons))
    values = {item for template in templates for item in template.facts.items()}
    return with_samples_marked(design, lambda fact, text: (fact.name, text) in values)


def _with_original(design: Design) -> Design:
    """Release 1.0 kept no original, so an import of its own takes the facts with which it is opened.

    Its overrides can't be told from the user's, and go on winning over the facts.
    """
    barcode = design.barcode
    is_import = (
        any(field.verbatim for coupon in design.coupons for field in coupon.layout.fields)
        or any(record.id == "0080BL" for record in barcode.records)
        or list(design.flex.values()).count("") > 1  # an import removes what the railway left out
        or barcode.head_elements
        or not barcode.derive_flex
    )
    if design.original.facts or not is_import:
        return design
    return design.model_copy(update={"original": Original(facts=design.facts)})
