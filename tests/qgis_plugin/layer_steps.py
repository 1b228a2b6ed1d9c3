"""A standalone PyQGIS script, which test_headless.py runs beside plate.tif and te.tif."""

import sys

import numpy as np
from osgeo import gdal
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry,
                       QgsProcessingContext, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingFeedback, QgsProject, QgsRasterLayer, QgsRasterRange,
                       QgsVectorLayer)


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
    assert result.renderer().classAttribute() == "te_median"
    reopened = QgsRasterLayer("te.tif")
    assert reopened.renderer().type() == "singlebandpseudocolor"


application = QgsApplication([], False)
application.initQgis()
sys.path.insert(0, sys.argv[1])
__import__("temap").register_provider()
steps()
QgsProject.instance().clear()
application.exitQgis()
print("all steps passed")
