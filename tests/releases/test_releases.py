"""What every pinned release offered and stored still works. Each has a folder beside this file."""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.releases import interfaces
from tests.releases.contents import INPUTS, commands_of, names_in, outputs_of
from tests.releases.corrections import CORRECTED, UNSTEADY
from tests.support import BUILD, Case, Raster, rows_of

RELEASES = sorted(path.parent for path in Path(__file__).resolve().parent.glob("*/commands.txt"))
# Processors round single precision differently. That can move the end of a search by its last
# step, which is 2.3% of Te.
ROUNDING = 0.025


def listed(release, name):
    """Nothing if the release did not have that interface yet."""
    path = release / f"{name}.json"
    return json.loads(path.read_text()) if path.exists() else {}


class Releases:
    def each_release(self, files=None):
        """Moves to a new folder with the release's files, or with those that are named."""
        self.assertLessEqual({"0.1.0", "0.2.0"}, {release.name for release in RELEASES})
        top = Path.cwd()
        for release in RELEASES:
            os.chdir(tempfile.mkdtemp(dir=top))
            for name in files or os.listdir(release):
                shutil.copy(release / name, name)
            yield release

    def assert_unchanged(self, release, name, found, stored):
        """Every node agrees, unless corrections.py says why not. Then some node must differ."""
        if name.startswith(UNSTEADY):
            found, stored = np.nanmedian(found), np.nanmedian(stored)
        differing = np.count_nonzero(~np.isclose(found, stored, ROUNDING, equal_nan=True))
        with self.subTest(release=release.name, result=name):
            if (release.name, name) in CORRECTED:
                self.assertGreater(differing, 0, "it is listed as corrected, but has not changed")
            else:
                self.assertEqual(differing, 0, f"of {np.size(stored)} nodes")


class Scripts(Releases, Case):
    def test_every_flag_and_choice_remains(self):
        found = interfaces.flags()
        for release in RELEASES:
            for algorithm, flags in listed(release, "flags").items():
                for flag, choices in flags.items():
                    self.assertLessEqual(set(choices.split("|")),
                                         set(found[algorithm][flag].split("|")), (algorithm, flag))

    def test_commands_write_the_same_te_and_the_same_names_with_any_new_ones_after(self):
        for release in self.each_release(INPUTS):
            for words in commands_of(release):
                self.assertLessEqual(set(listed(release, "summaries")[words[-1]]),
                                     set(self.temap("", *words)))
                for output in outputs_of(words):
                    found = names_in(Path(output))
                    for part, names in listed(release, "names")[output].items():
                        self.assertEqual(found[part][:len(names)], names, output)
                    if "te [km]" in found.get("bands", ()):
                        self.assert_unchanged(release, output, Raster(output)["te"],
                                              Raster(release / output)["te"])

    def test_the_manuals_flags_repeat_a_map_of_release_2(self):
        for release in self.each_release(INPUTS):
            if release.name != "0.2.0":
                continue
            (words,) = [own for own in commands_of(release) if own[-1] == "te.tif"]
            self.temap("", *words, "--best-fit", "minimum", "--checks", "former")
            for band in ("te", "te_lower", "te_upper", "flags"):
                self.assert_unchanged(release, f"repeated {band}", Raster("te.tif")[band],
                                      Raster(release / "te.tif")[band])


class Programs(Releases, Case):
    def test_the_json_protocol_keeps_its_members_and_gains_no_type(self):
        for release in self.each_release():
            if pinned := listed(release, "protocol"):
                found = interfaces.protocol()
                self.assertEqual(found["types"], pinned["types"])
                for answer, members in pinned.items():
                    self.assertLessEqual(set(members), set(found[answer]), answer)

    def test_python_keeps_its_names_and_requires_nothing_new(self):
        found = interfaces.python()
        for release in self.each_release():
            for name, keywords in listed(release, "python").items():
                self.assertLessEqual(set(keywords), set(found[name]), name)
                for keyword, is_required in found[name].items():
                    self.assertTrue(keywords.get(keyword) or not is_required, (name, keyword))
            if Path("api.py").exists():
                self.call([sys.executable, "api.py"], env=interfaces.PYTHON)


class StoredResults(Releases, Case):
    def inspected(self, name, points):
        done = self.call([BUILD / "bin/inspect_result", name, *np.ravel(points)])
        return np.loadtxt(done.stdout.splitlines())

    def test_inspector_explains_a_map_with_the_settings_that_made_it(self):
        for release in self.each_release():
            for name in (words[-1] for words in commands_of(release) if words[0] == "estimate"):
                old = Raster(name)
                nodes = old.nodes(old.crs if old.crs.IsLocal() else None)
                found = self.inspected(name, np.stack(nodes, axis=-1)[1::2, 1::2])
                old.bands["flags"] = np.nan_to_num(old["flags"])
                for n, band in enumerate(("te", "te_lower", "te_upper", "flags")):
                    self.assert_unchanged(release, f"{name}: inspected {band}", found[:, n],
                                          old[band][1::2, 1::2].ravel())

    def test_inspector_explains_a_mosaic_by_its_nearest_tile(self):
        for _ in self.each_release():
            te = self.inspected("planet.tif", (10.1, 10.1))[0]
            self.assertAlmostEqual(te / Raster("planet.tif").at([(10.1, 10.1)])[0], 1, delta=0.15)

    def test_results_feed_the_later_steps(self):
        for release in self.each_release():
            words = {words[0]: words[:-1] for words in commands_of(release)}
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
