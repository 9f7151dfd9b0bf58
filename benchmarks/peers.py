"""Other packages. Those that take `c` minimise dyadnb's criterion: least squares plus `c` per segment.

They come with the `bench` extra, and are imported on use so that a missing one fails alone.
"""

import math

import numpy as np

from .signals import Codes, Floats, Ints


def one_hot(codes: Codes) -> Floats:
    """Return the input that the peers need. For two symbols one scaled column has the same losses."""
    n_symbols = int(codes.max()) + 1
    return np.sqrt(2) * codes[:, None] if n_symbols <= 2 else np.eye(n_symbols)[codes]


def binseg(signal: Floats, c: float) -> Ints:
    import rustures

    search = rustures.Binseg(model="l2", min_size=1, jump=1)
    return np.array([0, *search.fit(signal).predict(pen=c)], np.int64)


def kernel_cpd(signal: Floats, c: float) -> Ints:
    import ruptures

    return np.array([0, *ruptures.KernelCPD("linear", min_size=1).fit(signal).predict(pen=c)], np.int64)


def fastcpd_mean(signal: Floats, c: float) -> Ints:
    import fastcpd

    # With unit variance its cost is half the least-squares loss, and "BIC" adds nothing to it.
    unit = np.eye(signal.shape[1])
    found = fastcpd.detect_mean(
        signal, beta=c / 2, cost_adjustment="BIC", variance_estimation=unit, cp_only=True
    )
    return np.array([0, *found.cp_set, len(signal)], np.int64)


def forest(table: Floats, min_size: int, depth: int) -> tuple[Ints, Floats, Floats]:
    """Return changeforest's cuts between the table's columns at the lenient level 0.2, in order.

    With them come the gain and the p-value of each: the worst of its own and those of the cuts that led
    to it. A stricter setting keeps the cuts that pass it.
    """
    from changeforest import Control, changeforest

    control = Control(
        minimal_relative_segment_length=min(min_size / table.shape[1], 0.49),
        model_selection_alpha=0.2,
        random_forest_n_estimators=30,
        random_forest_max_depth=depth,
        random_forest_n_jobs=1,
    )
    found, waiting = [], [(changeforest(table.T.copy(), "random_forest", "bs", control), math.inf, 0.0)]
    while waiting:
        node, gain, p_value = waiting.pop()
        if node.is_significant and node.left is not None:
            gain, p_value = min(gain, node.max_gain), max(p_value, node.p_value)
            found.append((node.best_split, gain, p_value))
            waiting += [(node.left, gain, p_value), (node.right, gain, p_value)]
    cuts, gains, p_values = np.array(sorted(found)).reshape(-1, 3).T
    return cuts.astype(np.int64), gains, p_values


def hidden_markov(n_states: int, codes: Ints) -> Ints:
    """Return the changes of the Viterbi path of hmmlearn's best of three fits, each from sticky transitions."""
    from hmmlearn.hmm import CategoricalHMM

    fits = []
    for seed in range(3):
        model = CategoricalHMM(
            n_states, n_iter=100, random_state=seed, init_params="s", implementation="scaling"
        )
        model.transmat_ = 0.99 * np.eye(n_states) + 0.01 / n_states
        shares = np.bincount(codes) / len(codes)
        model.emissionprob_ = np.random.default_rng(seed).dirichlet(20 * len(shares) * shares + 1, n_states)
        fits.append(model.fit(codes[:, None]))
    states = max(fits, key=lambda fit: fit.score(codes[:, None])).predict(codes[:, None])
    return np.flatnonzero(np.diff(states)) + 1
