"""A small sample of every format that tutor reads, for fuzzing and for benchmarks/limits.py."""

from typing import NamedTuple

from puzzles.library.lessons import read_lesson
from puzzles.work.assignments import read_assignment
from puzzles.work.class_list import read_class
from puzzles.work.downloads import answers
from tutor.marking.marker import Marker
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.study.puzzle import Puzzle

FILES = {
    "class": read_class,
    "assignment": read_assignment,
    "lesson": lambda source: read_lesson("sample", source),
    "answers": lambda source: answers(source, "answers", 2),
}


class Sample(NamedTuple):
    """A puzzle of a kind, written work for a `puzzle`, or one of FILES."""

    kind: str
    text: str
    puzzle: str = ""
    exercise: str = ""

    def read(self, source):
        """What tutor makes of a text that stands in this one's place."""
        if self.kind in FILES:
            return FILES[self.kind](source)
        topic = catalogue.load(self.kind)
        if not self.puzzle:
            return Puzzle.read(topic, source, Settings())
        return Marker(Puzzle.open(topic, self.puzzle, {"exercise": self.exercise})).mark(source)


PUZZLES = {
    "sentences": Sample("truth", "R1: A & (B | ~C) => D\nif A then C  # a rule\n? D or not A\n"),
    "argument": Sample("rules", "Premises:\n1. p → q, q → r\n2. p (given)\n-----\n∴ r\n"),
    "LaTeX": Sample("cnf", "$\\alpha = \\neg (P_{1,2} \\land \\mathit{rain}) \\lor B[1,1]$\n"),
    "sentence over lines": Sample("tableau", "KB = {(A |\n B),\n A => C}\nKB |= B | C\n"),
    "Python logic": Sample("truth", "kb = And(Or(A, B), Not(A))\nprint(model_check(kb, B))\n"),
    "clause set": Sample("resolution", "{{A, ¬B}, {B}}\nC3 = {¬A, C}\n"),
    "Prolog": Sample("chaining", "% rules\nh :- a, b; c.\na. b.\n/* goal */\n?- h.\n"),
    "TPTP": Sample("resolution", "fof(a, axiom, p => q).\ncnf(b, axiom, p).\nfof(c,conjecture,q)."),
    "DIMACS": Sample("sat", "c three\np cnf 3 2\n1 -2 0\n2 3 0\n"),
    "bare DIMACS": Sample("truth", "1 -2 0\n2 3 0\n"),
    "English": Sample(
        "english",
        "R: it rains / it is dry\nI: Ida mows\nIf it isn't raining, Ida mows.\n"
        "It is dry. [means: ~R]\nTherefore Ida mows.\n",
    ),
    "English with no key": Sample("english", "If Ida sings, Otto dances. Ida sings or Pia naps.\n"),
    "knaves": Sample(
        "knaves",
        'You meet Ada and Boris.\nAda says, "Boris and I are both knaves."\n'
        "Boris claims that Ada would say that Boris is a knight.\nWho is what?\n",
    ),
    "houses": Sample(
        "zebra",
        "name: Ada, Boris/Bob, Chen\ncolour: red, green, blue\n"
        "1. The red house is directly left of Ada.\n2. Chen lives in the first house.\n"
        "3. green = Boris + 1\n",
    ),
    "logic grid": Sample(
        "zebra",
        "year: 2011, 2013, 2015\nsailor: Ada, Boris, Chen\nport: Bergen, Cadiz, Dover\n"
        "1. Chen set out 4 years after the sailor who went to Dover.\n"
        "2. Of Boris and the sailor who went to Cadiz, one left in 2015 and the other is Ada.\n",
    ),
    "model": Sample(
        "csp",
        "var A, B in 1..4\nvar C in {red, blue}\nA + 2 * B < 7 or C = red\n|A - B| != 1\n"
        "(A, B) in {(1, 3), (2, 2)}\nprefer A = 1 cost 2\nminimize B\n",
    ),
    "course model": Sample(
        "csp",
        "Variables: X1, …, X3\nDomains:\n- D(X1) = {1, 2}\n- X2, X3 ∈ {1, 2, …, 5}\n"
        "Constraints:\n1. X1 < X2, X2 \\neq X3\n2. ⟨(X1, X3), {(1, 2), (2, 4)}⟩\n",
    ),
    "indexed model": Sample(
        "csp",
        "let n = 3\nlet t = [[1, 2, 3],\n [2, 1, 2]]\nvar Q[1..n] in 1..n\n"
        "for i in 1..n, j in i+1..n if i < j: Q[i] != Q[j]\n"
        "sum(t[1, Q[i]] for i in 1..n) <= 9\nshow gantt((Q[i], 1) for i in 1..n)\n",
    ),
    "AIspace": Sample(
        "csp",
        '<?xml version="1.0"?>\n<CSPIF VERSION="0.01"><CSP>\n'
        "<VARIABLE><NAME>A</NAME><VALUE>1</VALUE><VALUE>2</VALUE></VARIABLE>\n"
        "<VARIABLE><NAME>B</NAME><VALUE>1</VALUE><VALUE>2</VALUE></VARIABLE>\n"
        '<CONSTRAINT TYPE="Custom"><GIVEN>A</GIVEN><GIVEN>B</GIVEN><TABLE>F T F F</TABLE>'
        "</CONSTRAINT>\n</CSP></CSPIF>\n",
    ),
    "job shop": Sample("csp", "instance tiny\n2 2\n0 3 1 2\n1 4 0 1\n"),
    "TSPLIB": Sample(
        "csp",
        "NAME: four\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        "1 0 0\n2 3.5 0\n3 3 4\n4 0 5\nEOF\n",
    ),
    "TSPLIB matrix": Sample(
        "csp",
        "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
        "EDGE_WEIGHT_SECTION\n3 4\n5\nEOF\n",
    ),
    "crossword": Sample("csp", "...\n.#.\nwords: CAT, CO, TO\n"),
    "linear program": Sample(
        "lp", "max z = 3x + 2.5y\ns.t. 2(x + y) <= 8\nwood: x - y/2 >= -1\nx, y >= 0; y integer\n"
    ),
    "CPLEX LP": Sample(
        "lp",
        "\\ small\nMaximize\n obj: 3 x + 2 y\nSubject To\n c1: x + y\n <= 4.5\nBounds\n"
        " 0 <= x <= 3\nGeneral\n y\nEnd\n",
    ),
    "MPS": Sample(
        "lp",
        "NAME small\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1.5 need 1\n y cost 2 need 3\n"
        "RHS\n rhs need 4\nRANGES\n rng need 2\nBOUNDS\n UP bnd x 3\nENDATA\n",
    ),
    "neighbour lists": Sample("map", "colours 3\nWA: NT SA\nNT: SA, Q\nT:\n"),
    "table of borders": Sample("map", 'from,to\nWA,NT\nNT,"South Australia"\nWA,Q\n'),
    "counted borders": Sample("map", "4 3\n1 2\n2 3\n1 4\n"),
    "DIMACS graph": Sample("map", "c path\np edge 3 2\ne 1 2\ne 2 3\n"),
    "JSON map": Sample("map", '{"WA": ["NT", "SA"],\n "NT": ["SA"], "T": []}\n'),
    "Python map": Sample("map", "V = {'A', 'B', 'C'}\nedges = [('A', 'B'),\n ('B', 'C')]\n"),
    "Prolog map": Sample("map", "% facts\nborders(a, b).\nborders(b, [c, d]).\n"),
    "signed borders": Sample("map", "A != B, B != C\nC -> D, E\n"),
    "YAML map": Sample("map", "graph:\n  A:\n    - B\n    - C\n  B: [C]\n"),
    "matrix": Sample("map", ",A,B,C\nA,0,1,1\nB,1,0,0\nC,1,0,0\n"),
    "Graphviz": Sample("map", 'graph G {\n a -- b [color="red"];\n b -- {c d} // two\n}\n'),
    "GML": Sample("map", "graph [\n node [ id 1 ]\n node [ id 2 ]\n edge [ source 1 target 2 ]\n]"),
    "GraphML": Sample(
        "map",
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">\n'
        '<node id="a"/><node id="b"/>\n<edge source="a" target="b"/></graph></graphml>\n',
    ),
    "Sudoku": Sample("sudoku", "Easy one\n1 . | . .\n. . | 1 .\n----+----\n. 2 | . .\n. . | . 3\n"),
    "Sudoku spreadsheet": Sample("sudoku", "1,,,\n,,1,\n,2,,\n,,,3\n"),
    "JSON Sudoku": Sample("sudoku", '{"puzzle": [[1,0,0,0], [0,0,1,0],\n[0,2,0,0], [0,0,0,3]]}'),
    "pencil marks": Sample("sudoku", "1 34 234 24\n234 34 1 24\n34 2 4 14\n4 14 24 3\n"),
    "cryptarithm": Sample("cryptarithm", "TO + GO = OUT && (G - T) * 2 > 3\n"),
    "stacked cryptarithm": Sample("cryptarithm", "  TO\n+ GO\n----\n OUT\n"),
    "queens": Sample("queens", "n = 6\nQ1=2\n"),
    "cave": Sample("wumpus", "size 4\nwumpus 1 3\ngold (2, 3)\npits 3 1, 3 3\n"),
    "cave of letters": Sample("wumpus", "4 4\nA 3 0\nW 1 0\nG 1 1\nP 3 2\n"),
    "cave grid": Sample("wumpus", "3\nW | G | -\n- | - | P\nA | - | -\n"),
    "minefield": Sample("minesweeper", "mines 2\n* . .\n1 2 *\n0 1 .\n"),
    "sized minefield": Sample("minesweeper", "2 3 1\n# 1 0\n# 1 0\n"),
}
WORK = {
    "Fitch proof": Sample(
        "rules",
        "1 | A -> B   premise\n2 | B -> C   premise\n3 | | A   assumption\n4 | | B   ->E 1, 3\n"
        "5 | | C   ->E 2, 4\n6 | A -> C   ->I 3-5\n",
        "A -> B, B -> C |- A -> C",
    ),
    "derivation": Sample(
        "rules",
        "4. Rain (and-elimination, 1)\nWet by modus ponens 2, 4\nCold\nWet & Cold\nIce\n",
        "ice",
    ),
    "truth table": Sample(
        "truth",
        "A | B | A => B\n--+---+--\nT | T | T\nT | F | F\nF | T | T\nF | F | T\nIt is contingent.\n",
        "A => B",
    ),
    "rewriting": Sample(
        "cnf",
        "Name: Ada\nStep 1: ~(A | B) | C  (remove the arrow)\n≡ (~A & ~B) | C by De Morgan\n"
        "Answer: {~A, C}, {~B, C}\n",
        "A | B => C",
    ),
    "refutation": Sample(
        "resolution", "4. B  (from 1, 2)\n3, 4: []\nSo it is entailed.\n", "A, A => B |- B"
    ),
    "HTML answer": Sample(
        "cnf", '<div class="a"><p>~(A &amp; B) | C</p><!-- so --><p>~A | ~B | C<br></p></div>',
        "A & B => C",
    ),
    "tableau": Sample("tableau", "3: A, ~C\n1: ~A / B\n", "chain"),
    "firing": Sample("chaining", "1. L because A and B\nM\nP\nQ\n", "textbook"),
    "decisions": Sample("sat", "decide A\nunit B\n", "A | B; ~A | B; ~B | C | A"),
    "translation": Sample("english", "1. R => W\n", "weather"),
    "verdicts": Sample("knaves", "A <=> ~B\nB <=> A & B\nAda = knight\nBoris is a knave\n", "two"),
    "colouring": Sample("map", "- WA=red, NT = green\nSA is blue (the rest are used)\n", "australia"),
    "domain table": Sample("csp", "D(A) = {1, 2}\nB in 2..3\n", "var A, B in 1..3\nA < B", "domains"),
    "revisions": Sample("csp", "(A, B): 3\nB→A: 1\n", "var A, B in 1..3\nA < B", "arcs"),
    "search": Sample("queens", "Q1=1, Q2=3\n", "four", "search"),
    "written model": Sample(
        "csp", "Hall != Den, Hall != Study\nDen = blue => Study = blue\n", "write-rooms"
    ),
    "written sentences": Sample("truth", "A => B\nB => A\n", "A <=> B", "model"),
    "corners": Sample("lp", "(0, 0) = 0\n(4, 0): z = 12\n", "max 3x + 2y; x + y <= 4", "corners"),
    "pivots": Sample("lp", "x enters\ns1 leaves\nx | 1 1 1 | 4\n", "max 3x + 2y; x + y <= 4", "simplex"),
    "written program": Sample("lp", "max 3x + 2y\nx + y <= 4\n", "max 3x + 2y; x + y <= 4", "model"),
    "grid marks": Sample("zebra", "Ada != 1\nAda is not in the first house\n", "three-houses"),
    "digits": Sample("cryptarithm", "O=1, U != 1\n21 + 81 = 102\n", "to-go-out"),
    "cells": Sample("sudoku", "A1=1\nr1c2 != 1\n", "1.....1..2.....3"),
    "sweep": Sample("minesweeper", "flag 4,3\nopen 4,5\n", "first"),
    "cave moves": Sample("wumpus", "mark safe 1,2\nForward\n", "classic"),
}  # fmt: skip
OTHERS = {
    "class list": Sample("class", 'First name;Surname;E-mail\nJan;Novák;j@x.cz\n"Ada";Byron;a@x.cz'),
    "names": Sample("class", "Jan Novák <j@x.cz>\nAda Byron # late\n"),
    "assignment": Sample(
        "assignment",
        'title = "Week 3"\nseed = 7\n[[question]]\nkind = "cnf"\npoints = 2.5\n'
        'generate = { difficulty = "easy" }\n[[question]]\nkind = "map"\npuzzle = "australia"\n',
    ),
    "lesson": Sample(
        "lesson",
        'format = 1\ntitle = "T"\nkind = "map"\nrequires = []\n[[part]]\ntype = "question"\n'
        'text = "Why?"\nanswer = "a"\nreplies = { a = "Yes.", b = "No." }\n[[part]]\n'
        'type = "example"\npuzzle = "australia"\n[[part.stop]]\nbefore = "Assign"\n'
        'field = "variable"\nchoices = ["WA", "NT"]\n',
    ),
    "answers": Sample("answers", "Question 1\n~A | B\n## Q2.\nWA=red\n"),
}  # fmt: skip
SAMPLES = PUZZLES | WORK | OTHERS
