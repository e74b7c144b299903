"""Plays a transcript: a script and, indented under each of its lines, what tutor answers.

    # a remark
    $ explain map australia --detail fine     any command; `\\n` in an argument is a line feed
    $ read map 'A B' --name a.col             what the reader makes of a text, or its refusal
    $ try map australia --exercise solve      opens Try, with the options of `check`
    > WA=red                                  a move
    ? hints                                   all the hints from here
    ? follow 3                                makes the moves of the next three hints, unrecorded
    ? undo
    ? board                                   the panes, as the last move or step left them
    ? status                                  the counters, and what is left to do
    ? keys                                    the moves that keys stand for
    ? why WA=red                              a typed question
    ? questions 2                             the questions on offer, answered two levels deep
    ? offers 5                                the questions about the board's 5th thing
    ? ask 5 2 1                               of the board's 5th thing, question 2, then ground 1
    $ watch map australia                     opens Watch, to be asked the same
    ? step 14
    ? try flip                                carries on from that step

In a command, «3×A§ » stands for `A1 A2 A3 `.
What a verdict, a hint or an answer lights on the board follows it in ⟦double brackets⟧.

TUTOR_RECORD=1 writes the answers anew. Read what changed as a teacher would before committing it.
"""

import re
import shlex

from engine.limits import Refused
from tests.readings import reading, some
from tutor.draw.layout import panes
from tutor.draw.palette import rich_style
from tutor.draw.pointing import spots
from tutor.draw.text import Size, Span, line
from tutor.draw.text import plain as unstyled
from tutor.registry import catalogue
from tutor.study.asking import Asking
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session

INDENT = "    "
MOST_QUESTIONS = 3
ROOM, PANE, MOST_ROWS = Size(80, 17), Size(60, 15), 20
MANNERS = "typed", "numbered", "opens", "blames", "pointing"
KEYS = [*"abcdefgijklmnpqrstvxyzFT0123!-?", "enter", "space", "backspace", "delete"]
KEYS += ["left", "right", "up", "down"]


def plain(text):
    """Any style that it has must be one that the palette knows."""
    for span in line(text):
        rich_style(span.style, 256)
    return unstyled(text)


def named(target):
    """As in `cell:3`, and the same on every run."""
    if type(target) is tuple:
        return ":".join(map(named, target)).removeprefix("variable:")
    if isinstance(target, frozenset):
        return f"{{{' '.join(sorted(map(named, target)))}}}"
    return str(target)


def lit(marks):
    return f" ⟦{some(sorted({named(mark) for mark in marks}), ' ')}⟧" if marks else ""


def drawn(pane):
    note, size = pane.note and f" ({pane.note})", "" if pane.size is None else f", size {pane.size}"
    yield f"┌ {pane.title}{note}{size}"
    rows = [plain(row).rstrip() for row in pane.picture(PANE).lines]
    yield from (f"│ {row}" for row in rows[:MOST_ROWS] if row)


def ruling_name(ruling):
    return f"{type(ruling).__name__}.{ruling.name}"


def expanded(word):
    def repeated(found):
        return "".join(found[2].replace("§", str(n + 1)) for n in range(int(found[1])))

    return re.sub(r"«(\d+)×(.*?)»", repeated, word)


def replay(text, cli):
    reader, lines = Reader(cli), []
    for typed in text.splitlines():
        if not typed.startswith(INDENT):
            lines.append(typed)
            if typed[:1] in ("$", ">", "?"):
                said = "\n".join(reader.answer(typed[0], typed[2:])).splitlines()
                lines += [(INDENT + row).rstrip() for row in said if row.strip()]
    return "\n".join(lines) + "\n"


class Reader:
    def __init__(self, cli):
        self.cli, self.session, self.shown = cli, None, None

    def answer(self, sign, text):
        try:
            if sign == "?":
                verb, _, rest = text.replace("try ", "carry_on ", 1).partition(" ")
                yield from getattr(self, verb)(rest)
            else:
                yield from self.command(text) if sign == "$" else self.move(text)
        except Refused as refusal:
            yield f"refused: {refusal}"

    def command(self, text):
        words = [expanded(word).replace("\\n", "\n") for word in shlex.split(text)]
        if words[0] not in ("read", "try", "watch"):
            # The work for `check` is written in place of its file.
            work = words[3] if words[0] == "check" else ""
            done = self.cli(*([*words[:3], "-", *words[4:]] if work else words), stdin=work)
            yield from (done.out, done.err, f"exit {done.status}" if done.status else "")
            return
        typed = {name[2:]: value for name, value in zip(words[3::2], words[4::2], strict=True)}
        if words[0] == "read":
            yield from reading(catalogue.load(words[1]), words[2], typed)
            return
        name, self.shown = typed.pop("exercise", None), None
        self.session = Session(Puzzle.open(catalogue.load(words[1]), words[2], typed))
        self.session.watching.pause()
        if words[0] == "try":
            started = self.session.start_exercise(name).exercise.name
            assert name in (None, started)
        yield plain(self.session.mode.message(None))

    def move(self, text):
        attempt = self.session.trying.attempt
        verdict = attempt.play(text)
        slip = f" {verdict.mistake}/{verdict.slip}" if verdict.mistake or verdict.slip else ""
        ruling = f" [{ruling_name(verdict.finding.ruling)}]" if verdict.finding else ""
        assert not holds_prose(verdict.finding), "a finding holds data, and no words"
        yield f"{verdict.grade}{slip}{ruling}: {plain(verdict.message)}{lit(verdict.marks)}"
        data = verdict.finding.data
        self.shown = data.get("shows")
        usual = {"steps": 1, "skipped": 0, "credit": 1}
        worth = [
            f"{key} {data[key]:.3g}" for key in usual if data.get(key, usual[key]) != usual[key]
        ]
        also = [key for key in ("shows", "carried") if data.get(key) is not None]
        point = [] if verdict.point is None else [f"cursor to {named(verdict.point)}"]
        if extras := [*worth, *also, *point]:
            yield f"with: {', '.join(extras)}"
        if verdict.advice:
            yield f"advice: {verdict.advice}"
        if verdict.state is not None:
            closing = attempt.exercise.finished(attempt.state)
            if closing is not None:
                yield f"finished: {plain(closing)}"
            elif task := plain(attempt.exercise.task(attempt.state)):
                yield f"next: {task}"

    def hints(self, _):
        attempt = self.session.trying.attempt
        for hint in attempt.exercise.hints(attempt.state):
            move = f" [{hint.move}]" if hint.move else ""
            yield f"hint: {plain(hint.text)}{move}{lit(hint.marks)}"

    def follow(self, count):
        attempt, self.shown = self.session.trying.attempt, None
        for _ in range(int(count)):
            verdict = attempt.play(attempt.exercise.hints(attempt.state)[-1].move)
            assert verdict.state is not None
        closing = attempt.exercise.finished(attempt.state)
        yield "" if closing is None else f"finished: {plain(closing)}"

    def board(self, _):
        if (mode := self.session.mode) is self.session.watching:
            scene = mode.view.scene(mode.player.state, mode.player.event, ROOM, ())
        else:
            state = mode.attempt.state
            scene = mode.exercise.scene(self.shown or state, ROOM, mode.exercise.aim(state))
        for pane in panes(scene):
            yield from drawn(pane)

    def status(self, _):
        exercise, state = self.session.trying.exercise, self.session.trying.attempt.state
        facts = {
            "counters": " · ".join(exercise.counters(state)),
            "cursor": "" if (aim := exercise.aim(state)) is None else named(aim),
            "draft": exercise.draft(state),
            "shortfall": exercise.shortfall(state),
            "ceiling": "" if (most := exercise.ceiling(state)) == 1 else f"{most:.3g}",
        }
        if exercise.finished(state) is None:
            facts |= {
                "missing": exercise.missing(state),
                "left": f"{exercise.remaining(state):.3g}",
            }
        yield "; ".join(f"{name}: {fact}" for name, fact in facts.items() if fact)

    def keys(self, _):
        exercise, state = self.session.trying.exercise, self.session.trying.attempt.state
        yield f"{exercise.title}, as in {exercise.example}. On paper: {exercise.instructions()}"
        yield " · ".join(f"{key} {action}" for key, action in exercise.keys)
        yield "; ".join(name for name in MANNERS if getattr(exercise, name))
        seen = []
        for target in dict.fromkeys([exercise.aim(state), *spread(self.targets())]):
            moves = {}
            for key in KEYS:
                try:
                    move = exercise.press(state, key, target)
                except Refused as refusal:
                    move = f"refused, {refusal}"
                if move is not None:
                    move = move if isinstance(move, str) else f"{move.start}…"
                    moves.setdefault(move, []).append(key)
            if moves and moves not in seen:
                seen.append(moves)
                told = (f"{' '.join(keys)} → {move}" for move, keys in moves.items())
                yield f"on {named(target)}: {'; '.join(told)}"

    def undo(self, _):
        assert self.session.trying.attempt.undo()
        return ()

    def carry_on(self, exercise):
        trying, self.shown = self.session.start_exercise(exercise), None
        yield plain(trying.message(None))
        yield from self.status("")
        if not trying.attempt.finished:
            yield f"then: {trying.exercise.hints(trying.attempt.state)[-1].move}"

    def step(self, number):
        self.session.mode = self.session.watching
        self.session.watching.player.seek(int(number))
        yield plain(self.session.watching.message(None))

    def why(self, fact):
        asking = Asking(self.session.puzzle, self.session.mode)
        asking.submit(fact)
        yield from told(asking.trail[-1].answer, 0)

    def asking(self):
        mode = self.session.mode
        self.session.press("w")
        self.session.frame(Size(140, 40))
        asking, self.session.mode = self.session.mode, mode
        return asking

    def targets(self):
        self.asking()
        return [target for _, target in spots(self.session.controls.placed)]

    def questions(self, depth):
        """About the whole, and about the first, middle and last things on the board."""
        asking, targets = self.asking(), [None, *spread(self.targets())]
        offered = {plain(q.text): q for t in targets for q in asking.questions(t)[:MOST_QUESTIONS]}
        for text, question in offered.items():
            yield text
            if question.answer:
                yield from ("  " + row for row in told(question.answer(), int(depth or 1) - 1))

    def offered(self, thing):
        """Thing 0 is the whole."""
        asking = Asking(self.session.puzzle, self.session.mode)
        return asking.questions(self.targets()[thing - 1] if thing else None)

    def offers(self, thing):
        yield " | ".join(plain(question.text) for question in self.offered(int(thing)))

    def ask(self, path):
        thing, first, *deeper = map(int, path.split())
        question = self.offered(thing)[first - 1]
        for number in deeper:
            question = question.answer().grounds[number - 1]
        yield plain(question.text)
        answer = question.answer()
        yield from ("  " + row for row in told(answer, 0))
        yield from drawn(answer.picture) if answer.picture else ()


def spread(targets):
    return [*targets[:1], *targets[len(targets) // 2 :][:1], *targets[-1:]]


def told(answer, depth):
    yield plain(answer.text) + lit(answer.marks)
    link = answer.link
    extras = [
        answer.picture and f"picture {answer.picture.title}",
        link and f"link to {link.kind}, {link.label}: {link.text[:100]!r} {link.settings or ''}",
        answer.data and f"data {str(dict(answer.data))[:200]}",
    ]
    yield f"with: {'; '.join(filter(None, extras))}" if any(extras) else ""
    for ground in answer.grounds:
        yield f"• {plain(ground.text)}{' ›' if ground.answer and not depth else ''}"
        if depth and ground.answer:
            yield from ("  " + row for row in told(ground.answer(), depth - 1))


def holds_prose(finding):
    fields = {**vars(finding), **finding.data} if finding else {}
    data = [value for key, value in fields.items() if key not in ("state", "carried", "shows")]
    while data:
        value = data.pop()
        if isinstance(value, Span) or (isinstance(value, str) and value.endswith((". ", "."))):
            return True
        if isinstance(value, list | tuple):
            data += value[:20]
    return False
