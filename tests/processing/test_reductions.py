"""Geoids, ice and sediments, against closed forms."""

from pathlib import Path

import numpy as np

from tests.support import DEBIAN, Case, gdal, system, write_raster

SLAB = 2 * np.pi * 6.67259e-11
CELLS = (0, 5e3, 0, 640e3, 0, -5e3)
Y, X = (np.indices((128, 128)) - 63.5) * 5e3


def write_bands(path, bands, transform, crs=None):
    dataset = gdal.GetDriverByName("MEM").Create("", 128, 128, len(bands), gdal.GDT_Float64)
    dataset.SetGeoTransform(transform)
    if crs:
        dataset.SetSpatialRef(system(crs))
    for n, (name, values) in enumerate(bands.items()):
        dataset.GetRasterBand(n + 1).SetDescription(name)
        dataset.GetRasterBand(n + 1).WriteArray(values + 0 * X)
    gdal.GetDriverByName("GTiff").CreateCopy(path, dataset)


class Functionals(Case):
    def test_each_surface_gives_the_disturbance_of_one_harmonic_field(self):
        k, ground = 2 * np.pi / 80e3, 4000 * np.exp(-(X ** 2 + Y ** 2) / 2 / 60e3 ** 2)
        at_sea_level = 0.3 * np.cos(k * X)
        write_raster("h.tif", ground, CELLS, None)
        expected = 1e5 * 9.79 * k * at_sea_level * np.exp(-k * 5e3)
        words = ("bouguer --topography h.tif --gravity n.tif --gravity-kind geoid --input-crs m "
                 "--gravity-height 5 --gravity-functional")
        for name, values in {"height-anomaly-ell": at_sea_level,
                             "height-anomaly": at_sea_level * np.exp(-k * ground),
                             "auto": at_sea_level - SLAB * 2670 * ground ** 2 / 9.79}.items():
            write_raster("n.tif", values, CELLS, None)
            found, plain = (self.raster(f"{words} {own}")["free_air"] for own in (name, "none"))
            self.assert_close(found[44:84, 44:84], expected[44:84, 44:84], 0.2)
            self.assertEqual(np.abs(plain - found).max() > 2, name != "height-anomaly-ell")

    def test_icgem_headers_say_which_functional_it_is(self):
        lat, lon = np.meshgrid(np.arange(36, 30, -0.125), np.arange(80, 86, 0.125), indexing="ij")
        relief = 1000 + 3000 * np.sin(2 * lon) * np.cos(2 * lat)
        write_raster("h.tif", relief, (79.9375, 0.125, 0, 36.0625, 0, -0.125))

        def words(functional, values, unit):
            rows = "".join(f"{x} {y} {z}\n" for x, y, z in zip(lon.flat, lat.flat, values.flat))
            Path("g.gdf").write_text(f"functional {functional}\nunit {unit}\nend_of_head\n{rows}")
            return "bouguer --topography h.tif --gravity g.gdf --region 81/85/31/35"

        for name in ("geoid", "height_anomaly", "height_anomaly_ell"):
            own = self.raster(words(name, np.sin(3 * lon), "meter")).first
            typed = self.raster(words("other", np.sin(3 * lon), "meter"), "--gravity-kind", "geoid",
                                "--gravity-functional", name.replace("_", "-")).first
            self.assert_close(own, typed)
        anomaly = 30 * np.sin(3 * lon)
        slab = 1e5 * SLAB * np.where(relief > 0, 2670, 2670 - 1030) * relief
        complete = self.raster(words("gravity_anomaly_cl", anomaly, "mgal")).first
        simple = self.raster(words("gravity_anomaly_bg", anomaly - slab, "mgal")).first
        self.assertLess(np.std(simple - complete), 1)
        self.refused("water_column", words("water_column", anomaly, "meter"), "--gravity-kind",
                     "geoid")


class Ice(Case):
    def setUp(self):
        super().setUp()
        # From the west: open sea, an ice shelf that floats, grounded ice, and bare rock.
        zone = np.digitize(X, (-160e3, 0, 160e3))
        self.bed = np.choose(zone, (-900, -900, -400, 600)) + 40 * np.sin(Y / 50e3)
        thickness = np.choose(zone, (0, 515, 2000, 0))
        surface = np.choose(zone, (0, 65, self.bed + 2000, self.bed))
        write_bands("bm.tif", {"bed": self.bed, "surface": surface, "thickness": thickness,
                               "mask": np.choose(zone, (0, 3, 2, 1))}, CELLS)
        write_raster("h.tif", np.where(zone == 0, self.bed, surface), CELLS, None)
        # Ice that floats weighs as much as the water that it displaces.
        self.expected = np.choose(zone, (self.bed * 1770 / 2800, self.bed * 1770 / 2800,
                                         self.bed + 2000 * 900 / 2800, self.bed))

    def test_bedmachines_layout_floats_its_shelves(self):
        gdal.Translate("bands.nc", "bm.tif", format="netCDF", outputSRS="EPSG:3031")
        dataset = gdal.OpenEx("bands.nc", gdal.OF_MULTIDIM_RASTER)
        gdal.MultiDimTranslate("bm.nc", dataset, arraySpecs=[
            f"name=Band{n + 1},dstname={name}"
            for n, name in enumerate(("bed", "surface", "thickness", "mask"))])
        for flags in ("h.tif --ice bm.tif", "bm.tif", "bm.tif --topography-band bed --ice bm.tif",
                      "bm.nc --topography-crs m"):
            found = self.raster(f"topography --input-crs m --topography {flags}")
            self.assert_close(found.first, self.expected, 0.01)
        old = self.raster("topography --input-crs m --topography h.tif --ice bm.tif "
                          "--ice-layout one-band")
        self.assert_close(old.first[:, 40], 65 - 515 * 1900 / 2800, 0.01)

    def test_an_ice_sheet_without_its_ice_is_warned_of(self):
        words = f"topography {' '.join(DEBIAN.split()[:2]).replace('5', '60')} --region"
        write_raster("ice.tif", np.full((30, 360), 2000.0), (-180, 1, 0, -60, 0, -1))
        for flags, sheet in (("100/120/-80/-72", "Antarctic"), ("-70/-20/60/80", "Greenland"),
                             ("-70/-20/60/80 --ice ice.tif", "Greenland"),
                             ("100/120/-80/-72 --ice ice.tif", ""), ("-24/-13/63/67", "")):
            self.raster(f"{words} {flags}")
            self.assertEqual([own.split()[5] for own in self.report["warnings"]], sheet.split())


class Sediments(Case):
    WORDS = "--topography h.tif --input-crs m --sediments s.tif"

    def setUp(self):
        super().setUp()
        self.relief = 1500 * np.tanh(X / 100e3)
        self.thickness = 3000 + 2000 * np.cos(2 * np.pi * Y / 320e3)
        for name, values in (("h", self.relief), ("s", self.thickness), ("g", 0 * X + 10),
                             ("density", 2300 + X / 1e3)):
            write_raster(f"{name}.tif", values, CELLS, None)

    def test_topography_loses_their_deficit_of_mass(self):
        flooded = np.maximum(self.relief, self.relief * 1770 / 2800)
        depths = self.thickness * (np.arange(400)[:, None, None] + 0.5) / 400
        compacted = 2600 - 600 * np.exp(-depths / 2e3).mean(axis=0)
        for density, mean in {"2400": 2400, "density.tif": 2300 + X / 1e3,
                              "2000,2600,2": compacted}.items():
            found = self.raster(f"topography {self.WORDS} --sediment-density {density}")
            self.assert_close(found.first, flooded - self.thickness * (1 - mean / 2800), 0.01)

    def test_gravity_of_any_kind_gains_their_slab(self):
        write_raster("s.tif", 0 * X + 2000, CELLS, None)
        write_raster("h.tif", self.relief / 100 + 20, CELLS, None)
        for flags in ("bouguer", "free-air", "free-air --gravity-height 4"):
            words = f"bouguer --gravity g.tif --gravity-kind {flags}"
            bare = self.raster(f"{words} {self.WORDS.split(' --sed')[0]}")
            found = self.raster(f"{words} {self.WORDS} --sediment-density 2200")
            self.assert_close(found.first - bare.first, 1e5 * SLAB * 470 * 2000, 0.1)
            self.assert_close(found["free_air"], bare["free_air"])

    def test_a_plate_under_basins_reads_as_the_bare_one(self):
        plate = self.plate("--te 30 --size 128 --load-amplitude 200")
        fill = self.raster("synthesize --te 30 --size 128 --seed 2").first
        fill = 2 * (fill - fill.min())
        # The same loads, with 2300 kg/m³ of sediment in place of its own mass of rock.
        relief = plate.first + 1000 + fill * (1 - 2300 / 2800)
        for name, values in (("h", relief), ("s", fill), ("g", plate["free_air"])):
            write_raster(f"{name}.tif", values, plate.transform, None)
        words = ("estimate --topography h.tif --gravity g.tif --gravity-kind free-air --step 160 "
                 "--input-crs m --reduction-density 2800 --moho-depth 35 --limits chi-squared")
        bare = self.raster("estimate --topography plate.tif --gravity plate.tif --step 160")["te"]
        corrected = self.raster(f"{words} --sediments s.tif --sediment-density 2300")["te"]
        self.assertLess(np.median(np.abs(corrected / bare - 1)), 0.03)
        self.assertGreater(np.median(np.abs(self.raster(words)["te"] / bare - 1)), 0.1)

    def test_bad_sediments_are_refused(self):
        words = f"topography {self.WORDS}"
        self.refused("must be a density", f"{words} --sediment-density 2.3")
        self.refused("must be a density", f"{words} --sediment-density 2000,2600")
        self.refused("give --sediments", words.split(" --sed")[0], "--sediment-density", "2300")
        self.refused("give the elevation", f"{words} --topography-kind equivalent")
        for reason, values in (("basement", -self.thickness), ("km", self.thickness / 1e3)):
            write_raster("s.tif", values, CELLS, None)
            self.refused(reason, words)
