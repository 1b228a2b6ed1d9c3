"""Checks on real data. They need the folder that TEMAP_DATA names."""

import csv

import matplotlib.pyplot as plt
import numpy as np

from .bench import Bench, Result, signed, table

SITES = ((-90.93, -112.08, -93.37), (59.53, 40.52, 45.68))
AMERICA = "--min-wavelength 75 --region=-135/-60/25/75 --spacing 20"
AUSTRALIA = "--min-wavelength 75 --region 108/158/-45/-6 --spacing 20"


def _compare(first: Result, second: Result, box: tuple[int, int, int, int]) -> list[str]:
    points = np.meshgrid(np.linspace(*box[:2], 60), np.linspace(*box[2:], 60))
    ratio = first.at("te", *points) / second.at("te", *points)
    return [f"{np.nanmedian(ratio):.3f}", f"{np.nanmedian(np.abs(ratio - 1)):.1%}"]


def north_america(bench: Bench) -> dict[str, str]:
    runs = {flags: bench.on_earth("estimate", f"{AMERICA} {flags}") for flags in
            ("--method bcd", "--method likelihood", "--method fqu", "--load-depth 17.5")}
    bands = ("te", "te_lower", "te_upper")
    rows = [[f"`{flags}`", *(f"{te:.0f} ({low:.0f} to {high:.0f})" for te, low, high in
                             zip(*(run.at(band, *SITES) for band in bands))),
             f"{run['median_te_km']:.1f}"] for flags, run in runs.items()]
    bcd = runs["--method bcd"]
    boxes = {"Southern Superior province": (-95, -78, 47, 52),
             "Interior Platform": (-104, -88, 38, 46), "Cordillera": (-122, -108, 35, 52)}
    noise = [[name, f"{(values > 0.5).mean():.0%}"] for name, box in boxes.items() for values in
             [bcd.at("noise", *np.meshgrid(np.linspace(*box[:2]), np.linspace(*box[2:])))]]

    _, axes = plt.subplots(1, 3, figsize=(11, 2.7))
    for axis, (title, values, top) in zip(axes, (
            ("bcd: Te (km)", bcd.band("te"), 140), ("bcd: noise", bcd.band("noise"), 1),
            ("likelihood: Te (km)", runs["--method likelihood"].band("te"), 140))):
        plt.colorbar(axis.imshow(values, vmin=0, vmax=top), ax=axis)
        axis.set(title=title, xticks=[], yticks=[])
    return {"sites": table(["Options", "Shield", "Cordillera", "Rift", "Median of the map"], rows),
            "noise": table(["Area", "Nodes with noise over 0.5"], noise),
            "america_picture": bench.picture("north-america-methods", "North America")}


def consistency(bench: Bench) -> dict[str, str]:
    bcd = bench.on_earth("estimate", f"{AMERICA} --method bcd")
    interior = (-120, -75, 35, 65)
    mercator = bench.on_earth("estimate", f"{AMERICA} --projection mercator")
    mosaic = bench.on_earth("planet", AMERICA)
    rows = [["North America: Mercator over Lambert", *_compare(mercator, bcd, interior)],
            ["North America: `planet` over `estimate`", *_compare(mosaic, bcd, interior)]]
    for name, suffix, region, shortest, box in (
            ("Hudson Bay", "hudson", "250/300/45/75", 75, (-100, -70, 52, 68)),
            ("South America", "0_5-SA", "270/330/-60/20", 111, (-72, -45, -35, 0))):
        own = bench.run("estimate", f"--min-wavelength {shortest}",
                        topography=bench.data / "icgem" / f"etopo1-{suffix}.gdf",
                        gravity=bench.data / "icgem" / f"eigen-6c3stat-{suffix}.gdf")
        other = bench.on_earth("estimate", f"--region {region} --min-wavelength {shortest} "
                               f"--spacing {own['spacing_km']}")
        rows.append([f"{name}: ICGEM's `.gdf` pair over the global grids",
                     *_compare(own, other, box)])
    return {"consistency": table(["Te ratio", "Median", "Median distance from 1"], rows)}


def geology(bench: Bench) -> dict[str, str]:
    overlay = bench.run("provinces", "", "csv",
                        te=bench.on_earth("estimate", f"{AMERICA} --method bcd").path,
                        provinces=bench.data / "provinces" / "global_gprv.shp")
    with overlay.path.open(encoding="utf-8") as file:
        provinces = [row for row in csv.DictReader(file)
                     if row["continent"] == "North America" and float(row["coverage"]) > 0.5]
    young = ("Cordilleran", "Caledonian", "Variscan-Hercynian", "Antilles")
    cratons = [row for row in provinces if row["prov_type"] in ("craton", "shield")]
    orogens = [row for row in provinces if row["lastorogen"] in young
               and row["prov_type"] in ("orogenic belt", "accretionary complex", "volcanic arc")]
    medians = {name: f"{np.median([float(row['te_median']) for row in rows]):.0f} km "
               f"({len(rows)} provinces)" for name, rows in
               (("cratons", cratons), ("orogens", orogens))}

    rows = []
    for size in (320, 960):
        axes = bench.on_earth("anisotropy", f"{AUSTRALIA} --cell-size {size}")
        found = bench.run("axes", "--select-field quality --select A,B,C", "csv",
                          anisotropy=axes.path, azimuths=bench.data / "stress/wsm2016_shmax.csv")
        rows.append([f"{size} km", f"{axes['share_significant']:.0%}", f"{found['cells']:.0f}",
                     f"{found['independent_cells']:.0f}", signed(found["mean_difference"], 0) + "°",
                     f"{found['rayleigh_p']:.2f}"])
    header = ["Cells", "With p < 0.05", "With stress data", "Independent", "Mean difference",
              "Rayleigh p"]
    return {**medians, "stress": table(header, rows)}
