import json
import os
import pty
import re
import shlex
import subprocess
from pathlib import Path

from tests.support import BUILD, PLATE, ROOT, TEMAP, Case, Raster


class Command(Case):
    def test_reference_page_is_current(self):
        self.assertEqual(self.call([TEMAP, "--reference"]).stdout,
                         (ROOT / "docs/reference.md").read_text(encoding="utf-8"))

    def test_help_and_version(self):
        self.assertRegex(self.call([TEMAP, "--version"]).stdout, r"^temap \d+\.\d+\.\d+\n$")
        self.assertIn("--gravity-kind", self.call([TEMAP, "estimate", "--help"]).stdout)
        self.assertIn("--no-such", self.call([TEMAP, "estimate", "--no-such"], status=2).stderr)

    def test_a_terminal_gets_a_progress_bar(self):
        self.plate()
        reader, writer = pty.openpty()
        subprocess.run([TEMAP, "estimate", *PLATE.split(), "--step", "200", "--output", "o.tif"],
                       stderr=writer, stdout=subprocess.DEVNULL, check=True)
        self.assertRegex(os.read(reader, 65536).decode(), r"\[#+ *\] +\d+%")

    def test_events_tell_a_program_of_the_run_and_a_byte_cancels_it(self):
        def events(flags, **options):
            done = self.call([TEMAP, "estimate", "--events", *f"{PLATE} {flags}".split()],
                             **options)
            self.assertEqual(done.stderr, "")
            return [json.loads(line) for line in done.stdout.splitlines()]

        self.plate("--te 150 --size 48")
        *told, result = events("--output Öl.tif", input="")
        self.assertEqual({own["event"] for own in told} - {"note"}, {"progress", "warning"})
        self.assertEqual({**result["summary"], "notes": ""},
                         {**self.temap(f"estimate {PLATE} --output Öl.tif"), "notes": ""})
        (error,) = events("--no-such", status=2)
        self.assertEqual((error["event"], error["status"]), ("error", 2))
        self.assertIn("cancel",
                      events("--method joint --output o.tif", input="\n", status=1)[-1]["message"])
        self.assertFalse(Path("o.tif").exists())

    def test_every_instruction_set_gives_the_same_map(self):
        self.plate("--te 25 --size 53 --rows 47")

        def estimate(flags, name, status=0):
            return self.call([TEMAP, "estimate", *f"{PLATE} {flags} --output o.tif".split()],
                             env={**os.environ, "TEMAP_INSTRUCTIONS": name}, status=status)

        widest = estimate("", "none", status=2).stderr.split()[-1]
        names = ["ssse3", "avx2", "avx512"]
        for flags in ("", "--method likelihood", "--method joint --estimator multitaper "
                      "--window 600 --step 200 --limits chi-squared"):
            usual = self.raster(f"estimate {PLATE} {flags}")["te"]
            for name in names[:names.index(widest)] if widest in names else [widest]:
                estimate(flags, name)
                self.assertGreater((abs(Raster("o.tif")["te"] / usual - 1) < 0.005).mean(), 0.99)

    def test_the_manuals_synthetic_examples_run(self):
        page = "".join((ROOT / f"docs/{name}.md").read_text(encoding="utf-8")
                       for name in ("synthetic", "posterior", "convolution", "whittle"))
        page = page.replace("\\\n", "")
        examples = re.findall(r"^    temap (.*)", page, re.MULTILINE)
        self.assertGreaterEqual(len(examples), 3)
        for example in examples:
            self.call([TEMAP, *shlex.split(example)])


class Packages(Case):
    def test_installed_library_serves_another_project(self):
        self.call(["cmake", "--install", BUILD, "--prefix", "prefix"])
        for listed in ROOT.glob("tests/releases/*/headers.json"):
            for header in json.loads(listed.read_text())["installed"]:
                self.assertTrue(Path("prefix/include", header).exists(), header)
        for header in Path("prefix/include").rglob("*.hpp"):
            for included in re.findall(r'#include "(.*)"', header.read_text()):
                self.assertTrue(Path("prefix/include", included).exists(), (header, included))
        self.call(["cmake", "-S", ROOT / "docs/example", "-B", "example", "-G", "Ninja",
                   f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}"])
        self.call(["cmake", "--build", "example"])
        te = float(re.search(r"centre: ([\d.]+)", self.call(["example/example"]).stdout)[1])
        self.assertAlmostEqual(te, 40, delta=12)

    def test_debian_package_runs_the_main_job_and_names_no_checkout(self):
        self.call(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd()])
        (package,) = Path().glob("temap*.deb")
        self.assertIn("libgdal", self.call(["dpkg-deb", "--field", package, "Depends"]).stdout)
        self.call(["dpkg-deb", "--extract", package, "root"])
        self.plate()
        self.call(["root/usr/bin/temap", "estimate", *PLATE.split(), "--output", "own.tif"])
        self.assert_close(Raster("own.tif")["te"], self.raster(f"estimate {PLATE}")["te"])
        script = "import pytemap; print(pytemap.read('own.tif').te.units)"
        self.assertEqual(self.call(["/usr/bin/python3", "-Bc", script], env={
            "PYTHONPATH": "root/usr/lib/python3/dist-packages",
            "PATH": str(Path("root/usr/bin").resolve())}).stdout, "km\n")
        for path in Path("root").rglob("*"):
            if path.is_file():
                self.assertFalse(os.fsencode(BUILD) + b"/" in path.read_bytes(), path)

    def test_a_project_that_fetches_temap_gets_libte_alone(self):
        self.call(["cmake", "-S", ROOT / "docs/example/fetching", "-B", "mine", "-G", "Ninja",
                   f"-DFETCHCONTENT_SOURCE_DIR_TEMAP={ROOT}"])
        self.assertNotRegex(Path("mine/CMakeCache.txt").read_text(),
                            "GDAL_DIR|Qt5|GTest|CPACK_SOURCE")
        commands = self.call(["ninja", "-C", "mine", "-t", "commands"]).stdout.splitlines()
        self.assertTrue(all("-O2" in own for own in commands if "/libte/CMakeFiles" in own
                            and " -c " in own))
        self.assertRegex(commands[-1], "-o example .*libte.a")

    def test_command_configures_without_qgis(self):
        self.call(["cmake", "-S", ROOT, "-B", "bare", "-G", "Ninja", "-DTEMAP_QGIS=OFF",
                   "-DTEMAP_TESTS=OFF"])
        commands = self.call(["ninja", "-C", "bare", "-t", "commands", "temap"]).stdout
        self.assertNotRegex(commands, "qgis_core|include/qgis|Qt5")
