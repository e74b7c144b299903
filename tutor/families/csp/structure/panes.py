"""The components, the rooted forest, the bags with their rows, and the work that is saved."""

from __future__ import annotations

from collections.abc import Sequence
from math import log10

from tutor.draw.layout import Pane, Picture
from tutor.draw.table import bar, table
from tutor.draw.text import LazyLines, Line, Size, Span, Text, counted, flow, join, line, pad, wrap
from tutor.draw.tree import Branch, draw_tree, outline
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.panes import domain_text
from tutor.families.csp.structure.state import StructureState


def amount(number: int) -> str:
    """A count in full, or from a thousand million on as a power of ten."""
    if number < 10**9:
        return f"{number:,}"
    power = log10(number)
    return f"{10 ** (power % 1):.1f}×10^{int(power)}"


def saving_note(state: StructureState) -> str:
    """The worst case of plain search beside this algorithm's, for a pane's border."""
    return "" if state.worst is None else f"worst: {amount(state.plain)} → {amount(state.worst)}"


def saving_pane(state: StructureState, formula: str) -> Pane:
    def draw(size: Size) -> list[Line]:
        plain, worst = state.plain, state.worst
        scale, length = max(plain, worst or 0, 1), max(4, size.width - 22)
        rows: list[list[Text]] = [["plain", amount(plain), bar(plain / scale, 1, length, "warn")]]
        if worst is not None:
            rows.append(["with this", amount(worst), bar(worst / scale, 1, length, "good")])
        heading = line(Span("Combinations to test, at worst", "dim"))
        return [heading, *table(rows, align="<>", gap=1), *wrap(Span(formula, "dim"), size.width)]

    return Pane("Saving", draw)


def cycle_text(model: Model, cycle: Sequence[str]) -> Text:
    shown = [*map(model.name, cycle[:7]), *(["…"] if len(cycle) > 7 else []), model.name(cycle[0])]
    return [join("–", shown), " (two constraints join them)" if len(cycle) == 2 else ""]


def set_text(names: Sequence[str], shown: Shown, most: int = 40) -> Line:
    spans = [Span(x, f"bold {shown.style(x)}", variable_target(x)) for x in names[:most]]
    return line("{", join(" ", spans), " …" if len(names) > most else "", "}")


def groups_pane(
    title: str, groups: Sequence[Sequence[str]], notes: Sequence[Text] = (), current: int = -1
) -> Pane:
    def draw(size: Size) -> Picture:
        lines: list[Line] = []
        row = 0
        for number, names in enumerate(groups):
            row = len(lines) if number == current % len(groups) else row
            label = Span(f"{number + 1}", "focus" if number == current else "dim")
            lines += wrap(
                [label, " ", set_text(names, Shown({})), " ", notes[number : number + 1]],
                size.width,
                2,
            )
        return Picture(lines or [line(Span("none yet", "dim"))], row)

    return Pane(title, draw)


def components_pane(model: Model, state: StructureState, counting: bool) -> Pane:
    notes: list[Text] = [
        Span(f"✓ {amount(done.solutions) if counting else ''}", "good")
        if done.solutions
        else Span("✗", "bad")
        for done in state.searched
    ]
    current = min(len(notes), len(state.components) - 1)
    return groups_pane("Components", state.components, notes, current)


def symmetry_pane(model: Model, state: StructureState) -> Pane:
    def draw(size: Size) -> list[Line]:
        if not state.alike:
            return [line(Span("not sought yet", "dim"))]
        rows: list[list[Text]] = [
            [
                model.name(fixed.variable),
                model.value(fixed.value),
                Span(f"one of {fixed.ways}", "dim"),
            ]
            for fixed in state.fixed
        ]
        ways = " × ".join(str(fixed.ways) for fixed in state.fixed)
        total = (
            wrap(f"{ways} = {amount(state.copies)} solutions in one", size.width) if rows else []
        )
        alike: list[Text] = ["alike:", *map(model.value, state.alike)]
        return [*flow(alike, size.width, " "), *table(rows), *total]

    return Pane("Symmetry", draw)


def forest_pane(model: Model, state: StructureState, shown: Shown, cutting: bool) -> Pane:
    def label(variable: str) -> Text:
        name = Span(variable, f"bold {shown.style(variable)}", variable_target(variable))
        if variable in state.assignment:
            return [name, "=", model.chip(state.assignment[variable])]
        if variable in state.cutset:
            return name
        return [name, " ", domain_text(model, variable, state.domains[variable], shown)]

    def draw(size: Size) -> Picture:
        lit = next(iter((*shown.focus, *shown.clashes)), None)
        below: dict[str | None, list[Branch]] = {None: []}
        for variable, parent in reversed(state.parents.items()):
            branch = Branch(label(variable), below.get(variable, [])[::-1], variable == lit)
            below.setdefault(parent, []).append(branch)
        roots = below[None][::-1]
        if len(roots) == 1 and not cutting:
            return draw_tree(roots[0], size)
        heading: list[Text] = [
            Span("cutset" if cutting else "trees" if roots else "not rooted yet", "dim")
        ]
        *top, last = flow([*heading, *map(label, state.cutset)], size.width, " ")
        below_it = outline(Branch(last, roots), size)
        lines = below_it.lines
        stacked = LazyLines(
            len(top) + len(lines), lambda n: top[n] if n < len(top) else lines[n - len(top)]
        )
        return Picture(stacked, below_it.row and below_it.row + len(top))

    return Pane("Trees" if cutting else "Tree", draw)


def bag_branches(state: StructureState, shown: Shown, current: int | None) -> Branch:
    assert state.tree is not None
    below: dict[int | None, list[Branch]] = {}
    for number, parent in reversed(list(enumerate(state.tree.parents))):
        names = set_text(state.tree.bags[number], shown if number == current else Shown({}))
        found = state.tables.get(number)
        note = "" if found is None else " ✓" if found.chosen else f" {counted(found.rows, 'row')}"
        label: Text = [Span(f"{number + 1} ", "key", ("bag", number)), names, Span(note, "dim")]
        below.setdefault(parent, []).append(
            Branch(label, below.get(number, [])[::-1], number == current)
        )
    width = max(map(len, state.tree.bags), default=1) - 1
    heading = Span(f"{counted(len(state.tree.bags), 'bag')}, width {width}", "dim")
    return Branch(heading, below.get(None, [])[::-1])


def bags_pane(state: StructureState, shown: Shown, current: int | None) -> Pane:
    def draw(size: Size) -> Picture | list[Line]:
        if state.tree is None:
            return [line(Span("none yet", "dim"))]
        return outline(bag_branches(state, shown, current), size)

    return Pane("Bags", draw)


def rows_pane(model: Model, state: StructureState, bag: int | None) -> Pane:
    """A row of the bag's table is a column here, so that many fit."""
    if bag is None or state.tree is None:
        return Pane(
            "Rows",
            lambda size: wrap(
                Span("The solutions of the bag in hand are shown here, one a column.", "dim"),
                size.width,
            ),
        )
    names, found = state.tree.bags[bag], state.tables[bag]
    rows = list(dict.fromkeys([*filter(None, [found.chosen]), *found.sample]))

    def cell(row: int, place: int) -> Text:
        chip = model.chip(rows[row][place])
        return ["[", chip, "]"] if rows[row] == found.chosen else chip

    lines: list[list[Text]] = [
        [pad(model.name(x), len(x) + 1), *(cell(row, place) for row in range(len(rows)))]
        for place, x in enumerate(names)
    ]
    some = f"{len(rows)} of " if len(rows) < found.rows else ""
    return Pane(
        "Rows",
        lambda size: table(lines, gap=1),
        f"bag {bag + 1}: {some}{counted(found.rows, 'row')}",
    )
