"""A simple clause, cut down to what tells it from another: its chief words, and its sign."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

BE = {"is", "are", "was", "were", "am", "be", "been", "being", "remains", "remain", "remained"}
DO = {"do", "does", "did"}
AUXILIARIES = {*BE, *DO, "has", "have", "had", "will", "shall", "would", "must"}
MODALS = {"can", "could", "may", "might", "should"}
HELPERS = AUXILIARIES | MODALS
PRONOUNS = {"he", "she", "it", "they"}
DETERMINERS = {"the", "a", "an", "this", "that", "these", "those", "my", "our", "your"}
GENDERS = {"his": "he", "him": "he", "himself": "he", "her": "she", "herself": "she"}
ECHOES = {"so", "too", "neither", "nor"}
QUANTIFIERS = {"all", "every", "everyone", "everybody", "everything", "some", "someone", "always"}
_FILLERS = """also indeed really certainly surely actually regardless anyway still then to of by
    's its their there who well"""
_SILENT = {*AUXILIARIES, *PRONOUNS, *DETERMINERS, *GENDERS, *ECHOES, *_FILLERS.split()}
_NEGATIVES = {"nobody": "someone", "nothing": "something", "never": "ever"}
_ALIKE = {"somebody": "someone", "anyone": "someone", "anybody": "someone", "anything": "something"}
_ALIKE |= {"everybody": "everyone", "sometimes": "ever", "me": "i", "us": "we"}
_IRREGULAR = """break broke broken,sing sang sung,go went gone goes,come came,win won,lose lost
    ,eat ate eaten,drink drank drunk,take took taken,give gave given,see saw seen,leave left
    ,buy bought,sell sold,pay paid,say said,tell told,find found,make made,run ran,swim swam swum
    ,write wrote written,steal stole stolen,drive drove driven,fly flew flown,fall fell fallen
    ,get got gotten,know knew known,speak spoke spoken,sleep slept,catch caught,teach taught
    ,bring brought,build built,send sent,meet met,begin began begun,ring rang rung,blow blew blown
    ,grow grew grown,wear wore worn,ride rode ridden,choose chose chosen,freeze froze frozen
    ,rise rose risen,keep kept,hold held,feed fed,shoot shot,sit sat,stand stood,think thought
    ,lie lying lied,die dying died,man men,woman women,child children,person people,spy spies"""
_BASES = {form: forms.split()[0] for forms in _IRREGULAR.split(",") for form in forms.split()}
_PASTS = (
    ("ied$", "y"),
    (r"(?:(?<=[cs]h|ss|ll|[clnrs]k|[nrs]t|[nr]d|[lm]p|rn)|(?<=[wxy])|(?<=ai[lnt]|oo[kl]))ed$", ""),
    (r"(?<=[cgsuvz]e)d$", ""),
)
_DENYING = re.compile(r"(?:un|in|im(?=[bmp])|ir(?=r)|il(?=l)|dis|non-?)(\w{3,})")
_NO_DENIALS = ("invaluable", "inflammable", "infamous", "indifferent", "discovered", "impressed")


class Clause(NamedTuple):
    """Equal clauses say the same in the same surroundings."""

    stems: tuple[str, ...]
    holds: bool = True
    pronoun: str = ""  # that stands as its subject
    auxiliary: bool = False  # whether it has one, which can stand for a whole predicate
    passive: bool = False
    verbal: bool = False  # as "singing" and "to sing" are, which need no subject
    having: bool = False  # whether its verb is "have" itself
    said: tuple[str, ...] = ()  # its auxiliaries and its words as written, to settle a tie


@lru_cache(maxsize=4096)
def stem(word: str) -> str:
    """What the forms of a word share, so that 'rains' finds 'raining'."""
    word = _ALIKE.get(word, word)
    if word in _BASES:
        word = _BASES[word]
    elif len(word) > 3 and word not in QUANTIFIERS and not word.endswith("thing"):
        word = re.sub(r"(?<=\w\w)i(?:es|ed)$", "y", word)
        word = re.sub(r"(?<=\w{2}[^s])s$", "", word)
        if re.search("[aeiouy]", bare := re.sub(r"(?:ing|(?<!e)ed)$", "", word)) and len(bare) > 1:
            word = bare
    return re.sub(r"([^\W\d])\1$", r"\1", word.removesuffix("e")) if len(word) > 2 else word


def is_finite(word: str) -> bool:
    """Whether it looks like a verb that needs no auxiliary."""
    irregular = word in _BASES and _BASES[word] != word and not word.endswith(("men", "ren", "le"))
    return irregular or bool(re.fullmatch(r"\w+[^sui']s|\w{2,}ed", word))


def undenied(word: str) -> str | None:
    """'Mortal' for 'immortal'."""
    found = _DENYING.fullmatch(word)
    return found[1] if found and word not in _NO_DENIALS else None


def clause(words: Sequence[str]) -> Clause:
    """Boil words down to their chief stems, their voice and whether they deny."""
    text = re.sub(r"\b(?:of course|in fact|as well)\b", "", " ".join(words))
    text = re.sub(r"^it (is|was) (.+) (?:who|that) ", r"\2 ", text.replace("no one", "nobody"))
    said = text.split()
    denials = sum(word in ("not", "no", "neither", "nor", *_NEGATIVES) for word in said)
    chief = [_NEGATIVES.get(w, w) for w in said if w not in _SILENT and w not in ("not", "no")]
    first = next((w for w in said if w not in (*AUXILIARIES, *ECHOES, "not", "then", "that")), "")
    being = next((n for n, word in enumerate(said) if word in BE), len(said))
    participles = (w for w in said[being:] if is_finite(w) and not w.endswith(("s", "ing")))
    return Clause(
        tuple(map(stem, chief)),
        denials % 2 == 0,
        first if first in PRONOUNS else "",
        any(word in AUXILIARIES or word in MODALS for word in said),
        any(participles) or any(undenied(w) and w.endswith(("ed", "en")) for w in said[being:]),
        first == "to" or first.endswith("ing"),
        bool(re.search(r"\b(?:has|have|had) (?:not )?(?:an?|the|no|\w+s)\b", text)),
        tuple(word for word in said if word in AUXILIARIES or word in chief),
    )


def subject_length(words: Sequence[str], written: Sequence[str]) -> int:
    """How many words come before the verb; all of them if there seems to be none."""
    helped = (n for n, word in enumerate(words) if n and word in (*AUXILIARIES, *MODALS))
    if words[0] in (*PRONOUNS, "i", "we", "you", "there"):
        return 1
    first = 2 if words[0] in DETERMINERS else 1
    verbs = (n for n in range(first, len(words)) if written[n].islower() and is_finite(words[n]))
    found, helper = next(verbs, len(words)), next(helped, len(words))
    if helper < len(words) and (helper <= found + 1 or words[0] in DETERMINERS):
        return helper
    if found == len(words) and words[0] not in DETERMINERS:  # as in "Ann and Bob sing"
        return next((n for n in range(1, len(words)) if written[n].islower()), found)
    return found if found < len(words) or len(words) < 3 else 2


def denial_of(text: str) -> str:
    """A statement's negation, in English."""
    written = text.split()
    words = [word.casefold() for word in written]
    verb = subject_length(words, written) if words else 0
    if verb >= len(words) or QUANTIFIERS.intersection(words) or not clause(words).holds:
        return f"it is false that {text}"
    word, rest = words[verb], written[verb + 1 :]
    perfect = word in ("has", "have", "had") and rest and is_finite(rest[0]) and rest[0][-1] != "s"
    if (
        word in (*(BE - {"remains", "remain", "remained"}), *MODALS, "will", "would")
        or perfect
        or rest[:1] == ["been"]
    ):
        return " ".join([*written[: verb + 1], "not", *rest])
    base = {"has": "have", "does": "do", "did": "do", "had": "have"}.get(word) or _BASES.get(word)
    if word.endswith("s"):
        regular = re.sub(r"ies$", "y", re.sub(r"(?<=[sx])es$|(?<=[cs]h)es$|(?<!ie)s$", "", word))
        return " ".join([*written[:verb], "does not", base or regular, *rest])
    if word.endswith("ed") and not base:
        spelt = (re.sub(ending, plain, word) for ending, plain in _PASTS if re.search(ending, word))
        base = next(spelt, None)
    if base and base != word:
        return " ".join([*written[:verb], "did not", base, *rest])
    if word.endswith("ed"):  # whether an e was dropped cannot be told
        return f"it is false that {text}"
    return " ".join([*written[:verb], "do not", word, *rest])
