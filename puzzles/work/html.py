"""Answers as a learning platform's text box saves them."""

import re
from html.parser import HTMLParser

from puzzles.text.source import Source

MAX_LENGTH, MAX_LINES = 1_000_000, 10_000
MAX_HTML_LINES = 250_000  # before the tags are taken out
_TAGGED = re.compile(r"(?i)</(?:p|div|li|tr|pre|body|span)>|<br ?/?>")
_ATTRIBUTES = r"""(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^<>=]++|=){0,100}+"""
_MARKUP = re.compile(
    rf"<!--.*?(?:-->|\Z)|<[!?][^<>]*+>|<(/?[a-zA-Z][\w:-]*+){_ATTRIBUTES}>|<", re.DOTALL
)
_BREAKS = {"p", "div", "li", "tr", "br", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSHOWN = ("style", "script", "title")


def handed_in(work: Source) -> Source:
    """Written work as its lines of text. What is far longer than any answer is refused."""
    work.check_lines(MAX_HTML_LINES)
    work.check_content(MAX_LENGTH, "Hand in only the answer.")
    if (text := without_html(work.text)) is not work.text:
        work = Source(text, work.name, work.warnings)
    work.check_size(MAX_LINES)
    return work


def without_html(text: str) -> str:
    """The lines that a browser would show. Text with no tags is left as it is."""
    if not _TAGGED.search(text):
        return text
    parser = _Lines()
    # HTMLParser seeks the end of each unclosed tag afresh, so it is given only bare, whole ones.
    parser.feed(_MARKUP.sub(_bare, text))
    parser.close()
    return "\n".join(row.rstrip() for row in "".join(parser.pieces).split("\n") if row.strip())


def _bare(markup: re.Match[str]) -> str:
    return f"<{markup[1]}>" if markup[1] else "&lt;" if markup[0] == "<" else ""


class _Lines(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.inside: set[str] = set()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.inside.add(tag)
        self.pieces.append("\n" if tag in _BREAKS else {"sup": "^"}.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        self.inside.discard(tag)
        self.pieces.append("\n" if tag in _BREAKS else "\t" if tag in ("td", "th") else "")

    def handle_data(self, data: str) -> None:
        if self.inside.isdisjoint(_UNSHOWN):
            self.pieces.append(data if "pre" in self.inside else data.replace("\n", " "))
