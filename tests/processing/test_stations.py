"""Gridding scattered stations."""

from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from tests.processing.test_gravity import normal_gravity
from tests.support import DATA, EIGEN, Case, Raster, gdal, needs_data, write_raster, write_shapes

SLAB = 0.111969


def field(x, y):
    return 40 * np.sin(x / 60e3) * np.cos(y / 45e3) + x / 1e4


def save(name, header, *columns):
    np.savetxt(name, np.column_stack(columns), "%.7f", ",", header=header, comments="")


def gmt_surface(case, grid, x, y, z):
    """On the grid's own nodes, which GMT is given as 0, 1, 2..."""
    west, dx, _, north, _, dy = grid.transform
    rows, columns = grid.first.shape
    np.savetxt("cells.txt", np.column_stack([(x - west) / dx - 0.5, (y - north) / dy - 0.5, z]))
    frame = (f"-R0/{columns - 1}/0/{rows - 1}", "-I1")
    Path("blocks.txt").write_text(case.call(["gmt", "blockmedian", "cells.txt"], *frame).stdout)
    case.call("gmt surface blocks.txt -T0.25 -N5000 -Ggmt.nc".split(), *frame)
    return Raster("gmt.nc").first[::-1]


class Stations(Case):
    def scatter(self, count=2500):
        x, y = np.random.default_rng(1).uniform(0, 1, (2, count)) * [[470e3], [330e3]]
        kept = np.hypot(x - 300e3, y - 150e3) > 50e3
        return x[kept], y[kept]

    def test_the_surface_its_distances_and_its_error(self):
        x, y = self.scatter()
        save("s.csv", "id,x_km,y_km,anomaly_mgal", np.arange(len(x)), x / 1e3, y / 1e3, field(x, y))
        grid = self.raster("grid --input s.csv --spacing 5")
        self.assertEqual(grid.units, {"anomaly_mgal": "mgal", "distance": "km"})
        nodes = 1e3 * grid.nodes(grid.crs)
        distance = cKDTree(np.column_stack([x, y])).query(np.moveaxis(nodes, 0, -1))[0] / 1e3
        self.assert_close(grid["distance"], distance, 1e-3)
        reach = self.report["max_distance_km"]
        np.testing.assert_array_equal(np.isnan(grid.first), distance > reach)
        self.assertTrue(12 < reach < 25)

        near = distance < 5
        error = np.sqrt(np.mean((grid.first - field(*nodes))[near] ** 2))
        stated = self.report["cross_validation_rms"]
        self.assertTrue(error < stated < 0.5, (error, stated))
        peer = gmt_surface(self, grid, x / 1e3, y / 1e3, field(x, y))
        self.assertLess(np.sqrt(np.mean((grid.first - peer)[near] ** 2)), stated)

        again = self.raster("grid --input s.csv --spacing 5 --max-distance 80 --threads 1")
        self.assertFalse(np.isnan(again.first).any())
        self.assert_close(again.first[near], grid.first[near])

    def test_cross_validation_finds_the_noise_and_medians_drop_blunders(self):
        x, y = self.scatter(6000)
        noise = np.random.default_rng(2).normal(0, 3, len(x))
        save("s.csv", "x,y,g", x, y, field(x, y) + noise)
        self.raster("grid --input s.csv --input-crs m --spacing 2.5")
        self.assertTrue(3 < self.report["cross_validation_rms"] < 4.5)
        blunders = 900 * (np.arange(len(x)) % 50 == 0)
        save("s.csv", "x,y,g", *np.tile([x, y], 3), np.r_[blunders, 0 * x, 0 * x] + 7)
        self.assert_close(self.raster("grid --input s.csv --input-crs m --spacing 10 "
                                      "--max-distance 99").first, 7, 1e-4)

    def test_a_point_layer_across_180(self):
        x, y = self.scatter(300)
        lon, lat = 178 + x / 1e5, y / 1e5 - 20
        write_shapes("s.gpkg", [(f"POINT({(a + 180) % 360 - 180} {b})",
                                 {"name": "s", "g": f"{10 * a + 5 * b}", "error": "1"})
                                for a, b in zip(lon, lat)])
        self.refused("--value-field.*2 g, 3 error", "grid --input s.gpkg --spacing 20")
        grid = self.raster("grid --input s.gpkg --spacing 8 --value-field g --max-distance 10")
        lon, lat = grid.nodes()
        self.assertLess(np.nanmax(np.abs(grid.first - 10 * (lon % 360) - 5 * lat)), 0.3)

    def test_observed_gravity_is_reduced_at_each_stations_own_height(self):
        x, y = self.scatter(900)
        lon, lat = 20 + x / 1e5, y / 1e5 - 30
        heights = np.random.default_rng(3).uniform(700, 1300, len(x))
        save("s.csv", "lon,lat,gravity,elevation (ft)", lon, lat,
             normal_gravity(lat, heights) + SLAB * heights + 5 * lon + 3 * lat - 150,
             heights / 0.3048)
        write_raster("h.tif", 1000 + np.tile(np.arange(120.0) / 100, (120, 1)),
                     (16, 0.1, 0, -22, 0, -0.1))
        flags = "grid --input s.csv --spacing 15 --max-distance 20"
        grid = self.raster(f"{flags} --topography h.tif")
        lon, lat = grid.nodes()
        self.assertLess(np.nanmax(np.abs(grid["bouguer"] - (5 * lon + 3 * lat - 150))), 0.3)
        self.assertEqual((grid.stated["gravity_kind"], grid.stated["reduction_density"]),
                         ("bouguer", "2670"))
        self.refused("above the topography.*--height-unit",
                     f"{flags} --topography h.tif --height-unit m")
        self.refused("give --topography", f"{flags} --gravity-kind observed")
        self.assertRegex(self.temap(f"{flags} --output raw.tif")["notes"], "warning: .*observed")

    def test_labels_and_unknown_places_are_passed_over(self):
        x, y = self.scatter(200)
        Path("s.csv").write_text("time,lat,lon,faa\n12:00,0,0,9\n" + "".join(
            f"12:01,{b / 1e5 - 30},{a / 1e5 + 20},4\n" for a, b in zip(x, y)))
        self.assert_close(self.raster("grid --input s.csv --max-distance 200").first, 4, 1e-4)
        self.assertRegex(self.report["notes"], "warning: 1 stations .* 0°, 0°")
        write_shapes("z.gpkg", [(f"POINT Z({a} {b} 6)", {}) for a, b in zip(x, y)], "EPSG:3395")
        gdal.VectorTranslate("z.shp", "z.gpkg", geometryType="POINTZ")
        self.assert_close(self.raster("grid --input z.shp --max-distance 200").first, 6, 1e-4)

    def test_what_cannot_be_gridded_is_refused(self):
        x, y = self.scatter(200)
        for reason, columns in {"one line": (x, 2 * x, y),
                                "-nodata -9999": (x, y, -9999 * (x > 4e5)),
                                "only 4 cells": (2e5 * (x > 2e5), 2e5 * (y > 2e5), y)}.items():
            save("s.csv", "x,y,g", *columns)
            self.refused(reason, "grid --input s.csv --input-crs m --spacing 10")
        self.refused("--input-crs", "grid --input s.csv --spacing 10")


@needs_data
class RealSurveys(Case):
    def test_southern_africa_agrees_with_gmt_and_with_the_global_grids(self):
        path = DATA / "earth/southern-africa-gravity.csv"
        lon, lat, heights, observed = np.loadtxt(path, delimiter=",", skiprows=1).T
        places = np.column_stack([lon, lat])
        self.raster("grid --input", path, *EIGEN[:2], output="bouguer.tif")
        self.assertEqual((self.report["stations"], self.report["spacing_km"]), (14359, 10))
        own = self.raster("estimate --gravity bouguer.tif", *EIGEN[:2]).at(places)
        other = self.raster("estimate --region 11.9/32.8/-35/-17.3", *EIGEN).at(places)
        self.assertLess(np.nanmedian(np.abs(own / other - 1)), 0.25)

        simple = observed - normal_gravity(lat, heights) - SLAB * heights
        save("simple.csv", "lon,lat,g", lon, lat, simple)
        grid = self.raster("grid --spacing 10 --input simple.csv")
        peer = gmt_surface(self, grid, *grid.projected(places), simple)
        self.assertLess(np.sqrt(np.nanmean((grid.first - peer) ** 2)),
                        self.report["cross_validation_rms"])

    def test_published_files_reach_a_te_map_as_they_are(self):
        earth = DATA / "earth"
        self.raster("estimate --gravity-kind geoid --spacing 8 --topography",
                    earth / "azores_bathy_1m.nc", "--gravity", earth / "azores_geoid_1m.nc")
        self.assertTrue(1 < self.report["median_te_km"] < 15)
        self.raster("estimate --spacing 40 --topography", earth / "bedmachine_greenland_3km.tif",
                    *EIGEN[2:])
        self.assertTrue(20 < self.report["median_te_km"] < 100)
        self.assert_meets_the_sites(self.raster(
            "estimate --region -135/-60/25/75 --spacing 20 --moho-depth-unit m --moho-depth-sign "
            "reverse --moho-depth", earth / "LithoRef18.xyz", *EIGEN))
