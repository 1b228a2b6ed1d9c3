#include "processing/algorithms/list.hpp"

namespace temap {

const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> all{
      estimate_algorithm(),
      drape_algorithm(),
  };
  return all;
}

}  // namespace temap
