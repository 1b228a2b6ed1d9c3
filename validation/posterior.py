"""The posterior, on plates with the loads that mislead the other methods."""

from pathlib import Path

import numpy as np

from .bench import FIRST_SEED, Bench, Errors, Result, middle, rms_percent, signed, table

MOST_PLATES = 40
FAULTS = {"Clean": "", "r = 0.5": "--load-correlation 0.5", "r = −0.5": "--load-correlation -0.5",
          "u = 0.5": "--unexpressed-ratio 0.5", "u = 1.5": "--unexpressed-ratio 1.5",
          "Density taken 130 kg/m³ too high": "--density-error 130",
          "The same, too low": "--density-error -130",
          "Mantle flow, 300 m": "--mantle-flow 300", "Uneven loads, 0.5": "--uneven-loads 0.5",
          "All at once": "--load-correlation 0.3 "
          "--unexpressed-ratio 1 --density-error 130 --mantle-flow 300 --uneven-loads 0.5",
          "Basins": "--basin-density 2400"}


def _cell(run: Result) -> str:
    return (f"{signed(run['mean_bias_percent'], 0)} / {rms_percent(run):.0f} / "
            f"{100 * run['coverage']:.0f}")


def _from_rasters(bench: Bench) -> dict[str, dict[str, Path]]:
    like = bench.run("synthesize", "")
    half = 1.5 * (np.indices((256, 256))[1] >= 128)
    rasters = {"u = 1.5 in one half": {"unexpressed-map": bench.written("half", like, u=half)}}
    source = bench.data / "global" / "earth-topography-10arcmin.nc"
    if source.exists():
        africa = bench.run("topography", "--region=-10/50/-25/30 --spacing 20", topography=source)
        rasters["Africa's topography as the final relief"] = {"final-topography": bench.written(
            "africa", like, relief=africa.band("topography")[:256, :256])}
    return rasters


def posterior(bench: Bench) -> dict[str, str]:
    plates = min(bench.plates, MOST_PLATES)

    def recover(method: str, flags: str, **files: Path) -> Result:
        return bench.run("recovery", f"--method {method} {flags} --plates {plates} "
                         f"--seed {FIRST_SEED}", "tif", **files)

    rasters = _from_rasters(bench)
    cases = {**FAULTS, **dict.fromkeys(rasters, "--input-crs m")}
    rows = [[label, *(_cell(recover(method, f"--te {te} --step 320 {flags}",
                                    **rasters.get(label, {})))
                      for method in ("posterior", "likelihood") for te in (25, 70))]
            for label, flags in cases.items()]
    ellipse = recover("posterior", "--te ellipse --k0 3.081 --step 100")
    return {"posterior_plates": str(plates),
            "posterior": table(["Plates", "`posterior`, 25 km", "70 km", "`likelihood`, 25 km",
                                "70 km"], rows),
            "posterior_ellipse": f"{signed(-ellipse['mean_bias_km'])} ± "
                                 f"{ellipse['bias_deviation_km']:.1f}",
            "posterior_centre": f"{middle(ellipse.band('te_mean')):.0f}",
            "posterior_areas": _areas(bench, plates)}


def _areas(bench: Bench, plates: int) -> str:
    """One Te for a whole plate of 128 × 128 nodes."""
    def cell(te: int, flags: str) -> str:
        return str(Errors.of(bench.on_plates("spectra", "--method posterior",
                                             f"--te {te} --size 128 {flags}", plates, "csv"), te))

    labels = ("Clean", "All at once", "Basins")
    return table(["Plates", "25 km", "70 km"],
                 [[label, *(cell(te, FAULTS[label]) for te in (25, 70))] for label in labels])
