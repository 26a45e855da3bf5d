"""The FCB of one coupon: what the facts give, in the chosen version, with the overrides on top."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from designer.barcode.asn1.decoder import decode
from designer.barcode.asn1.encoder import encode_checked
from designer.barcode.asn1.paths import differences, get
from designer.barcode.asn1.schema import Value
from designer.barcode.asn1.values import Problem, check
from designer.barcode.contract import Order
from designer.barcode.fcb.downgrade import downgraded
from designer.barcode.fcb.links import CLAUSE, SourceTicket
from designer.barcode.fcb.mapping import ISSUER, PROVIDER, derive, facts_in, source_of
from designer.barcode.fcb.overrides import PREFIX, override, too_old
from designer.barcode.fcb.use_cases import for_use_case
from designer.barcode.fcb.versions import NEWEST, Version, version
from designer.models.face.face import Face
from designer.models.facts.catalogue import standard_catalogue
from designer.support.findings import Finding, error, warning
from designer.support.remedies import Remedy

# Who issues and seals a ticket, and whether it is a specimen, is never taken over from another ticket.
NEVER_TAKEN = re.compile(r"issuingDetail\.(?:(?:securityProvider|issuer)(?:Num|IA5)|specimen)")
_FROM_ISSUE = ("departureDate", "validFromDay", "beginLoadingDate", "travelDate", "fromParkingDate")


@dataclass(frozen=True, slots=True)
class Content:
    version: Version
    value: Value
    data: bytes  # empty if the value can't be encoded
    findings: tuple[Finding, ...]


def content(order: Order, provider: str) -> Content:
    face, chosen = order.face, version(order.barcode.fcb_version, order.barcode.fcb_dialect)
    source = source_of(face)
    value = _derived(order, provider, source)
    findings = list(source.findings)
    if face.flex:
        findings += override(value, face.flex, chosen)
        if order.specimen and get(value, "issuingDetail.specimen") is False:
            value["issuingDetail"]["specimen"] = True
            message, where = "A specimen keeps its flag.", f"{PREFIX}.issuingDetail.specimen"
            findings.append(warning("fcb-override", message, where=where, remedy=Remedy.UNFLAG))
    problems = check(chosen.schema, value)
    findings += [_unfit(problem, get(value, problem.path), source, chosen) for problem in problems]
    data = b"" if problems else encode_checked(chosen.schema, value)
    if data and face.flex:
        findings += _contradictions(face, decode(chosen.schema, data).value)
    return Content(chosen, value, data, tuple(dict.fromkeys(findings)))


def derived(order: Order, provider: str) -> Value:
    """The value before the overrides, so that an editor can tell the two apart."""
    return _derived(order, provider, source_of(order.face))


def overrides_for(order: Order, wanted: Value) -> dict[str, str]:
    """The overrides with which the order gives the wanted value, but for issuer, provider and specimen flag."""
    texts = differences(
        version(order.barcode.fcb_version, order.barcode.fcb_dialect).schema, derived(order, ""), wanted
    )
    return {path: text for path, text in texts.items() if not NEVER_TAKEN.fullmatch(path)}


def _derived(order: Order, provider: str, source: SourceTicket) -> Value:
    value: Value = {"issuingDetail": {}}
    if order.barcode.derive_flex:
        value = for_use_case(derive(source), order.barcode.use_case, source)
    issuing = value["issuingDetail"]
    ISSUER.write(source, issuing)
    issuing |= (
        {"securityProviderNum": int(provider)}
        if PROVIDER.is_number(provider)
        else {"securityProviderIA5": provider}
    )
    issuing["specimen"] = order.specimen
    chosen = version(order.barcode.fcb_version, order.barcode.fcb_dialect)
    if chosen.name == NEWEST.name:
        return value
    if order.face.layout.product.sparse and issuing.get("issuingTime") == 0:
        del issuing["issuingTime"]  # issued_at is a day without a time, which only FCB 3 can't say
    older: Value = downgraded(chosen.schema, value)
    return older


def _unfit(problem: Problem, value: object, source: SourceTicket, chosen: Version) -> Finding:
    element = next((step for step in reversed(problem.path.split(".")) if not step.isdigit()), "")
    origins = [origin for origin in source.origins if origin.element == element]
    origin = min(origins, key=lambda origin: origin.value != value, default=None)
    fact = origin and standard_catalogue().find(origin.fact)
    if not fact or any(f"{problem.path}.".startswith(f"{path}.") for path in source.face.flex):
        message = f"It {problem.message}"
        return error("fcb-override", message, clause=CLAUSE, where=f"{PREFIX}.{problem.path}")
    if not (text := source.facts.text(fact.path)):
        message = f"FCB needs it as this document's {element}. Set it."
        return error("fcb-needs", message, clause=CLAUSE, where=fact.name)
    message = f'FCB {chosen.name} can\'t hold "{text}": {element} {problem.message}'
    other = ", or use the barcode tlb" if "tlb" in source.face.layout.product.barcodes else ""
    way_out = f"Change it{other}."
    if element in _FROM_ISSUE:
        message += f" It counts days from the day of issue, {source.facts.issued_at.date()}."
        way_out = f"Change it or issued_at{other}."
    elif re.search("Day$|Date$", element):
        message += " It counts days."
    if chosen.name != NEWEST.name:
        newest = check(NEWEST.schema, derive(source_of(source.face)))
        if not any(each.path.endswith(element) for each in newest):
            return too_old(message, NEWEST, fact.name)
    return error("fcb-limit", f"{message} {way_out}", clause=CLAUSE, where=fact.name)


def _contradictions(face: Face, sent: Value) -> Iterator[Finding]:
    """Both values are read as an inspector's device would, since one element can change another's meaning."""
    source = source_of(face)
    meant, said = facts_in(derive(source)).facts, facts_in(sent).facts
    for name, text in meant.items():
        if said.get(name, text) == text or not source.shows(name):
            continue
        names = (name, standard_catalogue()[name].path)
        elements = {origin.element for origin in source.origins if origin.fact in names}
        path = next((path for path in face.flex if path.rpartition(".")[2] in elements), "")
        message = (
            f'U_FLEX gives {name} as "{said[name]}", and the face as "{text}". '
            "Change the fact in place of the override, unless they are meant to differ."
        )
        yield warning("fcb-contradicts-face", message, clause=CLAUSE, where=f"{PREFIX}.{path}".rstrip("."))
