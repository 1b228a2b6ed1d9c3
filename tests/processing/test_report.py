import base64
import os
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
from osgeo import gdal

from tests.support import BUILD, DEBIAN, PLATE, ROOT, Case, box, write_raster, write_shapes

MARKUP = "<script>alert('&')</script> Zaïre"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.cells = set(), [], []
        self.feed(Path(path).read_text(encoding="utf-8"))
        self.text = " ".join(self.cells)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.cells.append(data)


class Report(Case):
    def test_holds_the_maps_the_spectra_the_provinces_and_every_setting(self):
        te = self.raster(f"estimate {DEBIAN.replace('etopo5', 'etopo20')} --region 112/155/-40/-10 "
                         "--spacing 50 --poissons-ratio 0.27", output="te.tif")
        write_shapes("p.gpkg", [(box(118, 135, -32, -20), {"name": MARKUP})])
        self.temap("report --te te.tif --provinces p.gpkg --output r.html --title", MARKUP)
        page = Page("r.html")
        self.assertEqual(page.cells.count(MARKUP), 3)
        self.assertFalse(page.tags & {"script", "link"})
        pictures = [link for link in page.links if not link.startswith("https://doi.org/10.")]
        self.assertEqual(len(pictures), 3)
        for link in pictures:
            Path("p.png").write_bytes(base64.b64decode(link.removeprefix("data:image/png;base64,")))
            self.assertGreater(gdal.Open("p.png").ReadAsArray().std(), 20)
        for words in (self.report["summary"].split(". ")[0], "C is a strong place",
                      "Poisson's ratio is 0.27", "mantle's 3300 kg/m³",
                      "GSHHG", "10.1029/2007GC001773"):
            self.assertIn(words, page.text)
        unlisted = ("--threads", "--checks")
        for key, value in te.metadata.items():
            flag = "--" + key.removeprefix("parameter_").replace("_", "-")
            if key.startswith("parameter_") and value != "auto" and flag not in unlisted:
                self.assertIn(flag, page.cells)
        self.assertNotIn("/usr/share", page.text)

        self.temap("report --te te.tif --provinces p.gpkg --output r.pdf --title", MARKUP * 30)
        self.assertTrue(Path("r.pdf").read_bytes().startswith(b"%PDF"))

    def test_says_what_it_lacks(self):
        self.plate("--te 25 --size 48")
        self.raster(f"estimate {PLATE} --max-te 5 --min-wavelength 20", output="te.tif")
        os.remove("plate.tif")
        self.assertIn("has moved", self.temap("report --te te.tif --output r.html")["warnings"][0])
        for words in ("spectra are not shown", "Do not quote", "lies on a bound",
                      "wavelengths over 40 km"):
            self.assertIn(words, Page("r.html").text)
        write_raster("theirs.tif", np.arange(600.0).reshape(20, 30) / 10, (0, 1, 0, 20, 0, -1))
        self.temap("report --te theirs.tif --output r.html")
        self.assertIn("does not record how it was made", Page("r.html").text)
        self.refused("of Te", "report --te te.tif --te-band noise", output="r.pdf")
        self.temap("report --output r.html --te", ROOT / "tests/releases/0.1.0/te.tif")
        self.assertIn("--short-wavelengths trust", Page("r.html").text.replace("  ", " "))

    def test_warns_of_a_map_that_its_inputs_do_not_give(self):
        self.plate("--te 25 --size 48")
        te = self.raster(f"estimate {PLATE}", output="te.tif")
        self.assertNotIn("not agree", self.temap("report --te te.tif --output r.html")["notes"])
        dataset = gdal.Open("te.tif", gdal.GA_Update)
        dataset.GetRasterBand(1).WriteArray(2 * te["te"])
        del dataset
        self.assertIn("not agree", self.temap("report --te te.tif --output r.html")["notes"])
        self.assertIn("not agree", Page("r.html").text)
        inspected = self.call([BUILD / "bin/inspect_result", "te.tif", 5e5, 5e5])
        self.assertIn("not agree", inspected.stderr)


class Drape(Case):
    def test_relief_changes_the_brightness_alone_and_not_on_average(self):
        self.plate("--te 25 --size 48")
        self.raster(f"estimate {PLATE}", output="te.tif")
        flat, shaded = (np.stack([picture[band] for band in ("red", "green", "blue")])
                        for picture in (self.raster(f"drape --te te.tif --relief {relief}")
                                        for relief in ("none", "hillshade")))
        factor = shaded.sum(axis=0) / flat.sum(axis=0)
        self.assertGreater(factor.std(), 0.04)
        self.assertAlmostEqual(factor.mean(), 1, delta=0.01)
        self.assertLess(np.abs(shaded - factor * flat).max(), 1.5)
