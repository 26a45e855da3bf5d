"""Installs what is missing, and runs the linters and the tests. With arguments, it runs pytest alone with them."""

import subprocess
import sys

from environment import QT_PACKAGES, READER_PACKAGES, ROOT, install_verapdf, prepare, program

CHECKS = (
    ["ruff", "check"],
    ["ruff", "format", "--check"],
    ["lint-imports", "--no-logo"],
    ["mypy"],
    ["pytest", "-q", "-n", "auto", "--dist", "worksteal"],
)

if __name__ == "__main__":
    prepare(QT_PACKAGES + READER_PACKAGES, "[dev]")
    install_verapdf()
    checks = [["pytest", *sys.argv[1:]]] if sys.argv[1:] else CHECKS
    failed = [name for name, *rest in checks if subprocess.run([program(name), *rest], cwd=ROOT).returncode]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
