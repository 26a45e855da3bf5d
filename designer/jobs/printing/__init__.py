"""Printing: `start(...)` or `resume(...)` gives a job, and `job.send(...)` sends what is due."""

from designer.jobs.printing.job import Cancelled, Job, Outcome, resume, start
from designer.jobs.printing.job_file import read_job
from designer.jobs.printing.ledger import find_job, job_files, next_stock_number
from designer.jobs.printing.links import queues
from designer.jobs.printing.printer_setup import calibrate, new_profile, write_calibration
from designer.jobs.printing.work import Calibration

__all__ = [
    "Calibration",
    "Cancelled",
    "Job",
    "Outcome",
    "calibrate",
    "find_job",
    "job_files",
    "new_profile",
    "next_stock_number",
    "queues",
    "read_job",
    "resume",
    "start",
    "write_calibration",
]
