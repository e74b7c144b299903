"""Watching an agent: the cave as it knows it, beside its knowledge base or its registers."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from engine.events import Event, Run, Steps
from engine.wumpus import events, fluents
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import at
from engine.wumpus.world import Cave, Game
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.text import Size, Span, Target, Text, advice, counted, fill, shorten
from tutor.families.grid.reasons import percent
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.wumpus import wording
from tutor.topics.wumpus.chart import LEGEND, CaveChart, felt_in, labels, status
from tutor.topics.wumpus.story import Story, knowledge, registers
from tutor.topics.wumpus.why import Inquiry

KNOWLEDGE_CODE = {
    "perceive": "TELL the percept and its time",
    "locate": "ASK where I am and what I hold",
    "tell": "TELL what it says of this square",
    "ask": "ASK which squares are OK",
    "plan": "with no plan, take the first of:",
    "gold": "  grab the gold and go home",
    "explore": "  visit a new OK square (A*)",
    "shoot": "  shoot at a possible wumpus",
    "risk": "  risk the least dangerous square",
    "leave": "  go home and climb out",
    "act": "do the plan's next action",
    "axioms": "TELL it, and successor axioms",
    "forget": "keep only the provable literals",
}
CIRCUIT_CODE = {
    "perceive": "put the percept on the wires",
    "locate": "clock the fluent registers",
    "tell": "let the knowledge gates settle",
    "plan": "fire the first reflex of:",
    "gold": "  glitter: grab",
    "leave": "  at the exit and done: climb",
    "explore": "  safe new neighbour: go there",
    "retreat": "  otherwise: go back a square",
    "act": "do that action",
}
LINES: dict[type, str] = {
    events.Perceived: "perceive", events.Located: "locate", events.Told: "tell",
    events.Latched: "tell", events.Asked: "ask", events.AskedAgain: "ask", events.Inferred: "ask",
    events.AxiomsTold: "axioms", events.Forgot: "forget",
}  # fmt: skip


class AgentView(View[Story]):
    """Watch an agent perceive, reason and act in the cave."""

    keys = (("v", "true cave"),)

    def __init__(
        self, cave: Cave, agent: str, episode: Callable[[Run], Steps[Game]], one_cnf: bool
    ) -> None:
        self.cave, self.agent, self.episode, self.one_cnf = cave, agent, episode, one_cnf
        self.revealed = False
        self._proofs: dict[tuple[int, Event], tuple[str, list[Square]]] = {}
        unused = ["shoot", "risk"] if agent == "cautious" else []
        if not one_cnf:
            unused.append("forget")
        code = CIRCUIT_CODE if agent == "circuit" else KNOWLEDGE_CODE
        self.pseudocode = {label: text for label, text in code.items() if label not in unused}

    def press(self, key: str) -> bool:
        self.revealed ^= key == "v"
        return key == "v"

    def steps(self, run: Run) -> Steps[object]:
        return self.episode(run)

    def start(self) -> Story:
        return Story(self.cave)

    def apply(self, state: Story, event: Event) -> None:
        match event:
            case events.Perceived():
                state.heard += 1
                state.tells += 1
            case events.Told(square, facts):
                state.tells += len(facts)
                state.forgotten.pop(square, None)
            case events.Asked(square):
                state.answers[square] = event
                state.asks += 1
            case events.Forgot(breeze, squares):
                state.forgotten[breeze] = squares
            case events.Latched(kind, squares):
                state.bits.update((kind, square) for square in squares)
            case events.Planned(_, actions, route):
                state.plan, state.route = actions, route
            case events.Acted(_, action):
                state.game, state.plan = state.game.after(action), state.plan[1:]
                if (here := state.game.now.square) in state.route:
                    state.route = state.route[state.route.index(here) :]
            case events.AxiomsTold():
                state.tells += 1
        if type(event) in (events.Perceived, events.Told, events.Asked, events.Forgot):
            state.log.append(event)

    def tell(self, state: Story, event: Event | None) -> Text:
        now, circuit = state.game.now, self.agent == "circuit"
        match event:
            case events.Perceived(time, percept):
                how = "That sets the input wires." if circuit else "It TELLs its knowledge base so."
                return f"Time {time}: the agent perceives {wording.perceived(percept)}. {how}"
            case events.Located(time, found):
                where = f"it is in {found.square}, facing {found.facing}"
                if circuit:
                    return f"The fluent registers take their next values: {where}."
                proved = fluents.located(found.square, time), fluents.facing(found.facing, time)
                return (
                    f"The agent ASKs where it is, and proves {proved[0]} and {proved[1]}: {where}."
                )
            case events.Told():
                return wording.told(event)
            case events.Asked():
                return wording.asked(event, now.wumpus_alive, self._proof(state, event)[0])
            case events.Inferred(answers):
                squares = counted(len(answers), "square")
                return f"ASK about the rest of the cave, which settles something about {squares}."
            case events.Forgot(breeze, squares):
                return (
                    f"1-CNF keeps only provable literals. The breeze in {breeze} proves "
                    f"{wording.pit_disjunction(squares)}, but no one part of it, so that is "
                    "forgotten."
                )
            case events.Latched():
                return wording.latched(event)
            case events.Planned() if circuit:
                return wording.reflex(event, now.have_gold)
            case events.Planned():
                return wording.planned(event, self.agent)
            case events.Acted(_, _, scripted):
                return wording.acted(state.game, scripted)
            case events.AxiomsTold(time, action):
                return fill(
                    "TELL {}_{}, and a successor-state axiom for each fluent at time {}, "
                    "such as {}.",
                    action,
                    time,
                    time + 1,
                    formula_text(fluents.successor_axioms(self.cave.floor, [], time)[-3]),
                )
            case events.Ended():
                lost = "" if self.cave.winnable else f" {wording.out_of_reach(self.cave)}"
                return wording.ending(state.game) + lost
        return [wording.INTRODUCTIONS[self.agent], advice("Press v for the true cave.")]

    def _proof(self, state: Story, event: events.Asked) -> tuple[str, list[Square]]:
        square, alive = event.square, state.game.now.wumpus_alive
        marks = labels(event.pit, event.wumpus, alive)
        if isinstance(event, events.AskedAgain) or not {"OK", "P!", "W!"}.intersection(marks):
            return "", []
        if (key := (state.heard, event)) not in self._proofs:
            inquiry, threat = self._inquiry(state), at("P" if event.pit else "W", square)
            safe = marks == ["OK"]
            self._proofs[key] = (
                inquiry.why_safe(square) if safe else inquiry.because(threat, square)
            )
        return self._proofs[key]

    def code_line(self, state: Story, event: Event) -> str:
        return event.goal if isinstance(event, events.Planned) else LINES.get(type(event), "act")

    def scene(
        self, state: Story, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        game, felt = state.game, felt_in(state.seen)
        notes: dict[Square, Text] = {}
        if isinstance(event, events.Planned) and event.goal == "risk":
            notes[event.route[-1]] = Span(percent(event.chance), "bad")
        chart = CaveChart(
            self.cave,
            game.now,
            felt,
            self._marks(state),
            notes,
            self._lights(state, event),
            state.route,
            revealed=self.revealed or isinstance(event, events.Ended),
        )
        percept = felt.get(game.now.square) if state.heard > len(game.actions) else None
        rows = status(game.now, percept, game.score, self.cave.floor.has_wumpus)
        rows.append([Span("plan   ", "dim"), wording.action_list(state.plan) or "none"])
        agent = Pane("Agent", lambda size: [shorten(row, size.width) for row in rows], size=6)
        if self.agent == "circuit":
            mind = Pane("Registers", lambda size: registers(state, event, size), "● on  · off")
        else:
            mind = Pane("Knowledge", lambda size: knowledge(state, event, size))
        return beside(chart.pane(room, LEGEND), above(agent, Tabs([mind, *shared])))

    def _marks(self, state: Story) -> dict[Square, list[str]]:
        floor, felt, alive = self.cave.floor, felt_in(state.seen), state.game.now.wumpus_alive

        def register(letter: str, square: Square) -> bool | None:
            on, off = (letter, square) in state.bits, (f"¬{letter}", square) in state.bits
            return on if on or off else None

        if self.agent == "circuit":
            settled = [square for square in felt if ("¬W", square) in state.bits or not alive]
            return {
                square: labels(register("P", square), register("W", square), alive)
                for square in floor.frontier(settled)
                if square not in felt
            }
        breezy = [s for s, percept in felt.items() if percept.breeze and s not in state.forgotten]
        draughty = {near for square in breezy for near in floor.beside(square)}
        return {
            square: labels(answer.pit, answer.wumpus, alive, square in draughty)
            for square, answer in state.answers.items()
            if square not in felt
        }

    def _lights(self, state: Story, event: Event | None) -> dict[Square, str]:
        causes: Sequence[Square] = ()
        match event:
            case events.Asked(square):
                changed, causes = [square], self._proof(state, event)[1]
            case events.Told(square, facts):
                changed = [square]
                causes = [
                    s
                    for f in facts
                    if f.kind in ("breeze", "stench", "scream", "miss")
                    for s in f.region
                ]
            case events.Forgot(breeze, squares):
                changed, causes = list(squares), [breeze]
            case events.Latched(_, squares):
                changed = list(squares)
            case events.Planned(_, _, route, targets):
                changed, causes = [route[-1]], targets
            case events.Perceived():
                changed = [state.game.now.square]
            case _:
                changed = []
        lights = dict.fromkeys(changed, "focus")
        return lights | {square: "cause" for square in causes if square not in lights}

    def counters(self, state: Story) -> Sequence[str]:
        actions = counted(len(state.game.actions), "action")
        if self.agent == "circuit":
            return [actions, f"{counted(len(state.bits), 'knowledge register')} on"]
        lost = [f"{len(state.forgotten)} forgotten"] if self.one_cnf else []
        return [actions, counted(state.tells, "TELL"), counted(state.asks, "ASK"), *lost]

    def _inquiry(self, state: Story) -> Inquiry:
        limited = self.one_cnf or self.agent == "circuit"
        aside = (
            " This uses every percept so far; the agent itself may know less." if limited else ""
        )
        return Inquiry(self.cave.floor, state.game.seen[: max(1, state.heard)], aside)

    def questions(self, state: Story, event: Event | None, target: Target) -> Sequence[Question]:
        return self._inquiry(state).questions(target)

    def ask(self, state: Story, fact: str) -> Answer:
        return self._inquiry(state).ask(fact)
