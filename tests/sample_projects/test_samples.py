import re
import zipfile
from pathlib import Path

from tests.qgis_plugin.environment import qgis_environment
from tests.support import BUILD, ROOT, Case, Raster, gdal


class Samples(Case):
    def build(self, name, *flags):
        self.call(["/usr/bin/python3", "-m", "sample_projects", name, "--plugins", BUILD / "plugin",
                   "--output", Path.cwd(), *flags], env=qgis_environment(), cwd=ROOT)
        with zipfile.ZipFile(f"{name}/{name}.qgz") as archive:
            project = archive.read(f"{name}.qgs").decode()
        for source in re.findall("<datasource>([^<|]+)", project):
            self.assertTrue(source.startswith("./") and (Path(name) / source).exists(), source)
        self.assertIn("<Layout ", project)
        self.assertTrue(Path(name, "map.pdf").read_bytes().startswith(b"%PDF"))
        self.assertGreater(gdal.Open(f"{name}/map.png").ReadAsArray()[0].std(), 30)
        return project

    def test_the_demo_meets_the_three_sites(self):
        self.assertIn("Coastlines", self.build("north-america"))
        self.assert_meets_the_sites(Raster("north-america/te.tif"))

    def test_the_other_samples_build(self):
        self.assertIn("Weak axes", self.build("australia", "--draft"))
        self.assertIn("Te by province", self.build("synthetic-craton", "--draft"))
        self.assertIn("2.668", self.build("south-america", "--draft"))
