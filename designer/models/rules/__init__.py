"""The leaflet's rules for a face, and a team's waivers of any rule."""

from collections.abc import Iterable
from dataclasses import replace

from designer.models.design.design import Design
from designer.models.face.face import Face
from designer.models.rules.facts import check_facts
from designer.models.rules.layout import check_layout
from designer.models.rules.misspellings import check_spelling
from designer.support.findings import Finding, gravest_first


def check_face(design: Design, face: Face) -> list[Finding]:
    return [
        *face.findings,
        *check_layout(face),
        *check_facts(face, design.catalogue),
        *check_spelling(design),
    ]


def apply_waivers(design: Design, face: Face, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Turn waived findings into notes with their reason. Returns each finding once, the gravest first."""
    settled, reasons = [], {(waiver.rule, waiver.where): waiver.reason for waiver in design.waivers}
    for finding in findings:
        if reason := reasons.get((finding.rule, finding.where)) or reasons.get((finding.rule, "")):
            finding = replace(finding, severity="note", waived=reason, fix=None)
        settled.append(finding if finding.coupon == face.coupon else replace(finding, coupon=face.coupon))
    return tuple(gravest_first(settled))
