#pragma once

#include <optional>

#include "processing/preparation/work_grid.hpp"

namespace temap {

/// --sediments, their unit and their density.
Parameters sediment_parameters();

void open_sediments(const Arguments& arguments, Inputs& inputs, const Feedback& feedback);

/// The inputs' sediments under a relief on the work grid, if there are any.
std::optional<te::Sediments> sediments_on(const WorkGrid& grid, const te::Relief& relief,
                                          const Inputs& inputs, const Feedback& feedback);

}  // namespace temap
