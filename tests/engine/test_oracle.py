import pytest

from engine.limits import Refused
from engine.oracle import Oracle


def test_repeated_assumptions_do_not_overrun_the_solver():
    for _ in range(200):
        oracle = Oracle([[-1, 2, 3], [-1, 2, -3], [-1, -2, 3], [-1, -2, -3]])
        assert not oracle.solve([4] * 300 + [1])


def test_a_core_that_the_solver_pads_is_made_minimal():
    """The first failure rests on 1 and 2, though 2 alone leads to one."""
    oracle = Oracle([[-1, -2], [-2, 3, 4], [-2, 3, -4], [-2, -3, 4], [-2, -3, -4]])
    assert not oracle.solve([1, 2])
    assert oracle.core() == {1, 2}
    assert oracle.minimal_core([1, 2]) == [2]


def test_a_core_too_large_to_minimise_is_refused(monkeypatch):
    monkeypatch.setattr("engine.oracle.MAX_CORE", 2)
    assert Oracle([[-1, -2]]).minimal_core([1, 2, 3]) == [1, 2]
    with pytest.raises(Refused, match="more premises than the limit of 2"):
        Oracle([[-1, -2, -3]]).minimal_core([1, 2, 3])
