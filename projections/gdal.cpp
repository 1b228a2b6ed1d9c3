#include "projections/gdal.hpp"

#include <mutex>
#include <stdexcept>

namespace temap {

GdalScope::GdalScope() {
  static std::once_flag once;
  std::call_once(once, [] {
    // QGIS has its own selection of drivers, which must stay as it is.
    if (GDALGetDriverCount() == 0) GDALAllRegister();
  });
  CPLErrorReset();
}

std::string GdalScope::reason() {
  const std::string message = CPLGetLastErrorMsg();
  return message.empty() ? "" : " (" + message + ")";
}

GDALDriver& gdal_driver(const char* name) {
  GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(name);
  if (driver == nullptr) throw std::runtime_error(std::string("GDAL has no ") + name + " driver");
  return *driver;
}

}  // namespace temap
