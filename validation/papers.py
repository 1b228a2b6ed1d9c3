"""The synthetic experiments of Kirby & Swain (2008, 2009, 2011), with each paper's settings."""

import matplotlib.pyplot as plt
import numpy as np

from .bench import K0, Array, Bench, middle, signed, table
from .faults import UNMENDED

THICKNESSES = range(10, 151, 20)
PLATES = f"--periodic --exact-variance --limits chi-squared {UNMENDED}"
OF_2011 = f"{PLATES} --edges mirror"
FIT_2008 = "--coherence classical --weights inverse-wavenumber"
OF_2008 = f"{PLATES} --edges periodic {FIT_2008}"


def uniform(bench: Bench) -> dict[str, str]:
    def biases(flags: str) -> Array:
        runs = [bench.recover(f"{flags} --te {te} --step 320") for te in THICKNESSES]
        return np.array([run["mean_bias_percent"] for run in runs])

    land, mixed = biases(OF_2008), biases(f"{OF_2008} --water")
    by_k0 = [biases(f"{OF_2011} --k0 {k0}") for k0 in K0]
    _, axes = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True)
    for axis, title, curves in ((axes[0], "Coherence, 1/k weights", {"land": land, "mixed": mixed}),
                                (axes[1], "SRC, jackknife", dict(zip(map(str, K0), by_k0)))):
        for label, curve in curves.items():
            axis.plot(THICKNESSES, curve, "o-", label=label)
        axis.set(title=title, xlabel="Model Te (km)")
        axis.grid(alpha=0.3)
        axis.legend(ncol=3, fontsize=8)
    axes[0].set_ylabel("Mean error (%)")
    ratio = bench.recover(f"{OF_2008} --te 150 --step 320")["mean_f"]
    chance = bench.recover(f"{OF_2008} --te 40 --step 320 --load-coherence")["load_coherence"]
    return {
        "land": signed(land.mean()), "mixed": signed(mixed.mean()),
        "by_k0": table(["\\|k0\\|", *K0], [
            ["Mean error, %", *(signed(curve.mean()) for curve in by_k0)],
            ["Worst Te, %", *(signed(curve.min()) for curve in by_k0)]]),
        "best_k0": str(K0[int(np.argmin([np.abs(curve).mean() for curve in by_k0]))]),
        "worst": signed(by_k0[0].min()), "f": f"{ratio:.2f}", "chance": f"{chance:.2f}",
        "uniform_picture": bench.picture("uniform", "Mean error against model Te"),
    }


def ellipses(bench: Bench) -> dict[str, str]:
    centred = bench.recover(f"{OF_2008} --te ellipse --step 40")
    at_edge = [bench.recover(f"{PLATES} {FIT_2008} --te edge-ellipse --step 40 "
                             f"--edges {edges}") for edges in ("periodic", "mirror")]
    maps = {"Model": centred.band("te_model"), "Mean estimate": centred.band("te_mean"),
            "At the edge, not mirrored": at_edge[0].band("te_mean"),
            "At the edge, mirrored": at_edge[1].band("te_mean")}
    _, axes = plt.subplots(1, 4, figsize=(11, 2.7))
    for axis, (title, values) in zip(axes, maps.items()):
        image = axis.imshow(values, vmin=10, vmax=110)
        axis.set(xticks=[], yticks=[])
        axis.set_title(title, fontsize=10)
    plt.colorbar(image, label="Te (km)")
    wrapped, mirrored = (run.band("te_mean")[56:72, -3:].mean() for run in at_edge)
    return {
        "ellipse": f"{-centred['mean_bias_km']:.1f} ± {centred['bias_deviation_km']:.1f}",
        "ellipse_centre": f"{110 - middle(centred.band('te_mean')):.0f}",
        "wrapped": f"{wrapped:.0f}", "mirrored": f"{mirrored:.0f}",
        "ellipse_picture": bench.picture("ellipse", "Ellipses, and their mean estimates"),
    }


def chirp(bench: Bench) -> dict[str, str]:
    runs = {f"\\|k0\\| {k0}": bench.recover(f"{OF_2011} --te chirp --k0 {k0} --step 40")
            for k0 in K0}
    runs["multitaper"] = bench.recover(
        f"{PLATES} --te chirp --rows 48 --estimator multitaper --window 400 --step 80")
    plt.figure(figsize=(9, 3.4))
    rows = []
    for label, run in runs.items():
        model, found = (run.band(name).mean(axis=0) for name in ("te_model", "te_mean"))
        x = (np.arange(model.size) + 0.5) * 5120 / model.size
        wavelength = 1500 * (100 / 1500) ** (x / 5120)
        bands = [(wavelength <= top) & (wavelength > low)
                 for top, low in ((1500, 700), (700, 350), (350, 175))]
        rows.append([label, *(f"{np.polyfit(model[b], found[b], 1)[0]:.2f}" for b in bands),
                     signed(run["mean_bias_km"])])
        if len(rows) == 1:
            plt.plot(x, model, color="0.7", label="model")
        plt.plot(x, found, label=label.replace("\\", ""), linewidth=1.1)
    plt.gca().set(xlabel="Distance (km)", ylabel="Te (km)", ylim=(5, 72), xlim=(0, 5120))
    plt.legend(ncol=7, fontsize=8)
    header = ["Estimator", "1500 to 700 km", "700 to 350 km", "350 to 175 km", "Mean error, km"]
    return {"chirp": table(header, rows),
            "chirp_picture": bench.picture("chirp", "Mean estimates along the chirp")}


def unexpressed(bench: Bench) -> dict[str, str]:
    cases = {"none": "", "as large as the surface load": "--unexpressed-ratio 1",
             "three times as large": "--unexpressed-ratio 3",
             "the same, under 250 km only": "--unexpressed-ratio 3 --unexpressed-cutoff 250"}
    rows = []
    for label, flags in cases.items():
        run = bench.recover(f"{OF_2011} --te 20 --step 320 {flags}")
        rows.append([label, f"{20 + run['mean_bias_km']:.1f}", f"{run['mean_noise']:.2f}"])
    return {"unexpressed": table(["Unexpressed load", "Mean Te, km", "Mean of `noise`"], rows)}
