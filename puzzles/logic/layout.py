"""The ways an argument is laid out, brought to a list of sentences that are given or asked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from puzzles.logic.statements import RULE
from puzzles.text.passages import Passage
from puzzles.text.source import quoted

ASKING = ("query", "question", "ask", "goal", "prove", "show", "conclusion", "therefore")
COMMA = r"(?:(?<![\d₀-₉]),|,(?![\d₀-₉]))(?!\s*(?i:then)\s)"  # not in P1,2, nor in "if a, then b"
_OPERAND = r"(?=[\w(\[{¬~∼!⊥⊤\\]|-(?![->]))(?!(?i:and|or|v|implies|iff|xor|nand|nor)\s|\\/)"
_LABEL = re.compile(
    r"([^\W\d](?:[\w.]|\{\w*\})*|\d+)\s*:(?![-=])|\(?(\d+)[.)](?:\s|$)|[•◦▪*]\s"
    rf"|\(?([a-zA-Z]|[ivx]+|[A-Z]\d+)\)\s+{_OPERAND}(?!\\(?!neg|lnot))"
    r"|([^\W\d][\w']*(?:,? [\w']+){1,20}) ?:(?![-=])"
    r"|([a-z]|[ivx]+|[A-Z]\d+)\.\s+(?=[^.]*$|[^.:]*[^\w\s.:][^.:]*\.$)"
)
_QUERY = re.compile(r"\?(-\s*(?=.*\.$))?", re.S)
_TURNSTILE = (
    r"/?\s?∴|[⊢⊨⊧⊬⊭├╞]|\|=|(?<!\S)\|--?(?=\s)|\\(?:vdash|models|vDash|therefore)(?![a-zA-Z])"
    rf"|\b(?i:therefore|hence|thus|entails?)\b,?\s+{_OPERAND}"
)
_ASKS = re.compile(rf"(?i:so|ask|query|goal|conclusion|(?:prove|show)(?: that)?),?\s+{_OPERAND}")
_LEAD = re.compile(rf"(?i:(?:prove|show|decide|check)(?: that| whether)?|does|tell)\s+{_OPERAND}")
_HEADING = re.compile(r"TELL:?|ASK:?|(?i:therefore|hence)[:,]?|∴|[^\W\d][\w ,.'()-]*:")
_ASKING_HEADING = re.compile(rf"(?i:{'|'.join(ASKING)}|hence|to prove)\b|∴")
_GIVING_HEADING = re.compile(
    r"(?i)(?:tell|kb|knowledge base|given|(?:premise|fact|rule|clause|axiom|sentence)s?):?"
)
_VOCABULARY = re.compile(r"(?i)(?:propositional )?(?:symbols|vocabulary|atoms|variables)")
_NAMED = re.compile(r"([^\W\d][\w']*(?:\{\w+\})?)\s*(:=|=)(?![=>])\s*")
_NAME_OF_SENTENCE = re.compile(r"(?i:kb|knowledge\w*|formula|sentence|query|alpha|phi|[α-ω])_?\d*")
_CALL = re.compile(r"(?:And|Or|Not|Implication|Implies|Biconditional|Equivalent)\(")
_TOLD = re.compile(r"(?i:(tell|ask))\(\s*KB\s*,(.*)\)|\w+\.(add|tell|ask)\((.*)\)", re.S)
_PYTHON = re.compile(r"from \w[\w.]* import .*|import \w+|[\w, ]+= *(?:Symbol|symbols)\([^()]*\)")
_ANNOTATION = re.compile(r"(?<=[\w)\]])\s+[(\[]?(?i:premise|given|assumption)[)\]]?$")
_LITERAL = re.compile(r"(?:[¬~∼!-]|not\s|\\neg|\\lnot)?\s*([^\W\d][\w,{}']*)")
_ARROW = re.compile(r"[⇒→⊃]|(?<![<=-])[-=]{1,2}>")
_IS_RULE = re.compile(r"[^,;]*:-|\w+\s*(?:<-(?![->])|<=(?![=>])|←|⇐)")
_FORM = (
    r"(?:an? |its |the )?(?:equivalent )?(?P<form>[cdn]nf|clause form|(?:conjunctive|disjunctive"
    r"|negation) normal form)(?: \([cdn]nf\))?"
)
_VERB = "(?:convert|transform|(?:re)?write|put|express)"
_NOUN = r"(?:(?:propositional |logical )?(?:sentence|formula|expression|proposition)[se]?)"
_WHAT = (
    rf"(?:(?:each of )?(?:the following|these|this|each)(?: {_NOUN})?|the {_NOUN}(?: below)?"
    rf"|(?:the {_NOUN} )?(?P<sentence>.+?))"
)
_CONVERSIONS = (
    re.compile(rf"(?i){_VERB} {_WHAT} (?:in|into|to) {_FORM}\.?"),
    re.compile(rf"(?i)(?:find|give|compute) {_FORM} (?:of|for) {_WHAT}\.?"),
)
# "Convert KB …" points at other sentences, and "Convert A → B and C → D …" may name two.
_UNCLEAR = re.compile(r"\A[\w\s,.']*\Z|\b(?:and|or)\b")
# Most lines have nothing for a layout to do.
_SIMPLE = re.compile(r"[¬~(!]*\w+\)*(?: ?(?:[&|∧∨⇒→⇔↔]|<?[=-]>) ?[¬~(!]*\w+\)*)*")


class Role(Enum):
    """What a sentence is for."""

    GIVEN = auto()
    ASKED = auto()
    NAMED = auto()  # φ = …: given, unless the name is what is asked
    VOCABULARY = auto()


class LaidOut(NamedTuple):
    """One sentence, ready for the grammar."""

    text: Passage
    label: str = ""
    role: Role = Role.GIVEN


class Layout:
    """Takes the statements in order."""

    def __init__(self) -> None:
        self.items: list[LaidOut] = []
        self.set_names = {"KB"}
        self.arguments: list[list[LaidOut]] = []  # those that stand whole on a line
        self._role = Role.GIVEN  # under the latest heading or rule

    def take(self, line: Passage) -> None:
        """Add a statement's sentences, or let a heading set the role of what follows."""
        if _SIMPLE.fullmatch(line.text) and not _HEADING.fullmatch(line.text):
            self.items.append(LaidOut(line, "", self._role))
        elif RULE.fullmatch(line.text):
            if self.items:
                line.source.note("the sentence below the rule is read as the conclusion")
                self._role = Role.ASKED
        elif _HEADING.fullmatch(line.text):
            self._heading(line)
        elif not _PYTHON.fullmatch(line.text):
            self._statement(line)

    def _heading(self, line: Passage) -> None:
        self._role = Role.ASKED if _ASKING_HEADING.match(line.text) else Role.GIVEN
        if self._role is Role.ASKED:
            line.source.note(f"what follows {quoted(line.text)} is read as the query")
        elif not _GIVING_HEADING.fullmatch(line.text):
            line.warn(f"{quoted(line.tidy)} is taken for a title, and skipped")

    def _statement(self, line: Passage) -> None:
        label, line = _labelled(line.rewritten(_ANNOTATION).cut())
        if label.isdecimal() and (second := _labelled(line))[0] and second[1]:  # 1. S1: …
            label, line = second
        if (to_convert := _to_convert(line)) is not None:
            self.items += [LaidOut(sentence, label) for sentence in to_convert]
        elif mark := _QUERY.match(line.text):
            if line.text.startswith("- ", mark.end()) and not mark[1]:
                fix = "Write '? ~A' for a negation, or '? A'."
                raise line.error("'?-' may or may not negate the query", fix)
            self.items.append(LaidOut(line.cut(mark.end()), "", Role.ASKED))
        elif turnstile := next(line.outside(_TURNSTILE), None):
            self._argument(line, turnstile)
        elif mark := _ASKS.match(line.text):
            line.source.note(f"{quoted(mark[0].strip(', '))} is taken to mark the query")
            self.items.append(LaidOut(line.cut(mark.end()), "", Role.ASKED))
        elif asked := _model_check(line):
            self.items.append(LaidOut(asked, "", Role.ASKED))
        elif call := _TOLD.fullmatch(line.text):
            role = Role.ASKED if (call[1] or call[3]).lower() == "ask" else Role.GIVEN
            self.items.append(LaidOut(line.cut(*call.span(call.lastindex or 0)), "", role))
        elif _VOCABULARY.fullmatch(label) and len(names := _members(line.inside() or line)) > 1:
            self.items += [LaidOut(name, "", Role.VOCABULARY) for name in names]
        elif self._role is Role.ASKED or (label.lower() in ASKING and "," in line.text):
            self.items.append(LaidOut(line.without(";"), "", Role.ASKED))
        else:
            self.items += self._list(line.after(_LEAD) if line.text[:4] == "TELL" else line, label)

    def _argument(self, line: Passage, turnstile: re.Match[str]) -> None:
        left = line.cut(0, turnstile.start()).after(_LEAD).without(",;.")
        right = line.cut(turnstile.end()).without("?")
        if not right:
            raise line.error("the conclusion is missing", "Write it here.", turnstile.end() - 1)
        if again := next(right.outside(_TURNSTILE), None):
            raise right.error("this is a second query", "Keep one on a line.", again.start())
        items: list[LaidOut] = []
        if left and left.text not in self.set_names and left.text != "∅":
            items = self._list(left, "", premises=True)
            sign = quoted(turnstile[0].strip(", "))
            line.source.note(f"read as an argument: the premises, {sign}, and the query")
        items.append(LaidOut(right, "", Role.ASKED))
        self.arguments.append(items)
        self.items += items

    def _list(self, line: Passage, label: str, *, premises: bool = False) -> list[LaidOut]:
        parts = _parts(line.without(",;"), premises)
        if len(parts) > 1:
            line.source.note("a line is read as a list of sentences")
        elif premises and (inner := line.inside()) is not None:
            return list(_set(inner, "", clause=False))
        items: list[LaidOut] = []
        for part in parts:
            own, part = _labelled(part) if len(parts) > 1 else ("", part)
            items += self._sentence(part, own or (label if len(parts) == 1 else ""))
        return items

    def _sentence(self, part: Passage, label: str) -> Iterator[LaidOut]:
        named = _NAMED.match(part.text)
        name, body = (_tidy(named[1]), part.cut(named.end())) if named else (label, part)
        if (inner := body.inside("{}" if named else "{}[]")) is not None and _is_set(body, inner):
            self.set_names.add(name)
            is_kb = bool(named or _NAME_OF_SENTENCE.fullmatch(name))
            yield from _set(
                inner, name, clause=not is_kb or bool(re.fullmatch(r"[CcK]_?\d+", name))
            )
        elif named and (
            named[2] == ":=" or _NAME_OF_SENTENCE.fullmatch(name) or _CALL.match(body.text)
        ):
            part.source.note(f"{name} is read as the name of a sentence, not as a symbol")
            self.set_names.add(name)
            yield LaidOut(body, name, Role.NAMED)
        else:
            yield LaidOut(part, label)


def _tidy(label: str) -> str:
    return re.sub(r"_?\{|\}", "", label)


def _labelled(line: Passage) -> tuple[str, Passage]:
    match = _LABEL.match(line.text)
    if not match:
        return "", line
    label = _tidy(match[match.lastindex]) if match.lastindex else ""
    if match[4]:  # several words: a lead-in such as "Prove the following:", or "Premise 1:"
        first, last = label.split()[0], label.split()[-1]
        label = first if first.lower() in ASKING else label if _VOCABULARY.fullmatch(label) else ""
        label = label or (f"{first[0]}{last}" if last.isdigit() else "")
    return label, line.cut(match.end())


def _to_convert(line: Passage) -> list[Passage] | None:
    """The sentence in "Convert … to CNF", if it names one. None if the line says anything else."""
    found = next(filter(None, (form.fullmatch(line.text) for form in _CONVERSIONS)), None)
    if not found or (found["sentence"] and _UNCLEAR.search(found["sentence"])):
        return None
    if (form := found["form"][0].lower()) == "c":
        line.source.note("the instruction to convert is skipped; tutor cnf carries it out")
    else:
        line.warn(f"the instruction is skipped; tutor cnf --algorithm {form}nf carries it out")
    return [line.cut(*found.span("sentence"))] if found["sentence"] else []


def _model_check(line: Passage) -> Passage | None:
    """The query of Python's `model_check(knowledge, query)`."""
    for name in ("print", "model_check"):
        if line.text.startswith(f"{name}(") and (inner := line.cut(len(name)).inside("()")):
            if name == "model_check":
                return inner.split(",")[-1]
            line = inner
    return None


def _members(text: Passage) -> list[Passage]:
    return text.split(rf"{COMMA}|;|(?<=\}})\s*(?=\{{)")


def _parts(line: Passage, premises: bool) -> list[Passage]:
    """The sentences of a list. The commas of a rule's body are not the list's."""
    stops = r"\.\s+" if premises or line.text.endswith(".") else "(?!)"
    if ":-" in line.text:
        rules = line.split(stops if line.text.count(":-") == 1 else f"{stops}|;")
        return [_prolog(rule) for rule in rules]
    parts = []
    for piece in line.split(f"{stops}|;"):
        members = _members(piece)
        if len(members) > 1 and not premises:
            if _IS_RULE.match(piece.text) and all(_LITERAL.fullmatch(m.text) for m in members[1:]):
                members = [piece]
            else:
                _check_commas(members)
        parts += members
    return parts


def _prolog(rule: Passage) -> Passage:
    head, _, body = rule.text.partition(":-")
    if "\\+" in body:
        fix = "Write ~ for negation in logic."
        raise rule.error("negation as failure is not read", fix, rule.text.index("\\+"))
    if ";" not in body:
        return rule
    rule.source.note("';' in the body of a rule is read as 'or', as in Prolog")
    body = re.sub(COMMA, "&", body).replace(";", "|")
    return Passage(rule.source, f"{head}:-{body}", rule.offset)


def _check_commas(members: list[Passage]) -> None:
    """`A, B => C` may be one rule, `A => B, C` too, and `A, ~B` one clause."""
    literals = [_LITERAL.fullmatch(member.text) for member in members]
    others = [m for m, literal in zip(members, literals, strict=True) if not literal]
    if not others and any(literal and literal.start(1) for literal in literals):
        members[0].warn("the commas are read as 'and'; for a clause write braces, as in {A, ~B}")
    if len(others) == 1 and _ARROW.search(others[0].text):
        used = set(re.findall(r"\w[\w,]*", others[0].text))
        if not any(literal and literal[1] in used for literal in literals):
            fix = "Write & for 'and', or one sentence a line."
            raise members[0].error("a comma is unclear here", fix, len(members[0].text))


def _is_set(body: Passage, inner: Passage) -> bool:
    """Square brackets without a comma only group."""
    return body.text[0] == "{" or len(_members(inner)) > 1


def _set(inner: Passage, name: str, *, clause: bool) -> Iterator[LaidOut]:
    """A set of clauses, a set of sentences or, if `clause` and it holds literals, one clause."""
    members = _members(inner)
    nested = [member.inside("{}[]") for member in members]
    if members and all(one is not None for one in nested):
        yield from (_clause(one, "") for one in nested if one is not None)
    elif clause and all(_LITERAL.fullmatch(member.text) for member in members):
        yield _clause(inner, name)
    else:
        inner.source.note("the braces are read as a set of sentences, all of which hold")
        for member in members:
            label, member = _labelled(member)
            if (one := member.inside()) is not None:
                yield _clause(one, label)
            else:
                yield LaidOut(member, label)


def _clause(inner: Passage, label: str) -> LaidOut:
    inner.source.note("a set of literals is read as a clause: at least one of them holds")
    members = _members(inner)
    for member in members if len(members) > 1 else ():
        if not _LITERAL.fullmatch(member.text):
            fix = "A clause holds symbols and negated symbols."
            raise member.error(f"{quoted(member.tidy)} is not a literal", fix)
    pieces = [member.text for member in members] or ["□"]
    return LaidOut(Passage(inner.source, "|".join(pieces), inner.offset), label)
