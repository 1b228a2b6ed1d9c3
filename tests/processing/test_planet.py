import os
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np

from tests.support import DEBIAN, TEMAP, Case, lattice

# A tile costs as much as its topography has nodes, since the terrain is reduced on those.
COARSE = DEBIAN.replace("etopo5", "etopo60") + " --limits chi-squared"
PLANET = f"planet {COARSE} --spacing 120 --tile-size 6000"


class Planet(Case):
    def test_killed_and_sharded_runs_give_the_plain_raster(self):
        words = f"{PLANET} --region 170/-170/65/90"
        plain = self.raster(words, output="plain.tif")
        self.assertFalse(np.isnan(plain["te"]).any())

        with subprocess.Popen([TEMAP, *words.split(), "--quiet", "--threads", "1",
                               "--output", "killed.tif"]) as run:
            while len(list(Path().glob("killed.tif.tiles/*/tile*.tif"))) < 2 and run.poll() is None:
                time.sleep(0.005)
            run.kill()
        resumed = self.raster(words, output="killed.tif")
        self.assertGreaterEqual(self.report["tiles_reused"], 2)
        self.assertGreaterEqual(self.report["tiles_computed"], 1)

        self.call(["parallel", "--will-cite", "--quote", TEMAP, *words.split(), "--shard", "{}/3",
                   "--output", "shards.tif", ":::", 1, 2, 3], env={**os.environ, "HOME": "."})
        merged = self.raster(words, output="shards.tif")
        self.assertEqual(self.report["tiles_computed"], 0)
        for name, values in plain.bands.items():
            self.assert_close([resumed[name], merged[name]], [values, values])

    def test_tiles_of_other_settings_or_inputs_are_not_reused(self):
        shutil.copy("/usr/share/proj/egm96_15.gtx", "n.gtx")
        words = PLANET.replace("/usr/share/proj/egm96_15.gtx", "n.gtx") + " --region 0/1/88/89"
        self.raster(words)
        self.raster(f"{words} --moho-depth 30")
        self.assertEqual(self.report["tiles_reused"], 0)
        with open("n.gtx", "r+b") as file:
            file.seek(123_456)
            file.write(bytes(4))
        self.raster(words)
        self.assertEqual(self.report["tiles_reused"], 0)

    def test_mosaic_matches_one_projection(self):
        words = f"{COARSE.replace('etopo60', 'etopo20')} --spacing 40 --region"
        mosaic = self.raster(f"planet {words} -112/-92/40/50 --tile-size 6000")
        single = self.raster(f"estimate {words} -135/-60/25/75")
        points = lattice(-111, -93, 41, 49)
        self.assertLess(np.median(np.abs(mosaic.at(points) / single.at(points) - 1)), 0.1)
        self.assertEqual(list(mosaic.bands), list(single.bands))
