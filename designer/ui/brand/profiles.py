"""The issuer profiles as the editor lists them."""

from designer.models.library.issuer_profiles import example_names, profile_names


def profile_titles() -> dict[str, str]:
    """By name: the team's own, and then the examples."""
    own = {name: name for name in profile_names()}
    return own | {name: f"{name} (example)" for name in example_names() if name not in own}
