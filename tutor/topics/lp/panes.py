"""The program, the tableau and the tree, as panes."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from engine.lp.plane import Plane, is_planar
from engine.lp.program import Program
from engine.lp.tableau import Tableau
from engine.lp.tree import Node, Tree
from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.table import table
from tutor.draw.text import (
    LazyLines,
    Line,
    Size,
    Span,
    Target,
    Text,
    join,
    line,
    listing,
    styled,
    width,
)
from tutor.draw.tree import Branch, draw_tree
from tutor.topics.lp import writing
from tutor.topics.lp.region import RegionChart, Sketch

NARROWEST_REGION = 27
MOST_NODES = 300  # drawn
_FATES = {"infeasible": ("✗", "bad"), "beaten": ("✗", "dim"), "whole": ("★", "good")}


def chart_of(program: Program) -> RegionChart | None:
    return RegionChart(Plane(program)) if is_planar(program) else None


def program_lines(program: Program, styles: Mapping[Target, str] = {}) -> Sequence[Line]:
    signed = [x for x in program.variables if x not in program.free]
    groups = {
        "≥ 0": signed,
        "free": [x for x in program.variables if x in program.free],
        "whole": [x for x in program.variables if x in program.integers],
    }
    notes = [line(listing(xs, most=12), f" {word}") for word, xs in groups.items() if xs]
    margin = min(10, max([0, *(width(row.label) for row in program.rows)]))

    def draw(number: int) -> Text:
        if not number:
            goal = f"{writing.aim(program)[:3]} {writing.objective(program)}"
            return Span(goal, styles.get("objective", "bold"), "objective")
        if number > len(program.rows):
            return notes[number - len(program.rows) - 1]
        row, target = program.rows[number - 1], ("row", number - 1)
        label = Span(row.label + " " * (max(0, margin - width(row.label)) + 1), "key")
        return styled([label, writing.inequality(row)], styles.get(target, ""), target)

    return LazyLines(1 + len(program.rows) + len(notes), draw)


def program_pane(program: Program, styles: Mapping[Target, str] = {}, row: int = 0) -> Pane:
    return Pane("Program", lambda size: Picture(program_lines(program, styles), row=row))


@dataclass
class Lights:
    """What stands out in a tableau."""

    column: int | None = None
    row: int | None = None
    ratios: bool = False
    fresh: Collection[int] = ()  # rows just rewritten
    rows: int | None = None  # how many are written so far; by default all
    more: Mapping[int, str] = field(default_factory=dict)  # a mark after a row


def bottom_name(tableau: Tableau) -> str:
    program = tableau.form.program
    if tableau.phase == 1:
        return f"-{tableau.form.total}"
    return program.name if program.maximize else f"-{program.name}"


def row_name(tableau: Tableau, row: int) -> str:
    return tableau.basic(row) if row < len(tableau.basis) else bottom_name(tableau)


def grid(tableau: Tableau) -> list[list[str]]:
    """The heading, and then each row with its name."""
    shown = [*range(tableau.width), -1]
    rows = [
        [row_name(tableau, n), *(str(row[c]) for c in shown)] for n, row in enumerate(tableau.rows)
    ]
    return [["basis", *tableau.form.columns[: tableau.width], "rhs"], *rows]


def tableau_lines(tableau: Tableau, lights: Lights) -> list[Line]:
    heading, *rows = grid(tableau)
    column, bar = lights.column, Span("│", "border")
    ratios = tableau.ratios(column) if lights.ratios and column is not None else None
    titles = [
        Span(name.rjust(3), "cause" if c == column else "key", ("column", c))
        for c, name in enumerate(heading[1:-1])
    ]
    cells: list[list[Text]] = [["", bar, *titles, bar, Span("rhs", "dim")]]
    cells[0].append(Span("ratio" if ratios is not None else "", "dim"))
    for n, (name, *entries) in enumerate(rows[: lights.rows]):
        own = "bold good" if n in lights.fresh else ""
        spans = [Span(entry, own or ("dim" if entry == "0" else "")) for entry in entries]
        if column is not None:
            style = "focus" if n == lights.row else own or "bold accent"
            spans[column] = Span(
                f"[{entries[column]}]" if n == lights.row else entries[column], style
            )
        last = lights.more.get(n, "")
        if ratios is not None and n < len(tableau.basis):
            last = str(ratios.get(n, "–"))
        label = Span(name, "cause" if n == lights.row else "key", ("basic", n))
        cells.append(
            [label, bar, *spans[:-1], bar, spans[-1], Span(last, "bold" if n == lights.row else "")]
        )
    lines = table(cells, align="<" + ">" * (len(heading) + 2), gap=1)
    rule = "".join("┼" if span == bar else "─" * width(span) for span in lines[0])
    if lights.rows is None:
        lines.insert(-1, line(Span(rule, "border")))
    return lines


def tableau_scene(
    tableau: Tableau, lights: Lights, room: Size, region: Pane | None, others: Sequence[Pane]
) -> Layout:
    """The region goes beside the tableau if there is room for it."""
    lines = tableau_lines(tableau, lights)
    across = sum(map(width, lines[0]))
    focus = across * (lights.column or 0) // (tableau.width + 2)
    picture = Picture(lines, row=(lights.row or 0) + 1, column=focus, header=1)
    both = tableau.form.artificials and tableau.phase
    board = Pane("Tableau", lambda size: picture, f"phase {tableau.phase}" if both else "")
    height = min(len(tableau.form.equations) + 3 + FRAME.height, room.height - 4)
    needed = max(across + FRAME.width, room.width * 11 // 20)
    if region and needed + NARROWEST_REGION <= room.width:
        return beside(above(board.sized(height), Tabs(others), size=needed), region)
    first, *rest = [region, *others] if region else others
    return above(board.sized(height), beside(first, Tabs(rest)) if rest else first)


def node_name(number: int) -> str:
    return f"P{number}"


def tree_root(program: Program, tree: Tree, current: int | None, *, brief: bool = False) -> Branch:
    def label(number: int, node: Node) -> Line:
        mark, style = _FATES.get(node.fate, ("", ""))
        worth = "" if node.point is None else writing.decimal(program.value(node.point), 5)
        cut = writing.inequality(node.cuts[-1]).replace(" ", "") if node.cuts else ""
        where = (
            ""
            if brief or not node.point or len(node.point) > 2
            else writing.place(program, node.point)
        )
        parts: list[Text] = [
            Span(node_name(number), "key"),
            cut,
            where,
            Span(worth, "bold"),
            Span(mark, style),
        ]
        text = join(" ", (part for part in parts if line(part)))
        return styled(text, "underline" if number == current else "", ("node", number))

    branches: dict[int, list[Branch]] = {}
    for number in reversed(range(min(len(tree), MOST_NODES))):
        branch = Branch(
            label(number, tree[number]), branches.pop(number, [])[::-1], number == current
        )
        branches.setdefault(tree[number].parent, []).append(branch)
    return branches[-1][0]


def tree_scene(
    program: Program,
    tree: Tree,
    current: int | None,
    room: Size,
    chart: RegionChart | None,
    sketch: Sketch,
    shared: Sequence[Pane],
) -> Layout:
    def draw(size: Size) -> Picture:
        return draw_tree(tree_root(program, tree, current, brief=size.width < 36), size)

    note = "★ whole  ✗ closed" if len(tree) <= MOST_NODES else f"the first {MOST_NODES} nodes"
    board, rest = Pane("Tree", draw, note), Tabs([program_pane(program), *shared])
    if chart is None:
        return beside(board, rest)
    if current is not None and (point := tree[current].point):
        sketch.here = sketch.here or chart.plane.spot(point)
    sketch.pieces = [node.cuts for node in tree if node.fate == "open"]
    sketch.spots = {
        chart.plane.spot(n.point): Span("★", "good") for n in tree if n.point and n.fate == "whole"
    }
    sketch.lattice = True
    left = above(board.sized(room.height * 3 // 5), rest, size=room.width // 2 + 1)
    return beside(left, chart.pane(sketch, "░ still open  • whole"))
