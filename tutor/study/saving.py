"""Saving a session as it goes, and taking one up again."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from engine.events import Detail
from engine.limits import Refused
from puzzles.text.source import Source
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.storage.profile import Profile
from tutor.storage.records import Result, Work
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session
from tutor.study.trying import Trying
from tutor.study.watching import END


class Saver:
    """Keeps one session's place and moves in the profile as they change."""

    def __init__(self, continues: str = "") -> None:
        self._continues = continues
        self._text, self._digest = "", ""
        self.lesson, self.part = "", 0

    def keep(self, session: Session, profile: Profile) -> None:
        puzzle, player, trying = session.puzzle, session.watching.player, session.trying
        kind, source = puzzle.topic.card.kind, puzzle.source
        if not (self._digest or puzzle.own or trying or player.position):
            return  # a glance at a built-in does not displace the place saved in it
        if session.title and trying and not (self._digest or trying.attempt.moves):
            keep_result(trying, session, profile)
            return  # the lesson will set a fresh one
        if source.text is not self._text:
            self._text, self._digest = source.text, profile.keep_text(source.text)
        own = puzzle.own
        step = goal if (goal := session.watching.goal) and goal < END else player.step
        work = Work(
            kind,
            source.name,
            self._digest,
            own,
            dict(puzzle.settings.typed),
            puzzle.index,
            step,
            int(player.detail),
        )
        if trying:
            attempt = trying.attempt
            work = work._replace(
                exercise=attempt.exercise.name,
                origin=trying.origin,
                moves=list(attempt.moves),
                mistakes=list(attempt.mistakes),
                hints=attempt.hints_taken,
                trying=session.mode is not session.watching,
                finished=attempt.finished or trying.passed,
                lesson=self.lesson,
                part=self.part,
            )
            keep_result(trying, session, profile)
        profile.keep_work((trying or session.watching).token, work, self._continues)
        self._continues = ""


def keep_result(trying: Trying, session: Session, profile: Profile) -> None:
    """Record how an attempt has gone, if the student has done anything in it."""
    attempt = trying.attempt
    if attempt.moves or attempt.mistakes:
        # Finishing what the algorithm had nearly done shows no mastery.
        finished = trying.passed or (
            attempt.finished and not trying.origin and not trying.unearned()
        )
        kind, algorithm = session.puzzle.topic.card.kind, session.watching.algorithm.name
        mistakes = attempt.mistakes[trying.inherited :]
        result = Result(
            kind, attempt.exercise.name, algorithm, mistakes, attempt.hints_taken, finished
        )
        profile.keep_result(trying.token, result)


def restore(name: str, profile: Profile) -> tuple[Session, Saver]:
    """Rebuild a session from saved work, by playing its moves again."""
    work = profile.works[name]
    if (text := profile.text(work.digest)) is None:
        raise Refused("the saved text of that puzzle is missing or damaged", "Open it afresh.")
    puzzle = Puzzle.read(
        catalogue.load(work.kind), Source(text, work.name), Settings(work.settings)
    )
    session = Session(replace(puzzle, index=work.puzzle % len(puzzle.problems), own=work.own))
    player, whole = session.watching.player, True
    player.detail = Detail(work.detail % len(Detail))
    if work.exercise:
        player.seek(work.origin)
        trying = session.start_exercise(work.exercise)
        with suppress(Refused):
            all(map(trying.replay, work.moves))
        trying.say("")
        whole = trying.attempt.moves == work.moves
        trying.attempt.mistakes, trying.attempt.hints_taken = list(work.mistakes), work.hints
        trying.inherited = len(work.mistakes)
        trying.resume()
        session.mode = trying if work.trying else session.watching
    if session.mode is session.watching:
        with suppress(Refused):  # it opens at the last step that can be reached
            session.watching.jump(work.step)
    if not whole:
        session.notice = (
            "Some saved moves no longer apply. The saved copy is kept.",
            ("Note", "warn"),
        )
    return session, Saver(name if whole else "")
