"""Other bodies, models of gravity, and grids that wrap round a globe."""

from pathlib import Path

import numpy as np

from tests.support import Case, write_raster

LON, LAT = np.arange(1, 360, 2.0), np.arange(89, -90, -2.0)[:, None]


def relief(lon, lat):
    return 800 * np.sin(np.radians(9 * lon)) + 500 * np.cos(np.radians(13 * lat)) + 10 * lat


def pds(radius, offset=0):
    """As MOLA's and LOLA's labels have it, with projection offsets that count from 1."""
    np.round(2 * relief(LON, LAT)).astype(">i2").tofile("body.img")
    Path("body.lbl").write_text(
        'PDS_VERSION_ID = PDS3\nRECORD_TYPE = FIXED_LENGTH\nRECORD_BYTES = 360\n'
        '^IMAGE = "body.img"\n'
        "OBJECT = IMAGE\nLINES = 90\nLINE_SAMPLES = 180\nSAMPLE_TYPE = MSB_INTEGER\n"
        f"SAMPLE_BITS = 16\nUNIT = METER\nSCALING_FACTOR = 0.5\nOFFSET = {offset}\n"
        "END_OBJECT = IMAGE\nOBJECT = IMAGE_MAP_PROJECTION\n"
        'MAP_PROJECTION_TYPE = "SIMPLE CYLINDRICAL"\n'
        + "".join(f"{axis}_AXIS_RADIUS = {radius} <KM>\n" for axis in "ABC")
        + "CENTER_LATITUDE = 0\nCENTER_LONGITUDE = 180\nMAP_RESOLUTION = 0.5 <PIXEL/DEGREE>\n"
        f"MAP_SCALE = {np.radians(2) * radius:.3f} <KM/PIXEL>\nMAXIMUM_LATITUDE = 90\n"
        "MINIMUM_LATITUDE = -90\nWESTERNMOST_LONGITUDE = 0\nEASTERNMOST_LONGITUDE = 360\n"
        "LINE_PROJECTION_OFFSET = 45.5\nSAMPLE_PROJECTION_OFFSET = 90.5\n"
        "END_OBJECT = IMAGE_MAP_PROJECTION\nEND\n")


def gfc(terms, after_head=""):
    Path("m.gfc").write_text(
        "product_type gravity_field\nearth_gravity_constant 3.986004418e14\nradius 6378137\n"
        f"max_degree 12\nnorm fully_normalized\nend_of_head\n{after_head}" + "".join(
            f"gfc {n} {m} {terms.get((n, m), 0)} 0\n" for n in range(13) for m in range(n + 1)))


EARTH = {(0, 0): 1, (2, 0): -4.8416677e-4, (4, 0): 7.903e-7, (12, 5): 1e-6}


class Bodies(Case):
    def check(self, words, tolerance=3):
        grid = self.raster(f"{words} --region 160/200/10/40 --spacing 100")
        self.assert_close(grid.first, relief(*grid.nodes(grid.crs.CloneGeogCS())), tolerance)

    def test_pds_goes_by_its_limits_and_radii_become_heights(self):
        pds(3396)
        grid = self.raster("import --input body.lbl")
        self.assert_close(grid.transform, (0, 2, 0, 90, 0, -2), 1e-9)
        self.assert_close(grid.first, relief(LON, LAT), 0.25)
        pds(1737.4, 1737400)
        self.check("topography --topography body.lbl --surface-gravity 1.62", 6)
        self.assertRegex(self.report["notes"], "sphere of 1737.4 km")

    def test_planetocentric_and_west_positive_systems(self):
        write_raster("east.tif", relief(LON, LAT), (0, 2, 0, 90, 0, -2), "IAU_2015:49902")
        self.check("reproject --input east.tif", 6)
        write_raster("west.tif", relief(-LON, LAT), (0, 2, 0, 90, 0, -2), None)
        self.check("reproject --input west.tif --input-crs IAU_2015:49901", 6)

    def test_a_cylinder_that_runs_past_180_keeps_that_half(self):
        step = np.radians(2) * 6378137
        write_raster("wide.tif", relief(LON, LAT), (0, step, 0, 45 * step, 0, -step), "EPSG:4087")
        self.check("reproject --input wide.tif", 6)

    def test_the_shortest_wavelength_is_the_bodys_own(self):
        Path("moon.gdf").write_text(
            "body moon\nradiusrefpot 1738000.0 m\nflatrefpot 0\nfunctional gravity_disturbance\n"
            "unit mgal\nmax_used_degree 100\nend_of_head\n"
            + "".join(f"{x} {y} {x * y}\n" for y in range(4) for x in range(5)))
        grid = self.raster("import --input moon.gdf")
        self.assert_close(float(grid.stated["min_wavelength"]), 2 * np.pi * 1738 / 100.5, 0.1)

    def test_a_model_is_read_as_what_it_is_or_refused(self):
        gfc(EARTH)
        whole = self.raster("import --input m.gfc").first
        self.assertTrue(10 < np.abs(whole).max() < 60)
        for terms, comment in ((EARTH, "A comment, 1 2 3\n"), ({**EARTH, (0, 0): 0}, "")):
            gfc(terms, comment)
            self.assert_close(self.raster("import --input m.gfc").first, whole, 1e-4)
        gfc({(12, 5): 1e-6})
        self.refused("residual", "import --input m.gfc")
        gfc({**EARTH, (12, 5): 1e-4})
        write_raster("relief.tif", relief(LON, LAT), (0, 2, 0, 90, 0, -2))
        self.refused("beyond any anomaly on the Earth", "bouguer --topography relief.tif "
                     "--gravity m.gfc --region 0/60/0/50 --spacing 200")

    def test_pds_coefficients_give_the_closed_form(self):
        Path("m_sha.tab").write_text("3.396E+03, 4.2828E+04, 1E-4, 12, 12, 1, 0, 0\n" + "".join(
            f"{n}, {m}, {1e-5 * ((n, m) == (3, 0)):E}, 0.0E+00, 0.0E+00, 0.0E+00\n"
            for n in range(2, 13) for m in range(n + 1)))
        grid = self.raster("import --input m_sha.tab")
        t = np.sin(np.radians(grid.nodes(grid.crs)[1]))
        expected = 4 * 4.2828e13 / 3396e3 ** 2 * np.sqrt(7) * (5 * t ** 3 - 3 * t) / 2
        self.assert_close(grid.first, expected, 1e-3)

    def test_sandwells_raw_mercator_grid(self):
        y = (3167.5 - np.arange(6336)) / 30
        latitudes = np.degrees(np.arctan(np.sinh(np.radians(y))))
        rows = np.flatnonzero((latitudes > 48) & (latitudes < 57))
        image = np.memmap("grav.img.2m", ">i2", "w+", shape=(6336, 10800))
        image[rows, 5700:6300] = np.round(
            1000 * (latitudes[rows, None] - 52) + 500 * ((np.arange(5700, 6300) + 0.5) / 30 - 200))
        del image
        grid = self.raster("reproject --input grav.img.2m --region -163/-157/51/54 --spacing 10")
        lon, lat = grid.nodes()
        self.assert_close(grid.first, 100 * (lat - 52) + 50 * (lon + 160), 0.2)
        self.assertEqual(grid.stated["gravity_kind"], "free-air")
