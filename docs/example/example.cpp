// Loads a plate 40 km thick, and estimates its thickness again. Everything is in SI units.

#include <iostream>
#include <libte/inversion/estimate.hpp>
#include <libte/synthetic/synthesize.hpp>

int main() {
  const te::SyntheticPlate plate = te::synthesize({.thickness = 40e3});
  const te::TeMap map = te::estimate({.bouguer = plate.bouguer, .topography = plate.topography});
  std::cout << "Te at the centre: " << map.te(128, 128) / 1e3 << " km, from "
            << map.te_lower(128, 128) / 1e3 << " to " << map.te_upper(128, 128) / 1e3 << "\n";
}
