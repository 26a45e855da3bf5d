"""How many pages `verify` reads in a second: python benchmarks/verify.py [--pages N]

Every figure is a whole process from start to exit. `verify` draws in one process and judges in another, so on two idle
cores the clock gives the better figure, and on a busy machine the CPU time of both. It exits with 1 if neither meets
the target.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = 20  # pages a second
COMMAND = [sys.executable, "-m", "designer"]
CASES = {  # how the tickets are exported, and whether `verify` gets their design
    "coupons, against the leaflet": ([], False),
    "coupons, against their design": ([], True),
    "A4 pages with a grid, against their design": (["--page", "international"], True),
    "A4 pages without a grid, against their design": (["--page", "journey"], True),
}


def measure(folder: Path, options: list[str], with_design: bool, pages: int) -> tuple[float, float]:
    """Pages a second, by CPU time and by the clock."""
    design, pdf = str(folder / "design.rct2"), str(folder / "tickets.pdf")
    for step in (
        ["new", "ticket-reservation", *options, "--force", "-o", design],
        ["export", design, "--count", str(pages), "-o", pdf],
    ):
        subprocess.run([*COMMAND, *step], check=True, capture_output=True)
    before, start = sum(os.times()[2:4]), time.perf_counter()
    done = subprocess.run(
        [*COMMAND, "verify", pdf, "--json", *["--design", design] * with_design], capture_output=True
    )
    clock, cpu = time.perf_counter() - start, sum(os.times()[2:4]) - before
    if [each["verdict"] for each in json.loads(done.stdout)["tickets"]] != ["conforms"] * pages:
        raise SystemExit("A good ticket didn't conform.")
    return pages / (cpu or clock), pages / clock  # Windows doesn't count a child's CPU time


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=500)
    pages, missed = parser.parse_args().pages, False
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RCT2_DESIGNER_HOME"] = folder
        for title, (options, with_design) in CASES.items():
            cpu, clock = measure(Path(folder), options, with_design, pages)
            missed |= (is_slow := max(cpu, clock) < TARGET)
            figures = f"{clock:.1f} pages a second, {cpu:.1f} a CPU second"
            print(f"{title}: {figures} ({TARGET} {'MISSED' if is_slow else 'met'})", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
