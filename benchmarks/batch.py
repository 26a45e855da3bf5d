"""Batches beside gLabels and a plain script: throughput, CPU time, pages, scaling, memory and the cold start.

    python benchmarks/batch.py [--peer-template FILE] [--only throughput,cpu,pages,scaling,memory,cold]

Every figure is a whole process from start to exit, and every target is a ratio within this one run.
It exits with 1 if a target is missed. Linux only, for the PSS.
"""

import argparse
import base64
import csv
import os
import platform
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import psutil
from Crypto.PublicKey import DSA

from designer.models.facts.stations import search_stations

PARTS = ("throughput", "cpu", "pages", "scaling", "memory", "cold")
EXPORT = [sys.executable, "-m", "designer", "export", "ticket-reservation"]
PLAIN_SCRIPT = Path(__file__).with_name("plain_script.py")
SHARED = Path(os.environ.get("RCT2_SHARED", Path(__file__).resolve().parents[2] / "shared"))
SYLLABLES = (
    "ba",
    "ber",
    "da",
    "fi",
    "gül",
    "ha",
    "ko",
    "lin",
    "ma",
    "no",
    "ré",
    "sch",
    "ta",
    "vo",
    "wi",
    "zy",
)
MB = 1_000_000


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu: float
    pss: float  # MB: the peak of the sum over the process and its children

    def __str__(self) -> str:
        time_taken = f"{self.seconds:.2f} s ({self.cpu:.2f} s of CPU)"
        return f"{time_taken}, {self.pss:.0f} MB" if self.pss else time_taken


def measure(command: list[str], *, memory: bool = False) -> Measured:
    """Reading the PSS costs time itself, so a run that is timed doesn't."""
    before, start, peak = os.times(), time.perf_counter(), 0
    with tempfile.TemporaryFile() as said:
        process = subprocess.Popen(command, stdout=said, stderr=said)
        while memory and process.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                family = (parent, *parent.children(recursive=True))
                peak = max(peak, sum(each.memory_full_info().pss for each in family))
            time.sleep(0.1)
        if process.wait():
            said.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{said.read().decode(errors='replace')[-2000:]}")
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Measured(time.perf_counter() - start, cpu, peak / MB)


def median_of(command: list[str], times: int) -> Measured:
    return sorted((measure(command) for _ in range(times)), key=lambda each: each.seconds)[times // 2]


def tickets(count: int) -> list[dict[str, str]]:
    """No two alike: every row has its own passenger, journey, seat and price."""
    chance = random.Random(count)
    names = [each.short for letter in "bglmpwz" for each in search_stations(letter)]
    rows = []
    for _ in range(count):
        day, hour = date.today() + timedelta(chance.randint(1, 180)), chance.randint(5, 14)
        start, end = chance.sample(sorted(set(names)), 2)
        rows.append(
            {
                "last_name": "".join(chance.choices(SYLLABLES, k=3)).title(),
                "first_name": "".join(chance.choices(SYLLABLES, k=2)).title(),
                "birth_date": str(date(1950, 1, 1) + timedelta(chance.randrange(20_000))),
                "from_name": start,
                "to_name": end,
                "departure": f"{day} {hour:02}:{chance.randrange(60):02}",
                "arrival": f"{day} {hour + chance.randint(1, 9):02}:{chance.randrange(60):02}",
                "train": str(chance.randint(10, 9999)),
                "coach": str(chance.randint(1, 30)),
                "seats": str(chance.randint(11, 120)),
                "price": f"{chance.randint(900, 29_900) / 100:.2f}",
            }
        )
    return rows


def write_table(path: Path, rows: list[dict[str, str]]) -> str:
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return str(path)


def require_pages(path: Path, count: int) -> None:
    import pypdfium2

    with pypdfium2.PdfDocument(path) as document:
        if len(document) != count:
            sys.exit(f"{path.name} has {len(document)} pages, and should have {count}.")


class Benchmark:
    def __init__(self, folder: Path, peer_template: Path) -> None:
        self.folder, self.peer_template = folder, peer_template
        self.missed = False

    def ours(self, count: int, *options: str, times: int = 1, memory: bool = False) -> Measured:
        table, output = write_table(self.folder / "tickets.csv", tickets(count)), self.folder / "tickets.pdf"
        command = [*EXPORT, "--data", table, "-o", str(output), *options]
        measured = measure(command, memory=True) if memory else median_of(command, times)
        require_pages(output, count)
        print(
            f"  {count:,} tickets {' '.join(options)}".rstrip()
            + f": {measured}, a PDF of {output.stat().st_size / MB:.1f} MB"
        )
        return measured

    def target(self, what: str, figure: float, *, least: float = 0, most: float = 0) -> None:
        met = figure >= least if least else figure <= most
        self.missed |= not met
        goal = f"at least {least}" if least else f"at most {most}"
        print(f"{what}: {figure:.2f} (target: {goal}){'' if met else ' MISSED'}", flush=True)

    def throughput(self) -> None:
        peer = shutil.which("glabels-3-batch")
        if not peer or not self.peer_template.is_file():
            sys.exit(f"The comparison needs glabels-3-batch (Debian: glabels) and {self.peer_template}.")
        chance, rows = random.Random(0), []
        for ticket in tickets(1000):
            texts = [*ticket.values(), *ticket.values()][:20]
            code = base64.b64encode(chance.randbytes(465)).decode()  # 620 characters
            rows.append({f"f{index}": text for index, text in enumerate(texts)} | {"bc": code})
        table, output = write_table(self.folder / "peer.csv", rows), self.folder / "peer.pdf"
        theirs = measure([peer, "-i", table, "-o", str(output), str(self.peer_template)])
        require_pages(output, 1000)
        print(f"  gLabels, 1,000 unsigned tickets: {theirs}")
        self.target("Times as fast as gLabels", theirs.seconds / self.ours(1000, times=3).seconds, least=12)

    def cpu(self, count: int = 1000) -> None:
        table, output = write_table(self.folder / "plain.csv", tickets(count)), self.folder / "plain.pdf"
        key = self.folder / "plain.pem"
        key.write_bytes(DSA.generate(2048).export_key())
        theirs = median_of([sys.executable, str(PLAIN_SCRIPT), table, str(output), str(key)], 3)
        require_pages(output, count)
        print(f"  the plain script, {count:,} tickets: {theirs}")
        self.target(
            "CPU time, in times the plain script's", self.ours(count, times=3).cpu / theirs.cpu, most=1
        )

    def pages(self) -> None:
        coupons, pages = self.ours(1000, times=3), self.ours(1000, "--page", "international", times=3)
        self.target(
            "1,000 international pages, in times 1,000 coupons", pages.seconds / coupons.seconds, most=4
        )
        self.target("The same by CPU time", pages.cpu / coupons.cpu, most=4)

    def scaling(self) -> None:
        few, many = self.ours(1000, times=3), self.ours(10_000)
        self.target("10,000 tickets, in times 1,000", many.seconds / few.seconds, most=11)

    def memory(self) -> None:
        for count, most in ((10_000, 300), (100_000, 500)):
            peak = self.ours(count, "--jobs", "2", memory=True).pss
            self.target(f"Summed PSS for {count:,} tickets, in MB", peak, most=most)

    def cold(self) -> None:
        commands = (
            [*EXPORT, "-o", str(self.folder / "one.pdf")],
            [sys.executable, "-c", "import reportlab.pdfgen.canvas"],
        )
        turns = [[measure(command).seconds for command in commands] for _ in range(11)]
        ours, baseline = (statistics.median(seconds) for seconds in zip(*turns, strict=True))
        print(
            f"  one ticket: {ours * 1000:.0f} ms; importing reportlab: {baseline * 1000:.0f} ms (medians of 11)"
        )
        self.target("One ticket from a cold process, in imports of reportlab", ours / baseline, most=10)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--peer-template", type=Path, default=SHARED / "data" / "peer-ticket.glabels")
    parser.add_argument("--only", default=",".join(PARTS), help="the parts to run")
    arguments = parser.parse_args()
    if unknown := set(arguments.only.split(",")) - set(PARTS):
        parser.error(f"--only takes {', '.join(PARTS)}, not {', '.join(unknown)}")
    cores = len(os.sched_getaffinity(0))
    print(f"Python {platform.python_version()}, {cores} cores, load {os.getloadavg()[0]:.1f} at the start")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RCT2_DESIGNER_HOME"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        measure([*EXPORT, "-o", f"{folder}/first.pdf"])  # makes the test key
        benchmark = Benchmark(Path(folder), arguments.peer_template)
        for part in arguments.only.split(","):
            getattr(benchmark, part)()
    return int(benchmark.missed)


if __name__ == "__main__":
    sys.exit(main())
