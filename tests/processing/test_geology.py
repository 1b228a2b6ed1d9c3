import sqlite3
from pathlib import Path

import numpy as np

from tests.support import PLATE, Case, box, gdal, ogr, rows_of, system, write_raster, write_shapes

NAMES = ["=cmd|'/c calc'!A1", "O'Brien \"Belt\"; DROP TABLE provinces", "塔里木 <&>"]
OVERLAY = "provinces --te te.tif --provinces p.gpkg"


class Provinces(Case):
    def setUp(self):
        super().setUp()
        # 20 km west of 180°, and 80 km east of it.
        write_raster("te.tif", np.tile(np.where(np.arange(360) < 180, 80.0, 20.0), (150, 1)),
                     (-180, 1, 0, 60, 0, -1))

    def overlay(self, shapes, flags="", **options):
        write_shapes("p.gpkg", [(wkt, {"name": NAMES[n % 3], "kind": "ab"[n % 2]})
                                for n, wkt in enumerate(shapes)], **options)
        self.report = self.temap(f"{OVERLAY} --output out.gpkg {flags}")
        return rows_of("out.gpkg", "provinces")

    def test_partial_cells_count_across_180_however_it_is_written(self):
        split = "MULTIPOLYGON(((177.75 0,180 0,180 5,177.75 5,177.75 0)),"\
                "((-180 0,-179.25 0,-179.25 5,-180 5,-180 0)))"
        for row in self.overlay([box(177.75, 180.75, 0, 5), box(177.75, -179.25, 0, 5), split]):
            self.assert_close([row["te_mean"], row["te_median"], row["te_q95"], row["coverage"]],
                              [35, 20, 80, 1], 1e-4)
            self.assertAlmostEqual(row["te_std"], 60 * np.sqrt(0.25 * 0.75), 3)

    def test_areas_are_true_and_coverage_is_a_share_of_them(self):
        row = self.overlay([box(10, 40, 30, 90)])[0]
        shape = ogr.CreateGeometryFromWkt(box(10, 40, 30, 90))
        areas = []
        for part in (shape, shape.Intersection(ogr.CreateGeometryFromWkt(box(0, 50, 0, 60)))):
            part.AssignSpatialReference(system("EPSG:4326"))
            part.TransformTo(system("+proj=cea +datum=WGS84"))
            areas.append(part.GetArea() / 1e6)
        self.assert_close([row["area_km2"] / areas[0], row["coverage"]], [1, areas[1] / areas[0]],
                          1e-5)

    def test_a_projected_polygon_round_the_pole(self):
        row = self.overlay([box(-5e5, 5e5, -5e5, 5e5)], crs="+proj=laea +lat_0=-90 +datum=WGS84")[0]
        self.assert_close([row["te_mean"], row["area_km2"] / 1e6, row["coverage"]], [50, 1, 1],
                          2e-3)

    def test_invalid_polygons_are_repaired_with_a_note(self):
        bow, square = self.overlay(["POLYGON((0 -2,4 2,4 -2,0 2,0 -2))", box(0, 4, -2, 2)])
        self.assertAlmostEqual(bow["area_km2"] / square["area_km2"], 0.5, 3)
        self.assertIn("repaired", self.report["notes"])

    def test_groups_boundaries_and_contours(self):
        self.overlay([box(-9, 0, 0, 10), box(0, 9, 4, 14), box(20, 29, 0, 10)],
                     "--group-by kind --boundaries --contours 50 --figure plot.png")
        self.assert_close([row["te_mean"] for row in rows_of("out.gpkg", "groups")], [50, 20], 1e-3)
        (edge,) = rows_of("out.gpkg", "boundaries")
        self.assert_close([edge["te_step"], edge["length_km"] / 663.6], [60, 1], 0.02)
        self.assertEqual({row["te"] for row in rows_of("out.gpkg", "contours")}, {50})
        self.assertTrue(Path("plot.svg").exists())

    def test_names_stay_text_in_every_format(self):
        self.overlay([box(n, n + 1, 0, 1) for n in range(3)], "--group-by name")
        for output in ("out.sqlite", "out.csv"):
            self.temap(f"{OVERLAY} --output {output}")
        for database in map(sqlite3.connect, ("out.gpkg", "out.sqlite")):
            self.assertEqual([row[0] for row in database.execute("SELECT name FROM provinces")],
                             NAMES)
            self.assertIn("te_median", database.execute("SELECT styleQML FROM layer_styles")
                          .fetchone()[0])
            self.assertIn(("parameter_exclude", "none"),
                          list(database.execute("SELECT name, value FROM temap_parameters")))
        self.assertEqual([row["name"] for row in rows_of("out.csv")], ["'" + NAMES[0], *NAMES[1:]])

    def test_a_database_keeps_its_other_layers(self):
        self.overlay([box(0, 1, 0, 1)])
        gdal.VectorTranslate("own.sqlite", "p.gpkg", datasetCreationOptions=["SPATIALITE=YES"])
        for output in ("p.gpkg", "own.sqlite") * 2:
            self.temap(f"{OVERLAY} --provinces-layer shapes --output {output}")
            for name in ("shapes", "provinces"):
                self.assertEqual(len(rows_of(output, name)), 1)
        write_shapes("mine.gpkg", [(box(0, 1, 0, 1), {"a": "b"})], name="provinces")
        self.refused("would be lost", f"{OVERLAY} --provinces-layer shapes", output="mine.gpkg")

    def test_narrow_provinces_are_unresolved_and_noise_can_be_left_out(self):
        self.plate("--te ellipse --provinces p.gpkg --unexpressed-ratio 0.5")
        self.raster(f"estimate {PLATE} --step 40", output="te.tif")
        self.temap(f"{OVERLAY} --exclude noise --output out.gpkg")
        rows = {row["name"]: row for row in rows_of("out.gpkg", "provinces")}
        self.assertGreater(rows["Craton"]["te_median"], 2.5 * rows["Plain"]["te_median"])
        self.assertEqual((rows["Margin"]["unresolved"], rows["Plain"]["unresolved"]), (True, False))
        self.assertAlmostEqual(rows["Craton"]["width_km"], 1200, delta=80)
        self.assertGreater(rows["Plain"]["noise_share"], 0)
        self.assertAlmostEqual(rows["Plain"]["coverage"], 1 - rows["Plain"]["noise_share"], 4)
