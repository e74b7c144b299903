"""What a reader made of a text, in a few lines that can be checked against the text."""

from engine.csp.problem import combinations, combinations_of
from engine.logic.knowledge import KnowledgeBase
from engine.zebra.puzzle import Arithmetic, Combined, Comparison, Relation
from puzzles.text.source import InputError, Source
from tutor.draw.text import Size, plain
from tutor.registry.options import Settings
from tutor.study.puzzle import Puzzle

MOST = 12  # items of a list; the rest are counted


def reading(topic, text, typed):
    source = Source(text, typed.pop("name", ""))
    try:
        problems = Puzzle.read(topic, source, Settings(typed)).problems
    except InputError as error:
        yield f"refused: {error}"
        yield from offers([error.doubt] if error.doubt else [])
        return
    for problem in problems[:3]:
        yield from parts(topic, problem)
    yield f"{len(problems)} puzzles" if len(problems) > 1 else ""
    yield from (f"warning: {warning}" for warning in source.warnings[:MOST])
    yield from (f"note: {note}" for note in source.notes)
    yield from offers(source.doubts)


def offers(doubts):
    for doubt in doubts[:2]:
        yield f"asks: {doubt.question}" + (" (or in your words)" if doubt.worded else "")
        for choice in doubt.choices[:4]:
            review = ", to review" if choice.review else ""
            yield f"  {choice.label} -> line {choice.line}{review}: {choice.written!r}"


def some(items, between=", "):
    items = [str(item) for item in items]
    more = [f"{len(items) - MOST} more", items[-1]] if len(items) > MOST + 2 else items[MOST:]
    return between.join([*items[:MOST], *more])


def parts(topic, problem):
    match topic.card.kind:
        case _ if isinstance(problem, KnowledgeBase):
            named = (
                f"{s.line}{s.label and f' ({s.label})'}: {s.formula}" for s in problem.sentences
            )
            yield some(named, "; ")
            yield "" if problem.query is None else f"query: {problem.query}"
            yield f"declared: {some(problem.declared)}" if problem.declared else ""
        case "sat":
            yield f"{problem.cnf.variables} variables: {some(problem.cnf.written, ' ')}"
            yield f"names: {some(problem.names)}" if problem.names else ""
        case "english":
            yield some(
                (f"{s.symbol}: {s.text}{s.denial and f' / {s.denial}'}" for s in problem.key), "; "
            )
            for text, phrase in zip(problem.texts, problem.sentences, strict=True):
                yield f"{phrase.formula} from {bracketed(text, phrase)}"
        case "knaves":
            yield some(f"{symbol} {name}" for symbol, name in problem.names.items())
            for said in problem.statements:
                yield f"{said.speaker}: {said.claim.formula} from {bracketed(said.text, said.claim)}"
        case "cryptarithm":
            yield problem.puzzle.text
            yield some(
                (
                    f"{' '.join(map(str, r.left))} {r.sign} {' '.join(map(str, r.right))}"
                    for r in problem.puzzle.relations
                ),
                "; ",
            )
            yield from list(constraints(problem.csp))[:1]
        case "csp":
            yield from constraints(problem.csp)
            yield "; ".join(map(sketched, problem.sketches))
        case "map":
            yield f"{problem.colours} colours for {some(problem.map.regions)}"
            yield some(f"{a}–{b}" for a, b in problem.map.borders)
        case "queens":
            yield f"{problem.size} queens"
        case "sudoku":
            size, cells = problem.shape.size, [str(digit or ".") for digit in problem.givens]
            rows = (cells[n : n + size] for n in range(0, len(cells), size))
            yield " / ".join((" " if size > 9 else "").join(row) for row in rows)
            yield (
                f"struck: {some(f'{digit} in cell {cell}' for cell, digit in problem.struck)}"
                if problem.struck
                else ""
            )
        case "zebra":
            puzzle = problem.puzzle
            yield (
                type(puzzle).__name__
                + " of "
                + "; ".join(f"{name}: {some(items)}" for name, items in puzzle.categories.items())
            )
            yield some((f"{clue.number}. {stated(clue.statement)}" for clue in puzzle.clues), "; ")
        case "wumpus":
            floor = problem.floor
            yield (
                f"{floor.width}x{floor.height} from {floor.start}, wumpus {problem.wumpus}, "
                f"gold {some(sorted(problem.gold))}, pits {some(sorted(problem.pits)) or None}"
            )
        case "minesweeper":
            mines = "unknown" if problem.mines is None else some(sorted(problem.mines))
            yield f"{problem.grid.width}x{problem.grid.height}, total {problem.total}, mines {mines}"
            yield some(f"{square}={number}" for square, number in problem.shown)
        case _:
            yield some(
                (" ".join(plain(row).split()) for row in topic.describe(problem, Size(80, 24))),
                "; ",
            )


def bracketed(text, phrase):
    """The words with each part in brackets, and its construction after it."""
    said, at = "", phrase.start
    for part in sorted(phrase.parts, key=lambda part: part.start):
        said, at = said + text[at : part.start] + bracketed(text, part), part.end
    return f"[{said}{text[at : phrase.end]}]{phrase.construction}"


def constraints(csp):
    """Each says how many combinations of values it allows, as its label alone proves nothing."""
    by_domain = {}
    for name, values in csp.domains.items():
        written = (
            f"{values[0]}..{values[-1]}"
            if isinstance(values, range) and values
            else f"{{{some(values)}}}"
        )
        by_domain.setdefault(written, []).append(name)
    yield some((f"{some(names)} in {values}" for values, names in by_domain.items()), "; ")

    def allowed(constraint):
        if (every := combinations_of(csp.domains, constraint.scope)) > 1000:
            return constraint.label
        rows = combinations([csp.domains[name] for name in constraint.scope])
        return f"{constraint.label} ({sum(map(constraint.holds, rows))} of {every})"

    yield some(map(allowed, csp.constraints), "; ")
    if goal := csp.objective:
        ends = (goal.value({x: values[n] for x, values in csp.domains.items()}) for n in (0, -1))
        yield f"{'most' if goal.maximize else 'least'} {goal.label}, which is {' and '.join(map(str, ends))} at the domains' ends"
        yield some(f"prefer {wish.label} at {cost}" for wish, cost in goal.preferences)


def sketched(sketch):
    def flat(part):
        return (
            f"({some(map(flat, part), ' ')})"
            if isinstance(part, list)
            else getattr(part, "name", part)
        )

    return f"shown as {some(map(flat, filter(None, sketch)), ' ')}"


def stated(statement):
    match statement:
        case Relation(kind, items, numbers):
            return f"{kind}({', '.join(map(str, (*items, *numbers)))})"
        case Combined(needs, inner):
            return f"{needs}({', '.join(map(stated, inner))})"
        case Arithmetic(_, items, text):
            return f"{text} over {some(items)}"
        case Comparison():
            return f"{statement.kind}({some(statement.items)}, {statement.amount}) in {statement.scale.category} {some(statement.scale.values)}"
