import json
import shutil
from pathlib import Path

import numpy as np

from tests.qgis_plugin.environment import qgis_environment
from tests.support import BUILD, DEBIAN, PLATE, ROOT, Case, Raster, box, rows_of, write_shapes

PROCESS = shutil.which("qgis_process.bin") or "qgis_process"
INPUTS = ["TOPOGRAPHY=/usr/share/ferret-vis/data/etopo5.cdf", "GRAVITY_KIND=geoid", "SPACING=40",
          "GRAVITY=/usr/share/proj/egm96_15.gtx", "MIN_WAVELENGTH=115"]


class QgisProcess(Case):
    def setUp(self):
        super().setUp()
        self.call(["/usr/bin/python3", ROOT / "qgis_plugin/install.py", BUILD / "plugin/temap"],
                  env=qgis_environment())

    def process(self, name, *values, status=0):
        return self.call([PROCESS, "run", name, "--", *values], env=qgis_environment(),
                         status=status)

    def test_gives_the_commands_map_across_180(self):
        self.process("temap:estimate", *INPUTS, "REGION=160,-160,-40,-5 [EPSG:4326]",
                     "METHOD=fqu", "OUTPUT=qgis.tif")
        own = self.raster(f"estimate {DEBIAN} --region 160/-160/-40/-5 --spacing 40 --method fqu")
        self.assert_close(Raster("qgis.tif")["te"], own["te"])

    def test_bad_input_is_a_clean_error(self):
        self.plate()
        done = self.process("temap:estimate", "TOPOGRAPHY=plate.tif", "GRAVITY=plate.tif",
                            "MIN_TE=300", "OUTPUT=o.tif", status=1)
        self.assertIn("bounds on Te", done.stderr)

    def test_model_chains_preparation_estimation_and_overlay(self):
        write_shapes("p.gpkg", [(box(-118, -108, 36, 48), {"name": "Cordillera"}),
                                (box(-98, -85, 42, 50), {"name": "Interior"})])
        self.process(ROOT / "sample_projects/prepare-estimate-overlay.model3", *INPUTS,
                     "REGION=-125,-75,30,60 [EPSG:4326]", f"PROVINCES={Path.cwd()}/p.gpkg",
                     "estimate:Te=te.tif", "provinces:Provinces=out.gpkg")
        own = self.raster(f"estimate {DEBIAN} --region -125/-75/30/60 --spacing 40")
        self.assertLess(np.median(np.abs(Raster("te.tif")["te"] / own["te"] - 1)), 0.005)
        weak, strong = rows_of("out.gpkg", "provinces")
        self.assertGreater(strong["te_median"], 2 * weak["te_median"])

    def test_pyqgis_respects_what_is_set_on_layers(self):
        self.plate()
        self.raster(f"estimate {PLATE}", output="te.tif")
        done = self.call(["/usr/bin/python3", ROOT / "tests/qgis_plugin/layer_steps.py",
                          BUILD / "plugin"], env=qgis_environment())
        self.assertIn("all steps passed", done.stdout)


class ReleasedModels(Case):
    def test_algorithms_keep_their_parameters_and_outputs(self):
        found = json.loads(self.call(["/usr/bin/python3", ROOT / "tests/releases/qgis_interface.py",
                                      BUILD / "plugin"], env=qgis_environment()).stdout)
        for listed in ROOT.glob("tests/releases/*/qgis.json"):
            for name, old in json.loads(listed.read_text()).items():
                self.assertLessEqual(old["parameters"].items(), found[name]["parameters"].items())
                self.assertLessEqual(set(old["outputs"]), set(found[name]["outputs"]))
                self.assertLessEqual(set(found[name]["required"]), set(old["required"]))
