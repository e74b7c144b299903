"""Documents for pdflatex, with only the packages that every installation has."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from unicodedata import decomposition, name, normalize

from tutor.draw.glyphs import plain_cell
from tutor.exports.blocks import Block, cells_of

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[utf8]{inputenc}
\usepackage[T1]{fontenc}
\usepackage{amssymb,color,graphicx}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright
\newcommand{\stacked}[2]{\leavevmode\vbox{\offinterlineskip\halign{\hfil##\hfil\cr#1\cr#2\cr}}}
\newcommand{\hook}[1]{\stacked{\scriptsize,}{#1}}
\newcommand{\horn}[1]{\leavevmode\hbox{#1\llap{\raisebox{-.3ex}{'}\kern-.15em}}}
\newcommand{\cell}[1]{\makebox[\fontdimen2\font]{\smash{\resizebox
  {\ifdim\width>1.2\fontdimen2\font1.2\fontdimen2\font\else\width\fi}{\height}{\strut#1}}}}
\newcommand{\half}{\dimexpr\fontdimen2\font/2\relax}
\newcommand{\arm}[1]{\vrule width\half height\dimexpr.5ex+#1\relax depth-.5ex}
\newcommand{\upright}[2]{\makebox[0pt]{\vrule width.4pt height#1 depth#2}}
\newcommand{\spot}[2]{\rlap{\kern\dimexpr\half*#1+\half/2-.7pt\relax
  \raise\dimexpr\ht\strutbox-\baselineskip*(2*#2+1)/8-.7pt\relax\hbox{\rule{1.4pt}{1.4pt}}}}
\newcommand{\shade}[1]{{\color[gray]{#1}\vrule width\fontdimen2\font}}
\newcommand{\fitted}[1]{\resizebox{\ifdim\width>.92\linewidth.92\linewidth\else\width\fi}{!}{#1}}
\begin{document}"""
_SIZES = {100: "small", 112: "footnotesize", 126: "scriptsize"}  # by the characters that fit a line
_WIDEST = max(_SIZES)
_BOARD_SIZES = {60: "Large", 74: "large"}
_PAGE_ROWS = 56  # of a picture in small type; a taller one has to break
_TABLE_WIDTH = 80  # characters, counting three between columns
_TABLE_ROWS = 36
_SHADES = {"░": ".88", "▒": ".72", "▓": ".56", "█": ".35"}
_DOTS = ("00", "01", "02", "10", "11", "12", "03", "13")  # the column and row of each braille bit
_SPECIAL = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    **{c: f"\\symbol{{{ord(c)}}}" for c in '\\~^"`'},
    **{c: f"{{{c}}}" for c in "<>|[]-,'!?"},  # braces break ligatures and optional arguments
    "\n": " ",
}
_MATH = {
    "¬": "lnot", "∧": "land", "∨": "lor", "⇒": "Rightarrow", "⇐": "Leftarrow", "⊕": "oplus",
    "⇔": "Leftrightarrow", "→": "to", "←": "gets", "↔": "leftrightarrow", "≠": "neq", "≤": "leq",
    "≥": "geq", "□": "Box", "⊥": "bot", "⊤": "top", "⊨": "models", "⊭": "nvDash", "⊢": "vdash",
    "∈": "in", "∉": "notin", "∅": "emptyset", "∞": "infty", "×": "times", "·": "cdot",
    "…": "ldots", "≡": "equiv", "✓": "checkmark", "↑": "uparrow", "↓": "downarrow", "±": "pm",
    "÷": "div", "∴": "therefore", "∑": "Sigma", "φ": "varphi", "λ": "lambda", "Λ": "Lambda",
    "ħ": "hbar", "−": "mathord-", "✗": "times", "•": "bullet", "●": "bullet", "○": "circ",
    "◉": "odot", "★": "bigstar", "■": "blacksquare", "◆": "blacklozenge", "▲": "blacktriangle",
    "▼": "blacktriangledown", "▶": "blacktriangleright", "◀": "blacktriangleleft",
    **{c: name(c).split()[-1].lower() for c in "αβγδεζηθικμνξπρστυχψω"},
    **{c: name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΥΦΨΩ"},
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u0309": "hook", "\u030a": "r", "\u030b": "H", "\u030c": "v",
    "\u031b": "horn", "\u0323": "d", "\u0326": "textcommabelow", "\u0327": "c", "\u0328": "k",
    "\u0331": "b",
}  # fmt: skip
_LETTERS = {
    "ß": "ss", "ẞ": "SS", "æ": "ae", "Æ": "AE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "œ": "oe",
    "Œ": "OE", "đ": "dj", "Đ": "DJ", "ð": "dh", "Ð": "DH", "þ": "th", "Þ": "TH", "ŋ": "ng",
    "Ŋ": "NG", "ı": "i", "£": "pounds", "€": "texteuro", "¥": "textyen", "¢": "textcent",
    "°": "textdegree", "§": "S", "¿": "textquestiondown", "¡": "textexclamdown",
    "«": "guillemotleft", "»": "guillemotright", "–": "textendash", "—": "textemdash",
    "‘": "textquoteleft",
}  # fmt: skip


def as_latex(blocks: Iterable[Block]) -> Iterator[str]:
    """A heading starts a page. A picture or a table stays whole, with the words that lead to it."""
    yield _PREAMBLE
    previous = ""
    for kind, text, number in blocks:
        if kind in ("picture", "board", "table", "ledger") and previous in ("paragraph", "step"):
            yield r"\nobreak"
        previous = kind
        if kind in ("picture", "board"):
            yield from _picture(text.split("\n"), roomy=kind == "board")
        elif kind in ("table", "ledger"):
            yield from _tables(cells_of(text), numbers=kind == "table")
        elif kind == "heading":
            yield rf"\clearpage\section*{{{_running(text)}}}"
        elif kind == "subheading":
            yield rf"\subsection*{{{_running(text)}}}"
        else:
            label = rf"\hangindent=3em\makebox[3em][r]{{{number}.\ }}" if kind == "step" else ""
            yield rf"{label}{_running(text)}\par"
    yield r"\end{document}"


def _running(text: str) -> str:
    """In short lines, as TeX reads each into a buffer. A long word may break anywhere."""
    text = re.sub(r"(?<![^\s(])-(?=[\s\w(])", "−", text)
    text = re.sub(r"(?<!\S)'(?=\S)", "‘", text)
    pieces = re.findall(r"\S{1,16}|\s+", text)
    written = [
        "".join(map(_character, piece)) + (r"\allowbreak{}" if len(piece) == 16 else "")
        for piece in pieces
    ]
    return "%\n".join("".join(written[n : n + 40]) + "{}" for n in range(0, len(written), 40))


def _picture(rows: list[str], *, roomy: bool) -> Iterator[str]:
    """In smaller type if it is wide. What still does not fit goes on in the next line."""
    rows = ["".join(c if _is_drawn(c) else _spelt(c) for c in row) for row in rows]
    widest, step = min(max(map(len, rows)), _WIDEST), _WIDEST - 2
    grid = roomy and len(rows) <= _PAGE_ROWS // 2 and any(map(_is_drawn, "".join(rows)))
    sizes = _BOARD_SIZES | _SIZES if grid else _SIZES
    size = next(size for fits, size in sizes.items() if widest <= fits)
    lines = []
    for row in rows:
        lines += [
            row[:_WIDEST],
            *(f"→ {row[n : n + step]}" for n in range(_WIDEST, len(row), step)),
        ]
    yield rf"\par\medskip{{\ttfamily\{size}\setlength{{\parskip}}{{0pt}}"
    for number, line in enumerate(lines, 1):
        joined = r"\nobreak" if number < len(lines) <= _PAGE_ROWS else ""
        yield r"\mbox{\strut{}" + "".join(map(_cell, line)) + rf"}}\par{joined}"
    yield r"}\medskip"


def _tables(rows: list[list[str]], *, numbers: bool) -> Iterator[str]:
    """A large table is set in parts, each with the first row and the first column."""
    widths = [3 + min(30, max(map(len, column))) for column in zip(*rows, strict=True)]
    parts: list[list[int]] = [[0]]
    for column in range(1, len(widths)):
        if parts[-1][1:] and sum(widths[n] for n in (*parts[-1], column)) > _TABLE_WIDTH:
            parts.append([0])
        parts[-1].append(column)
    ruled = (0, len(rows) - 2) if numbers else (0,)  # a tableau's last row is its objective
    for top, part in product(range(1, max(2, len(rows)), _TABLE_ROWS), parts):
        sides = ("|r" if n in (part[1], len(widths) - 1) else "r" for n in part[1:])
        shape = "".join(sides) if numbers else "|l" * len(part[1:])
        yield r"\par\medskip\hspace*{3em}{\renewcommand{\arraystretch}{1.3}"
        yield rf"\fitted{{\begin{{tabular}}{{l{shape}}}"
        for number in (0, *range(top, min(len(rows), top + _TABLE_ROWS))):
            rule = r"\hline" if number in ruled else ""
            yield " & ".join(_entry(rows[number][n]) for n in part) + rf" \\{rule}"
        yield r"\end{tabular}}}\par\medskip"


def _entry(text: str) -> str:
    if indent := len(text) - len(text.lstrip()):
        return rf"\hspace*{{{min(indent, 24) / 3:.1f}em}}{_entry(text.lstrip())}"
    if len(text) > 30:
        return rf"\parbox[t]{{18em}}{{\raggedright{{}}{_running(text)}}}"
    if found := re.fullmatch(r"(-?)([0-9]+)(?:/([0-9]+))?", text):
        sign, top, bottom = found.groups()
        return rf"${sign}\frac{{{top}}}{{{bottom}}}$" if bottom else f"${text}$"
    return _running(text)


@cache
def _command(character: str) -> str | None:
    """None where pdflatex has no way to set it."""
    if character.isascii():
        return _SPECIAL.get(character, character)
    if character in _MATH:
        return rf"\ensuremath{{\{_MATH[character]}}}"
    if character in _LETTERS:
        return rf"{{\{_LETTERS[character]}}}"
    tag, parts = decomposition(character).partition(" ")[0], normalize("NFKD", character)
    if tag == "<fraction>":
        top, _, bottom = parts.partition("⁄")
        return rf"\ensuremath{{\frac{{{top}}}{{{bottom}}}}}"
    if tag in ("<super>", "<sub>") and parts.isascii() and parts.isalnum():
        return rf"\text{tag[1:-1]}script{{{parts}}}"
    base, *marks = list(parts)
    if (base.isascii() and base.isalpha()) or base in _LETTERS:
        if all(mark in _ACCENTS for mark in marks):
            written = _character(base).strip("{}") if marks else _character(base)
            # TeX puts an accent above only a bare letter, so those go on first.
            for mark in sorted(marks, key=lambda mark: len(_ACCENTS[mark]) > 1 or mark == "\u0323"):
                written = rf"\{_ACCENTS[mark]}{{{written}}}"
            return written
        if parts.isascii():
            return "".join(map(_character, parts))
    return None


def _spelt(character: str) -> str:
    """Itself, or else its ASCII likeness, or else its code, which keeps different names apart."""
    if _command(character) is not None:
        return character
    likeness = plain_cell(character)
    return f"(U+{ord(character):04X})" if character.isalpha() or "?" in likeness else likeness


def _character(character: str) -> str:
    return "".join(_command(one) or "" for one in _spelt(character))


def _cell(character: str) -> str:
    if character == " ":
        return "~"
    if _is_ruled(character):
        return _ruled(set(name(character).split()))
    if character in _SHADES:
        return rf"\shade{{{_SHADES[character]}}}"
    if _is_dotted(character):
        dots = ord(character) - ord("⠀")
        return "".join(rf"\spot{place}" for n, place in enumerate(_DOTS) if dots >> n & 1) + "~"
    return _character(character) if character.isascii() else rf"\cell{{{_character(character)}}}"


def _is_drawn(character: str) -> bool:
    return _is_ruled(character) or _is_dotted(character) or character in _SHADES


def _is_dotted(character: str) -> bool:
    """Plots and graphs are drawn in braille, eight dots to a cell."""
    return "⠀" <= character <= "⣿"


def _is_ruled(character: str) -> bool:
    return "─" <= character <= "╰"


def _ruled(words: set[str]) -> str:
    """A box-drawing character as rules, so that Fitch bars and grids join up."""
    left, right = (".4pt" if words & {side, "HORIZONTAL"} else "0pt" for side in ("LEFT", "RIGHT"))
    height = r"\ht\strutbox" if words & {"UP", "VERTICAL"} else ".5ex"
    depth = r"\dp\strutbox" if words & {"DOWN", "VERTICAL"} else "-.5ex"
    return rf"\arm{{{left}}}\upright{{{height}}}{{{depth}}}\arm{{{right}}}"
