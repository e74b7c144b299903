"""Chaining takes linear time: ten times the rules should take about ten times as long."""

from random import Random

from benchmarks.measure import Figure, in_turn
from engine.events import Run, finish
from engine.logic.horn.backward import backward_chain
from engine.logic.horn.forward import forward_chain
from engine.logic.horn.program import Program, Rule

SMALL, LARGE = 10_000, 100_000
# Quadratic time would give 100. The slack over 10 is for the processor's caches.
MOST, MOST_TANGLED = 20, 15


def chain(size):
    """One proof as deep as the rules are many."""
    return [Rule((f"p{n}",), f"p{n + 1}", 0) for n in range(size)], f"p{size}"


def loops(size):
    """Each goal first meets a loop, so half of the rules have to wait."""
    rules, goal = chain(size // 2)
    return [*(Rule((head,), premise, 0) for (premise,), head, _ in rules), *rules[::-1]], goal


def tangle(size):
    """Random rules among a few symbols, for a query that does not follow."""
    random, names = Random(0), [f"p{n}" for n in range(size // 10)]
    rules = [
        Rule(tuple(random.sample(names, 2)), random.choice(names), 0) for _ in range(size // 2)
    ]
    spine = [Rule((random.choice(names),), random.choice(names), 0) for _ in range(size // 2 - 1)]
    return [*rules, *spine, Rule((*names, "missing"), "q", 0)], "q"


def work(algorithm, shape, size):
    """Runs that add up to LARGE rules, so that both sizes are timed over a like span."""
    rules, goal = shape(size)
    rules = (*rules, Rule((), "p0", 0))

    premises = sum(len(rule.premises) for rule in rules)

    def repeatedly():
        for _ in range(LARGE // size):
            finish(algorithm(Program(rules, (goal,)), run := Run()))
        return run.stats["premises"] / premises

    return repeatedly


def run():
    for name, algorithm in ("forward", forward_chain), ("backward", backward_chain):
        for shape in chain, loops, tangle:
            few, many = (work(algorithm, shape, size) for size in (SMALL, LARGE))
            small, large = in_turn(few, many, 11 if name == "forward" else 5)
            most = MOST_TANGLED if (name, shape) == ("forward", tangle) else MOST
            small, visits = small * SMALL / LARGE, many()
            yield Figure(
                f"{name} chaining, {shape.__name__}: {LARGE:,} rules against {SMALL:,}",
                f"{large / small:.1f}x ({large:.2f} s; {visits:.2f} visits a premise)",
                f"under {most}x, at most 1 visit",
                large / small < most and visits <= 1,
            )
