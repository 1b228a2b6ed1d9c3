"""Moving windows, convolution and maximum likelihood, on plates and on the Earth."""

import matplotlib.pyplot as plt
import numpy as np

from .bench import Array, Bench, Errors, rms_percent, signed, table

ESTIMATORS = ("maximum-entropy", "periodogram", "multitaper")
WHITTLE_PLATES = 200
ISLANDS = {"Hawaii": (-155.5, 19.6), "Maui": (-156.3, 20.8), "Oahu": (-158.0, 21.5),
           "Kauai": (-159.5, 22.0)}


def windows(bench: Bench) -> dict[str, str]:
    def cell(estimator: str, window: int, te: int) -> str:
        run = bench.recover(f"--te {te} --estimator {estimator} --window {window} "
                            f"--step {640 if window < 1000 else 1280}")
        errors = Errors(run["mean_bias_percent"], rms_percent(run), run["coverage"])
        return f"{errors} ({100 * run['share_open_or_out_of_band']:.0f})"

    cases = ((400, 10, 149), (400, 20, 251), (400, 60, 573), (1000, 5, 89), (1000, 10, 149),
             (1000, 20, 251), (1000, 60, 573), (1000, 140, 1081))
    return {"windows": table(
        ["Window, km", "Te, km", "Transition, km", *(f"`{name}`" for name in ESTIMATORS)],
        [[window, te, transition, *(cell(name, window, te) for name in ESTIMATORS)]
         for window, te, transition in cases])}


def convolution(bench: Bench) -> dict[str, str]:
    plates = min(bench.plates, 20)

    def row(label: str, loads: str) -> list[str]:
        runs = {te: bench.on_plates("convolution", "--step 320", f"--te {te} {loads}", plates)
                for te in (10, 30, 80)}
        shares, flags = (np.array([run.band(name) for own in runs.values() for run in own])
                         for name in ("load_ratio", "flags"))
        return [label, *(str(Errors.of(own, te)) for te, own in runs.items()),
                f"{np.median(shares / (1 - shares)):.2f}",
                f"{np.mean(flags.astype(int) & 512 > 0):.0%}"]

    rows = [row("None", "--load-ratio 0"),
            *(row(f"f = {f}", f"--load-ratio {f}") for f in (0.1, 0.2, 0.5, 1)),
            row("0.1 that leaves no topography", "--load-ratio 0 --unexpressed-ratio 0.1")]
    return {"convolution_plates": str(plates),
            "convolution": table(["Unknown internal load", "10 km", "30 km", "80 km",
                                  "Median f found", "Flagged"], rows)}


def whittle(bench: Bench) -> dict[str, str]:
    def row(te: int, size: int, f: float, r: float, smoothness: float, reach: int) -> list[object]:
        runs = bench.on_plates(
            "whittle", "", f"--te {te} --size {size} --load-ratio {f} --load-correlation {r} "
            f"--matern-smoothness {smoothness} --matern-range {reach}", WHITTLE_PLATES, "csv")

        def values(name: str) -> Array:
            return np.array([run[name] for run in runs])

        others = {"f": f, "load_correlation": r, "matern_smoothness": smoothness}
        held = (np.mean(np.abs(values(name) - truth) < 1.96 * values(f"{name}_error"))
                for name, truth in others.items())
        errors = Errors.of(runs, te)
        return [f"{te} km, {f}, {r}, {smoothness}, {reach} km".replace("-", "−"), 20 * size,
                f"{signed(errors.mean)} / {errors.rms:.1f} / {100 * errors.coverage:.1f}",
                ", ".join(f"{100 * own:.1f}" for own in held),
                f"{100 * np.mean(values('correlation_p_value') < 0.05):.1f}",
                f"{100 * np.mean(values('fit_p_value') < 0.05):.1f}"]

    def fault(label: str, flags: str) -> list[str]:
        runs = bench.on_plates("whittle", "", f"--te 40 --size 128 {flags}", 20, "csv")
        return [label, str(Errors.of(runs, 40)),
                f"{np.mean([run['flags'] >= 512 for run in runs]):.0%}"]

    return {"whittle_plates": str(WHITTLE_PLATES),
            "whittle": table(["Te, f, r, ν, ρ", "Side, km", "Te: mean / RMS error / coverage",
                              "Coverage of f, r, ν", "r = 0 rejected", "Model rejected"],
                             [row(40, 128, 0.8, 0, 1, 60), row(20, 64, 0.5, -0.4, 2, 40),
                              row(80, 160, 1.5, 0.5, 0.5, 200)]),
            "whittle_faults": table(["Loads", "Te: mean / RMS error / coverage", "Flagged"], [
                fault("Unexpressed load of 0.5", "--unexpressed-ratio 0.5"),
                fault("Half of the buried load is shallow", "--shallow-share 0.5"),
                fault("Dimensions 2.5 and 3", "--internal-dimension 3")])}


def hawaii(bench: Bench) -> dict[str, str]:
    region = "--region=-168/-148/13/28"
    run = bench.on_earth("convolution", f"{region} --step 20")
    relief = bench.on_earth("bouguer", region)
    te, lower, upper, flags = (run.at(name, *np.transpose(list(ISLANDS.values())))
                               for name in ("te", "te_lower", "te_upper", "flags"))
    plt.figure(figsize=(6.5, 4.4))
    is_sound = run.band("flags") == 0
    shown = plt.imshow(np.where(is_sound, run.band("te"), np.nan), vmin=0, vmax=60)
    plt.imshow(np.where(is_sound, np.nan, run.band("te")), vmin=0, vmax=60, alpha=0.25)
    plt.contour(relief.band("free_air"), [60], colors="black", linewidths=0.7)
    plt.colorbar(shown, label="Te (km)")
    plt.axis("off")
    return {"hawaii": table(["", *ISLANDS], [
                ["Te, km", *(f"{a:.0f} ({b:.0f} to {c:.0f})" for a, b, c in zip(te, lower, upper))],
                ["Flags", *(f"{own:.0f}" for own in flags)]]),
            "hawaii_picture": bench.picture("hawaii", "Te round Hawaii, by convolution")}


def greenland(bench: Bench) -> dict[str, str]:
    ice = bench.data / "earth" / "bedmachine_greenland_3km.tif"
    te = bench.on_earth("estimate", "--region=-85/0/55/86", ice=ice).path
    run = bench.run("flex", "--load-sign reverse --load-density 917 --infill water", te=te,
                    load=ice, topography=ice)
    rise, weak, strong = (run.band(f"deflection{end}") for end in ("", "_te_lower", "_te_upper"))
    thickness = np.cbrt(11.25 * run.band("rigidity") / 1e11) / 1e3
    _, axes = plt.subplots(1, 3, figsize=(10, 4.6))
    for own, values, title, style in zip(
            axes, (thickness, rise, weak - strong),
            ("Te (km)", "Rise (m)", "With te_lower, less with te_upper (m)"),
            ({"vmin": 0}, {"cmap": "magma"}, {"cmap": "RdBu_r", "vmin": -250, "vmax": 250})):
        plt.colorbar(own.imshow(values, **style), ax=own)
        own.set_title(title, fontsize=10)
        own.axis("off")
    return {"greenland": f"{rise.max():.0f} m, or {weak.max():.0f} and {strong.max():.0f} m",
            "greenland_picture": bench.picture("greenland", "Greenland without its ice")}
