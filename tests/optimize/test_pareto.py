import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from betaflow.optimize.pareto import knee, non_dominated, ranking


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=20))
def test_the_front_is_that_of_the_definition(points):
    expected = [not any(q != p and q[0] >= p[0] and q[1] >= p[1] for q in points) for p in points]
    assert list(non_dominated(*np.array(points, float).T)) == expected


def test_the_knee_balances_both_criteria():
    assert knee(np.array([10.0, 8, 1]), np.array([1.0, 8, 10])) == 1


def test_later_criteria_break_ties():
    assert list(ranking(np.array([1, 2, 2 + 1e-13]), np.array([9.0, 2, 1]))) == [1, 2, 0]
