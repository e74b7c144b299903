"""The grammar of clues. It accepts only sentences that it can account for word by word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from engine.limits import Refused
from engine.zebra.puzzle import Combined, Relation, Statement, negation
from puzzles.text.source import quoted
from puzzles.zebra.items import Mention, Vocabulary
from puzzles.zebra.phrases import Symbol, symbols

MAX_WORDS = 80
_CORE = "IJPRMGKBoxN&|EXY"  # the tags that carry the meaning
_ONE_FACT = (
    "Give one fact a line, such as 'A is in the red house', 'A is not next to B' or "
    "'A is directly left of B'."
)
_VERB = "[VLO][dTf]*"
# Patterns of tags in which the words are all known, and yet do not say where anyone lives.
_SOMEONE_ELSE = re.compile(
    rf"{_VERB}(?:[HUR]|J(?![TD]|sD)|IT*s?H(?!sD))"  # likes the Dane, the dog's owner
    r"|[VL][dTf]*(?:[DP]|[IJ]T*H?s?D)"  # likes the red house
    r"|[JH]sT*H|Hfd?(?:J(?![Ds])|IT*H)"  # Ada's lover, a fan of the Dane
    r"|JC+JsT+$"  # is Ada's favourite
    r"|Ry"  # left of her house
)
# A clause is whole if its subject comes first and has a verb, and no 'who' can reach past its end.
_CLAUSE = r"d?[IJP][sTHD]*([CVLO])[^&|EXYWxy,]*"
_TWO_CLAUSES = re.compile(rf"E?({_CLAUSE}),?([&|])({_CLAUSE})(,?x)?")


class Misleading(Refused):
    """Every word is known, and the clue is still not about who lives where."""


class HouseReading(NamedTuple):
    """What a clue was taken to say."""

    statement: Statement
    doubts: list[str]  # warnings: each names the reading taken, and the other one


def read_clue(text: str, vocabulary: Vocabulary, size: int) -> HouseReading:
    """Raises Refused."""
    if len(text.split()) > MAX_WORDS:
        raise Refused(f"the limit for a clue is {MAX_WORDS} words", _ONE_FACT)
    denied = re.match(r"(?i)it is (?:not (?:true|the case)|false) that ", text)
    tokens = vocabulary.find(text[denied.end() :] if denied else text)
    return read_tokens(tokens, size, denied=bool(denied))


def read_tokens(
    tokens: Sequence[Mention | str], size: int, *, denied: bool = False, free: bool = False
) -> HouseReading:
    """With `free`, a word that is not known is taken for a noun or a verb."""
    found, items = symbols(tokens, size, free)
    statement, doubts = _read(found, size, {item.key: item.category.title for item in items})
    if denied and (isinstance(statement, Combined) or len(items) > 3):
        raise Refused("it is not clear how much of this is denied", _ONE_FACT)
    mentions = (token for token in tokens if isinstance(token, Mention))
    slips = [
        f"{quoted(mention.text)} is read as {item.key}"
        for mention, item in zip(mentions, items, strict=True)
        if mention.misspelt
    ]
    return HouseReading(negation(statement) if denied else statement, [*slips, *doubts])


def _read(found: list[Symbol], size: int, category: dict[str, str]) -> HouseReading:
    """One sentence, or else two whole ones joined by 'and' or 'or'."""
    sentence = _Sentence(found, size, category)
    try:
        return HouseReading(sentence.statement(), sentence.doubts)
    except Refused:
        match = _TWO_CLAUSES.fullmatch(_tags(found))
        # A participle, as in 'the cat kept by Ada or Boris is...', starts no clause of its own.
        if not (match and found[match.start(2)].text.endswith("s")):
            raise
    parts = [_Sentence(found[slice(*match.span(n))], size, category) for n in (1, 4)]
    statements = [part.statement() for part in parts]
    doubts = [doubt for part in parts for doubt in part.doubts]
    if match[3] == "&":
        if found[0].tag == "E" or match[6]:
            raise sentence.lost()
        return HouseReading(Combined("all", tuple(statements)), doubts)
    return HouseReading(sentence.either(statements, bool(match[6])), [*doubts, *sentence.doubts])


def _tags(found: Sequence[Symbol]) -> str:
    return "".join(symbol.tag for symbol in found)


def _combined(needs: Literal["all", "any", "one", "none"], parts: Sequence[Statement]) -> Statement:
    places = [part for part in parts if isinstance(part, Relation) and part.kind == "at"]
    if needs != "all" and len(places) == len(parts) and len({p.items for p in places}) == 1:
        houses = tuple(sorted({house for place in places for house in place.numbers}))
        parts = [Relation("at", places[0].items, houses)]
    return parts[0] if len(parts) == 1 and needs != "none" else Combined(needs, tuple(parts))


class _Sentence:
    def __init__(self, found: list[Symbol], size: int, category: dict[str, str]) -> None:
        self.size, self.category = size, category
        self.doubts: list[str] = []
        self.symbols = self._in_plain_order(found)
        self.tags = _tags(self.symbols)
        self.places = [n for n, tag in enumerate(self.tags) if tag in _CORE]
        self.core = [self.symbols[n] for n in self.places]
        self.shape = _tags(self.core).replace("J", "I")

    def _in_plain_order(self, found: list[Symbol]) -> list[Symbol]:
        """Put each relation before its object, and spell out what the commas stand for."""
        tags = _tags(found)
        if match := re.fullmatch(r"([^IJ]*[IJ][^IJN]*)O([^IJN]*[IJ][a-zTHDWVLO]*)Z", tags):
            owner, other = found[: match.end(1)], found[match.start(2) : -1]
            found = [*other, Symbol("C"), found[-1]._replace(tag="R"), *owner]
        if match := re.search(r"^[^NW&|]*[IJP][THD]*(,)N[dp]*[IJP][THD]*$", _tags(found)):
            found = [*found[: match.start(1)], Symbol("&", text="but"), *found[match.end(1) :]]
        while match := re.search(r"[IJ][THD]*Q", _tags(found)):
            relation = found.pop(match.end() - 1)
            found.insert(match.start(), relation._replace(tag="R"))
        term = r"[dp]*[IJP][THD]*"
        while match := re.search(rf"(?<=[IJPTHD]),(?={term}(?:,{term})*,?([|&Y]))", _tags(found)):
            found[match.start()] = Symbol(match[1])
        return found

    def statement(self) -> Statement:
        self._check_words()
        core, shape = self.core, self.shape
        if shape == "GI&I":
            return self._relate(core[1], core[0], core[3])
        if shape == "BI&IK":
            return self._relate(core[1], core[4], core[3])
        if re.fullmatch("I&IN?M", shape):
            mutual = self._relate(core[0], core[-1], core[2])
            return negation(mutual) if "N" in shape else mutual
        if re.fullmatch("(?:RI|BI&I)[IP]", shape):  # Next to the fox lives Ada.
            return self._simple(core[-1], core[:-1])
        subject = re.match(r"E?I(?:\|I)+|XI(?:YI)+|I(?:&I)+|[IP]", shape)
        if subject is None or subject.end() == len(shape):
            raise self.lost()
        return self._with_subject(subject[0])

    def _check_words(self) -> None:
        tags = self.tags
        for match in _SOMEONE_ELSE.finditer(tags):
            said = " ".join(symbol.text for symbol in self.symbols[match.start() : match.end()])
            if (
                tags[match.start() - 1] == "W"
                and re.fullmatch("Ld?IH", match[0])
                and said.endswith(" eater")
            ):
                # Nobody is known by which eater they love: it is the food that is meant.
                self.doubts.append(f"{quoted(said)} is read as being that eater")
                continue
            cause = f"{quoted(said)} may be about someone else's house"
            raise Misleading(cause, "Say who lives where, with 'is', 'is not' or 'is next to'.")
        if re.search("[QZ]|[NR][^IJPRMB]*,", tags) or ("y" in tags and re.search("[&|Y]", tags)):
            raise self.lost()
        # In 'Left of the house lives A with B', the relation's object ends before any item.
        verbs = (self.symbols[m.end() - 1].text for m in re.finditer("[RB][dHDUT]*[CVLO]", tags))
        if any(verb.endswith("s") for verb in verbs):
            raise self.lost()
        ordering = [
            s.text
            for s in self.symbols
            if (s.tag == "B" and s.bare and "o" not in tags) or re.search("before|after$", s.text)
        ]
        dated = any(s.text == "born" or s.kind[:1].isdecimal() for s in self.symbols)
        if ordering and (dated or re.search("sT|WT|TfJ|[VL][RB]", tags)):
            cause = f"{quoted(ordering[0])} may be about time or size here, not about houses"
            raise Refused(cause, "Say 'somewhere left of', or list the items: 'A is B or C'.")

    def _with_subject(self, subject: str) -> Statement:
        start, rest = len(subject), self.shape[len(subject) :]
        terms = [symbol for symbol in self.core[:start] if symbol.tag in "IJP"]
        if len(terms) == 1:
            if len(terms[0].numbers) > 1 and rest != "I":
                raise self.lost()
            return self._predicate(terms[0], start)
        described = "W" in self.tags[: self.places[start - 1]]
        if "&" in subject:
            unclear = described or "&" in rest or rest == "I"
        else:
            unclear = re.search("[NXY]", rest) is not None or (
                "X" in subject and self.tags[0] != "X"
            )
        if unclear:
            raise self.lost()
        exclusive = rest.endswith("x") and "|" not in rest
        parts = [self._predicate(term, start, len(self.shape) - exclusive) for term in terms]
        if "|" in subject:
            return self.either(parts, exclusive)
        return _combined("all" if "&" in subject else "none", parts)

    def _predicate(self, subject: Symbol, start: int, end: int | None = None) -> Statement:
        core, shape = self.core[start:end], self.shape[start:end]
        if re.fullmatch("N?(?:[IP]|R[IP]|BI&Io?)|R&RI", shape):
            denied = shape[0] == "N"
            statement = self._simple(subject, core[denied:])
            return negation(statement) if denied else statement
        term = "R?[IP]"
        if not re.fullmatch(
            rf"N?(?:E?R?|RE)[IP](?:\|{term})+x?|(?:[XN]R?|RX)[IP](?:Y{term})+|{term}(?:&N?{term})+",
            shape,
        ) or re.search("[CVLO]", self.tags[self.places[-1] :]):
            raise self.lost()
        parts = self._alternatives(subject, start, shape)
        if "&" in shape:
            return _combined("all", parts)
        if not re.search("[NX]", shape):
            return self.either(parts, shape.endswith("x"))
        if shape.endswith("x"):
            raise self.lost()
        return _combined("none", parts)

    def _alternatives(self, subject: Symbol, start: int, shape: str) -> list[Statement]:
        """The relation carries over in 'next to A or B', but not in 'next to A or in house 1'."""
        parts: list[Statement] = []
        relation: list[Symbol] = []
        for piece in re.finditer(r"[^&|Y]+", shape):
            first, last = start + piece.start(), start + piece.end() - 1
            own = [symbol for symbol in self.core[first : last + 1] if symbol.tag in "RIJP"]
            if parts:
                joint = self.places[first - 1]
                lead = self.tags[joint + 1 : self.places[last]]
                fresh = re.match("N?[CVLOp]", lead) is not None
                earlier = self.tags[:joint].rpartition("R")[2] if relation else ""
                finite = fresh and self.symbols[joint + 1].text.endswith("s")
                if (
                    (shape[0] == "N" and finite)
                    or (re.search("[Wp]", earlier) and (fresh or len(own) > 1))
                    or (
                        re.search("W|[HU]p", earlier)
                        and "&" in shape
                        and not re.search("[HUD]", lead)
                    )
                ):
                    raise self.lost()
                own = own if fresh or len(own) > 1 else [*relation, *own]
            relation = own[:-1]
            part = self._simple(subject, own)
            parts.append(negation(part) if parts and "N" in piece[0] else part)
        return parts

    def either(self, parts: Sequence[Statement], exclusive: bool) -> Statement:
        statement = _combined("one" if exclusive else "any", parts)
        kinds = {tuple(self.category[item] for item in part.items) for part in parts}
        sharing = all(isinstance(p, Relation) and p.kind in ("same", "at") for p in parts)
        if not exclusive and not (sharing and len(kinds) == 1):
            self.doubts.append("'or' is read as allowing both; add 'but not both' if it does not")
        return statement

    def _simple(self, subject: Symbol, rest: Sequence[Symbol]) -> Statement:
        shape = _tags(rest).replace("J", "I")
        if shape[0] == "B":
            return self._between(subject, rest)
        if shape == "R&RI":  # left of and next to
            both = (self._relate(subject, r._replace(bare=False), rest[3]) for r in rest[0:3:2])
            return _combined("all", list(both))
        return self._relate(subject, rest[0] if len(rest) == 2 else Symbol("R", "same"), rest[-1])

    def _between(self, subject: Symbol, rest: Sequence[Symbol]) -> Statement:
        if subject.tag == "P":
            raise self.lost()
        a, b, c = subject.kind, rest[1].kind, rest[3].kind
        if rest[0].bare:
            self.doubts.append(
                "'between' is read as somewhere between; say 'directly between' for "
                "next door to both"
            )
        direct, ordered = rest[0].kind == "directly", rest[-1].tag == "o"
        if direct and ordered:
            return Combined(
                "all", (Relation("offset", (a, b), (1,)), Relation("offset", (a, c), (-1,)))
            )
        if ordered:
            return Combined("all", (Relation("right", (a, b)), Relation("left", (a, c))))
        between = Relation("between", (a, b, c))
        return Combined("all", (between, Relation("distance", (b, c), (2,)))) if direct else between

    def _relate(self, one: Symbol, relation: Symbol, other: Symbol) -> Statement:
        kind = relation.kind
        if kind == "different":
            return negation(self._relate(one, relation._replace(kind="same"), other))
        if relation.bare:
            self.doubts.append(
                f"{quoted(relation.text)} is read as somewhere to the {kind}; "
                f"say 'directly {kind} of' if it means immediately next door"
            )
        if "P" not in (one.tag, other.tag):
            return Relation(kind, (one.kind, other.kind), relation.numbers)
        item, place = (other, one) if one.tag == "P" else (one, other)
        if item.tag == "P" or (kind != "same" and len(place.numbers) > 1):
            raise self.lost()
        test = Relation(
            kind, ("item", "place") if item is one else ("place", "item"), relation.numbers
        )
        houses = tuple(
            house
            for house in range(1, self.size + 1)
            if any(test.holds({"item": house, "place": fixed}) for fixed in place.numbers)
        )
        if not houses:
            raise Refused("no house is there", f"The houses are numbered 1 to {self.size}.")
        return Relation("at", (item.kind,), houses)

    def lost(self) -> Refused:
        names = [symbol.kind for symbol in self.core if symbol.tag in "IJ"]
        if not names:
            return Refused(
                "this line names none of the items",
                "List them first, as in 'pet: dog, fox'. Start a line that is no clue with #.",
            )
        if len(names) == 1:
            return Refused(f"I found {names[0]}, but no place or other item for it", _ONE_FACT)
        listed = f"{', '.join(names[:-1])} and {names[-1]}"
        return Refused(f"I cannot tell for certain how this relates {listed}", _ONE_FACT)
