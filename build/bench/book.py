"""Full Monte Carlo of a book of one stock and one call on each series, in vectorised NumPy.

Reads job.json, and prints the median CPU time of five runs, with the figures at 99%.
The kernel estimates are binned and convolved by FFT, so that NumPy is not charged for exact sums.
"""

import json
import time

import numpy as np
from scipy.signal import fftconvolve
from scipy.special import ndtr, ndtri

GRID = 2048
BLOCK = 5000  # paths at a time: faster than all at once, since they stay in the cache


def margin(moves):
    """Returns a grid, and the normal scores of the kernel estimate's CDF on it."""
    n = len(moves)
    bandwidth = (4 / (3 * n)) ** 0.2 * np.median(np.abs(moves - np.median(moves))) / 0.6745
    grid, step = np.linspace(moves.min() - 5 * bandwidth, moves.max() + 5 * bandwidth, GRID, retstep=True)
    share, cell = np.modf((moves - grid[0]) / step)
    mass = np.bincount(cell.astype(int), 1 - share, GRID) + np.bincount(cell.astype(int) + 1, share, GRID)
    cdf = fftconvolve(ndtr(np.arange(1 - GRID, GRID) * step / bandwidth), mass / n, "valid")
    return grid, ndtri(np.clip(np.maximum.accumulate(cdf), 1e-12, 1 - 1e-12))


def call(spot, strike, years, vol, rate):
    spread = vol * np.sqrt(years)
    cash = strike * np.exp(-rate * years)
    d1 = np.log(spot / cash) / spread + spread / 2
    return spot * ndtr(d1) - cash * ndtr(d1 - spread)


def full_monte_carlo(prices, strikes, years, vol, rate, paths):
    spots = prices[:, -1:]
    moves = (prices[:, 1:] / prices[:, :-1] - 1) * spots
    margins = [margin(row) for row in moves]
    root = np.linalg.cholesky(np.corrcoef([np.interp(row, *m) for row, m in zip(moves, margins)]))
    today = (spots + call(spots, strikes, years, vol, rate)).sum()
    rng = np.random.default_rng(1)
    losses = []
    for _ in range(paths // BLOCK):
        scores = root @ rng.standard_normal((len(root), BLOCK))
        later = np.maximum(spots + [np.interp(y, m[1], m[0]) for y, m in zip(scores, margins)], 1e-300)
        losses.append(today - (later + call(later, strikes, years - 1 / 252, vol, rate)).sum(axis=0))
    tail = np.partition(np.concatenate(losses), paths * 99 // 100 - 1)[paths * 99 // 100 - 1 :]
    return tail[0], tail[1:].mean()


def main():
    with open("job.json", encoding="utf-8") as file:
        job = json.load(file)
    prices, strikes = np.array(job["prices"]), np.array(job["strikes"])[:, None]
    times = []
    for _ in range(5):
        start = time.process_time()
        var, es = full_monte_carlo(prices, strikes, job["years"], job["vol"], job["rate"], job["paths"])
        times.append(time.process_time() - start)
    print(f"ms={1000 * np.median(times)}\nvar={var}\nes={es}")


main()
