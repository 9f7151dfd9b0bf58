"""check_solver accepts every sound solver, and each of its checks catches a broken one."""

import math
from dataclasses import replace

import numpy as np
import pytest

import dyadnb as dy
from dyadnb.testing import check_solver, solver_checks


class Made:
    def __init__(self, solve):
        self.solve = solve


def needs_linear(penalty):
    if not isinstance(penalty, dy.LinearPenalty):
        raise dy.DyadnbError("It needs a linear penalty.")


def textbook(sequence, graph, penalty, extra=0.0):
    needs_linear(penalty)
    best = {0: (0.0, [0])}
    for start, stop in graph.explicit().edges.tolist():
        if start in best and stop - start >= graph.min_size:
            cost = best[start][0] + sequence.loss([start, stop]) + penalty.c + extra
            if cost < best.get(stop, [math.inf])[0]:
                best[stop] = cost, [*best[start][1], stop]
    return best[graph.n][1]


def binary_segmentation(sequence, graph, penalty):
    needs_linear(penalty)
    if not isinstance(graph, dy.CompleteGraph):
        raise dy.DyadnbError("It needs a complete graph.")

    def split(start, stop):
        cuts = graph.cuts[(graph.cuts >= start + graph.min_size) & (graph.cuts <= stop - graph.min_size)]
        cut = min(cuts, key=lambda cut: sequence.loss([start, cut, stop]), default=None)
        if cut is None or sequence.loss([start, stop]) - sequence.loss([start, cut, stop]) <= penalty.c:
            return [stop]
        return split(start, cut) + split(cut, stop)

    return [0, *split(0, graph.n)]


def takes_the_first_price_for_all(sequence, graph, penalty):
    first = penalty(1, dy.Problem.of(sequence, graph))
    return dy.ShortestPath().solve(sequence, graph, dy.Linear(min(first, 100)))


def takes_every_finite_penalty_for_linear(sequence, graph, penalty):
    if isinstance(penalty, dy.Exactly):
        raise dy.DyadnbError("It needs finite prices.")
    return takes_the_first_price_for_all(sequence, graph, penalty)


def refuses(sequence, graph, penalty):
    if graph.n > 1:
        raise dy.DyadnbError("Too hard.")
    return [0, 1]


noise, right = np.random.default_rng(0), dy.ShortestPath().solve
SOUND = [
    dy.ShortestPath(),
    dy.Bellman(),
    dy.Bellman(max_segments=12),
    dy.Sweep(),
    dy.Sweep(exact=False),
    Made(textbook),
    Made(lambda *case: (int(cut) for cut in right(*case))),
]
BROKEN = [
    (dy.Bellman, "has_a_solve_method", "is a class"),
    (textbook, "has_a_solve_method", "needs a method solve"),
    (Made(lambda sequence, penalty: None), "has_a_solve_method", "must take three arguments"),
    (Made(refuses), "returns_boundaries", "refused every case"),
    (Made(lambda *case: None), "returns_boundaries", "returned None"),
    (Made(lambda *case: right(*case)[1:-1]), "returns_boundaries", "both included"),
    (Made(lambda *case: right(*case)[::-1]), "returns_boundaries", "rise from 0"),
    (Made(lambda s, g, p: [0, g.n + 1]), "returns_boundaries", "rise from 0 to n"),
    (Made(lambda s, g, p: right(s, g, dy.Linear(p.c))), "returns_boundaries", "AttributeError.*refuse"),
    (Made(lambda s, g, p: s.loss([0, g.n + 1])), "returns_boundaries", "Positions must lie"),
    (Made(lambda s, g, p: right(s, dy.Exhaustive().graph(g.n), p)), "keeps_to_the_graph", "graph.allows"),
    (
        Made(lambda s, g, p: right(s, replace(g, min_size=1), p)),
        "keeps_to_the_graph",
        "shorter than min_size",
    ),
    (
        Made(lambda s, g, p: right(s, dy.CompleteGraph(g.cuts, g.min_size), p)),
        "keeps_to_the_graph",
        "not an edge",
    ),
    (Made(takes_the_first_price_for_all), "avoids_forbidden_sizes", "infinite penalty"),
    (Made(lambda s, g, p: textbook(s, g, p, extra=noise.random())), "is_repeatable", "fixed seed"),
    (Made(binary_segmentation), "finds_the_optimum", "exact=False"),
    (Made(takes_every_finite_penalty_for_linear), "finds_the_optimum", "not linear"),
    (Made(lambda *case: textbook(*case, extra=0.05)), "finds_the_optimum", "Mend the search"),
    (Made(lambda *case: textbook(*case, extra=-1e-12)), "prefers_fewer_segments", "no worse"),
]


@pytest.mark.parametrize("solver", SOUND)
def test_a_sound_solver_passes(solver):
    assert check_solver(solver) == [check.name for check in solver_checks(solver)]


@pytest.mark.parametrize(("solver", "name", "advice"), BROKEN)
def test_a_broken_solver_fails_the_check_for_its_fault(solver, name, advice):
    with pytest.raises(AssertionError, match=f"fails {name}\\. .*{advice}"):
        check_solver(solver)


def test_every_check_is_seen_to_fail():
    assert {name for _, name, _ in BROKEN} == {check.name for check in solver_checks(dy.Bellman())}


@pytest.mark.parametrize("solver", [Made(binary_segmentation), dy.Bellman(max_segments=2)])
def test_a_heuristic_passes_if_it_says_that_it_is_one(solver):
    assert "finds_the_optimum" not in check_solver(solver, exact=False)


def test_pruning_too_early_under_min_size_is_caught():
    """PELT may drop a losing start only min_size steps later; the fault shows in few cases."""

    def hasty(sequence, graph, penalty):
        needs_linear(penalty)
        if not isinstance(graph, dy.CompleteGraph):
            raise dy.DyadnbError("It needs a complete graph.")
        best, alive = {0: (0.0, [0])}, [0]
        for stop in graph.cuts[1:].tolist():
            costs = {s: best[s][0] + sequence.loss([s, stop]) for s in alive if stop - s >= graph.min_size}
            if costs:
                start = min(costs, key=costs.get)
                best[stop] = costs[start] + penalty.c + 1e-9, [*best[start][1], stop]
                alive = [s for s in alive if costs.get(s, 0) <= best[stop][0]] + [stop]
        return best[graph.n][1]

    with pytest.raises(AssertionError, match=r"finds_the_optimum.*min_size=[23]"):
        check_solver(Made(hasty))


@pytest.mark.parametrize("solver", [dy.ShortestPath(), dy.Bellman(), dy.Sweep(), dy.Refined()], ids=repr)
def test_the_built_in_solvers_pass_with_another_loss_and_costs_of_lengths(solver):
    assert check_solver(solver, exact=solver != dy.Refined(), loss=dy.Likelihood(1), length_costs=True)


def test_a_solver_that_assumes_least_squares_fails_only_on_request():
    solver = Made(lambda s, g, p: right(dy.Encoded(s.codes, s.alphabet), g, p))
    assert check_solver(solver)
    with pytest.raises(AssertionError, match=r"finds_the_optimum.*the loss Likelihood"):
        check_solver(solver, loss="likelihood")


def test_a_solver_that_ignores_costs_of_lengths_fails_only_on_request():
    with pytest.raises(AssertionError, match="segment_cost cos"):
        check_solver(Made(textbook), length_costs=True)
