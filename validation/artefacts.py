"""What the real Earth can make a map show that is not geology: steps, and values at known places
that are wrong without a flag."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import spearmanr

from . import evidence_data
from .bench import Array, Bench, Result, table
from .continents import FLAGS, REGIONS
from .evidence import MANTLE_SUPPORT, POOR_FIT
from .plates import share_of_steps

CONTINENTS = {"India": "55/105/-5/45", **REGIONS, "South America": "-85/-30/-50/12",
              "Northern Asia": "65/160/35/75"}
MENDERES = (28.3, 38.2)


def steps(bench: Bench) -> dict[str, str]:
    def run(region: str, flags: str) -> Array:
        return bench.on_earth("estimate", f"{FLAGS} --region={region} --limits chi-squared "
                              f"{flags}").band("te")

    minimum = "--best-fit minimum"
    rows = [[f"`{flags}`" if flags else "The default",
             *(f"{100 * share_of_steps(run(region, flags)):.2f}" for region in CONTINENTS.values())]
            for flags in ("", minimum, f"{minimum} --short-wavelengths trust",
                          f"{minimum} --setting continental", "--method likelihood",
                          "--method fqu")]
    _, axes = plt.subplots(1, 2, figsize=(9, 4))
    for axis, flags in zip(axes, (minimum, "")):
        plt.colorbar(axis.imshow(run(CONTINENTS["India"], flags), vmin=0, vmax=80), label="Te (km)")
        axis.set(title=flags or "The default", xticks=[], yticks=[])
    return {"steps": table(["", *CONTINENTS], rows),
            "steps_picture": bench.picture("steps", "India, with and without false steps")}


def _words(run: Result, longitude: float, latitude: float, published: float = np.nan) -> str:
    te, lower, upper, flags = (run.at(name, longitude, latitude)[0]
                               for name in ("te", "te_lower", "te_upper", "flags"))
    text = f"{te:.0f} ({lower:.0f} to {upper:.0f})" + (f", flags {flags:.0f}" if flags else "")
    return f"**{text}**" if 1.5 * published < lower or published > 1.5 * upper else text


def volcanoes(bench: Bench) -> dict[str, str]:
    sites = evidence_data.sites(bench.data, "volcano")
    methods = ("bcd", "likelihood", "posterior", "fqu")
    rows = []
    for name, x, y, te in zip(sites.block, sites.longitude, sites.latitude, sites.value):
        region = f"{FLAGS} --region={x - 14}/{x + 14}/{y - 13}/{y + 13}"
        runs = [bench.on_earth("estimate", f"{region} --step 60 --method {method}")
                for method in methods] + [bench.on_earth("convolution", region)]
        rows.append([name, f"{te:.0f}", *(_words(run, x, y, te) for run in runs)])
    return {"volcano_sites": table(
        ["", "Published", *(f"`{name}`" for name in (*methods, "convolution"))], rows)}


def anatolia(bench: Bench) -> dict[str, str]:
    """Cuts the Hellenic trench out of the data, and an equal strip to the north as a control."""
    runs = {label: bench.on_earth("estimate", f"{FLAGS} --region {region}") for label, region in
            (("whole", "10/55/22/52"), ("no_trench", "10/55/37/52"), ("control", "10/55/22/39.5"))}
    points = np.meshgrid(np.linspace(32, 43, 40), np.linspace(37.5, 40.5, 12))
    flags = runs["whole"].at("flags", *points).astype(int)
    plates = [run.band("flags").astype(int) for te in (10, 30, 80) for k0 in (2.668, 5.336)
              for run in bench.on_plates("estimate", f"--step 80 --k0 {k0} --limits chi-squared",
                                         f"--te {te}", min(bench.plates, 5))]
    return {**{f"menderes_{label}": _words(run, *MENDERES) for label, run in runs.items()},
            "anatolia_supported": f"{np.mean(flags & MANTLE_SUPPORT > 0):.0%}",
            "poor_by_chance": f"{np.mean(np.array(plates) & POOR_FIT > 0):.0%}"}


def south_america(bench: Bench) -> dict[str, str]:
    published = evidence_data.wavelet_map(bench.data)
    places = {"Amazon craton": (-57, -5), "Tacutu rift": (-60, 3),
              "Transbrasiliano lineament": (-49, -13), "Paraná dykes": (-50, -24)}
    _, axes = plt.subplots(1, 2, figsize=(8, 4.6))
    rows = []
    for axis, k0 in zip(axes, (2.668, 5.336)):
        run = bench.on_earth("estimate",
                             f"{FLAGS} --region=-90/-25/-60/22 --k0 {k0} --minima lowest")
        te, noise = (run.at(name, published.longitude, published.latitude)
                     for name in ("te", "noise"))
        rows.append([k0, *(f"{run.at('te', *place)[0]:.0f}" for place in places.values()),
                     f"{spearmanr(te, published.value)[0]:.2f}", f"{np.mean(noise > 0.5):.0%}"])
        shown = axis.scatter(published.longitude, published.latitude, 9, te, "s", vmin=0, vmax=120)
        axis.plot(*np.transpose(list(places.values())), "r+")
        axis.set(title=f"|k0| = {k0}", aspect=1)
    plt.colorbar(shown, label="Te (km)")
    return {"south_america": table(["\\|k0\\|", *places, "Rank correlation with Tassara et al.",
                                    "Noisy land"], rows),
            "south_america_picture": bench.picture("south-america", "South America at two |k0|")}
