import os
from pathlib import Path

from tests.qgis_plugin.environment import qgis_environment
from tests.support import BUILD, DEBIAN, ROOT, Case, Raster, box, write_shapes


class Desktop(Case):
    """With TEMAP_PICTURES set to a folder, it leaves a picture of each dialog there."""

    def visit(self, **more):
        write_shapes("shapes.gpkg", [(box(-122, -106, 34, 52), {"name": "Cordillera"}),
                                     (box(-106, -80, 34, 52), {"name": "Interior"})])
        plugin = max(BUILD.glob("temap-*-qgis.zip"), key=os.path.getmtime)
        environment = qgis_environment(QT_QPA_PLATFORM="xcb", TEMAP_ZIP=str(plugin), **more)
        done = self.call(["xvfb-run", "-a", "-s", "-screen 0 1500x950x24", "timeout", "300",
                          "qgis", "--nologo", "--noversioncheck", "--profiles-path", "profile",
                          "--code", ROOT / "tests/qgis_plugin/desktop_steps.py"], env=environment)
        print(done.stdout)
        outcome = Path("outcome.txt").read_text()
        self.assertTrue(outcome == "all steps passed", outcome)
        own = self.raster(f"estimate {DEBIAN} --region -135/-60/25/75 --spacing 22.5")
        self.assert_close(Raster("te.tif")["te"], own["te"])

    def test_a_new_users_first_visit(self):
        self.visit()

    def test_the_same_with_a_decimal_comma(self):
        os.mkdir("locales")
        self.call(["localedef", "-i", "de_DE", "-f", "UTF-8", "locales/de_DE.UTF-8"])
        self.visit(LOCPATH=f"{Path.cwd()}/locales", LC_ALL="de_DE.UTF-8", TEMAP_PICTURES="")
