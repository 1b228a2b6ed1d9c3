from pathlib import Path

import numpy as np
from scipy.special import gammaln, lpmv

from tests.support import Case, gdal, write_raster

A, FLATTENING, GM = 6378137, 1 / 298.257223563, 3.986004418e14
# WGS 84's own zonal coefficients (NIMA TR8350.2).
NORMAL = {0: 1, 2: -0.484166774985e-3, 4: 0.790303733511e-6, 6: -0.168724961151e-8,
          8: 0.346052468394e-11}
GRID = "--region 10/20/40/47 --spacing 25"


def normal_gravity(latitude, height):
    """Somigliana's formula and its series in height, in mGal."""
    s2 = np.sin(np.radians(latitude)) ** 2
    surface = 978032.53359 * (1 + 0.00193185265241 * s2) / np.sqrt(1 - 0.00669437999013 * s2)
    return surface * (1 - 2 * (1 + FLATTENING + 0.00344978650684 - 2 * FLATTENING * s2) * height / A
                      + 3 * (height / A) ** 2)


class Gravity(Case):
    def setUp(self):
        super().setUp()
        self.lat, lon = np.meshgrid(np.arange(51.875, 35, -0.25), np.arange(0.125, 30, 0.25),
                                    indexing="ij")
        self.relief = 900 + 500 * np.sin(lon / 2) * np.cos(self.lat / 2)
        self.write("h.tif", self.relief)

    def write(self, name, values):
        write_raster(name, values, (0, 0.25, 0, 52, 0, -0.25))

    def free_air(self, flags):
        return self.raster(f"bouguer --topography h.tif {GRID} {flags}")["free_air"]

    def test_normal_gravity_is_removed_at_the_true_height(self):
        self.write("n.tif", 0 * self.relief + 40)
        self.write("g.tif", 10 * (normal_gravity(self.lat, self.relief + 40) + 25))
        self.assert_close(self.free_air("--gravity g.tif --gravity-kind observed --geoid n.tif "
                                        "--gravity-unit um/s2"), 25, 0.05)
        self.write("g.tif", (normal_gravity(self.lat, 10e3) + 25) / 1e5)
        self.assert_close(self.free_air("--gravity g.tif --gravity-kind observed "
                                        "--gravity-height 10 --gravity-unit m/s2"), 25, 0.15)

    def test_a_geoid_turns_an_anomaly_into_a_disturbance(self):
        self.write("n.tif", 0 * self.relief + 40)
        self.write("g.tif", 0 * self.relief + 25)
        self.assert_close(self.free_air("--gravity g.tif --gravity-kind free-air --geoid n.tif"),
                          25 + 0.3086 * 40, 0.01)

    def test_coefficients_give_scipys_harmonic_at_each_node(self):
        n, m, cosine, sine, height = 60, 17, 3e-8, -2e-8, 5e3
        lines = [f"gfc {degree} {order} " + (f"{cosine} {sine}" if (degree, order) == (n, m) else
                                             f"{NORMAL.get(degree, 0) if order == 0 else 0} 0")
                 for degree in range(71) for order in range(degree + 1)]
        Path("m.gfc").write_text(f"product_type gravity_field\nearth_gravity_constant {GM}\n"
                                 f"radius {A}\nmax_degree 70\nend_of_head\n" + "\n".join(lines))
        found = self.raster(f"bouguer --topography h.tif --gravity m.gfc {GRID} --gravity-height 5")
        lon, lat = np.radians(found.nodes())
        e2 = FLATTENING * (2 - FLATTENING)
        prime = A / np.sqrt(1 - e2 * np.sin(lat) ** 2)

        def potential(up):
            p, z = (prime + up) * np.cos(lat), (prime * (1 - e2) + up) * np.sin(lat)
            r = np.hypot(p, z)
            factorials = np.exp(gammaln(n - m + 1) - gammaln(n + m + 1))
            norm = (-1) ** m * np.sqrt((4 * n + 2) * factorials)
            return (GM / r * (A / r) ** n * norm * lpmv(m, n, z / r)
                    * (cosine * np.cos(m * lon) + sine * np.sin(m * lon)))

        expected = 1e5 * (potential(height - 1) - potential(height + 1)) / 2
        self.assertGreater(expected.std(), 1)
        self.assert_close(found["free_air"], expected, 0.01)
        self.assert_close(self.free_air("--gravity m.gfc --max-degree 59"), 0, 0.01)

    def test_sea_floor_attraction_agrees_with_gravfft(self):
        y, x = np.indices((128, 128)) - 63.5
        floor = (-4500 + 3500 * np.exp(-((x + 8) ** 2 + y ** 2) / 18)
                 - 4000 * np.exp(-(x - 8) ** 2 / 18 - y ** 2 / 200))
        for name, values in (("floor.tif", floor), ("zero.tif", 0 * floor)):
            write_raster(name, values, (0, 2e3, 0, 256e3, 0, -2e3), None)
        gdal.Translate("floor.nc", "floor.tif", outputType=gdal.GDT_Float32)
        self.call("gmt gravfft floor.nc -D1640 -E10 -N512/512+a -Ggmt.nc".split())
        own = self.raster("bouguer --topography floor.tif --gravity zero.tif --input-crs m "
                          "--gravity-kind free-air")
        difference = (gdal.Open("gmt.nc").ReadAsArray() + own["bouguer"]).std()
        print(f"RMS difference from gravfft: {difference:.3f} of {own['bouguer'].std():.1f} mGal")
        self.assertLess(difference, 1)

    def test_another_planet_needs_its_gravity_and_has_no_sea(self):
        write_raster("mars.tif", -self.relief, (0, 0.25, 0, 52, 0, -0.25),
                     "+proj=longlat +R=3396190")
        self.refused("--surface-gravity", f"topography --topography mars.tif {GRID}")
        found = self.raster(f"topography --topography mars.tif {GRID} --surface-gravity 3.71")
        self.assertLess(found.first.min(), -1390)
        self.assertIn("membrane", self.report["notes"])
        self.assertAlmostEqual(self.report["columns"], 3396 * np.radians(10) * 0.77 / 25, delta=2)
