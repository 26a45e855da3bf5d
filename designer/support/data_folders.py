"""Where the shipped data and the user's own data live."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# The wheel carries these folders inside the package; a checkout has them beside it.
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent


def shipped(*parts: str) -> Path:
    """A file or folder under `templates/`, `resources/` or `docs/`: `shipped("resources", "wording")`."""
    return _DATA.joinpath(*parts)


def home(*parts: str) -> Path:
    """A place in the user's data folder, which need not exist yet."""
    if folder := os.environ.get("RCT2_DESIGNER_HOME"):
        return Path(folder, *parts)
    from platformdirs import user_data_path

    return user_data_path("rct2-designer", appauthor=False).joinpath(*parts)
