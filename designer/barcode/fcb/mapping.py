"""From a face to the whole content of U_FLEX, and from there back to facts."""

import re
from collections import Counter
from datetime import UTC, datetime, time, timedelta

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.days import day_of_year
from designer.barcode.fcb.documents import TABLES
from designer.barcode.fcb.links import (
    Code,
    Company,
    Computed,
    Group,
    Link,
    Plain,
    SourceTicket,
    TargetFacts,
    WhenGiven,
    read_table,
    written,
)
from designer.barcode.fcb.people import Travellers
from designer.barcode.readings import FoundFacts
from designer.models.face.face import Face
from designer.models.facts.moments import Moment

ISSUER = Company("issuer", "issuer")
PROVIDER = Company("securityProvider", "issuer")
_ANNOTATION = re.compile("(ANNOTATION|ENDORSEMENT): (.*?)(?:\nREMARK: (.*))?", re.DOTALL)
# The facts for which even a sparse product has a controlDetail.
_FOR_THE_INSPECTOR = ("remark", "annotation", "main_ticket_number", "passport")


def _linked_tickets(source: SourceTicket) -> list[Value] | None:
    main = source.text("main_ticket_number")
    if main in ("", source.text("ticket_number")) or source.face.layout.product.fcb == "delayConfirmation":
        return None  # a delay's document names the ticket itself
    link: Value = {"issuerPNR": main}
    # A coupon that is unpriced, or has to name the main ticket, is no ticket by itself.
    document, unpriced = source.face.layout.document, "price" not in source.facts
    citing = (text.field for text in source.face.printed if "main_ticket_number" in text.facts)
    if unpriced or any(field.need == "obligatory" for field in citing):
        link["linkMode"] = "onlyValidInCombination"
    if unpriced and document in ("pass", "reservation"):
        link["ticketType"] = document
    return [link]


class _Railcard(Link):
    """The national railcard, without which a card is not valid (918-2 2.9)."""

    table = (Plain("cardName", "card_name"), Code("cardId", "card_number"))

    def write(self, source: SourceTicket, node: Value) -> None:
        if source.text("card_name"):
            node["identificationByCardReference"] = [written(self.table, source)]

    def read(self, node: Value, target: TargetFacts) -> None:
        for card in node.get("identificationByCardReference", ())[:1]:
            if "cardName" in card:
                read_table(self.table, card, target)


class _InspectorsText(Link):
    """The remark. FCB has no document for an annotation (B.12 11.2.11), so that goes here, after its kind."""

    def write(self, source: SourceTicket, node: Value) -> None:
        if text := source.text("annotation"):
            kind = source.text("annotation_kind") or "annotation"
            remark = f"\nREMARK: {source.text('remark')}" if "remark" in source.facts else ""
            source.put(node, "infoText", f"{kind.upper()}: {text}{remark}", "annotation")
        else:
            source.put(node, "infoText", source.text("remark"), "remark")

    def read(self, node: Value, target: TargetFacts) -> None:
        if found := _ANNOTATION.fullmatch(node.get("infoText", "")):
            target.found.add({"annotation_kind": found[1].lower(), "annotation": found[2]})
            target.put("remark", found[3])
        else:
            target.put("remark", node.get("infoText"))


def _needs_reduction_card(source: SourceTicket) -> bool:
    return "card_name" in source.facts or any(
        "reduction_card" in each for each in source.facts.items("tariffs")
    )


def _is_activated(source: SourceTicket) -> bool:
    """Whether the pass is activated. An open-dated one isn't until its first day is entered."""
    if source.face.layout.product.activated_by_day:
        return "activated_days" in source.facts
    return source.face.layout.document != "pass" or "valid_from" in source.facts


_TICKET = (
    Group(
        "issuingDetail",
        (
            ISSUER,
            Plain("issuerName", "issuer_name"),
            Plain("currency", "currency"),
            Computed("currencyFract", lambda source: 3 if source.decimals == 3 else None, "price"),
            Plain("issuerPNR", "ticket_number"),
            WhenGiven(("issued_on_train",), (Code("issuedOnTrain", "issued_on_train"),)),
            Computed("securePaperTicket", lambda source: source.face.settings.cit_paper),
            Computed("activated", _is_activated),
        ),
    ),
    Group(
        "travelerDetail",
        (Travellers(), Plain("preferredLanguage", "language"), Plain("groupName", "group_name")),
    ),
    Group(
        "controlDetail",
        (
            Computed("identificationByIdCard", lambda source: "name" in source.facts),
            Computed("identificationByPassportId", lambda source: "passport" in source.facts),
            Computed("passportValidationRequired", lambda source: "passport" in source.facts),
            Computed("onlineValidationRequired", lambda source: False),
            Computed("ageCheckRequired", lambda source: source.facts.flag("children")),
            Computed("reductionCardCheckRequired", _needs_reduction_card),
            _Railcard(),
            _InspectorsText(),
            Computed("includedTickets", _linked_tickets, "main_ticket_number"),
        ),
    ),
)


def source_of(face: Face) -> SourceTicket:
    return SourceTicket(face, face.facts.issued_at.astimezone(UTC).date())


def derive(source: SourceTicket) -> Value:
    """All that the facts give, in the form of FCB 3, but for the security provider and the specimen flag."""
    value = written(_TICKET, source)
    issued = source.facts.issued_at.astimezone(UTC)
    source.put(value["issuingDetail"], "issuingYear", issued.year, "issued_at")
    value["issuingDetail"] |= {
        "issuingDay": issued.timetuple().tm_yday,
        "issuingTime": issued.hour * 60 + issued.minute,
    }
    choice = source.face.layout.product.fcb
    items = [1]
    if choice == "reservation":  # it holds one train
        further = range(2, len(source.facts.items("legs")) + 1)
        departures = {item: f"legs.{item}.departure" for item in further}
        items += [item for item, fact in departures.items() if fact in source.facts and source.shows(fact)]
    if choice:
        value["transportDocument"] = [
            {"ticket": {choice: written(TABLES[choice], source.at(item))}} for item in items
        ]
    if source.face.layout.product.sparse:
        _thin_out(value, source)
    return value


def _thin_out(value: Value, source: SourceTicket) -> None:
    """Take out what no fact asks for, as issued tickets of these products lack it."""
    facts = source.facts
    if not (_needs_reduction_card(source) or any(name in facts for name in _FOR_THE_INSPECTOR)):
        del value["controlDetail"]
    value["travelerDetail"].pop("preferredLanguage", None)
    if not value["travelerDetail"]:
        del value["travelerDetail"]
    [node] = value["transportDocument"][0]["ticket"].values()
    for stem, fact in (("productOwner", "product_owner"), ("carrier", "carriers")):
        for form in () if fact in facts else ("Num", "IA5"):
            node.pop(stem + form, None)
    if "cardIdNum" in node:
        node["cardIdIA5"] = str(node.pop("cardIdNum"))


def facts_in(value: Value) -> FoundFacts:
    """The facts of any version, as far as the value goes.

    The first document says what the ticket is. Each further reservation adds a leg, or an open ticket's seat.
    """
    found = FoundFacts()
    issuing = value.get("issuingDetail", {})
    issued = None
    if "issuingDay" in issuing:
        issued = day_of_year(issuing["issuingYear"], issuing["issuingDay"])
        when = datetime.combine(issued, time(), UTC) + timedelta(minutes=issuing.get("issuingTime", 0))
        found.put("issued_at", Moment.of(when) if "issuingTime" in issuing else Moment(issued))
    target = TargetFacts(found, issued, issuing.get("currencyFract", 2))
    found.put("issuer", ISSUER.text(issuing) or PROVIDER.text(issuing))
    read_table(_TICKET, value, target)
    seen: Counter[str] = Counter()
    for document in value.get("transportDocument", ()):
        for choice, node in document.get("ticket", {}).items():
            if choice in TABLES and (choice == "reservation" or not seen):
                seen[choice] += 1
                read_table(TABLES[choice], node, target.at(seen[choice]))
    for link in value.get("controlDetail", {}).get("includedTickets", ())[:1]:
        found.put("main_ticket_number", link.get("issuerPNR"))
    return found
