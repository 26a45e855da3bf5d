"""Brings saved designs up to a changed issuer profile. All of their files change, or none."""

import os
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from designer.issuing import IssuingContext
from designer.jobs.runs.run import Run
from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.family.updating import Change, update
from designer.models.family.values import Key
from designer.models.library.design_files import SUFFIX, parse_design, storable_bytes
from designer.models.library.issuer_profiles import IssuerProfile
from designer.print.page.display_list import Page
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error
from designer.support.replacing import replace_together
from designer.support.storage import read_bytes


@dataclass(frozen=True, slots=True)
class Member:
    """One design of a family, and its file as that was read. An unsaved design has none."""

    name: str
    design: Design
    path: Path | None = None
    data: bytes = b""


@dataclass(frozen=True, slots=True)
class Planned:
    """A design's update, before anything is written."""

    member: Member
    design: Design
    changes: tuple[Change, ...]
    findings: tuple[Finding, ...] = ()  # errors and warnings that the design didn't have before
    before: tuple[tuple[Page, ...], ...] = ()  # the pages of each of its coupons
    after: tuple[tuple[Page, ...], ...] = ()

    @property
    def is_needed(self) -> bool:
        return self.design != self.member.design


def design_files(paths: Iterable[Path]) -> list[Path]:
    """Each once. A folder stands for the designs in it."""
    files: dict[str, Path] = {}
    for path in paths:
        found = sorted(path.glob(f"*{SUFFIX}")) if path.is_dir() else [path]
        if not found:
            raise InputError(f"The folder {path} holds no {SUFFIX} file. Name saved designs.")
        files |= {real: each for each in found if (real := os.path.realpath(each)) not in files}
    return list(files.values())


def read_member(path: Path) -> Member:
    data = read_bytes(path, limits.STORED_FILE_BYTES)
    return Member(str(path), parse_design(data, str(path)), path, data)


def plan(
    member: Member, profile: IssuerProfile, context: IssuingContext, overruled: Collection[Key] = ()
) -> Planned:
    try:
        design, changes = update(member.design, profile, overruled)
    except InputError as cause:
        raise cause.placed(member.name) from cause
    before, had = _tried(member.design, context)
    after, has = _tried(design, context) if any(each.is_made for each in changes) else (before, had)
    known = {(each.severity, each.rule, each.where, each.coupon) for each in had}
    new = (each for each in has if (each.severity, each.rule, each.where, each.coupon) not in known)
    return Planned(member, design, changes, tuple(new), before, after)


def plan_or_refusal(
    member: Member, profile: IssuerProfile, context: IssuingContext, overruled: Collection[Key] = ()
) -> Planned:
    """A design that can't take the profile stays as it is, with the cause as its finding."""
    try:
        return plan(member, profile, context, overruled)
    except InputError as cause:
        return Planned(member, member.design, (), (error("not-issued", cause.without_place),))


def write(plans: Sequence[Planned]) -> list[Path]:
    """Returns the files that changed. One that was saved again since it was read stops all of them."""
    files = {}
    for each in plans:
        if (path := each.member.path) and each.is_needed:
            if read_bytes(path, limits.STORED_FILE_BYTES) != each.member.data:
                raise InputError(f"{path} has changed since it was read. Nothing was written; start again.")
            try:
                files[path] = storable_bytes(each.design)
            except InputError as cause:
                raise cause.placed(str(path)) from cause
    replace_together(files)
    return list(files)


def _tried(design: Design, context: IssuingContext) -> tuple[tuple[tuple[Page, ...], ...], list[Finding]]:
    """Under a test key, which needs no passphrase. Of a coupon's copies, the first stands for all."""
    try:
        issued = Run(set_options(design, {"barcode.key": ""}), context).issue(0)
    except InputError as cause:
        return (), [error("not-issued", str(cause))]
    pages = {ticket.face.coupon: ticket.printed.pages for ticket in reversed(issued.tickets)}
    return tuple(pages[number] for number in sorted(pages)), [
        f for f in issued.findings if f.severity != "note"
    ]
