"""The issuer profiles as the editor lists them."""

from pathlib import Path

from designer.models.design.design import Design
from designer.models.library.issuer_profiles import example_names, profile_names
from designer.ui.common.preferences import preferences

_OPENED = "profile-files"
_REMEMBERED = 8


def profile_titles() -> dict[str, str]:
    """By name or path: the team's own, the files that the user has opened, and then the examples."""
    own = {name: name for name in profile_names()} | {str(path): path.name for path in _opened()}
    return own | {name: f"{name} (example)" for name in example_names() if name not in own}


def profile_taken_by(design: Design) -> str:
    """Its key in `profile_titles`. A design knows only the name, so the first of that name is taken."""
    return next((key for key in profile_titles() if Path(key).stem == design.taken.profile), "")


def remember_profile_file(path: Path) -> None:
    paths = dict.fromkeys(map(str, (path, *_opened())))
    preferences().setValue(_OPENED, "\n".join(list(paths)[:_REMEMBERED]))


def _opened() -> list[Path]:
    paths = map(Path, str(preferences().value(_OPENED, "")).splitlines())
    return [path for path in paths if path.is_file()]
