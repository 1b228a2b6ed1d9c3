"""Gives clean synthetic plates the real Earth's faults. Their nodes are 20 km apart."""

from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dctn, idctn

Array = NDArray[np.float64]

# Under water, a plate bends as a dry one would whose densities were all less the water's.
SUBMERGED = "--crust-density 1770 --mantle-density 2270 --moho-depth 11.5 --load-amplitude 300"


def filtered(values: Array, gain: Callable[[Array], Any]) -> Array:
    """The gain is a function of wavelength in km."""
    x, y = np.meshgrid(*(np.arange(count) / (40 * count) for count in values.shape[::-1]))
    return np.array(idctn(dctn(values) * gain(1 / np.maximum(np.hypot(x, y), 1e-9))))


def joined(west: Any, east: Array, width: float) -> Array:
    """One field in the west half and another in the east, changing over some `width` nodes."""
    columns = east.shape[1]
    share = (1 - np.tanh((np.arange(columns) - columns / 2) / width)) / 2
    return np.array(share * west + (1 - share) * east)


def with_margin(sea: tuple[Array, Array], land: tuple[Array, Array]) -> tuple[Array, Array]:
    """Joins two plates' relief and Bouguer gravity, from a 4.5 km ocean to a 900 m plain.

    The margin is some 500 km wide. It floats on a Moho that falls from 11.5 to 35 km in slices,
    each of which attracts from its own depth.
    """
    relief = joined(-4500, np.full_like(land[0], 900), 12)
    load = np.maximum(relief, relief * 1770 / 2800)
    steps = np.linspace(load.min(), load.max(), 9)
    root = np.zeros_like(load)
    for low, high, depth in zip(steps, steps[1:], np.linspace(13, 33.5, 8)):
        root += filtered(np.clip(load, low, high), lambda own: np.exp(-2 * np.pi * depth / own))
    return (joined(sea[0], land[0], 12) + relief,
            joined(sea[1], land[1], 12) - 0.1174 * (root - root.max()))


def halves(values: Array) -> Array:
    """The medians of the west and the east half."""
    return np.array([np.median(half) for half in np.array_split(values, 2, axis=1)])


def share_of_steps(te: Array) -> float:
    """Of neighbouring nodes of which one is over 20 km: those that differ by over 25%."""
    first = np.concatenate([te[1:].ravel(), te[:, 1:].ravel()])
    second = np.concatenate([te[:-1].ravel(), te[:, :-1].ravel()])
    high, low = np.maximum(first, second), np.minimum(first, second)
    return float(np.mean((high > 1.25 * low)[high > 20]))
