"""Exercises in inference rules, and the lines that students write for them."""

from __future__ import annotations

import re
from collections.abc import Collection
from random import Random
from typing import NamedTuple

from engine.logic.formula import And, Formula, Iff, Implies, Not, Or, Symbol, opposite
from engine.logic.knowledge import KnowledgeBase, Sentence
from puzzles.logic.formulas import parse_formula
from puzzles.logic.generating import LETTERS
from puzzles.text.source import InputError

MAX_STEPS = 9
MAX_REMARK = 120  # characters at the end of a line in which a justification is sought

_ELIMINATION, _INTRODUCTION = r"[- ]?(?:elim\w*|e[12₁₂lr]?\b)", r"[- ]?(?:intro\w*|i[12₁₂lr]?\b)"
# Longer names come before those that they contain.
_IF, _IFF, _NOT = "⇒|→|->|=>|⊃|impl\\w*|cond\\w*", "⇔|↔|<=>|<->|≡|iff|bicond\\w*", "¬|~|not|neg\\w*"
_AND, _OR, _FALSE = r"and|∧|&|\^|/\\|conjunction", r"or|∨|v|\||\\/|disjunction", r"⊥|!\?|_\|_|false"
_NAMES = {
    "iff-introduction": rf"(?:{_IFF}){_INTRODUCTION}",
    "implication-introduction": rf"(?:{_IF}){_INTRODUCTION}|c\.?[pd]\b"
    r"|conditional (?:proof|derivation)",
    "negation-introduction": rf"(?:{_NOT}){_INTRODUCTION}",
    "clash": rf"(?:{_NOT}){_ELIMINATION}|(?:{_FALSE}){_INTRODUCTION}",
    "explosion": rf"(?:{_FALSE}){_ELIMINATION}|explosion|efq\b|ex falso\w*|(?-i:X)\b",
    "cases": rf"(?:{_OR}){_ELIMINATION}|(?:proof by )?cases",
    "excluded-middle": r"lem\b|tnd\b|(?:law of )?excluded middle",
    "reiteration": r"(?-i:R)\b|reit\w*|repet\w*|copy\b",
    "modus-tollens": r"modus[- ]tollens|m\.?t\b",
    "modus-ponens": r"modus[- ]ponens|m\.?p\b|(?:⇒|→|->|=>|⊃) ?e\b|(?:→|->|⊃|cond\w*)[- ]?elim\w*",
    "and-elimination": rf"(?:{_AND}){_ELIMINATION}|simp\w*",
    "and-introduction": rf"(?:{_AND}){_INTRODUCTION}|conj\w*",
    "or-introduction": rf"(?:{_OR}){_INTRODUCTION}|add(?:ition)?\b",
    "resolution": r"(?:unit )?res(?:ol\w*)?\b|disjunctive syllogism|d\.?s\b",
    "syllogism": r"(?:hypothetical )?syllogism|h\.?s\b|chain(?:ing)?\b|transitivity",
    "biconditional": rf"(?:bicond\w*|equiv\w*)(?:{_ELIMINATION}|{_INTRODUCTION})?"
    rf"|(?:{_IFF}){_ELIMINATION}",
    "exclusive-or": rf"exclusive[- ]or(?:{_ELIMINATION})?|xor{_ELIMINATION}",
    "nand": rf"(?:nand|↑){_ELIMINATION}",
    "nor": rf"(?:nor|↓){_ELIMINATION}",
    "contraposition": r"contrapos\w*|transposition",
    "negated-implication": r"negat(?:ed|ing an) implication",
    "implication": rf"(?:material )?impl(?:ication)?\b(?:{_ELIMINATION})?|(?:⇒|=>)[- ]?elim\w*",
    "double-negation": rf"double[- ]neg\w*(?:{_ELIMINATION})?|d\.?n[ei]?\b|(?:¬¬|~~) ?[ei]\b",
    "de-morgan": r"de ?-?morgan(?:'?s)?|dem\b|dm\b",
    "distribution": r"distr\w*",
    "reordering": r"commut\w*|assoc\w*|reorder\w*",
    "absorption": r"absor\w*",
    "idempotence": r"idempot\w*|factoring",
    "clause-form": r"cnf|clause[- ]form",
    "assumption": r"assum\w*|(?-i:AS)\b|ass\b|hyp\b|suppos\w*|negated (?:goal|query)",
    "contradiction": r"(?:proof by )?contradiction|reductio(?: ad absurdum)?|raa\b"
    r"|ip\b|pbc\b|indirect proof",
    "premise": r"premis+e?|pr\b|prem\b|given|hypothesis|kb\b",
}
_RULE = re.compile("|".join(rf"(?<!\w)({pattern})" for pattern in _NAMES.values()), re.IGNORECASE)
_FILLER = re.compile(r"(?i)by|from|on|to|of|and|with|using|applied|lines?|rule|laws?|the|for")
_LABEL = re.compile(
    r"\(?([^\W\d][\w.]*(?=:)|\d{1,7}|\w+(?= +: ))\s*:(?!-)\s*"
    r"|\(?(\d{1,7})[.)]\s*|[•*]\s+"
)
_BARE_LABEL = re.compile(r"(\d{1,7})\s+")
_LEAD = re.compile(r"(?i)(?:(assume|suppose)|therefore|hence|thus|so)\b[,:]?\s+(?=\S)|[∴⊢]\s*")
_CUT = re.compile(r"(?<=\S)(?=[\s(\[{;,:])")
_SPAN = re.compile(r"(\d{1,7}) ?[-–—]{1,2} ?(\d{1,7})")
_REFERENCE = re.compile(r"[A-Za-z]?\d{1,7}")
_ASIDE = re.compile(
    r"(?i)[\s,;]+(?:by|from|since|because)\b|\s+\([^\W\d][^()]* [^()]*\)$|\s*(?:;|//)"
)


class WrittenStep(NamedTuple):
    """A line of a proof: its sentence, and the reason that the student gave."""

    formula: Formula
    label: str = ""  # the student's own name for the line
    rule: str = ""
    cited: tuple[str, ...] = ()
    spans: tuple[tuple[str, str], ...] = ()  # subproofs, by their first and last lines
    idle_reason: bool = False  # words that name no rule and no line


def read_step(text: str, knowledge: KnowledgeBase, labels: Collection[str]) -> WrittenStep:
    """A sentence, with or without a label before it and a justification after it."""
    numerals = knowledge.numbered
    labelled = _LABEL.match(text) or (None if numerals else _BARE_LABEL.match(text))
    if labelled and labelled[1] in knowledge.symbols and _RULE.match(text, labelled.end()):
        labelled = None  # a sentence of one symbol, and Carnap's colon
    label = next(filter(None, labelled.groups()), "") if labelled else ""
    text = text[labelled.end() :] if labelled else text
    lead = _LEAD.match(text)
    if lead and lead[0].strip(" ,:") in knowledge.symbols:
        lead = None
    text = text[lead.end() :] if lead else text
    assumed = "assumption" if lead and lead[1] else ""
    cuts = [cut.start() for cut in _CUT.finditer(text, max(0, len(text) - MAX_REMARK))]
    plain = [cut for cut in cuts if _is_justification(text[cut:], knowledge.symbols, labels)]
    asides = [cut for cut in cuts if _ASIDE.match(text, cut)]
    faults = []
    for cut in [*plain, len(text), *asides]:
        try:
            body = re.sub(r"!\?|_\|_", "⊥", text[:cut])  # as Carnap has it
            formula = parse_formula(body, numerals=numerals)
        except InputError as fault:
            if cut == len(text):
                faults.append(fault)
            continue
        named = _RULE.search(text, cut)
        rule = list(_NAMES)[(named.lastindex or 1) - 1] if named else assumed
        words, spans = _words(_SPAN.sub(" ", text[cut:])), tuple(_SPAN.findall(text, cut))
        cited = [
            w
            for w in words
            if w in labels or (_REFERENCE.fullmatch(w) and w not in knowledge.symbols)
        ]
        idle = cut in asides and not (rule or cited or spans)
        return WrittenStep(formula, label, rule, tuple(cited), spans, idle)
    raise faults[0]


def _words(remark: str) -> list[str]:
    """Those outside the names of rules. P1,2 is one word, but 1,2 and R1,R2 are two."""
    return re.findall(r"\d+|[^\W\dRr]\d,\d\b|\w+|[^\w\s()\[\]{},.;:+]", _RULE.sub(" ", remark))


def _is_justification(remark: str, symbols: Collection[str], labels: Collection[str]) -> bool:
    words, named = _words(_SPAN.sub(r"\1 \2", remark)), _RULE.search(remark)
    # `A & E` is a sentence, though &E names a rule; a bracket or a wide gap tells them apart.
    apart = re.match(r"\s*[(\[;:]|\s\s|\t", remark)
    if named and not apart and any(word in symbols for word in re.findall(r"\w+", named[0])):
        return False
    if (words[:1] == ["and"] and remark.split()[0] == "and") or (
        remark[:1] == "," and remark[1:2].isdigit()
    ):
        return False
    references = [w for w in words if w in labels or (_REFERENCE.fullmatch(w) and w not in symbols)]
    rest = [word for word in words if word not in references and not _FILLER.fullmatch(word)]
    dashed = rest[:1] == ["-"] and named is not None
    return bool(named or references) and not rest[dashed:]


def random_derivation(steps: int, random: Random, kinds: int, spare: int = 1) -> KnowledgeBase:
    """A goal reached by a chain of `steps` links. With more `kinds`, harder links are allowed."""
    names = [Symbol(name) for name in random.sample(LETTERS, len(LETTERS))]

    def fresh() -> Formula:
        return Not(names.pop()) if kinds > 3 and random.random() < 0.25 else names.pop()

    known = fresh()
    sentences, reached = [known], [known]
    for _ in range(steps):
        new, other = fresh(), names.pop()
        links: list[Formula] = [
            Implies(known, new),
            Implies(known, And(other, new)),
            Or(opposite(known), new),
            Implies(opposite(new), opposite(known)),
            Implies(Or(other, known), new),
            Iff(new, known),
            Not(And(known, opposite(new))),
            Implies(And(reached[0], known), new) if len(reached) > 1 else Iff(known, new),
        ]
        sentences.append(random.choice(links[:kinds]))
        reached.append(known := new)
    # Each of these tempts a fallacy.
    sentences += [Implies(names.pop(), random.choice(reached)) for _ in range(spare)]
    random.shuffle(sentences)
    return KnowledgeBase(tuple(map(Sentence, sentences)), known)
