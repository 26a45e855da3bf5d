"""Setting a printer up: a profile of its own, a calibration coupon, and the offsets that follow from it."""

import re
from pathlib import Path

from designer.jobs.printing.addresses import parse_address
from designer.jobs.printing.work import Calibration
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import (
    Profile,
    load_profile,
    profile_file,
    profile_names,
    save_profile,
)
from designer.print.outputs.registry import output_for
from designer.print.sheets.calibration import corner
from designer.support import limits
from designer.support.data_folders import home, shipped
from designer.support.errors import InputError, TicketError
from designer.support.findings import Finding, errors_in
from designer.support.storage import atomic_write, decode_text, make_folder, read_bytes, write_bytes


def new_profile(name: str, like: str, address: str = "") -> Path:
    if name in profile_names() or (name.lower().endswith(".toml") and Path(name).exists()):
        raise InputError(
            f'There is a profile "{name}" already: {profile_file(name)}. Edit it, or choose another name.'
        )
    profile = load_profile(like)
    return save_profile(profile.changed(title="", address=address and str(parse_address(address))), name)


def write_calibration(printer: str, work: Calibration, path: Path) -> tuple[Finding, ...]:
    profile, output = load_profile(printer), output_for(path)
    options = OutputOptions(printer=profile, title="Calibration")
    part = output.render(work.coupon(profile, Path(printer).stem), options)
    if errors_in(part.findings):
        raise TicketError(part.findings)
    with atomic_write(path) as stream, output.writer(stream, options) as writer:
        writer.add(part)
    return part.findings


def calibrate(printer: str, work: Calibration, x: float, y: float) -> tuple[Profile, Path]:
    """Store offsets in the user's profile. `x` and `y` are mm from the paper's edges to the heavy corner."""
    profile, path = load_profile(printer), profile_file(printer)
    wanted = [round(place, 1) for place in corner(work.paper_for(profile))]  # as the coupon gives them
    profile = profile.changed(
        offset_x=round(profile.offset_x + wanted[0] - x, 2),
        offset_y=round(profile.offset_y + wanted[1] - y, 2),
    )
    # The lines are changed in place, so that the file keeps its comments.
    text = decode_text(read_bytes(path, limits.STORED_FILE_BYTES), str(path))
    for name in ("offset_y", "offset_x"):
        line = f"{name} = {getattr(profile, name):g}"
        pattern = rf"(?im)^[ \t]*[\"']?{name.replace('_', '[_-]')}[\"']?[ \t]*=[ \t]*[^\s#]+"
        text, found = re.subn(pattern, line, text, count=1)
        if not found:
            text = re.sub(r"(?im)^[ \t]*[\"']?language\b[^\r\n]*", rf"\g<0>\n{line}", text, count=1)
    if path.parent == shipped("resources", "printers"):
        path = make_folder(home("printers")) / path.name
    write_bytes(path, text.encode())
    return profile, path
