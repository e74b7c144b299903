"""The steps of the algorithms that use structure. Constraints are positions in the CSP."""

from __future__ import annotations

from engine.csp.problem import Binding, Value
from engine.events import Conclusion, Decision, Detail, Event

Row = tuple[Value, ...]


class Split(Decision):
    """The constraint graph falls into these components, which can be solved apart."""

    components: tuple[tuple[str, ...], ...]


class Entered(Decision):
    """Work begins on this component."""

    component: int


class Tried(Event):
    """An assignment of the ordinary search that runs inside a component, or after a fixing."""

    variable: str
    value: Value


class Undone(Event):
    """The inner search takes an assignment back."""

    variable: str
    value: Value


class Counted(Event):
    """The search has reached another solution, and goes on."""

    number: int


class Searched(Event):
    """The search has ended, with its first solution if it found any."""

    detail = Detail.OUTLINE
    solution: tuple[Binding, ...]
    solutions: int


class Interchangeable(Decision):
    """Any renaming of these values turns a solution into a solution."""

    values: tuple[Value, ...]


class Fixed(Decision):
    """Symmetry fixes the variable's value. Any of `ways` values would have done as well."""

    variable: str
    value: Value
    ways: int


class Cut(Decision):
    """The variable joins the cutset. It lay on `cycle`, which may be empty if none was left."""

    variable: str
    cycle: tuple[str, ...]


class Rooted(Decision):
    """The variables outside the cutset, each with its parent, parents first."""

    parents: tuple[tuple[str, str | None], ...]
    worst: int  # combinations to test at most, over all assignments of the cutset


class Conditioned(Decision):
    """A fresh attempt, in which the cutset has these values."""

    bindings: tuple[Binding, ...]


class Narrowed(Event):
    """Values that break a constraint by themselves, or with the cutset's values."""

    variable: str
    values: tuple[Value, ...]
    constraint: int
    others: tuple[str, ...]


class Revised(Event):
    """The parent loses the values, if any, that its children cannot go with."""

    variable: str
    values: tuple[Value, ...]
    constraints: tuple[int, ...]
    children: tuple[str, ...]


class Emptied(Event):
    """The variable has no value left."""

    detail = Detail.OUTLINE
    variable: str


class Settled(Decision):
    """A value on the way down the tree. It is never undone."""

    variable: str
    value: Value


class Tallied(Event):
    """The solutions of the forest, counted from the leaves up."""

    detail = Detail.OUTLINE
    solutions: int


class Decomposed(Decision):
    """The variables are gathered into bags, which form a tree."""

    bags: tuple[tuple[str, ...], ...]
    parents: tuple[int | None, ...]  # a parent comes before its children


class Tabulated(Event):
    """How many rows meet the constraints inside the bag, and the first of them."""

    bag: int
    rows: int
    sample: tuple[Row, ...]


class Joined(Event):
    """The bag keeps the rows that agree with some row of its child."""

    bag: int
    child: int
    removed: int
    rows: int
    sample: tuple[Row, ...]


class RowChosen(Decision):
    """On the way down the tree, the bag takes a row that agrees with its parent's."""

    bag: int
    row: Row


class Concluded(Conclusion):
    """The algorithm ends, with or without a solution."""

    solved: bool
    count: int | None  # when every solution was sought
