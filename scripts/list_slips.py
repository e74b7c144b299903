"""Writes docs/slips.md: each slip, with a move and its reply from the transcripts."""

import re
from pathlib import Path

from tutor.registry import catalogue

ROOT = Path(__file__).parent.parent
HEAD = """# Slips

A slip is a mistake that tutor knows by name. Related slips form a family. You meet these names in
`tutor check --json`, where the family is called `mistake`, and in the CSV files of marks.

To look one up, go to its topic or search this page for its name. Each row shows a move that makes
the slip, and tutor's reply. The move comes from the middle of some exercise, so the letters in
yours will differ. A slip marked *warning* is a move that is allowed but unwise. `check` counts
it as wrong only with `--strict`.
"""
MARKING = """## Any written work

| family | slip | it means |
|---|---|---|
| `conclusion` | `wrong-conclusion` | The work ends with a false verdict, such as "valid". |
| `conclusion` | `wrong-example` | The model given with the verdict does not show it. |
| `conclusion` | `wrong-count` | The number of models or solutions is wrong. |
| `unreadable` | `unreadable` | A line of an assignment could not be read as a move. |
| `doubtful` | `doubtful` | Under `--strict`, a move got a warning that has no name of its own. |

`make slips` writes this page from the transcripts in `tests/transcripts`.
"""
LISTED_UNDER = {"map": "csp", "queens": "csp"}  # they have only the exercises of every CSP
NOTES = {
    "csp": "These also apply to maps and queens, and wherever a CSP algorithm runs on a puzzle.",
    "knaves": "A sentence can also make the slips of [English to logic](#english-to-logic).",
    "resolution": "A clause can also make the slips of [CNF conversion](#cnf-conversion).",
    "rules": "A line can also make the slips of [CNF conversion](#cnf-conversion).",
}
# The reply ends where the transcript lists, in ⟦ ⟧, what it lights on the board.
VERDICT = re.compile(r"(?m)^> (.+)\n +(\w+) ([\w-]*)/([\w-]*) \[\w+\.[\w-]+\]: (.+?)(?: ⟦.*)?$")


def table(kind: str) -> list[str]:
    """The shortest reply stands for each slip. The moves in rare.txt are odd, so they lose."""
    paths = sorted((ROOT / "tests" / "transcripts").glob("*/*.txt"))
    own = (path for path in paths if LISTED_UNDER.get(path.parent.name, path.parent.name) == kind)
    found = [
        (path.stem != "rare", -len(verdict[-1]), verdict)
        for path in own
        for verdict in VERDICT.findall(path.read_text(encoding="utf-8"))
    ]
    rows = {}
    for *_, (move, grade, family, slip, reply) in sorted(found, key=lambda one: one[:2]):
        cells = (
            f"`{family}`" if family else "",
            f"`{slip}`" + (" *warning*" if grade == "doubtful" else ""),
            "`" + move.replace("|", r"\|") + "`",
            re.sub(r"([|*_<\[])", r"\\\1", reply),
        )
        rows[not family, family, slip] = "| " + " | ".join(cells) + " |"
    return [rows[key] for key in sorted(rows)]


def page() -> str:
    links, sections = [], []
    for card in catalogue.cards():
        if rows := table(card.kind):
            links.append(f"[{card.title}](#{card.title.lower().replace(' ', '-')})")
            about = f"The moves are described on [this topic's page](topics/{card.kind}.md)."
            sections += [f"## {card.title}\n", f"{about} {NOTES.get(card.kind, '')}".strip(), ""]
            sections += ["| family | slip | the move | the reply |", "|---|---|---|---|", *rows, ""]
    links.append("[Any written work](#any-written-work)")
    return "\n".join([HEAD, " ·\n".join(links), "", *sections, MARKING])


if __name__ == "__main__":
    (ROOT / "docs" / "slips.md").write_text(page(), encoding="utf-8")
