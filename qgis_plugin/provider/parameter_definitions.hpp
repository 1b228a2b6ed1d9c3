#pragma once

#include <memory>

#include "compatibility.hpp"
#include "processing/framework/parameter.hpp"

namespace temap::qgis {

/// A dialog shows the heading, if there is one, above it.
std::unique_ptr<QgsProcessingParameterDefinition> define(const Parameter& parameter,
                                                         const std::string& heading = "");

std::unique_ptr<QgsProcessingOutputDefinition> define(const FolderFile& file);

}  // namespace temap::qgis
