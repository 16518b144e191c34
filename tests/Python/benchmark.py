"""Times a million elements of each array call, beside the same call in C# and the same formula in numpy and scipy, on one thread."""

import subprocess
import tempfile
import timeit
from pathlib import Path
from typing import NamedTuple

import numpy as np

import peers
import pricing

COUNT = 1_000_000
ROUNDS, PEER_ROUNDS = 15, 3


class Inputs(NamedTuple):
    is_put: np.ndarray
    x: np.ndarray
    y: np.ndarray
    strike: np.ndarray
    vol_x: np.ndarray
    vol_y: np.ndarray
    correlation: np.ndarray
    expiry: np.ndarray
    price: np.ndarray


def draw():
    random = np.random.default_rng(1)
    x, y, strike, vol_x, vol_y, correlation, expiry = (
        random.uniform(low, high, COUNT) for low, high in [(90, 110), (90, 110), (0, 10), (0.2, 0.5), (0.2, 0.5), (0, 0.9), (0.25, 2)]
    )
    is_put = random.integers(2, size=COUNT)
    return Inputs(is_put, x, y, strike, vol_x, vol_y, correlation, expiry, peers.black(1 - 2 * is_put, x, y, vol_x, expiry))


def in_csharp(inputs):
    """Each call's time for an element, and the sum of its results."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "inputs")
        np.array(inputs, dtype=float).tofile(file)
        project = Path(__file__).resolve().parents[1] / "Pricing.Benchmarks"
        printed = subprocess.check_output(["dotnet", "run", "--project", project, "-c", "Release", "--", "spans", file], text=True)
    return {name: (float(time), float(total)) for name, time, total in (line.split(",") for line in printed.splitlines())}


def nanoseconds(function, arguments, rounds):
    return min(timeit.repeat(lambda: function(*arguments), number=1, repeat=rounds)) / COUNT * 1e9


def main():
    inputs = draw()
    is_put, x, y, strike, vol_x, vol_y, correlation, expiry, price = inputs
    types, signs = np.where(is_put, "put", "call"), 1.0 - 2 * is_put
    smile_x = pricing.Smile(100, 0.5, [50, 80, 100, 120, 200], [0.42, 0.34, 0.3, 0.28, 0.27])
    smile_y = pricing.Smile(100, 0.5, [50, 80, 100, 120, 200], [0.27, 0.25, 0.245, 0.25, 0.28])
    calls = {
        "black": (x, y, vol_x, expiry),
        "implied_vol": (x, y, price, expiry),
        "margrabe": (x, y, vol_x, vol_y, correlation, expiry),
        "spread": (x, y, strike, vol_x, vol_y, correlation, expiry),
        "exchange": (x, y, smile_x, smile_y, 0.5, 0.5, float(pricing.optimal_weight(smile_x, smile_y, 0.5))),
    }

    csharp = in_csharp(inputs)
    print("name,python_ns,csharp_ns,times_csharp,scipy_ns,times_faster,largest_difference")
    for name, arguments in calls.items():
        ours, peer = getattr(pricing, name), getattr(peers, name)
        time, peer_time = nanoseconds(ours, (types, *arguments), ROUNDS), nanoseconds(peer, (signs, *arguments), PEER_ROUNDS)
        results, (csharp_time, csharp_total) = ours(types, *arguments), csharp[name]
        np.testing.assert_allclose(results.sum(), csharp_total, rtol=1e-11, err_msg="C# did other work")
        difference = np.abs(results - peer(signs, *arguments)).max()
        print(f"{name},{time:.1f},{csharp_time:.1f},{time / csharp_time:.2f},{peer_time:.0f},{peer_time / time:.1f},{difference:.0e}")


if __name__ == "__main__":
    main()
