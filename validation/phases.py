"""Kirby & Swain (2009 §5.4): the coherency follows the phases of the fields, not their power."""

import numpy as np

from .bench import FIRST_SEED, Array, Bench, table
from .plates import filtered

WAVELENGTHS = (100, 200, 400, 800, 1600)


def _coefficients(values: Array, wavelength: float) -> Array:
    """Of eleven Morlet wavelets with |k0| = 5.336, on a periodic grid of 20 km."""
    x, y = np.meshgrid(*(wavelength * np.fft.fftfreq(count, 20) for count in values.shape[::-1]))
    spectrum = np.fft.fft2(values)
    distances = (np.hypot(x - np.cos(a), y - np.sin(a)) for a in np.arange(11) * np.pi / 11)
    return np.array([np.fft.ifft2(spectrum * np.exp(-(5.336 * own) ** 2 / 2)) for own in distances])


def amplitude_and_phase(bench: Bench) -> dict[str, str]:
    plate = bench.run("synthesize", f"--te 40 --periodic --seed {FIRST_SEED}")
    columns = []
    for wavelength in WAVELENGTHS:
        g, h = (_coefficients(plate.band(name), wavelength) for name in ("bouguer", "topography"))
        size = np.sqrt(np.mean(np.abs(g) ** 2, axis=0) * np.mean(np.abs(h) ** 2, axis=0))
        cross = g * np.conj(h)
        columns.append([f"{np.mean(own):.2f}" for own in (
            np.abs(cross.mean(axis=0)) / size, np.abs(cross).mean(axis=0) / size,
            np.abs(np.mean(cross / np.abs(cross), axis=0)))])

    # A strong plate with subdued relief, and noise that is added straight to its gravity.
    shield = bench.run("synthesize", f"--te 80 --load-amplitude 100 --seed {FIRST_SEED}")
    noise = filtered(bench.run("synthesize", f"--seed {FIRST_SEED + 1}").band("topography"),
                     lambda length: length < 250)
    noise *= 20 / np.abs(noise).max()
    relief, found = shield.band("topography"), []
    for name, gravity in (("clean", shield.band("free_air")),
                          ("noisy", shield.band("free_air") + noise)):
        path = bench.written(f"shield-{name}", shield, topography=relief, gravity=gravity)
        run = bench.run("estimate", "--gravity-kind free-air --topography-kind equivalent "
                        "--reduction-density 2800 --step 160", topography=path, gravity=path)
        power = [np.var(filtered(own, lambda length: length < 250))
                 for own in (gravity, 0.1174 * relief)]
        found.append((run["median_te_km"], power[0] / power[1]))
    return {"phases": table(["Wavelength (km)", *WAVELENGTHS], zip(
                ("Coherency", "Amplitude coherency", "Phase coherency"), *columns)),
            "clean_te": f"{found[0][0]:.0f}", "noisy_te": f"{found[1][0]:.0f}",
            "noisy_power": f"{found[1][1]:.0f}"}
