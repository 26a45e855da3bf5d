import subprocess

import pytest


@pytest.fixture
def openssl(tool, tmp_path):
    """Runs one openssl command line in the test's folder, and returns what it printed."""

    def run(line):
        done = subprocess.run([tool("openssl"), *line.split()], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
