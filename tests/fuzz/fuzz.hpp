// Each target feeds one parser. A refusal is a right answer; anything else that escapes is a find.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "libte/core/error.hpp"
#include "projections/formats/parsers.hpp"

template <class Parse>
int fuzz(const std::uint8_t* data, std::size_t size, const Parse& parse) {
  try {
    const auto source = parse(std::string(reinterpret_cast<const char*>(data), size));
    const temap::Frame& frame = source->frame;
    if (frame.columns < 1 || frame.rows < 1 || !std::isfinite(frame.centre().x + frame.centre().y))
      std::abort();
    if constexpr (requires { source->values; }) source->read({0, 0, frame.columns, frame.rows});
  } catch (const te::InputError&) {
    return 0;
  }
  return 0;
}
