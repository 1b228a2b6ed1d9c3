#pragma once

#include <qgsprocessingalgorithm.h>

#include <memory>

namespace temap::qgis {

/// temap:layout, which only QGIS can run.
std::unique_ptr<QgsProcessingAlgorithm> make_layout_algorithm();

}  // namespace temap::qgis
