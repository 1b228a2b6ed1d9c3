"""Whether the margin that a study chooses is wide enough."""

from .bench import Bench, Result, signed, table

AREAS = {"Southern Africa": "15/35/-35/-20", "Kaapvaal craton": "kaapvaal", "India": "68/90/6/32",
         "Round the North Pole": "-180/180/82/90", "Fiji, across 180°": "170/-170/-25/-10",
         "Kirsehir block, under 300 km wide": "kirsehir", "Superior craton": "superior"}
FIGURES = ("median_te_km", "range_lower_km", "range_upper_km")


def margins(bench: Bench) -> dict[str, str]:
    def words(run: Result) -> str:
        return "{:.0f} ({:.0f} to {:.0f})".format(*(run[name] for name in FIGURES))

    rows = []
    for name, area in AREAS.items():
        own = bench.run("study", f"--area={area}", "study")
        wide = bench.run("study", f"--area={area} --margin 2000", "study")
        rows.append([name, f"{own['margin_km']:.0f}", words(own), words(wide),
                     ", ".join(signed(100 * (own[key] / wide[key] - 1), 0) for key in FIGURES)])
    return {"margins": table(["Area", "Margin (km)", "Te and its range (km)", "With 2000 km",
                              "Differences (%)"], rows)}
