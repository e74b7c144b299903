"""Who is on the island, what its two kinds are called, and which sentences are statements."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from puzzles.english.connectives import CONNECTIVE_WORDS
from puzzles.knaves.claims import NUMBERS
from puzzles.knaves.speech import NAME, Sentence
from puzzles.text.source import Source, quoted

_SMALL = """the an i we you he she they us them both all each none no nobody everyone everybody
    someone some exactly at of among between there these this only just precisely more fewer
    according in as what who which can so now here on one another knight knights knave knaves
    finally next later also however determine are suppose person islander inhabitant
    says said claims"""
_PLAIN = {*_SMALL.split(), *NUMBERS, *CONNECTIVE_WORDS} - {"a"}
_NAMES = re.compile(rf"(?<![\w'-]){NAME}(?: {NAME})?")
_LISTED = re.compile(rf"{NAME}(?: {NAME})?(?:, {NAME}(?: {NAME})?){{0,30}},? and {NAME}")
_SILENT = re.compile(
    rf"({NAME}) (?:(?:says|said) nothing|\w+ (?:silent|quiet)"
    r"|(?:does|did)(?: not|n't) (?:speak|answer))"
)
MEETS = re.compile(
    r"\b(?:meets?|met|inhabitants?|islanders?|natives?|people|persons|encounters?|named|called)\b"
)
_SPEECH = (
    r"(?:says?|said|claim(?:s|ed)?|state[sd]?|replie[sd]|add(?:s|ed)|declare[sd]|insists?"
    r"|answer(?:s|ed)|asserts?|(?:tells|told) (?:you|us|me))"
)
_CARRIES_ON = ("he", "she", "they", "who", "and", "but", "then", "also", "later")
_ADVERB = r"(?:(?:then|also|now|\w+ly) )?"
_REPORTED = [
    re.compile(rf"(?P<who>(?:(?! that )[^:])+?)(?: {_ADVERB}{_SPEECH})?: *(?P<said>.+)"),
    re.compile(rf"(?P<who>.+?) {_ADVERB}{_SPEECH},? (?:that )?(?P<said>.+)"),
    re.compile(r"(?P<who>According to [^,]+), (?P<said>.+)"),
    re.compile(r"(?P<who>\S+(?: (?!is|are|would|could|and|or)\S+){1,4}?) that (?P<said>.+)"),
]
_ROLES = re.compile(
    r"(?i)\b(\w+?)s,? (?:who )?(?:always |only )?(tell the truth|speak the truth|lie\b|tell lies)"
)
_OTHER_KINDS = re.compile(r"(?i)\b(?:spy|spies|normals?|alternators?|jokers?|randomly|sometimes)\b")


class Speech(NamedTuple):
    """What one sentence has someone say."""

    sentence: Sentence
    frame: str  # the words that say who speaks; empty for the narrator
    said: str
    reported: bool = False


def roles_in(source: Source, story: Sequence[Sentence]) -> dict[str, str]:
    """The words for the two kinds. A story may have saints and sinners in their place."""
    roles = {"knight": "knight", "knave": "knave"}
    for sentence in story:
        if other := _OTHER_KINDS.search(sentence.written):
            cause = f"{quoted(other[0])} may bring in a third kind; here there are just two"
            raise source.error(cause, "Start the line with # if it does not matter.", sentence.line)
        for word, does in _ROLES.findall(sentence.frame) if not sentence.quotes else ():
            role = "knight" if "truth" in does.lower() else "knave"
            if word.lower() != "alway" and roles.setdefault(word.lower(), role) != role:
                cause = "here knights tell the truth and knaves lie"
                raise source.error(cause, "Swap the two words throughout.", sentence.line)
    return roles | {f"{word}s": role for word, role in roles.items()}


def require_named_speakers(source: Source, story: Sequence[Sentence]) -> None:
    """Words of a speaker who has no capital would be taken for more from the one before."""
    for sentence in story:
        speaker = re.search(rf"(?:^|… )([a-z]\w*)(?<!ly) {_SPEECH}\b", sentence.frame)
        if speaker and sentence.quotes and speaker[1] not in _CARRIES_ON:
            cause = f"{quoted(speaker[1])} speaks, but is not written as a name"
            raise source.error(cause, "Start a name with a capital letter.", sentence.line)


def speeches_in(sentence: Sentence, roles: Mapping[str, str]) -> Iterator[Speech]:
    """What is said or stated in the sentence. A question holds nothing."""
    frame = re.sub(r"(?i)^(?>.*?\b(?:what|who)\b).*? if ", "", sentence.frame)
    frame = frame if sentence.quotes else sentence.frame  # What are A and B if A says "..."?
    if sentence.quotes and (
        sentence.meaning or _of_kinds(" ".join(sentence.quotes), roles) or names_in(frame, roles)
    ):
        yield Speech(sentence, frame, " ".join(sentence.quotes))
    elif frame.endswith(("?", "says nothing", "said nothing")) or _ROLES.search(frame):
        return
    elif (
        match := next(filter(None, (form.fullmatch(frame) for form in _REPORTED)), None)
    ) and _speaks(match["who"], roles):
        yield Speech(sentence, match["who"], match["said"], match.re is not _REPORTED[0])
    elif sentence.meaning or (_of_kinds(frame, roles) and not _sets_the_scene(frame, roles)):
        yield Speech(sentence, "", frame)


def _speaks(frame: str, roles: Mapping[str, str]) -> bool:
    someone = names_in(frame, roles) or frame in ("He", "She")
    return bool(someone) and not MEETS.search(frame) and not _of_kinds(frame, roles)


def _of_kinds(text: str, roles: Mapping[str, str]) -> bool:
    about = {
        *roles,
        "liar",
        "liars",
        "lies",
        "lying",
        "truth",
        "same",
        "different",
        "honest",
        "agrees",
        "disagrees",
        "denies",
    }
    return not about.isdisjoint(re.findall(r"\w+", text.lower()))


def _sets_the_scene(text: str, roles: Mapping[str, str]) -> bool:
    """As "each is a knight or a knave" does, and a title or the task."""
    said = re.findall(r"\w+", text.lower())
    both = len({roles[word] for word in said if word in roles}) == 2
    general = re.search(
        r"(?i)\b(?:each|every\w*|either|only|who|which|what|island\w*|kinds|types)\b", text
    )
    nameless = not names_in(text, roles) and not re.search(
        r"(?i)\bof (?:them|the)\b|\bthere (?:is|are)\b", text
    )
    kind = f"(?:{'|'.join(roles)})"
    if both and re.search(
        rf"(?:is|are) (?:either )?(?:an? )?{kind} or (?:an? )?{kind}$", text.lower()
    ):
        return True
    return nameless or (both and general is not None and not re.search(rf"{NAME} is an? ", text))


def names_in(text: str, roles: Mapping[str, str]) -> list[str]:
    """The words with capitals that may be islanders."""
    found = []
    for match in _NAMES.finditer(text):
        kept = [
            w
            for w in match[0].split()
            if w[0].isupper() and w.lower() not in _PLAIN and w.lower() not in roles
        ]
        article = kept == ["A"] and re.match(
            r" (?:very|\w+ island|island|kn|native|stranger|visitor)", text[match.end() :]
        )
        if kept and not article:
            found.append(" ".join(kept))
    return found


def islanders(
    story: Sequence[Sentence], speeches: Sequence[Speech], roles: Mapping[str, str]
) -> list[str]:
    """In the order in which they are met."""
    spoken = {speech.sentence for speech in speeches}
    met = []
    for sentence in (s for s in story if s not in spoken):
        listed = _LISTED.search(sentence.frame)
        if listed and MEETS.search(sentence.frame):
            met += names_in(listed[0], roles)
    speakers = [name for speech in speeches for name in names_in(speech.frame, roles)]
    named = [name for speech in speeches for name in names_in(speech.said, roles)]
    spelt: dict[str, str] = {}
    for name in met or [*speakers, *named, *_bystanders(story, {*speakers, *named}, roles)]:
        spelt.setdefault(name.casefold(), name)
    return list(spelt.values())


def _bystanders(
    story: Sequence[Sentence], known: set[str], roles: Mapping[str, str]
) -> Iterator[str]:
    """Those who keep silent, or are only listed beside the others, as in the closing question."""
    for sentence in story:
        if silent := _SILENT.search(sentence.frame):
            yield from names_in(silent[1], roles)
        for listed in _LISTED.finditer(sentence.frame):
            if known.intersection(names := names_in(listed[0], roles)):
                yield from names


def is_silence(sentence: Sentence) -> bool:
    """Whether it only tells that someone says nothing."""
    return _SILENT.fullmatch(sentence.frame.strip(" .")) is not None
