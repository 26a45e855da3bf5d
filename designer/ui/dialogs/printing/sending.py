"""Sends a print job from a dialog, and describes the outcome."""

from collections.abc import Callable
from pathlib import Path

from designer.jobs import printing
from designer.jobs.printing import Job, Outcome
from designer.jobs.printing.addresses import Address
from designer.jobs.printing.encoder import SLOW
from designer.ui.common import tasks
from designer.ui.dialogs.parts.dialog import Dialog

_QUESTIONS = {"stock-number-used": "Print these numbers again?", SLOW: "This will take a while. Print?"}


def to_address(dialog: Dialog, address: Address, language: str, then: Callable[[], object]) -> None:
    """Call `then`, after asking the user if the coupons would be appended to an existing file."""
    file = Path(address.name)
    if address.kind == "file" and language != "pdf" and file.is_file() and file.stat().st_size:
        dialog.ask(f"Add to {file.name}?", "The coupons go after those that it holds.", "Add", then)
    else:
        then()


def send(
    dialog: Dialog,
    job: Job,
    done: Callable[[Outcome], object],
    start: int | None = None,
    until: int | None = None,
) -> None:
    def work(progress: tasks.Progress) -> Outcome:
        def report(count: int, total: int) -> None:
            try:
                progress(count, total)
            except tasks.Cancelled as cause:  # the job then tells how far it came
                raise printing.Cancelled from cause

        return job.send(start, report, until)

    def go() -> None:
        dialog.work("Printing", work, done)

    if doubts := [each for each in job.findings if each.rule in _QUESTIONS and each.severity == "warning"]:
        dialog.ask(_QUESTIONS[doubts[-1].rule], "\n".join(each.message for each in doubts), "Print", go)
    else:
        go()


def told(job: Job, outcome: Outcome) -> tuple[str, str]:
    """The outcome as a message, and the role that styles it."""
    parts, failed = [], outcome.failed
    if outcome.sent:
        parts.append(outcome.progress_text(job.address))
    if outcome.problem or outcome.cancelled:
        parts.append(outcome.problem or "Cancelled.")
    if failed:
        parts.append(outcome.doubt_text())
    elif outcome.next_number is None and job.file.kind == "stock":
        parts.append(f"The next free stock number is {printing.next_stock_number()}.")
    doubts = [
        text for text in (outcome.unconfirmed, outcome.in_doubt and outcome.earlier_doubt_text()) if text
    ]
    parts += doubts
    role = (
        "error"
        if outcome.problem
        else "warning"
        if outcome.cancelled or doubts or not outcome.sent
        else "good"
    )
    return " ".join(parts) or "No coupon is due.", role
