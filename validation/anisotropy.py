"""The orthotropic plates of Kirby & Swain (2006), and the test of significance."""

import numpy as np

from .bench import FIRST_SEED, Array, Bench, Result, table

PAPER = {(80, 40, 40): "71 ± 9, 45 ± 6, 39 ± 10", (100, 50, 0): "87 ± 14, 55 ± 8, 2 ± 12",
         (10, 30, 80): "14 ± 2, 26 ± 3, 80 ± 4"}
WHOLE = "--whole-area --edges periodic --null-plates 0"
OF_2006 = ("--fan-model centre --method bcu --fixed-load-ratio 1 --coherence classical "
           "--weights inverse-wavenumber --short-wavelengths trust --setting continental")


def _fit(bench: Bench, plate: str, flags: str, count: int) -> list[Result]:
    plates = (bench.run("synthesize", f"{plate} --seed {FIRST_SEED + n}") for n in range(count))
    return [bench.run("anisotropy", flags, topography=one.path, gravity=one.path) for one in plates]


def _triples(runs: list[Result], tx: int, ty: int, beta: int) -> Array:
    """[Tx, Ty, β], with x on the axis that is the model's."""
    strong, weak, azimuth = (np.array([run[name] for run in runs]) for name in
                             ("median_te_max_km", "median_te_min_km", "weak_azimuth"))
    angle = (180 if tx > ty else 90) - azimuth
    return np.array([*((strong, weak) if tx > ty else (weak, strong)),
                     beta + (angle - beta + 90) % 180 - 90])


def orthotropic(bench: Bench) -> dict[str, str]:
    rows = []
    for (tx, ty, beta), paper in PAPER.items():
        plate = f"--te {tx},{ty},{beta} --periodic --exact-variance"
        fits = (_triples(_fit(bench, plate, f"{WHOLE} {flags}", bench.plates), tx, ty, beta)
                for flags in (OF_2006, ""))
        cells = (", ".join(f"{row.mean():.1f} ± {row.std():.0f}" for row in fit) for fit in fits)
        rows.append([f"{tx}, {ty}, {beta}°", paper, *(cell.replace("-", "−") for cell in cells)])
    return {"orthotropic": table(["Tx, Ty, β", "Paper", "Its settings", "The default fit"], rows)}


def significance(bench: Bench) -> dict[str, str]:
    def share(te: str, flags: str, count: int) -> str:
        runs = _fit(bench, f"--te {te} --size 128 --spacing 40", flags, max(count, 2))
        shares = 100 * np.array([run["share_significant"] for run in runs])
        return f"{shares.mean():.1f} ± {shares.std() / np.sqrt(shares.size):.1f}% of {shares.size}"

    rows = [[label, share("60", flags, count), share("80,40,40", flags, bench.plates // 8)]
            for label, flags, count in (("the default, 2500 km", "", bench.plates * 3 // 5),
                                        ("320 km", "--cell-size 320", bench.plates // 8))]
    header = ["Cells", "Isotropic 60 km plates", "[80, 40, 40°] plates"]
    return {"significance": table(header, rows)}
