import pytest

from tests.ui.dialogs.visit import Visit


@pytest.fixture
def visit(user):
    """Opens a dialog from its menu item."""

    def opened(command):
        user.window.commands[command].trigger()
        return Visit(user)

    return opened
