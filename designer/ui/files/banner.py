"""A notice across the top of the window, which waits for an answer without blocking."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from designer.ui.common.widgets import button, label


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.text = label(wrap=True)
        self.buttons: dict[str, QPushButton] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(14, 6, 10, 6)
        self._row.addWidget(self.text, 1)
        self.hide()

    def ask(self, text: str, answers: dict[str, Callable[[], object]]) -> None:
        """Show the text with a button for each answer. The first is the primary one."""
        for old in self.buttons.values():
            old.hide()
            old.deleteLater()
        self.buttons = {}
        for name, act in answers.items():
            self.buttons[name] = made = button(name, self.hide, role="" if self.buttons else "primary")
            made.clicked.connect(lambda _=False, act=act: act())
            self._row.addWidget(made)
        self.text.setText(text)
        self.setAccessibleName(text)
        self.show()
