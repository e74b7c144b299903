"""Reading and writing knowledge bases: a sentence a line, or DIMACS CNF."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

from engine.limits import Refused
from engine.logic.clauses import Literal, clause_formula
from engine.logic.formula import Formula, symbols
from engine.logic.knowledge import KnowledgeBase, Sentence
from puzzles.logic.doubts import warn_of_spellings, warn_of_symbols
from puzzles.logic.layout import ASKING, COMMA, LaidOut, Layout, Role
from puzzles.logic.statements import sheet, statements
from puzzles.logic.tptp import is_tptp, tptp_items
from puzzles.sat.dimacs import is_dimacs, read_dimacs
from puzzles.text.passages import Passage
from puzzles.text.source import InputError, Source, quoted, suggest

MAX_TEXT = 5_000_000  # characters
MAX_SIGNS = 200_000  # symbols, connectives and brackets
MAX_PLAIN_RULES = 150_000
MAX_ARGUMENTS = 2_000  # each of which is solved in turn
MAX_COMPARED = 500  # sentences and symbols, among which look-alikes are pointed out
_SIGN = re.compile(r"-?\w+|[<=>-]+|\S")
_COMMENT = re.compile(r"(?m)#.*|^c .*")
_PLAIN_RULE = re.compile(r"(?m)^\w+(?:(?: ?& ?\w+){0,8} ?=> ?\w+)?$")
_ALGEBRA = re.compile(r"[+*]")


def read_sentences(
    source: Source,
    query: str | None = None,
    *,
    asks: bool = True,
    vocabulary: Sequence[str] = (),
    horn: bool = False,
) -> KnowledgeBase:
    """`query`, from the command line, takes the place of a `?` line.

    Where the topic `asks` and nothing else is asked, so does a line labelled `Query:` or the like.
    """
    return read_arguments(source, query, asks=asks, vocabulary=vocabulary, many=False, horn=horn)[0]


def read_arguments(
    source: Source,
    query: str | None = None,
    *,
    asks: bool = True,
    vocabulary: Sequence[str] = (),
    many: bool = True,
    horn: bool = False,
) -> list[KnowledgeBase]:
    """Where every line is a whole argument, each is a problem of its own."""
    _check_length(source, horn)
    if is_dimacs(source):
        if vocabulary:
            raise source.error("DIMACS numbers its own symbols", "Leave out --symbols.")
        return [_from_dimacs(source, query)]
    whole, layout = sheet(source), Layout()
    if is_tptp(whole):
        layout.items += tptp_items(whole)
    else:
        for statement in statements(whole):
            layout.take(statement)
    apart = many and len(layout.items) == sum(map(len, layout.arguments)) > 0
    groups = layout.arguments if apart else [layout.items]
    if len(groups) > MAX_ARGUMENTS:
        cause = f"there are more arguments than the limit of {MAX_ARGUMENTS:,}"
        raise groups[MAX_ARGUMENTS][0].text.error(cause, "Split the file.")
    return [_knowledge(source, items, query, asks, vocabulary) for items in groups]


def _check_length(source: Source, horn: bool) -> None:
    """Chaining takes time in step with its rules, so with `horn` it may have more of them."""
    text, rules = source.text, 0
    if len(text) > MAX_TEXT:
        cause = f"the sentences are longer than the limit of {MAX_TEXT:,} characters"
        raise source.error(cause, "Only tutor sat reads more, and only as DIMACS.")
    if len(text) <= MAX_SIGNS:
        return
    if horn:
        text, rules = _PLAIN_RULE.subn("", text)
    if rules > MAX_PLAIN_RULES and _has_too_many_signs(source.text):
        raise source.error(f"the limit is {MAX_PLAIN_RULES:,} facts and rules", "Use fewer.")
    if _has_too_many_signs(text):
        cause = f"the sentences are longer than the limit of {MAX_SIGNS:,} symbols and connectives"
        raise source.error(cause, "Only tutor sat reads more, and only as DIMACS.")


def _has_too_many_signs(text: str) -> bool:
    return any(islice(_SIGN.finditer(_COMMENT.sub("", text)), MAX_SIGNS, None))


def read_vocabulary(text: str) -> tuple[str, ...]:
    """The value of --symbols."""
    from puzzles.logic.formulas import parse_formula

    names: list[str] = []
    for word in re.split(rf"(?:{COMMA}|[\s;])+", text.strip("{} ,")):
        try:
            formula = parse_formula(word)
        except InputError:
            formula = None
        if formula is None or formula.operands or not symbols(formula):
            raise ValueError("It takes the names of symbols, such as A,B,C.")
        names += symbols(formula)
    return tuple(dict.fromkeys(names))


def _from_dimacs(source: Source, query: str | None) -> KnowledgeBase:
    cnf = read_dimacs(source)
    sentences = tuple(
        Sentence(clause_formula(Literal(str(abs(n)), n > 0) for n in clause), "", line)
        for clause, line in zip(cnf.clauses, cnf.lines, strict=True)
    )
    asked = None if query is None else _typed_query(query, numerals=True)
    return KnowledgeBase(sentences, asked, tuple(map(str, range(1, cnf.variables + 1))))


def _typed_query(query: str, *, numerals: bool = False) -> Formula:
    return _formula(Passage(Source(query, "the query"), query), numerals=numerals, commas=True)


def _formula(text: Passage, *, numerals: bool = False, commas: bool = False) -> Formula:
    from puzzles.logic.formulas import parse_formula  # DIMACS input is spared loading the grammar

    if "+" in text.text or "*" in text.text:
        text = _from_algebra(text)
    try:
        return parse_formula(text.text, numerals=numerals, commas=commas)
    except InputError as fault:
        raise text.placed(fault) from None


def _from_algebra(text: Passage) -> Passage:
    text.source.note("'+' is read as 'or' and '*' as 'and', as in Boolean algebra")
    if product := re.search(r"\b(?!NOT\b|AND\b|X?OR\b)(?:[A-Z]{2,4}|[a-z]{2})\b", text.text):
        meant = " & ".join(product[0])
        text.warn(f"{product[0]} is one symbol; for a product, write {meant}")
    return text.rewritten(_ALGEBRA, lambda sign: "|" if sign[0] == "+" else "&")


def _knowledge(
    source: Source, items: list[LaidOut], query: str | None, asks: bool, vocabulary: Sequence[str]
) -> KnowledgeBase:
    listed = [item.text for item in items if item.role is Role.VOCABULARY]
    declared = tuple(vocabulary) or tuple(symbols(*map(_formula, listed)))
    given, posed = _roles(items, asks and query is None)
    sentences = tuple(Sentence(_formula(item.text), item.label, item.text.line) for item in given)
    asked = _formula(posed.text, commas=True) if posed else None
    if query is not None:
        asked = _typed_query(query)
    if not sentences and asked is None:
        raise source.error("there are no sentences", "Write one a line, such as A & B => C.")
    knowledge = KnowledgeBase(sentences, asked, declared)
    for item in items:
        if item.role is Role.NAMED and item.label in knowledge.symbols:
            fix = "Write the sentence out where it is used, or write <=> for a biconditional."
            raise item.text.error(f"{item.label} is both a sentence's name and a symbol", fix)
    if declared and len(knowledge.symbols) > len(declared):
        stray = knowledge.symbols[len(declared)]
        fix = suggest(stray, declared, "Add it to them.")
        raise Refused(f"{quoted(stray)} is not among the symbols that were named", fix)
    if len(items) <= MAX_COMPARED and len(source.text) <= 100 * MAX_COMPARED:
        warn_of_spellings(items)
    if len(sentences) <= MAX_COMPARED and len(knowledge.symbols) <= MAX_COMPARED:
        warn_of_symbols(source, knowledge.symbols)
    return knowledge


def _roles(items: list[LaidOut], by_label: bool) -> tuple[list[LaidOut], LaidOut | None]:
    """The sentences that are given, and the one that is asked."""
    given = [item for item in items if item.role in (Role.GIVEN, Role.NAMED)]
    asked = [item for item in items if item.role is Role.ASKED]
    if len(asked) > 1:
        raise asked[1].text.error("this is a second query", "Keep one, or join them with &.")
    named = {item.label: item for item in given if item.role is Role.NAMED}
    posed = [item for item in given if item.label and item.label.lower() in ASKING]
    if "α" in named and len(given) > 1 and not asked:  # the textbook's name for a query
        posed = posed or [named["α"]]
    if asked and asked[0].text.text in named:
        asked = [named[asked[0].text.text]]
    elif by_label and len(posed) == 1 and not asked:
        posed[0].text.warn(f"{quoted(posed[0].label)} is taken to mark the query")
        asked = [posed.pop()]
    for item in posed:
        advice = "is only a label, so this sentence is given; a query starts with ?"
        item.text.warn(f"{quoted(item.label)} {advice}")
    return [item for item in given if not asked or item is not asked[0]], next(iter(asked), None)


def write_sentences(knowledge: KnowledgeBase) -> str:
    lines = [f"{s.label}: {s.formula}" if s.label else str(s.formula) for s in knowledge.sentences]
    if knowledge.query is not None:
        lines.append(f"? {knowledge.query}")
    return "\n".join(lines) + "\n"


def is_lone_symbol(word: str) -> bool:
    """Whether a one-word argument is surely a sentence (`A`, `P1`, `-A`), not a misspelt name."""
    return re.fullmatch(r"(?i)[^\W\d]\d*|true|false", word) is not None
