"""Reruns the experiments, and fills their figures into docs/validation.md."""

import argparse
import hashlib
import re
import sys
from pathlib import Path
from string import Template

import matplotlib

from . import (anisotropy, artefacts, constants, continents, evidence, faults, further, methods,
               papers, phases, planets, posterior, real, shells, structures, study)
from .bench import Bench, data_folder

ROOT = Path(__file__).resolve().parent.parent
EXPERIMENTS = (faults.on_plates, papers.uniform, papers.ellipses, papers.chirp, papers.unexpressed,
               anisotropy.orthotropic, methods.likelihood, methods.coverage, methods.other_slopes,
               methods.every_method, anisotropy.significance, constants.measured,
               posterior.posterior, shells.shells, further.windows, further.convolution,
               further.whittle, structures.other_ellipses, structures.fractals,
               structures.small_areas, phases.amplitude_and_phase)
ON_REAL_DATA = (evidence.evidence, evidence.flags_on_earth, faults.on_the_earth,
                real.north_america, real.consistency, real.geology,
                continents.continents, planets.planets, further.hawaii, further.greenland,
                study.margins, artefacts.steps, artefacts.volcanoes, artefacts.anatolia,
                artefacts.south_america)


def filled(page: str, figures: dict[str, str], earlier: str) -> str:
    """A section whose figures were not all measured stays as it is in the earlier page."""
    def sections(text: str) -> dict[str, str]:
        return {part.split("\n")[0]: part for part in re.split(r"^(?=##+ )", text, flags=re.M)}

    kept, parts = sections(earlier), []
    for heading, text in sections(page).items():
        try:
            parts.append(Template(text).substitute(figures))
        except KeyError:
            parts.append(kept.get(heading, ""))
    return "".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument("--plates", type=int, default=100, help="in each experiment")
    parser.add_argument("--command", type=Path, default=ROOT / "build" / "bin" / "temap")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="where to write")
    parser.add_argument("--only", nargs="+", metavar="EXPERIMENT", help="such as coverage",
                        choices=[own.__name__ for own in EXPERIMENTS + ON_REAL_DATA])
    options = parser.parse_args()
    matplotlib.use("agg")

    # Results are kept for as long as the command stays the same.
    build = hashlib.sha256(options.command.read_bytes()).hexdigest()[:12]
    bench = Bench(options.command, ROOT / "build-validation" / build, options.docs / "images",
                  data_folder(ROOT), options.plates)
    bench.cache.mkdir(parents=True, exist_ok=True)
    bench.pictures.mkdir(parents=True, exist_ok=True)
    page = (ROOT / "validation" / "page.md").read_text(encoding="utf-8")
    has_data = (bench.data / "stress").is_dir()
    if not has_data:
        print(f"{bench.data} lacks the real data, so that part stays as it is.", file=sys.stderr)

    # The head of the page speaks for all of it, so a partial run leaves that.
    figures = dict.fromkeys(["own_plates"] + ["plates"] * (not options.only), str(options.plates))
    for experiment in (ON_REAL_DATA if has_data else ()) + EXPERIMENTS:
        if options.only and experiment.__name__ not in options.only:
            continue
        print(f"{experiment.__module__}.{experiment.__name__}", file=sys.stderr)
        found = experiment(bench)
        print("\n".join(f"{name}:\n{text}" for name, text in found.items()), flush=True)
        figures.update(found)
    path = options.docs / "validation.md"
    path.write_text(filled(page, figures, path.read_text("utf-8") if path.exists() else ""),
                    "utf-8")


main()
