"""Scores each method on the whole Earth, against evidence from outside gravity and topography, and
against two published maps."""

from typing import Any, Callable

import numpy as np
from osgeo import gdal
from scipy.stats import spearmanr

from . import evidence_data
from .bench import Array, Bench, Result, signed, table
from .evidence_data import Evidence, even_points, nearest, unit_vectors

METHODS = ("--method bcd", "--load-depth 15", "--best-fit minimum", "--method likelihood",
           "--method posterior", "--method fqu")
# To save time, these have their estimates further apart, and their limits are not calibrated.
FURTHER = ("--method gqu", "--method fqd", "--method joint", "--method bcu --fixed-load-ratio 1")
POOR_FIT, MANTLE_SUPPORT, NEAR_TRENCH = 512, 2048, 4096


def earth(bench: Bench, flags: str) -> Result:
    ice = bench.cache / "ice.tif"
    if not ice.exists():
        gdal.Warp(str(ice), [str(own) for own in sorted(bench.data.glob("earth/bedmachine_*.tif"))],
                  options="-t_srs EPSG:4326 -te -180 -90 180 90 -tr 0.1 0.1 -r average")
    step = "" if "--step" in flags else "--step 60"
    return bench.run(
        "planet", f"--topography etopo1 --gravity eigen-6c4 --spacing 20 {step} {flags}", ice=ice)


def _at(run: Result, band: str, evidence: Evidence) -> Array:
    return run.at(band, (evidence.longitude + 180) % 360 - 180, evidence.latitude)


def _interval(score: Callable[[Any], float], evidence: Evidence) -> Array:
    """Of 95%, by drawing whole blocks again. The score is a function of the points' indices."""
    blocks = [np.flatnonzero(evidence.block == own) for own in np.unique(evidence.block)]
    random = np.random.default_rng(0)
    scores = [score(np.concatenate([blocks[n] for n in random.integers(len(blocks),
                                                                       size=len(blocks))]))
              for _ in range(400)]
    return np.array(np.nanpercentile(scores, [2.5, 97.5]))


def _ranking(te: Array, evidence: Evidence) -> Callable[[Any], float]:
    def score(chosen: Any) -> float:
        known = chosen[np.isfinite(te[chosen])]
        return float(spearmanr(te[known], evidence.value[known])[0])

    return score


def _with_interval(score: Callable[[Any], float], evidence: Evidence) -> str:
    figures = (score(np.arange(len(evidence.value))), *_interval(score, evidence))
    return "{} ({} to {})".format(*(signed(own, 2).lstrip("+") for own in figures))


def _held(lower: Array, upper: Array, evidence: Evidence) -> str:
    return f"{np.mean((lower <= evidence.value) & (evidence.value <= upper)):.0%}"


def _levels(run: Result, evidence: Evidence, has_limits: bool) -> str:
    ratio = np.nanmedian(_at(run, "te", evidence) / evidence.value)
    held = _held(_at(run, "te_lower", evidence), _at(run, "te_upper", evidence), evidence)
    return f"{ratio:.2f}, {held}" if has_limits else f"{ratio:.2f}"


def evidence(bench: Bench) -> dict[str, str]:
    against = {"Tomography": evidence_data.tomography(bench.data),
               "Heat flow": evidence_data.heat_flow(bench.data),
               "Sites": evidence_data.sites(bench.data),
               "Wavelet map": evidence_data.wavelet_map(bench.data),
               "Multitaper map": evidence_data.multitaper_map(bench.data)}
    of_te = {name: own for name, own in against.items() if own.low is not None}
    runs = {flags: earth(bench, flags) for flags in METHODS}
    runs.update({flags: earth(bench, f"{flags} --step 120 --limits chi-squared")
                 for flags in FURTHER})
    tomography, sites = against["Tomography"], against["Sites"]
    default = _ranking(_at(runs[METHODS[0]], "te", tomography), tomography)
    ranks, levels = [], []
    for flags, run in runs.items():
        own = _ranking(_at(run, "te", tomography), tomography)
        ranks.append([f"`{flags}`",
                      *(_with_interval(_ranking(_at(run, "te", each), each), each)
                        for each in against.values()),
                      "" if flags == METHODS[0] else
                      _with_interval(lambda chosen: own(chosen) - default(chosen), tomography)])
        levels.append([f"`{flags}`",
                       *(_levels(run, each, flags in METHODS) for each in of_te.values())])

    pair = (runs["--method bcd"], runs["--method likelihood"])
    ends = {name: (np.fmin(*(_at(run, "te_lower", each) for run in pair)),
                   np.fmax(*(_at(run, "te_upper", each) for run in pair)))
            for name, each in of_te.items()}
    levels.append(["A study's range", *(_held(*ends[name], each) for name, each in of_te.items())])
    return {"evidence_ranks": table(["", *against, "Tomography, less the default's"], ranks),
            "evidence_levels": table(["", *of_te], levels), "site_count": str(len(sites.value)),
            "range_span": f"{np.median(ends['Sites'][1] / ends['Sites'][0]):.1f}"}


def flags_on_earth(bench: Bench) -> dict[str, str]:
    run, points = earth(bench, METHODS[0]), even_points(40_000)
    flags = np.nan_to_num(run.at("flags", *points)).astype(int)
    is_land = nearest(bench.data / "global" / "earth-topography-10arcmin.nc", *points) > 0
    axes = evidence_data.trenches(bench.data)
    is_found = _at(run, "flags", axes).astype(int) & NEAR_TRENCH > 0
    missed = [name.replace("_", " ").title() for name in np.unique(axes.block)
              if is_found[axes.block == name].mean() < 0.5]
    # The middle of the Pacific has large volcanoes with moats, and no trench.
    is_mid_pacific = unit_vectors(*points) @ unit_vectors(np.array([-145.0]),
                                                          np.array([5.0]))[0] > np.cos(0.5)
    return {"flag_shares": table(["Flag", "Of the land", "Of the sea"], [
                [name, *(f"{np.mean(flags[part] & bit > 0):.0%}" for part in (is_land, ~is_land))]
                for name, bit in (("512, poor fit", POOR_FIT), ("2048, mantle support",
                                  MANTLE_SUPPORT), ("4096, near a trench", NEAR_TRENCH))]),
            "trenches_found": f"{is_found.mean():.0%}", "trenches_missed": ", ".join(missed),
            "false_trenches": f"{np.mean(flags[is_mid_pacific] & NEAR_TRENCH > 0):.1%}"}
