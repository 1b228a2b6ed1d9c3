#include "processing/cartography/caption.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "processing/catalogue/named_inputs.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "processing/results/recorded_settings.hpp"
#include "processing/results/te_bands.hpp"
#include "processing/results/te_result.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// Each sentence ends in a space.
class Sentences {
 public:
  explicit Sentences(const RasterFile& result) : result_(result) {}

  std::string fact(const std::string& key) const {
    return result_.metadata.contains(key) ? result_.metadata.at(key) : std::string();
  }
  std::string parameter(const std::string& name) const { return fact("parameter_" + name); }
  std::string file_name(const std::string& name) const {
    return std::filesystem::path(parameter(name)).filename().string();
  }
  bool is_estimate() const { return !parameter("method").empty() && !parameter("gravity").empty(); }

  bool is_shell() const { return fact("temap_algorithm") == "shell"; }

  bool is_convolution() const { return temap::is_convolution(result_.metadata); }

  bool takes_centre() const {
    const auto is_usual = [&](const char* name, const char* usual) {
      return parameter(name).empty() || parameter(name) == usual;
    };
    return parameter("best_fit") == "centre" && parameter("method") == "bcd" &&
           is_usual("estimator", "wavelet") && is_usual("minima", "weigh") &&
           is_usual("weights", "jackknife") && is_usual("norm", "l2");
  }

  std::string method() const {
    if (is_convolution())
      return fmt::format(
                 "Effective elastic thickness by convolution (Watts 1978; Braitenberg et al. "
                 "2002): "
                 "the plate that best fits the {} in windows of {} km, under the relief{}. ",
                 parameter("moho_observed").empty() ? "Bouguer gravity" : "observed Moho",
                 parameter("window"),
                 parameter("internal_load").empty() ? " alone" : " and a known internal load") +
             model();
    if (!is_estimate()) return "Effective elastic thickness. ";
    const std::string estimator = parameter("estimator");
    const std::string spectra =
        is_shell() ? fmt::format(
                         "fan wavelets of |k₀| = {} on the sphere (after Audet 2011, 2014), up to "
                         "degree {}. The model is a thin elastic shell for {}, of radius {} km and "
                         "surface gravity {} m/s², with membrane stress and self-gravitation",
                         parameter("k0"), fact("highest_degree"), fact("body"),
                         fact("shell_radius_km"), fact("surface_gravity"))
        : estimator.empty() || estimator == "wavelet"
            ? fmt::format("fan wavelets of |k₀| = {} (Kirby & Swain 2008, 2011)", parameter("k0"))
            : fmt::format("{} spectra in windows of {} km{}", estimator, parameter("window"),
                          estimator == "maximum-entropy" ? " (after Lowry & Smith 1994)" : "");
    return fmt::format("Effective elastic thickness from {}, with {}. ",
                       find_method(parameter("method")).title, spectra) +
           model();
  }

  std::string grid() const {
    const Frame& frame = result_.frame;
    return fmt::format("{}, {} cells. ", frame.crs.name(),
                       frame.crs.is_in_degrees()
                           ? fmt::format("{:.3g}°", std::abs(frame.affine[1]))
                           : fmt::format("{:.3g} km", frame.shape().dx / te::kKm));
  }

  std::string data() const {
    const auto source = [&](const std::string& name) {
      const std::string cited = cited_title(fact("data_" + name));
      return cited.empty() ? file_name(name) : cited;
    };
    const std::string fitted = source(parameter("gravity").empty() ? "moho_observed" : "gravity");
    return fitted.empty() ? "" : fmt::format("Data: {}; and {}. ", source("topography"), fitted);
  }

  std::string reduction() const {
    const std::string kind = fact(kGravityKindUsed), height = fact(kGravityHeightUsed),
                      density = fact(kReductionDensityUsed);
    if (kind.empty()) return "";
    std::string text =
        kind == "geoid"
            ? "The geoid was converted to a gravity disturbance. "
            : fmt::format(
                  "The gravity is {} gravity {}. ", kind == "bouguer" ? "Bouguer" : kind,
                  height == "surface" ? "on the surface" : "at a height of " + height + " km");
    if (kind == "observed") text += "The normal gravity of WGS 84 was removed from it. ";
    if (!fact(kTerrainCell).empty())
      return text +
             fmt::format(
                 "The complete Bouguer disturbance has a reduction density of {} kg/m³, and a "
                 "terrain correction from the topography at {} km, with a water density of {} "
                 "kg/m³. ",
                 density, fact(kTerrainCell), parameter("water_density"));
    return text +
           fmt::format("The reduction density is {} kg/m³, and Temap made no terrain correction. ",
                       density);
  }

  std::string area() const {
    if (fact(kAreaName).empty()) return "";
    return fmt::format("The area is {}. ", fact(kAreaName)) +
           (fact(kMargin).empty() ? ""
                                  : fmt::format("It was analysed with a margin of up to {} km, and "
                                                "no wavelength over {} km was fitted. ",
                                                fact(kMargin), parameter("max_wavelength"))) +
           "Medians are weighted by true area. ";
  }

  std::string range() const {
    return fact("temap_algorithm") != "study" ? ""
                                              : "The range at a node runs from the lower of two "
                                                "lower limits to the higher of two upper "
                                                "limits. The two are those of this method and of "
                                                "Temap's band-averaged likelihood, "
                                                "which has not been published or reviewed. The "
                                                "range of an area is the median of each end. ";
  }

  std::string densities() const {
    const auto words = [&](const std::string& name, double usual) {
      if (parameter(name) == "auto" && is_shell()) return fact("mean_" + name) + " kg/m³";
      if (parameter(name) != "auto")
        return parse_number(parameter(name)) ? parameter(name) + " kg/m³"
                                             : "from " + file_name(name);
      return parameter("crust1").empty() ? fmt::format("{:g} kg/m³", usual) : "CRUST1.0's";
    };
    const te::Crust usual;
    return fmt::format("The crust's density is {}, and the mantle's {}. ",
                       words("crust_density", usual.layers[0].density),
                       words("mantle_density", usual.mantle_density));
  }

  std::string limits() const {
    // Format 1 had no calibration of moving windows.
    const bool can_calibrate =
        parameter("estimator") == "wavelet" || fact("temap_format_version") != "1";
    const std::string kind =
        is_convolution()
            ? (fact("temap_version") == "0.2.0" ? "for a residual that is unrelated to the loads"
                                                : "for the residual, with the upper one raised for "
                                                  "the unknown loads that the residual implies")
        : parameter("method") == "posterior"
            ? "quantiles of the posterior, calibrated by simulation"
        : parameter("limits") == "calibrated" && can_calibrate
            ? "calibrated by simulation, for unrelated loads that all leave topography"
            : "those of Δχ², which takes the scales to be independent and so is too narrow";
    return fmt::format("The {}% limits are {}. ", parameter("confidence"), kind);
  }

  std::string version() const {
    return fact("temap_version").empty()
               ? ""
               : fmt::format("Made with Temap {}. ", fact("temap_version"));
  }

 private:
  std::string model() const {
    const std::string moho = parse_number(parameter("moho_depth"))
                                 ? "at " + parameter("moho_depth") + " km"
                             : parameter("moho_depth") != "auto" ? "from " + file_name("moho_depth")
                             : !parameter("crust1").empty()      ? "from CRUST1.0"
                             : parameter("marine") == "true"     ? "7 km below the sea floor"
                             : !fact(kMohoFromRelief).empty()
                                 ? "from the regional relief (35 km deep under lowland, deeper "
                                   "under high plateaus, and 7 km below the deep sea floor)"
                             : is_shell() ? "at " + fact("mean_moho_km") + " km"
                                          : "at 35 km";
    const std::string load = parameter("load_depth") == "moho" ? "the Moho"
                             : parse_number(parameter("load_depth"))
                                 ? parameter("load_depth") + " km"
                                 : "a depth within the crust";
    const double shortest =
        parse_number(fact(fact(kLeastFitted).empty() ? "fitted_min_wavelength_km" : kLeastFitted))
            .value_or(0);
    std::string band = shortest > 0 ? fmt::format(", wavelengths over {:.0f} km", shortest) : "";
    if (parameter("short_wavelengths") == "measure")
      band +=
          shortest > 0 ? " where the gravity holds them" : ", wavelengths that the gravity holds";
    return fmt::format("Moho {}, internal loads at {}, E = {} GPa{}. ", moho, load,
                       parameter("youngs_modulus"), band);
  }

  const RasterFile& result_;
};

}  // namespace

std::string map_caption(const RasterFile& result, int greyed_flag, const std::string& sources) {
  const Sentences own(result);
  std::string text = own.method();
  if (legend_title(result) != "Effective elastic thickness (km)")
    text = legend_title(result) + ", of this map: " + text;
  if (greyed_flag == te::Flag::kNoise)
    text += fmt::format(
        "Grey marks coherency noise above {}, where Te may read too high (Kirby & Swain 2009). ",
        own.parameter("noise_threshold"));
  if (greyed_flag == te::Flag::kAdmittanceNoise)
    text += fmt::format("Grey marks admittance noise above {} mGal/km (Kirby & Swain 2009). ",
                        own.parameter("admittance_noise_threshold"));
  if (greyed_flag == te::Flag::kPoorFit)
    text += "Grey marks where the residual implies loads that were not given. ";
  text += own.grid() + (sources.empty() ? own.data()
                                        : fmt::format("Data: {}{} ", sources,
                                                      sources.ends_with('.') ? "" : "."));
  return std::string(trimmed(text + own.version()));
}

std::string data_credit(const RasterFile& result) {
  return std::string(trimmed(Sentences(result).data()));
}

std::string methods_paragraph(const RasterFile& result) {
  const Sentences own(result);
  if (!own.is_estimate() && !own.is_convolution())
    return "The map does not record how it was made.";
  const std::string method = own.parameter("method");
  std::string text = own.data() + own.reduction() + own.area() + own.method() +
                     fmt::format("Poisson's ratio is {}. ", own.parameter("poissons_ratio")) +
                     own.densities();
  if (own.is_estimate() && find_method(method).loads == te::LoadModel::deconvolved)
    text += "The loads are deconvolved as by Forsyth (1985). ";
  if (own.takes_centre())
    text +=
        "Unlike in those papers, Te is the mean of the plates that fit well, weighted by their "
        "misfit, and not the single best plate. ";
  if (own.is_estimate() && find_method(method).observable == te::Observable::spectral_matrix)
    text += "This estimator has not been published or reviewed. ";
  if (own.is_shell())
    text += "Relief is reduced at its finite amplitude, as by Wieczorek & Phillips (1998). ";
  if (own.fact("temap_algorithm") == "planet") text += "The map is a blend of overlapping tiles. ";
  text += own.limits() + own.range() +
          (own.is_estimate() ? "The noise is that of Kirby & Swain (2009), and " : "") +
          "Kirby (2014) reviews the methods. Grid: " + own.grid();
  std::vector<std::string> changed;
  for (const RecordedSetting& setting : recorded_settings(result.metadata)) {
    if (!setting.is_default)
      changed.push_back(fmt::format("{} = {}", setting.parameter.label, setting.value));
  }
  return std::string(trimmed(text + "Inputs and settings: " + join(changed, "; ") +
                             ". All others are the defaults. " + own.version()));
}

}  // namespace temap
