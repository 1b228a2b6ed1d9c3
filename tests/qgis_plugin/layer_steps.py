"""A standalone PyQGIS script, which test_headless.py runs beside plate.tif and te.tif."""

import sys
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsFeature, QgsField,
                       QgsGeometry, QgsProcessingContext, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingFeedback, QgsProject, QgsRasterLayer, QgsRasterRange,
                       QgsVectorLayer)
from qgis.PyQt.QtCore import QVariant


def run(name, **values):
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"temap:{name}")
    results, succeeded = algorithm.run(values, context, QgsProcessingFeedback(), {}, False)
    assert succeeded
    return results


def steps():
    project = QgsProject.instance()
    gdal.Translate("bare.tif", "plate.tif", bandList=[1], outputSRS="EPSG:3857")
    layer = project.addMapLayer(QgsRasterLayer("bare.tif", "relief"))
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:3395"))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(200, 1e4)])
    run("reproject", INPUT=layer, OUTPUT="cut.tif")
    cut = gdal.Open("cut.tif")
    assert cut.GetSpatialRef().GetAuthorityCode(None) == "3395"
    assert np.array_equal(np.isnan(cut.ReadAsArray()), gdal.Open("bare.tif").ReadAsArray() >= 200)

    gdal.Translate("placed.tif", "te.tif", outputSRS="EPSG:3395")
    polygons = project.addMapLayer(QgsVectorLayer("Polygon?crs=EPSG:4326&field=name:string", "m",
                                                  "memory"))
    for west in (2, 8):
        feature = QgsFeature(polygons.fields())
        triangle = f"POLYGON(({west} 2,{west + 5} 2,{west} 9,{west} 2))"
        feature.setGeometry(QgsGeometry.fromWkt(triangle))
        feature["name"] = f"from {west}"
        polygons.dataProvider().addFeature(feature)
    polygons.selectByIds([2])
    run("provinces", TE="placed.tif", OUTPUT="selected.sqlite",
        PROVINCES=QgsProcessingFeatureSourceDefinition(polygons.id(), True))
    result = QgsVectorLayer("selected.sqlite|layername=provinces")
    assert [feature["name"] for feature in result.getFeatures()] == ["from 8"]
    assert "resolved" in [item.label() for item in result.renderer().legendSymbolItems()]
    reopened = QgsRasterLayer("te.tif")
    assert reopened.renderer().type() == "singlebandpseudocolor"


def points_of_a_layer():
    points = QgsProject.instance().addMapLayer(QgsVectorLayer(
        "Point?crs=EPSG:4326&field=depth:double&field=heat:double", "heat", "memory"))
    for n in range(8):
        feature = QgsFeature(points.fields())
        feature.setGeometry(QgsGeometry.fromWkt(f"POINT({2 + n} 5)"))
        feature["heat"] = n
        points.dataProvider().addFeature(feature)
    run("compare", TE="placed.tif", OTHER=points, OTHER_FIELD="heat", OUTPUT="compared.tif")
    assert np.nansum(values_of("compared.tif")[0]) == 28
    run("compare", TE="placed.tif", OTHER=QgsRasterLayer("placed.tif"), OUTPUT="compared.tif")
    assert not values_of("compared.tif")[0].any()


def values_of(path):
    return gdal.Open(path).ReadAsArray()


def crustal_layers():
    project = QgsProject.instance()
    plate = {"TOPOGRAPHY": "placed_plate.tif", "GRAVITY": "placed_plate.tif"}
    gdal.Translate("placed_plate.tif", "plate.tif", outputSRS="EPSG:3395")
    moho = gdal.Translate("moho.tif", "plate.tif", bandList=[1], outputSRS="EPSG:32601")
    depths = np.full((moho.RasterYSize, moho.RasterXSize), 20.0)
    depths[:3] = 999
    moho.GetRasterBand(1).WriteArray(depths)
    moho.GetRasterBand(1).SetUnitType("km")
    del moho
    layer = project.addMapLayer(QgsRasterLayer("moho.tif", "Moho"))
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:3395"))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(999, 999)])
    run("estimate", **plate, MOHO_DEPTH=20, OUTPUT="number.tif")
    for given in (layer, layer.id()):
        run("estimate", **plate, MOHO_DEPTH=given, OUTPUT="layer.tif")
        np.testing.assert_allclose(values_of("layer.tif")[0], values_of("number.tif")[0], rtol=1e-3)
    run("import", INPUT="moho.tif|option:GEOREF_SOURCES=INTERNAL", OUTPUT="imported.tif")
    np.testing.assert_array_equal(values_of("imported.tif"), depths)


def further_methods():
    plate = {"TOPOGRAPHY": "placed_plate.tif", "GRAVITY": "placed_plate.tif"}
    run("convolution", **plate, OUTPUT="convolved.tif")
    run("flex", TE=QgsRasterLayer("convolved.tif"), LOAD="placed_plate.tif", LOAD_DENSITY=917,
        LOAD_BAND="topography", INFILL="water", OUTPUT="bent.tif")
    for path, bands in (("convolved.tif", 11), ("bent.tif", 6)):
        layer = QgsRasterLayer(path)
        assert (layer.bandCount(), layer.renderer().type()) == (bands, "singlebandpseudocolor")
    run("whittle", **plate, OUTPUT="whittle.gpkg")
    fits = QgsVectorLayer("whittle.gpkg|layername=whittle")
    assert [15 < feature["te"] < 40 for feature in fits.getFeatures()] == [True]
    assert len(fits.renderer().legendSymbolItems()) >= 8


def extents():
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:32633"))
    for source, extent, region in (
            ("plate.tif", "100000,900000,200000,800000", "100000/900000/200000/800000"),
            ("placed_plate.tif", "0,5,2,8 [EPSG:4807]", "2.3372/6.8372/1.8/7.2")):
        run("reproject", INPUT=source, REGION=extent, SPACING=30, OUTPUT="extent.tif")
        run("reproject", INPUT=source, REGION=region, SPACING=30, OUTPUT="region.tif")
        np.testing.assert_allclose(gdal.Open("extent.tif").GetGeoTransform(),
                                   gdal.Open("region.tif").GetGeoTransform(), atol=500)


def edited_stations():
    places = [(x, y) for x in range(6) for y in range(5)]
    Path("stations.csv").write_text("lon,lat,g\n" + "".join(f"{x},{y},1\n" for x, y in places))
    gdal.VectorTranslate("stations.gpkg", gdal.OpenEx("stations.csv", gdal.OF_VECTOR, open_options=[
        "X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", "AUTODETECT_TYPE=YES"]), dstSRS="EPSG:4326",
        reproject=False)

    def level(source, field="g"):
        run("grid", INPUT=source, VALUE_FIELD=field, SPACING=50, OUTPUT="grid.tif")
        return round(float(np.nanmean(values_of("grid.tif")[0])), 3)

    for source in ("stations.csv", "stations.gpkg|layerid=0",
                   "stations.gpkg|layername=stations|option:LIST_ALL_TABLES=NO"):
        assert level(source) == 1
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer("stations.gpkg", "stations"))
    layer.addExpressionField("3 * g", QgsField("thrice", QVariant.Double))
    assert level(layer, "thrice") == 3
    layer.removeExpressionField(layer.fields().indexOf("thrice"))
    layer.startEditing()
    for feature in layer.getFeatures():
        layer.changeAttributeValue(feature.id(), layer.fields().indexOf("g"), 5)
    assert level(layer.id()) == 5
    layer.rollBack()


application = QgsApplication([], False)
application.initQgis()
sys.path.insert(0, sys.argv[1])
__import__("temap").register_provider()
steps()
points_of_a_layer()
crustal_layers()
further_methods()
extents()
edited_stations()
QgsProject.instance().clear()
application.exitQgis()
print("all steps passed")
