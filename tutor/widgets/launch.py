"""Starting the application on a real terminal."""

from __future__ import annotations

from tutor.pages.home import Home
from tutor.pages.page import Page
from tutor.pages.shell import Shell
from tutor.widgets.app import TutorApp


def launch(*pages: Page) -> int:
    """Open these pages over the home screen, and return the exit status."""
    app = TutorApp(Shell(Home(), *pages))
    app.run()
    return app.return_code or 0
