"""Keys that edit text, run at once so that they keep their place among the characters typed."""

from textual.binding import Binding
from textual.widget import Widget


async def edit_with(widget: Widget, kind: type[Widget], key: str) -> bool:
    """False if `kind` does not bind the key. Textual would act only after later characters."""
    for binding in Binding.make_bindings(kind.BINDINGS):
        if binding.key == key:
            await widget.run_action(binding.action)
            return True
    return False
