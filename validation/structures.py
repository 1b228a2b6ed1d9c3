"""The papers' experiments on plates whose Te varies. Each is slow, so they use few plates."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from .bench import FIRST_SEED, Array, Bench, Result, middle, signed, table
from .papers import FIT_2008, OF_2008, PLATES

MOST_PLATES = 10


def _recovered(bench: Bench, flags: str, **files: Path) -> Result:
    return bench.run("recovery", f"{flags} --plates {min(bench.plates, MOST_PLATES)} "
                     f"--seed {FIRST_SEED}", "tif", **files)


def _shortfall(model: Array, found: Array) -> str:
    return f"{np.mean(model - found):.1f} ± {np.std(model - found):.1f}".replace("-", "−")


def _ellipse(half_width: float) -> Array:
    """From 1 on the plateau to 0 beyond its flank, which is as wide as `half_width`."""
    y, x = np.abs(np.indices((256, 256)) - 127.5) * 20
    steps = np.linspace(0, 1, 101)[:, None, None] * half_width
    down = np.mean(np.hypot(x / (1200 + steps), y / (half_width + steps)) > 1, axis=0)
    return np.array((1 + np.cos(np.pi * down)) / 2)


def other_ellipses(bench: Bench) -> dict[str, str]:
    like, rows = bench.run("synthesize", "--periodic"), []
    for half_width, inside, outside in ((600, 110, 20), (300, 110, 20), (600, 20, 110),
                                        (300, 20, 110), (600, 20, 5), (300, 5, 20)):
        model = bench.written(f"ellipse-{half_width}-{inside}-{outside}", like,
                              te=outside + (inside - outside) * _ellipse(half_width))
        found = _recovered(bench, f"{OF_2008} --water --step 80", te=model).band("te_mean")
        rows.append([2 * half_width, f"{inside} in {outside}",
                     f"{middle(found):.0f} in {found[:6].mean():.0f}",
                     f"{(middle(found) - found[:6].mean()) / (inside - outside):.0%}"])
    return {"structure_plates": str(min(bench.plates, MOST_PLATES)),
            "other_ellipses": table(["Width (km)", "Model Te (km)", "Found",
                                     "Share of the contrast found"], rows)}


def fractals(bench: Bench) -> dict[str, str]:
    plate = f"{OF_2008} --te fractal --size 216 --spacing 40 --step 80"
    runs = {"Mixed loading, f = 1": _recovered(bench, f"{plate} --water"),
            "Land loading, f = 1": _recovered(bench, plate)}
    # With unequal slopes, --load-ratio is not f at the transition. One run tells their ratio.
    rough = f"{plate} --internal-dimension 3"
    unit = bench.run("recovery", f"{rough} --plates 2")["mean_f"]
    runs.update({f"Rougher internal load, f = {f} at the transition":
                 _recovered(bench, f"{rough} --load-ratio {f / unit:.3g}") for f in (0.2, 1, 5)})
    papers = ["7.4 ± 7.9", "10.5 ± 8.4", *["Too low, and much as for f = 1"] * 3]

    fault = _recovered(bench, f"{PLATES} {FIT_2008} --edges mirror --te fault --step 40")
    model, found = (fault.band(name).mean(axis=0) for name in ("te_model", "te_mean"))
    _, axes = plt.subplots(1, 2, figsize=(10, 3.2))
    axes[0].plot(np.diag(runs["Land loading, f = 1"].band("te_model")), color="0.6", label="model")
    for label, run in runs.items():
        axes[0].plot(np.diag(run.band("te_mean")), label=label.split(" at ")[0], linewidth=1)
    axes[0].set(xticks=[], xlabel="North-west to south-east", ylabel="Te (km)")
    axes[0].legend(fontsize=6)
    for profile, style in ((model, {"color": "0.6"}), (found, {})):
        axes[1].plot(40 * np.arange(profile.size) + 20, profile, **style)
    axes[1].set(xlabel="Distance across the fault (km)")

    def width(profile: Array) -> str:
        """That a step of 60 km would have at the profile's steepest slope."""
        return f"{60 * 40 / np.abs(np.diff(profile[32:96])).max():.0f}"

    return {"fractals": table(["Loads", "Paper", "Temap"], [
                [label, paper, _shortfall(run.band("te_model"), run.band("te_mean"))]
                for (label, run), paper in zip(runs.items(), papers)]),
            "fault_width": width(found), "fault_model_width": width(model),
            "fault_shortfall": _shortfall(fault.band("te_model"), fault.band("te_mean")),
            "fractals_picture": bench.picture("fractals", "Profiles of a fractal Te and a fault")}


def small_areas(bench: Bench) -> dict[str, str]:
    plates = [bench.run("synthesize", "--te fractal --size 256 --spacing 40 --periodic "
                        f"--seed {FIRST_SEED + n}") for n in range(min(bench.plates, MOST_PLATES))]

    def in_box(run: Result, west: int, south: int, side: int) -> Array:
        x, y = np.meshgrid(*(40e3 * (start + np.arange(side) + 0.5) for start in (west, south)))
        return run.on_plane("te", x, y)

    def estimates(box: tuple[int, int, int], flags: str) -> Array:
        west, south, side = (40_000 * own for own in box)
        area = f"--area {west}/{west + side}/{south}/{south + side} --limits chi-squared {flags}"
        return np.array([in_box(bench.run("estimate", area, topography=own.path,
                                          gravity=own.path), *box) for own in plates])

    large = (64, 64, 128)
    paper = f"--margin 0 --max-wavelength 5120 --minima lowest {FIT_2008} --edges"
    model = in_box(plates[0], *large)
    cut = {edges: _shortfall(model, estimates(large, f"{paper} {edges}").mean(axis=0))
           for edges in ("periodic", "mirror")}
    # The weakest and the strongest square that have room for a margin.
    starts = range(64, 161, 16)
    boxes = sorted(((west, south, 32) for west in starts for south in starts),
                   key=lambda box: float(in_box(plates[0], *box).mean()))
    rows = []
    for box in (boxes[0], boxes[-1]):
        whole = estimates(box, "--margin 5000 --max-wavelength 10000")
        ratios = [estimates(box, flags) / whole - 1 for flags in ("--margin 0", "--margin 500", "")]
        rows.append([f"{in_box(plates[0], *box).mean():.0f} km", *(
            f"{signed(100 * own.mean(), 0)} / {100 * np.sqrt(np.mean(own ** 2)):.0f}"
            for own in ratios)])
    return {"cut_periodic": cut["periodic"], "cut_mirrored": cut["mirror"],
            "small_areas": table(["Mean Te of the area", "No margin", "500 km",
                                  "The margin that Temap chooses"], rows)}
