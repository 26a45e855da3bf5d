"""Fixtures for every test: a data folder of its own, the corpus, and other people's programs."""

import os
import shutil
import sys
from pathlib import Path
from threading import Thread

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("seeded"), derandomize=False, max_examples=5000)
settings.load_profile("seeded")

SHARED = Path(os.environ.get("RCT2_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def missing(reason):
    """An outside check that can't run is a skip on a desk and a failure in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session", autouse=True)
def data_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        folder = tmp_path_factory.mktemp("home")
        patch.setenv("RCT2_DESIGNER_HOME", str(folder))
        yield folder


@pytest.fixture
def own_home(tmp_path, monkeypatch):
    """An empty data folder, for a test that stores templates, profiles or keys."""
    monkeypatch.setenv("RCT2_DESIGNER_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "corpus").is_dir():
        missing(f"the reference material is not in {SHARED}; set RCT2_SHARED to its folder")
    return SHARED


@pytest.fixture(scope="session")
def corpus(shared):
    return shared / "corpus"


@pytest.fixture(scope="session")
def tool():
    """Finds an outside program by name, or a file such as a Java library by its full path."""

    def find(name):
        places = [shutil.which(name), *Path("/usr/lib").glob(f"*/libexec/kf?/{Path(name).name}")]
        places += Path(sys.prefix).glob(f"*/bin/{Path(name).name}")  # where scripts/test.py puts veraPDF
        places += [name] if Path(name).is_absolute() and Path(name).exists() else []
        return next((str(place) for place in places if place), None) or missing(f"{name} is not installed")

    return find


@pytest.fixture
def listen():
    """Starts a virtual printer on loopback, which stops with the test."""
    from designer.jobs.printing.virtual_printer import Listener

    running = []

    def start(failure=None, report=None, folder=None):
        listener = Listener(0, folder, None, failure, report)
        running.append((listener, thread := Thread(target=listener.serve)))
        thread.start()
        return listener

    yield start
    for listener, thread in running:
        listener.stop()
        thread.join()
