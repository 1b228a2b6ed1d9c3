import os
import re
import zipfile
from pathlib import Path

from tests.loopback import served_earth
from tests.qgis_plugin.environment import qgis_environment
from tests.support import BUILD, DEBIAN, ROOT, TEMAP, Case, Raster, box, write_shapes


def visit(case, script, screen, settings="", kind="qgis", **more):
    """With TEMAP_PICTURES set to a folder, it leaves its pictures there."""
    plugin = max(BUILD.glob(f"temap-*-{kind}.zip"), key=os.path.getmtime)
    environment = qgis_environment(settings, QT_QPA_PLATFORM="xcb", TEMAP_ZIP=str(plugin),
                                   PYTHONPATH=str(ROOT), TEMAP_STEPS=f"tests.qgis_plugin.{script}",
                                   **more)
    done = case.call(["xvfb-run", "-a", "-s", f"-screen 0 {screen}x24", "timeout", "400", "qgis",
                      "--nologo", "--noversioncheck", "--profiles-path", Path.cwd() / "profile",
                      "--code", ROOT / "tests/qgis_plugin/desktop_driver.py"], env=environment)
    print(done.stdout)
    outcome = Path("outcome.txt").read_text()
    case.assertTrue(outcome == "all steps passed", outcome)


class Tutorial(Case):
    def test_works_word_for_word_and_its_project_reopens_whole(self):
        visit(self, "tutorial_steps", "1500x950")
        with zipfile.ZipFile("saved.qgz") as archive:
            sources = re.findall("<datasource>([^<|]+)", archive.read("saved.qgs").decode())
            kept = [f"attachment:{name}" for name in archive.namelist()]
        self.assertTrue(any(source in kept for source in sources), (sources, kept))
        for source in sources:
            self.assertTrue(source in kept or Path(source).exists(), source)


class StudyDesktop(Case):
    def visit(self, kind):
        write_shapes("p.gpkg", [(box(24, 31, -30, -24), {"name": "Kaapvaal Craton"}),
                                (box(17, 24, -32, -26), {"name": "Namaqua Belt"})])
        proxy, variables = served_earth(self, "p.gpkg")
        visit(self, "study_steps", "1500x950", "[proxy]\nproxyEnabled=true\nproxyType=HttpProxy\n"
              f"proxyHost=127.0.0.1\nproxyPort={proxy.server_port}\n", kind,
              TEMAP_COMMAND=str(TEMAP), **variables)
        # A client tells the whole address only to a proxy.
        self.assertEqual([request.path.startswith("http:") for request in proxy.requests],
                         [True] * 3)

    def test_the_native_plugin_goes_from_nothing_to_the_report(self):
        self.visit("qgis")

    def test_the_portable_plugin_does_too(self):
        self.visit("portable")


class Desktop(Case):
    def test_a_small_dark_screen_with_a_decimal_comma(self):
        os.mkdir("locales")
        self.call(["localedef", "-i", "de_DE", "-f", "UTF-8", "locales/de_DE.UTF-8"])
        visit(self, "desktop_steps", "1366x768", "[UI]\nUITheme=Night Mapping\n",
              LOCPATH=f"{Path.cwd()}/locales", LC_ALL="de_DE.UTF-8")
        own = self.raster(f"estimate {DEBIAN} --region -135/-60/25/75 --spacing 32.5")
        self.assert_close(Raster("te.tif")["te"], own["te"])


class PortableDesktop(Case):
    def test_asks_for_the_command_and_then_gives_its_map(self):
        visit(self, "portable_steps", "1500x950", kind="portable", PATH="/usr/bin:/bin",
              TEMAP_COMMAND="")
        own = self.raster(f"estimate {DEBIAN} --region -135/-60/25/75 --spacing 40")
        self.assert_close(Raster("te.tif")["te"], own["te"])
