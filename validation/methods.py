"""Every method, and the limits, on plates that are cut from larger ones."""

from .bench import K0, Bench, Errors, Result, middle, rms_percent, signed, table

METHODS = ("bcd", "likelihood", "fqu", "joint", "bcu", "bqu", "gqu", "fqd", "bqd")
LOADS = {"f = 0.3": "--load-ratio 0.3", "f = 3": "--load-ratio 3",
         "dimensions 2.5, 3": "--internal-dimension 3", "3, 2.5": "--surface-dimension 3"}
HEADER = ["\\|k0\\|"]


def _errors(run: Result) -> str:
    return f"{signed(run['mean_bias_percent'])} / {rms_percent(run):.0f}"


def _uniform(bench: Bench, method: str, k0: float, te: int, flags: str = "") -> Result:
    return bench.recover(f"--method {method} --k0 {k0} --te {te} --step 320 {flags}")


def every_method(bench: Bench) -> dict[str, str]:
    cases = [f"--method {method} --step 320" for method in METHODS]
    cases += ["--fixed-load-ratio 1 --method bcu --step 320", "--norm l1 --step 320",
              "--limits chi-squared --step 320", "--cell-size 640",
              "--estimator multitaper --step 1280", "--estimator periodogram --step 1280",
              "--estimator maximum-entropy --step 1280"]
    rows = []
    for flags in cases:
        is_method = flags.startswith("--method")
        runs = [_uniform(bench, flags.split()[1], 5.336, te) if is_method
                else bench.recover(f"{flags} --te {te}") for te in (20, 60)]
        rows.append([f"`{flags.split(' --step')[0]}`",
                     *(cell for run in runs for cell in (_errors(run), f"{run['coverage']:.0%}"))])
    for label, algorithm, flags, loads, extension in (
            ("`convolution`", "convolution", "--step 320", "", "tif"),
            ("The same, with surface loads alone", "convolution", "--step 320", "--load-ratio 0",
             "tif"),
            ("`whittle`, one Te for each plate", "whittle", "", "", "csv")):
        errors = [Errors.of(bench.on_plates(algorithm, flags, f"--te {te} {loads}", bench.plates,
                                            extension), te) for te in (20, 60)]
        rows.append([label, *(cell for own in errors for cell in (
            f"{signed(own.mean)} / {own.rms:.0f}", f"{own.coverage:.0%}"))])
    header = ["Options", "20 km: mean / RMS error, %", "Coverage", "60 km: the same", "Coverage"]
    return {"methods": table(header, rows)}


def coverage(bench: Bench) -> dict[str, str]:
    def cell(method: str, k0: float) -> str:
        runs = (_uniform(bench, method, k0, te) for te in (20, 60, 120))
        return ", ".join(f"{100 * run['coverage']:.1f}" for run in runs)

    three = METHODS[:3]
    harder = {"The ellipse": "--te ellipse --k0 3.081 --step 100",
              "40 km, loads correlated at 0.5": "--te 40 --load-correlation 0.5 --step 320",
              "40 km, unexpressed load of 0.5": "--te 40 --unexpressed-ratio 0.5 --step 320"}
    variants = (*three, "likelihood --fit-unexpressed")
    rows = []
    for label, flags in harder.items():
        runs = [bench.recover(f"--method {method} {flags}") for method in variants]
        rows.append([label, *(f"{run['coverage']:.0%} ({signed(run['mean_bias_percent'], 0)}%)"
                              for run in runs)])
    by_k0 = [[k0, *(cell(method, k0) for method in three)] for k0 in K0]
    return {"coverage": table([*HEADER, *three], by_k0),
            "harder": table(["Plates", *(f"`{name}`" for name in variants)], rows)}


def other_slopes(bench: Bench) -> dict[str, str]:
    def cell(method: str, dimension: float) -> str:
        flags = f"--surface-dimension {dimension} --internal-dimension {dimension}"
        runs = (_uniform(bench, method, 5.336, te, flags) for te in (20, 60, 120))
        return ", ".join(f"{100 * run['coverage']:.1f}" for run in runs)

    rows = [[dimension, *(cell(method, dimension) for method in METHODS[:3])]
            for dimension in (2.2, 2.8)]
    return {"slopes": table(["Dimension", *METHODS[:3]], rows)}


def likelihood(bench: Bench) -> dict[str, str]:
    def cell(k0: float, te: int, flags: str = "") -> str:
        own, bcd = (_uniform(bench, method, k0, te, flags) for method in ("likelihood", "bcd"))
        return f"{_errors(own)} ({rms_percent(bcd):.0f})"

    plain = [[k0, *(cell(k0, te) for te in (20, 60, 120))] for k0 in K0]
    loaded = [[k0, te, *(cell(k0, te, f"{flags} --limits chi-squared") for flags in LOADS.values())]
              for te in (20, 120) for k0 in K0]
    rows = []
    for method in ("likelihood", "bcd"):
        run = bench.recover(f"--method {method} --te ellipse --k0 3.081 --step 100")
        rows.append([f"`{method}`", f"{signed(-run['mean_bias_km'])} ± "
                     f"{run['bias_deviation_km']:.1f}", f"{middle(run.band('te_mean')):.1f}",
                     f"{run['rms_error_km']:.1f}"])
    return {"likelihood_uniform": table([*HEADER, "20 km", "60 km", "120 km"], plain),
            "likelihood_loads": table([*HEADER, "Te", *LOADS], loaded),
            "likelihood_ellipse": table(["Method", "Model minus averaged map, km",
                                         "Centre (110), km", "RMS error of one map, km"], rows)}
