#include "processing/framework/option_types.hpp"

#include <utility>

#include "projections/files/file_reference.hpp"
#include "projections/text.hpp"

namespace temap {

RasterRequest RasterInput::request(std::vector<std::string> likely_bands,
                                   const std::string& item) const {
  RasterRequest request{.path = item.empty() ? text : item,
                        .band = band,
                        .likely_bands = std::move(likely_bands),
                        .crs = parse_optional_crs(crs),
                        .fallback_crs = parse_optional_crs(fallback_crs),
                        .no_data = NoData::parse(no_data),
                        .columns = columns,
                        .flag = name,
                        .stated = stated};
  const std::optional<FileReference> file = FileReference::parse(request.path);
  if (file && contains(file->after, "#")) {
    request.band = request.path.substr(request.path.rfind('#') + 1);
    request.path.resize(request.path.rfind('#'));
  }
  if (max_degree) request.max_degree = *max_degree;
  if (measure == Measure::height || measure == Measure::depth)
    request.positive = measure == Measure::height ? "up" : "down";
  request.sign = sign;
  return request;
}

TableRequest VectorInput::request(std::vector<std::string> likely_layers) const {
  return {text, layer, std::move(likely_layers), parse_optional_crs(crs), columns, name};
}

Crs parse_optional_crs(const std::string& text) { return text.empty() ? Crs() : Crs::parse(text); }

}  // namespace temap
