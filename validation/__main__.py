"""Reruns the experiments, and fills their figures into docs/validation.md."""

import argparse
import hashlib
import sys
from pathlib import Path
from string import Template

import matplotlib

from . import anisotropy, faults, methods, papers, real
from .bench import Bench, data_folder

ROOT = Path(__file__).resolve().parent.parent
EXPERIMENTS = (faults.on_plates, papers.uniform, papers.ellipses, papers.chirp, papers.unexpressed,
               anisotropy.orthotropic, methods.likelihood, methods.coverage, methods.every_method,
               anisotropy.significance)
ON_REAL_DATA = (faults.on_the_earth, real.north_america, real.consistency, real.geology)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument("--plates", type=int, default=100, help="in each experiment")
    parser.add_argument("--command", type=Path, default=ROOT / "build" / "bin" / "temap")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="where to write")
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
        print(f"{bench.data} lacks the real data, so that part is left out.", file=sys.stderr)
        page = page[:page.index("\n## Real data")]

    figures = {"plates": str(options.plates)}
    for experiment in (ON_REAL_DATA if has_data else ()) + EXPERIMENTS:
        print(f"{experiment.__module__}.{experiment.__name__}", file=sys.stderr)
        found = experiment(bench)
        print("\n".join(f"{name}:\n{text}" for name, text in found.items()), flush=True)
        figures.update(found)
    (options.docs / "validation.md").write_text(Template(page).substitute(figures), "utf-8")


main()
