"""A clue's other words are free, unless they are of a kind that changes what it says."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.limits import Refused
from puzzles.text.source import quoted
from puzzles.zebra.grids.comparing import COMPARATIVES
from puzzles.zebra.grids.terms import Term
from puzzles.zebra.grids.tokens import Spotter, lowered
from puzzles.zebra.items import Item, folded
from puzzles.zebra.lexicon import DOUBTFUL, TAGS, one_slip, roots

_CHANGING = """near nearby close opposite within apart except besides unless without instead rather
    might may maybe perhaps probably possibly could former formerly ex rarely seldom hardly nobody
    nothing nowhere non everyone everybody twice than least most sum combined altogether odd even
    consecutive adjacent beside neighbour neighbor neighbours neighbors false untrue respectively
    whenever because nto"""
_CHANGING_PHRASES = re.compile(
    r"(?<=@ )used to\b|\b(?:no longer|not (?:only|just|both)|would like|next (?:to|door)"
    r"|(?:far|across) from|as \w+ as|(?:half|double|triple) (?:as|the|of|that|what)"
    r"|(?:and|but|or) (?:he|she|they))\b"
)
# After these the two items may go together or may not: only the story can tell.
_AVERSE = """hate dislike avoid refuse reject detest loathe lack allergic allergy quit stopped
    correct correctly right"""
_KIN = """brother sister sibling friend lover wife husband spouse partner cousin uncle aunt mother
    father parent boss colleague rival enemy roommate favourite favorite fan"""
_PLACES = {"town", "city", "location", "site", "area", "region", "village", "landmark", "street"}
_SIGNS = (*",;:()&=!≠%$£€¢°#/+*", "'s")
_BEING = {"is", "was", "are", "were", "be", "been", "as", "became", "become", "becomes", "'s", ","}
_JOINTS = {"and", "or", "nor", "but", "either", "neither"}


class Guard:
    """Words of a heading are about its items, and so are never in doubt."""

    def __init__(self, spotter: Spotter, story: str) -> None:
        self.spotter, self._told = spotter, set(folded(story))
        headings = " ".join(items[0].category.heading for items in spotter.categories.values())
        self._taught = {root for word in folded(headings) for root in (word, *roots(word))}

    def averse(self, terms: Sequence[Term]) -> str:
        """A word such as "hates", if there is one."""
        words = (term.text for term in terms if not term.item and term.written.islower())
        found = (w for w in words if {w, w[:-1], *roots(w)}.intersection(_AVERSE.split()))
        return next((word for word in found if not roots(word) & self._taught), "")

    def check(self, terms: Sequence[Term], houses: bool) -> None:
        """With `houses`, the grammar of rows has still to account for the words that it knows."""
        free = ["@" if term.item or term.comparative else term.text for term in terms]
        phrase = _CHANGING_PHRASES.search(" ".join(free).replace("but not both", ""))
        if phrase and not (houses and phrase[0].startswith("next")):
            raise in_doubt(phrase[0])
        for place, (word, term) in enumerate(zip(free, terms, strict=True)):
            exempt = word == "@" or word in self._taught or (place and term.written.istitle())
            known = houses and (word in DOUBTFUL or word in TAGS or term.value)
            if not exempt and not known and self._changes(terms, place):
                raise in_doubt(term.written)
        if houses and (word := self.averse([term for term in terms if term.text != "right"])):
            raise in_doubt(word)
        for before, term in pairwise(terms):
            if term.item and not before.item and self._begins_a_rival(before, term.item):
                raise in_doubt(f"{before.written} {term.written}")
        self._check_kin(terms)
        self._check_people(terms)

    def _changes(self, terms: Sequence[Term], place: int) -> bool:
        word = terms[place].text
        if word == "near":  # "found near Dover" tells the town
            return not any(t.item and t.item.category.cues & _PLACES for t in terms[place:][:3])
        if terms[place].value:
            stray = word[-1].isdecimal() and word not in self._told
            return stray and place > 1 and not terms[place - 1].comparative
        if word in COMPARATIVES and word != "after":
            return word.endswith("er") or word in ("more", "less")
        slip = any(one_slip(word, w) for w in ("neither", "before", "younger", "except"))
        sign = not word[0].isalnum() and word not in _SIGNS
        return word in _CHANGING.split() or sign or slip or word in ("lefft", "letf")

    def _begins_a_rival(self, before: Term, item: Item) -> bool:
        """'Very short' is not 'short', where another item is 'very tall'."""
        rivals = (lowered(x.names[0]) for x in self.spotter.categories[item.category.title])
        plain = before.written.islower() and before.text not in (*TAGS, *self._taught)
        return plain and any(name.startswith(f"{before.text} ") for name in rivals)

    def _check_kin(self, terms: Sequence[Term]) -> None:
        """Ann's brother is not Ann."""
        for place, (mark, kin) in enumerate(pairwise(terms)):
            if mark.text != "'s" or kin.item or kin.text not in _KIN.split():
                continue
            owner = terms[place - 1].item
            role = owner and not owner.category.of_people  # as with "the bride's mother"
            thing = kin.text.startswith("favo") and place + 2 < len(terms)
            if not (role or thing or kin.text in self._taught):
                cause = f"{quoted(kin.text)} may be someone else"
                raise Refused(cause, "Name that person by an item.")

    def _check_people(self, terms: Sequence[Term]) -> None:
        """'Ann admires the cook' does not say that Ann is the cook."""
        named = [(place, term.item) for place, term in enumerate(terms) if term.item]
        for (start, subject), (end, other) in pairwise(named):
            gap = [term.text for term in terms[start + 1 : end]]
            if "the" not in gap or "" in gap or {*_JOINTS, *DOUBTFUL}.intersection(gap):
                continue
            verbs, after = gap[: gap.index("the")], [t.text for t in terms[end + 1 : end + 3]]
            someone = any(TAGS.get(word) == "H" for word in (*gap[len(verbs) :], *after))
            thing = after and after[0].isalpha() and TAGS.get(after[0], "T") == "T"  # the cook job
            person = (other.category.of_people and not thing) or someone
            company = verbs == ["with"] and other.category.of_people and named[0][0] < start
            acts = verbs and not _BEING.intersection(verbs) and "lives" not in verbs
            if person and acts and (subject.category.of_people or company):
                cause = f"{quoted(' '.join(verbs))} may be about someone else"
                raise Refused(cause, "Say who is who, with 'is' or 'is not'.")


def in_doubt(words: str) -> Refused:
    """The refusal for words that could change what a clue means."""
    fix = "Reword it like 'A is not B' or 'A is 2 years older than B'."
    return Refused(f"{quoted(words)} leaves the relation in doubt here", fix)
