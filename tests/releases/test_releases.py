import json
import shutil
from pathlib import Path

import numpy as np

from tests.releases.contents import INPUTS, commands_of, flags_of, names_in, outputs_of
from tests.support import BUILD, TEMAP, Case, Raster, rows_of

RELEASE = Path(__file__).resolve().parent / "0.1.0"


def listed(name):
    return json.loads((RELEASE / f"{name}.json").read_text())


class Scripts(Case):
    def test_every_flag_and_choice_remains(self):
        found = flags_of(TEMAP)
        for algorithm, flags in listed("flags").items():
            for flag, choices in flags.items():
                self.assertLessEqual(set(choices.split("|")),
                                     set(found[algorithm][flag].split("|")), (algorithm, flag))

    def test_commands_write_the_same_names_with_any_new_ones_after(self):
        for name in INPUTS:
            shutil.copy(RELEASE / name, name)
        for words in commands_of(RELEASE):
            self.assertLessEqual(set(listed("summaries")[words[-1]]), set(self.temap("", *words)))
            for output in outputs_of(words):
                found = names_in(Path(output))
                for part, names in listed("names")[output].items():
                    self.assertEqual(found[part][:len(names)], names, output)


class StoredResults(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE, ".", dirs_exist_ok=True)

    def inspected(self, name, points):
        done = self.call([BUILD / "bin/inspect_result", name, *np.ravel(points)])
        return np.loadtxt(done.stdout.splitlines())

    def test_inspector_explains_a_map_with_the_settings_that_made_it(self):
        for name in ("te.tif", "joint.tif", "likelihood.tif"):
            old = Raster(name)
            west, dx, _, north, _, dy = old.transform
            rows, columns = np.indices(old.first.shape) + 0.5
            nodes = (west + dx * columns, north + dy * rows) if "like" in name else old.nodes()
            found = self.inspected(name, np.stack(nodes, axis=-1)[1::2, 1::2])
            for n, band in enumerate(("te", "te_lower", "te_upper", "flags")):
                # Processors round single precision differently, which moves a rare node.
                same = np.isclose(found[:, n], old[band][1::2, 1::2].ravel(), rtol=0.005)
                self.assertGreater(same.mean(), 0.9, (name, band))

    def test_inspector_explains_a_mosaic_by_its_nearest_tile(self):
        te = self.inspected("planet.tif", (10.1, 10.1))[0]
        self.assertAlmostEqual(te / Raster("planet.tif").at([(10.1, 10.1)])[0], 1, delta=0.15)

    def test_results_feed_the_later_steps(self):
        words = {words[0]: words[:-1] for words in commands_of(RELEASE)}
        for algorithm, old, layer in (("provinces", "provinces.gpkg", "provinces"),
                                      ("axes", "differences.sqlite", "differences")):
            before = rows_of(old, layer)
            self.temap("", *words[algorithm], old)
            for was, now in zip(before, rows_of(old, layer), strict=True):
                for field, value in was.items():
                    self.assertAlmostEqual(now[field], value, 3, field)
        self.assertGreater(self.raster("drape --te te.tif")["red"].std(), 5)
        self.raster("estimate --topography plate.tif --gravity plate.tif --step 160")
        self.raster("estimate --topography imported.tif --gravity bouguer.tif --step 240")
        self.raster("estimate --topography topography.tif --gravity bouguer.tif --step 240")
