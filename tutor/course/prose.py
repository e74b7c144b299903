"""A lesson's paragraphs: *stress*, `code`, lists, and indented lines that are kept as they are."""

from __future__ import annotations

import re

from tutor.draw.text import Line, Span, line, wrap


def inline(text: str) -> Line:
    """One paragraph as spans, with its *stress* and `code` styled."""
    pieces = re.split(r"(`[^`]+`|(?<!\w)\*[^*\s][^*]*\*(?!\w))", " ".join(text.split()))
    styles = {"*": "bold", "`": "accent"}
    return line([Span(p[1:-1], styles[p[0]]) if n % 2 else p for n, p in enumerate(pieces)])


def paragraphs(text: str, length: int) -> list[Line]:
    lines: list[Line] = []
    for block in re.split(r"\n\s*\n", text):
        if lines:
            lines.append([])
        if block.startswith("  "):
            lines += [line(Span(row, "accent")) for row in block.split("\n")]
        elif block.startswith("- "):
            for item in re.split(r"(?m)^- ", block)[1:]:
                lines += wrap([Span("• ", "key"), inline(item)], length, 2)
        else:
            lines += wrap(inline(block), length)
    return lines
