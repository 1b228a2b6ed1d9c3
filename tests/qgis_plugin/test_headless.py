import json
import shutil
from pathlib import Path

import numpy as np

from tests.processing.test_shell import model, write_gravity, write_shape
from tests.qgis_plugin.environment import qgis_environment
from tests.support import (BUILD, DEBIAN, PLATE, ROOT, TEMAP, Case, Raster, box, rows_of,
                           write_shapes)

PROCESS = shutil.which("qgis_process.bin") or "qgis_process"
INPUTS = ["TOPOGRAPHY=/usr/share/ferret-vis/data/etopo5.cdf", "GRAVITY_KIND=geoid", "SPACING=40",
          "GRAVITY=/usr/share/proj/egm96_15.gtx", "MIN_WAVELENGTH=115"]


class Provider:
    """What both providers must do."""

    def setUp(self):
        super().setUp()
        self.call(["/usr/bin/python3", ROOT / "qgis_plugin/install.py", self.plugins() / "temap"],
                  env=qgis_environment())

    def process(self, name, *values, status=0):
        return self.call([PROCESS, "run", name, "--", *values], env=qgis_environment(),
                         status=status)

    def test_gives_the_commands_map_across_180(self):
        self.process("temap:estimate", *INPUTS, "REGION=160,-160,-40,-5 [EPSG:4326]",
                     "METHOD=fqu", "OUTPUT=qgis.tif")
        own = self.raster(f"estimate {DEBIAN} --region 160/-160/-40/-5 --spacing 40 --method fqu")
        self.assert_close(Raster("qgis.tif")["te"], own["te"])

    def test_gives_the_commands_study_and_names_its_files(self):
        self.plate("--te 25 --size 48")
        said = self.process("temap:study", "TOPOGRAPHY=plate.tif", "GRAVITY=plate.tif",
                            "AREA=3e5/7e5/3e5/7e5", "OUTPUT=study").stdout
        self.assertRegex(said, r"REPORT:\s+\S*study/report.html")
        own = self.raster(f"estimate {PLATE} --area 3e5/7e5/3e5/7e5")
        self.assert_close(Raster("study/te.tif")["te"], own["te"])

    def test_takes_coefficients_that_qgis_cannot_open(self):
        write_shape("mars.shape", model())
        write_gravity("mars_sha.tab", model())
        self.process("temap:shell", "TOPOGRAPHY=mars.shape", "GRAVITY=mars_sha.tab",
                     "MAX_DEGREE=24", "OUTPUT=qgis.tif")
        own = self.raster("shell --topography mars.shape --gravity mars_sha.tab --max-degree 24")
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
        # QGIS has deleted the steps' temporary files by now.
        inspected = self.call([BUILD / "bin/inspect_result", "te.tif", -100, 45]).stdout.split()[0]
        self.assertAlmostEqual(float(inspected), Raster("te.tif").at([(-100, 45)])[0], 2)
        weak, strong = rows_of("out.gpkg", "provinces")
        self.assertGreater(strong["te_median"], 2 * weak["te_median"])

    def test_pyqgis_respects_what_is_set_on_layers(self):
        self.plate()
        self.raster(f"estimate {PLATE}", output="te.tif")
        done = self.call(["/usr/bin/python3", ROOT / "tests/qgis_plugin/layer_steps.py",
                          self.plugins()], env=qgis_environment())
        self.assertIn("all steps passed", done.stdout)


class QgisProcess(Provider, Case):
    def plugins(self):
        return BUILD / "plugin"


class FallingBack(Provider, Case):
    def plugins(self):
        """The native plugin, with a library that does not load."""
        if not Path("broken").exists():
            shutil.copytree(BUILD / "plugin", "broken", ignore=shutil.ignore_patterns("*.so"))
            Path("broken/temap/libtemap_provider.so").write_text("for another QGIS")
            Path("broken/temap/bin/temap").chmod(0o644)
        return Path("broken").resolve()


class Translation(Case):
    def test_a_translation_of_the_template_is_used(self):
        template = self.call(["/usr/bin/python3", ROOT / "qgis_plugin/strings.py",
                              BUILD / "plugin"], env=qgis_environment()).stdout
        for text in ("Estimate elastic thickness", "Moho depth", "Inspect Te", "Use a layer",
                     "The temap command"):
            self.assertIn(f"<source>{text}</source>", template)
        Path("de.ts").write_text(template.replace(
            'Moho depth</source><translation type="unfinished"/>',
            "Moho depth</source><translation>Tiefe der Moho</translation>"), encoding="utf-8")
        shutil.copytree(BUILD / "plugin/temap", "plugins/temap")
        Path("plugins/temap/i18n").mkdir()
        self.call(["/usr/lib/qt5/bin/lrelease", "de.ts", "-qm", "plugins/temap/i18n/temap_de.qm"])
        script = ("from qgis.core import QgsApplication as A; a = A([], False); a.initQgis(); "
                  "import temap; temap.register_provider(); "
                  "own = a.processingRegistry().algorithmById('temap:estimate'); "
                  "print(own.parameterDefinition('MOHO_DEPTH').description(), own.tags()); "
                  "a.exitQgis()")
        said = self.call(["/usr/bin/python3", "-c", script], env=qgis_environment(
            PYTHONPATH="plugins", LANGUAGE="de", LC_ALL="de_DE.UTF-8")).stdout
        self.assertRegex(said, "Tiefe der Moho .km.*'wavelet'")


class ReleasedModels(Case):
    def test_algorithms_keep_their_parameters_and_outputs(self):
        found = json.loads(self.call(["/usr/bin/python3", ROOT / "tests/releases/qgis_interface.py",
                                      BUILD / "plugin"], env=qgis_environment()).stdout)
        for listed in ROOT.glob("tests/releases/*/qgis.json"):
            for name, old in json.loads(listed.read_text()).items():
                self.assertLessEqual(old["parameters"].items(), found[name]["parameters"].items())
                self.assertLessEqual(set(old["outputs"]), set(found[name]["outputs"]))
                self.assertLessEqual(set(found[name]["required"]), set(old["required"]))

    def test_the_portable_provider_offers_the_same(self):
        native, portable = (json.loads(self.call(
            ["/usr/bin/python3", ROOT / "tests/releases/qgis_interface.py", BUILD / folder,
             "whole"],
            env=qgis_environment(TEMAP_COMMAND=str(TEMAP))).stdout)
                            for folder in ("plugin", "portable"))
        self.assertEqual(set(native) - set(portable), {"temap:layout"})
        for name, algorithm in portable.items():
            for own, other in zip(algorithm["whole"], native[name]["whole"], strict=True):
                self.assertEqual(own, other)
