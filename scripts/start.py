"""Installs what is missing, and starts rct2-designer with the arguments given."""

import subprocess
import sys

from environment import QT_PACKAGES, prepare, program

if __name__ == "__main__":
    prepare(QT_PACKAGES)
    sys.exit(subprocess.run([program("rct2-designer"), *sys.argv[1:]]).returncode)
