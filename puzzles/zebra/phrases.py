"""A clue's words as symbols: items, positions, relations and the small words between them.

Besides the lexicon's tags there are: I an item, J one that is a person, P a position, R a relation
("left of"), Q and Z relations that follow their object ("A's left", "on her left"), M a mutual one
("are neighbours"), G and K counts of houses between, B "between", o "in that order" and
x "but not both".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from engine.limits import Refused
from puzzles.text.source import quoted, suggest
from puzzles.zebra.items import Item, Mention, choose
from puzzles.zebra.lexicon import DOUBTFUL, NUMBERS, ORDINALS, TAGS, one_slip, tag_of


class UnknownWord(Refused):
    """A word that this grammar does not know, though another may leave it free."""


class Symbol(NamedTuple):
    """A word or set phrase of a clue, under the letter by which patterns match it."""

    tag: str
    kind: str = ""  # of a relation; for an item, its key
    numbers: tuple[int, ...] = ()
    bare: bool = False  # it says neither "directly" nor "somewhere"
    text: str = ""


Match: TypeAlias = "re.Match[str]"

# Every word of the text, and so of a pattern, ends in a space. An item stands as "@".
_HOUSE = r"(?:house|home|position|place|spot|door|building|seat|room|flat|apartment|office)s? "
_NUMBER = rf"(?:\d{{1,4}}|zero|{'|'.join(NUMBERS)}) "
_COUNT = rf"(?:exactly |just |only )?(?P<n>{_NUMBER})(?:other )?{_HOUSE}"
_ORDINAL = rf"(?:\d{{1,4}}(?:st|nd|rd|th)|{'|'.join(ORDINALS)}) "
_HOW = (
    r"(?:(?P<direct>immediately|directly|just|exactly|right|straight) "
    r"|(?P<loose>somewhere|anywhere) )?"
)
_WHICH = r"(?:(?P<close>immediate|direct) )?(?P<side>left|right) (?:hand )?(?:side )?"
_SIDE = rf"(?:(?:to|on|at) )?(?:the )?{_WHICH}"
_NEIGHBOUR = r"(?:next door |immediate |direct )?neighbou?r"
_NEXT = (
    r"(?:right |directly |immediately |just )?"
    r"(?:next (?:door )?to|beside|adjacent to|alongside|side by side with) "
)
_ROW = r"(?:(?:of|in|on) the (?:row|street|road|line|block) )?"
# "The second" is a position only if no other noun follows, as one does in "a second car".
_NO_NOUN = "|".join(
    w for w, tag in TAGS.items() if tag in "|&Y,W" or (tag in "CVLO" and w[-1] == "s")
)
_PLACE = rf"(?:{_HOUSE}|one |person |(?=$|(?:{_NO_NOUN}|they|of the|in the) )){_ROW}"


def _number(word: str) -> int:
    word = word.strip()
    if digits := re.match(r"\d+", word):
        return int(digits[0])
    return 0 if word == "zero" else (NUMBERS if word in NUMBERS else ORDINALS).index(word)


def _sideways(tag: str, adjacent: bool = False) -> Callable[[Match, int], Symbol]:
    def build(match: Match, _: int) -> Symbol:
        said = match.groupdict()
        side = {"before": "left", "after": "right"}.get(said["side"], said["side"])
        sign = 1 if side == "right" else -1
        if said.get("n"):
            return Symbol(tag, "offset", (sign * _number(said["n"]),))
        if adjacent or said.get("direct") or said.get("close"):
            return Symbol(tag, "offset", (sign,))
        return Symbol(tag, side, bare=not said.get("loose"))

    return build


def _fixed(tag: str, kind: str = "", *numbers: int) -> Callable[[Match, int], Symbol]:
    return lambda *_: Symbol(tag, kind, numbers)


def _gap(tag: str, extra: int = 1) -> Callable[[Match, int], Symbol]:
    return lambda match, _: Symbol(tag, "distance", (_number(match["n"]) + extra,))


def _at(houses: Callable[[Match, int], Sequence[int]]) -> Callable[[Match, int], Symbol]:
    def build(match: Match, size: int) -> Symbol:
        found = tuple(houses(match, size))
        if not all(1 <= house <= size for house in found):
            cause = f"{quoted(match[0].strip())} is not in the row"
            raise Refused(cause, f"The houses are numbered 1 to {size}, from the left.")
        return Symbol("P", "at", found)

    return build


def _middle(_: Match, size: int) -> list[int]:
    if size % 2 == 0:
        fix = f"Say 'in house {size // 2} or {size // 2 + 1}', or name one of them."
        raise Refused(f"a row of {size} houses has no middle one", fix)
    return [size // 2 + 1]


def _counted(match: Match, size: int) -> list[int]:
    steps = _number(match.groupdict().get("n") or "1")
    return [steps if match.groupdict().get("side") == "left" else size + 1 - steps]


def _between(match: Match, _: int) -> Symbol:
    kind = "directly" if match["direct"] else "somewhere"
    return Symbol("B", kind, bare=not (match["direct"] or match["loose"]))


_LISTED = rf"(?:(?:, |or |, or )(?:{_NUMBER})(?!{_HOUSE}))*"
_RULES: list[tuple[str, Callable[[Match, int], Symbol]]] = [
    (rf"(?:with )?{_COUNT}(?:in )?between (?:them |$)", _gap("M")),
    (rf"separated by {_COUNT}", _gap("M")),
    (rf"{_COUNT}(?:(?:stands?|lies?|is|are) )?(?:(?:in )?between|separates?) ", _gap("G")),
    (rf"{_COUNT}{_SIDE}(?:of|from) ", _sideways("R")),
    (rf"{_COUNT}(?P<side>before|after) ", _sideways("R")),
    (rf"{_COUNT}(?:away |down |along )?from ", _gap("R", 0)),
    (rf"there (?:is|are) {_COUNT}$", _gap("K")),
    (rf"(?P<n>{_ORDINAL})(?:{_HOUSE})?from the (?P<side>left|right) (?:end )?", _at(_counted)),
    (rf"(?P<n>{_ORDINAL})(?:to |from )?(?:the )?last {_PLACE}", _at(_counted)),
    (
        rf"(?:penultimate |next to last |last (?:{_HOUSE})?but one ){_PLACE}",
        _at(lambda _, n: [n - 1]),
    ),
    (rf"(?:very )?(?:first|1st) {_HOUSE}on the left (?!of )", _at(lambda *_: [1])),
    (rf"(?:very )?last {_HOUSE}on the right (?!of )", _at(_counted)),
    (rf"(?:very )?(?P<n>{_ORDINAL}){_PLACE}", _at(lambda m, _: [_number(m["n"])])),
    (rf"(?:very )?(?:last|final) {_PLACE}", _at(_counted)),
    (rf"(?P<side>left|right) ?most {_PLACE}", _at(_counted)),
    (rf"(?:far |extreme )?(?P<side>left|right) (?:hand )?end {_PLACE}", _at(_counted)),
    (rf"(?:far|extreme|very) (?P<side>left|right) {_PLACE}", _at(_counted)),
    (rf"(?:furthest|farthest) (?:to the )?(?P<side>left|right) {_PLACE}", _at(_counted)),
    (
        rf"(?:(?:right|exactly) in the )?(?:very )?(?:middle|cent(?:re|er|ral)) {_PLACE}",
        _at(_middle),
    ),
    (
        rf"(?:(?:one|either) of the (?:two )?ends? |(?:one|either|an) end |the ends ){_PLACE}",
        _at(lambda _, size: [1, size]),
    ),
    (
        rf"an (?P<parity>odd|even) (?:numbered )?{_HOUSE}",
        _at(lambda m, size: range(1 + (m["parity"] == "even"), size + 1, 2)),
    ),
    (
        rf"(?:{_HOUSE}(?:number |no |# )?|number )"
        rf"(?P<all>(?!no ){_NUMBER}(?!{_HOUSE}){_LISTED})(?<!, )",
        _at(lambda m, _: list(map(_number, re.findall(rf"\b{_NUMBER}", m["all"])))),
    ),
    (rf"{_NEXT}(?:each other|one another) ", _fixed("M", "distance", 1)),
    (
        rf"(?:{_NEIGHBOUR}s |side by side |next door |(?:adjacent|neighbou?ring) (?:{_HOUSE})?)$",
        _fixed("M", "distance", 1),
    ),
    (
        r"(?:same (?:house|home|person) |together |shares? (?:a|the same) house )$",
        _fixed("M", "same"),
    ),
    (r"different (?:houses|homes|people) $", _fixed("M", "different")),
    (r"(?:same (?:house|home|person) as|shares? (?:a|the) house with) ", _fixed("R", "same")),
    (r"different (?:house|home|person) (?:from|than|to) ", _fixed("R", "different")),
    (rf"(?:(?:next|adjacent) {_HOUSE}|next door ){_SIDE}of ", _sideways("R", adjacent=True)),
    (rf"{_WHICH}{_NEIGHBOUR} of ", _sideways("R", adjacent=True)),
    (rf"{_HOW}{_SIDE}of ", _sideways("R")),
    (rf"(?P<loose>further|farther) {_SIDE}than ", _sideways("R")),
    (rf"{_HOW}(?P<side>before|after) ", _sideways("R")),
    (_NEXT, _fixed("R", "distance", 1)),
    (
        rf"(?:(?:has|have) a {_NEIGHBOUR} (?=who |that |with |named |called )"
        rf"|{_NEIGHBOUR}s? (?:of|to|with) |neighbou?r(?:s|ing) (?=the |@ )|adjoins |borders )",
        _fixed("R", "distance", 1),
    ),
    (rf"'s {_WHICH}{_NEIGHBOUR} ", _sideways("Q", adjacent=True)),
    (rf"'s {_NEIGHBOUR} ", _fixed("Q", "distance", 1)),
    (rf"'s {_WHICH}(?=$|(?:{_NO_NOUN}|there) )", _sideways("Q")),
    (rf"{_HOW}(?:on|to) (?:his|her|its|their) {_WHICH}$", _sideways("Z")),
    (rf"(?:as|for) (?:a|his|her) {_NEIGHBOUR} $", _fixed("Z", "distance", 1)),
    (rf"{_HOW}(?:in )?between ", _between),
    (r"in that order $", _fixed("o")),
    (r"but not both $", _fixed("x")),
    (r"(?:looks? after|cares? for|takes? care of) ", _fixed("V")),
    (
        r"(?:(?:owned|kept|smoked|drunk|eaten|driven|occupied|inhabited|played|worn) by) ",
        _fixed("C"),
    ),
    (r"works? as ", _fixed("C")),
]
_PATTERNS = [(re.compile(pattern), build) for pattern, build in _RULES]
# Harmless in these places, and in no others: the tags before the word.
_ONLY_AFTER = {"only": r"W[VL]?$", "many": r"[VLO]$", "both": r"^[^N]*$", "no": r"[VLO]$"}


def symbols(
    tokens: Sequence[Mention | str], size: int, free: bool = False
) -> tuple[list[Symbol], list[Item]]:
    """The symbols, and the items among them. Refuses a word that it cannot account for."""
    found = list(_scan(tokens, size))
    mentions = iter(token for token in tokens if isinstance(token, Mention))
    tags = "".join(symbol.tag for symbol in found)
    items: dict[int, Item] = {}
    for place in (n for n, tag in enumerate(tags) if tag == "I"):
        mention = next(mentions)
        item = items[place] = choose(mention, [found[n].text for n in _cues(tags, place)])
        doer = re.search("(er|ist)s?$", mention.text) and not re.search("(er|ist)s?$", item.key)
        person = item.category.of_people or (doer and not mention.misspelt)
        found[place] = Symbol("J" if person else "I", item.key, text=mention.text)
    for place in (n for n, tag in enumerate(tags) if tag == "?"):
        word = found[place].text
        near = [
            items[n] for n in items if not re.search("[^?a-zCVLOTHUDWN]", _span(tags, n, place))
        ]
        if not (free or any(item.category.uses(word) for item in near) or _misspelt_noun(word)):
            raise _unknown(word)
        verb = free and place and found[place - 1].tag == "J" and word.endswith(("s", "ed"))
        found[place] = Symbol("V" if verb else "T", text=word)
    return found, list(items.values())


def _span(tags: str, one: int, other: int) -> str:
    return tags[min(one, other) + 1 : max(one, other)]


def _scan(tokens: Sequence[Mention | str], size: int) -> Iterator[Symbol]:
    text = "".join("@ " if isinstance(t, Mention) else f"{t.replace('@', 'at')} " for t in tokens)
    if re.search(r"\bnot (?:just|exactly) ", text):
        cause = "'not just' and 'not exactly' can be taken in two ways"
        raise Refused(cause, "Say 'not directly left of', or give each fact a line.")
    if match := re.search(rf"\bthe {_HOUSE}(before|after) ", text):
        cause = f"'the house {match[1]}' may or may not mean next door"
        raise Refused(cause, f"Say 'directly {match[1]}' or 'somewhere {match[1]}'.")
    position, tags = 0, ""
    while position < len(text):
        for pattern, build in _PATTERNS:
            if match := pattern.match(text, position):
                symbol = build(match, size)._replace(text=match[0].strip())
                break
        else:
            word = text[position : text.index(" ", position)]
            symbol = Symbol(_tag(word, tags), text=word)
        position += len(symbol.text) + 1
        tags += symbol.tag
        yield symbol


def _tag(word: str, before: str) -> str:
    if word in _ONLY_AFTER and re.search(_ONLY_AFTER[word], before):
        return "N" if word == "no" else "f"
    if word in ("named", "called", "painted", "found", "housed") and before.endswith("I"):
        return "V"
    # One lives with or in something, but need not live where, or with whom, one plays.
    if TAGS.get(word) == "p" and re.search(
        "(?<!C)[VL]$" if word == "in" else "[VLO][dT]*$", before
    ):
        return "f"
    if word == "houses" and re.search("I&d?I$", before):
        return "D"
    if word in DOUBTFUL and not word.startswith(("hate", "dislike", "avoid", "allergic")):
        raise _unknown(word)
    return "I" if word == "@" else tag_of(word) or "?"


def _cues(tags: str, place: int) -> list[int]:
    """The nouns of an item's own phrase: 'red hair', 'pet bird', 'whose child is named Alice'."""
    before = re.search(r"(?:(?<=[Ws])[T?s]+C+p?|(?<![IT?])[T?]+f?d?)$", tags[:place])
    after = re.match(r"(?:[T?D]+|fd?[T?])", tags[place + 1 :])
    start, end = before.start() if before else place, place + 1 + (after.end() if after else 0)
    return [n for n in range(start, end) if tags[n] in "T?D"]


def _misspelt_noun(word: str) -> bool:
    near = {TAGS.get(known) for known in (*TAGS, *DOUBTFUL) if one_slip(word, known)}
    return len(word) > 5 and near == {"T"}


def _unknown(word: str) -> Refused:
    if word in DOUBTFUL or word[0].isdecimal():
        fix = DOUBTFUL.get(word, "Say 'in house 2', or write a constraint such as A = B + 2.")
        return Refused(f"{quoted(word)} leaves the relation in doubt here", fix)
    near = [known for known in DOUBTFUL if len(word) > 3 and one_slip(word, known)]
    return UnknownWord(
        f"{quoted(word)} is not an item or a word I know, and it might change the clue",
        suggest(word, near)
        or "Reword it like 'A is next to B'. If it is another name for an item, declare it as "
        f"item/{word}; if it only describes a category, add it to the heading: pet ({word}): ...",
    )
