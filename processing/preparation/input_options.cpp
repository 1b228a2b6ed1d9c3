#include "processing/preparation/input_options.hpp"

#include <fmt/format.h>

#include "libte/gravity/relief.hpp"
#include "libte/plate/plate.hpp"
#include "processing/framework/common_options.hpp"

namespace temap {

TopographyOptions read_topography(OptionReader& in, const Declaration& relief) {
  TopographyOptions options;
  options.relief = in.raster(relief, {"band", "unit", "sign"});
  options.kind = in.word(
      {.name = "topography-kind",
       .label = "Kind of topography",
       .choices = {"auto", "elevation", "equivalent"},
       .help = "With elevation, ground below zero is under water. Equivalent topography is used as "
               "it is. auto is elevation, unless Temap wrote the file as equivalent."});
  options.ice = in.raster({.name = "ice",
                           .type = Type::raster,
                           .measure = Measure::thickness,
                           .label = "Ice thickness",
                           .help = "Thickness of the ice whose top the topography gives, or a "
                                   "BedMachine file. No data means no ice."},
                          {"unit"});
  options.reads_ice_layouts = in.choice<bool>(
      {.name = "ice-layout",
       .label = "Layout of an ice sheet's file",
       .help = "auto reads the bands bed, surface and thickness together, as BedMachine has them, "
               "so that ice can float. one-band reads only the band that is chosen.",
       .formerly = "one-band"},
      {{"auto", true}, {"one-band", false}});
  options.sediments =
      in.raster({.name = "sediments",
                 .type = Type::raster,
                 .measure = Measure::thickness,
                 .label = "Sediment thickness",
                 .help = "Below the ground, the sea floor or the ice. Both the gravity and the "
                         "topography are corrected for it. No data means no sediments."},
                {"unit"});
  options.sediment_density = in.raster(
      {.name = "sediment-density",
       .type = Type::value_or_raster,
       .measure = Measure::density,
       .label = "Sediment density",
       .unit = "kg/m³",
       .fallback = "compaction",
       .help = fmt::format(
           "A number; a raster of the mean through the pile; or TOP,DEEP,KM for a density that "
           "rises from TOP towards DEEP, with an e-folding depth of KM. compaction is {}.",
           kCompaction)});
  options.land_mask =
      in.raster({.name = "land-mask",
                 .type = Type::raster,
                 .measure = Measure::share,
                 .label = "Land mask",
                 .help = "1 on land and 0 at sea, so that dry land below sea level is not flooded.",
                 .is_list = true});
  options.water_density = in.number(
      kWaterDensity.with("Of the sea. On another planet there is none, unless this is changed."));
  options.ice_density = in.number({.name = "ice-density",
                                   .label = "Ice density",
                                   .unit = "kg/m³",
                                   .fallback = as_text(te::Densities().ice),
                                   .minimum = 300,
                                   .maximum = 2000,
                                   .help = "Of the ice that --ice or CRUST1.0 gives."});
  in.text(kInputCrs);
  return options;
}

CorrectionOptions read_correction(OptionReader& in) {
  return {
      in.raster(
          {.name = "geoid",
           .type = Type::raster,
           .measure = Measure::height,
           .label = "Geoid",
           .help =
               "Geoid heights, to turn a gravity anomaly, or gravity observed at heights above sea "
               "level, into a disturbance. Leave it out if the gravity is a disturbance already."}),
      in.optional_number({.name = "reduction-density",
                          .label = "Bouguer reduction density",
                          .unit = "kg/m³",
                          .minimum = 900,
                          .maximum = 4000,
                          .help = "Of the rock in the Bouguer correction. By default 2670, or what "
                                  "a file of Temap's own states."})};
}

GravityOptions read_gravity(OptionReader& in, Use use) {
  GravityOptions options;
  options.field = in.raster(
      {.name = "gravity",
       .type = Type::raster,
       .measure = Measure::gravity,
       .label = "Gravity",
       .use = use,
       .help =
           "A gravity or geoid grid, on its own cells and in its own CRS; or an ICGEM .gfc file."},
      {"band", "unit"});
  options.kind = in.word(
      {.name = "gravity-kind",
       .label = "Kind of gravity",
       .choices = {"auto", "bouguer", "free-air", "observed", "geoid"},
       .use = Use::basic,
       .help = "What the file holds. observed still includes normal gravity. You must choose, "
               "unless the file says, as ICGEM's and Temap's own do: auto never guesses."});
  options.height = in.text(
      {.name = "gravity-height",
       .label = "Height of the gravity",
       .unit = "km, or surface",
       .fallback = "auto",
       .use = Use::basic,
       .help =
           "surface is on the ground, and at sea level offshore. A number is a level in km, above "
           "the ellipsoid for observed gravity. auto is what the file states, or else surface."});
  options.functional =
      in.word({.name = "gravity-functional",
               .label = "Definition of the geoid or anomaly",
               .choices = {"auto", "geoid", "height-anomaly", "height-anomaly-ell",
                           "simple-bouguer", "none"},
               .help = "A geoid lies inside the rock, a height-anomaly (a quasigeoid) is on the "
                       "ground, and height-anomaly-ell is harmonic down to the ellipsoid. "
                       "simple-bouguer has a slab correction alone, and is completed. none "
                       "converts nothing. auto is what the file states, or else geoid for a geoid.",
               .formerly = "none"});
  options.correction = read_correction(in);
  options.min_wavelength =
      in
          .optional_length(kMinWavelength.with(
              "The shortest wavelength that both inputs really hold: 40,000 km over the degree, "
              "for a spherical harmonic model. By default, what the files state, or twice their "
              "cell size. An estimate raises it wherever it finds that the gravity holds less.",
              Use::basic))
          .value;
  in.optional_integer(kMaxDegree);
  return options;
}

Option<double> read_surface_gravity(OptionReader& in) {
  return in.number({.name = "surface-gravity",
                    .label = "Surface gravity",
                    .unit = "m/s²",
                    .fallback = as_text(te::Elasticity().surface_gravity),
                    .minimum = 0.01,
                    .maximum = 100,
                    .help = "Change it for another planet."});
}

RasterInput read_crust1(OptionReader& in) {
  return in.input(
      {.name = "crust1",
       .type = Type::folder,
       .label = "CRUST1.0 folder",
       .help =
           "The folder with crust1.bnds and crust1.rho. It gives the Moho, three crystalline "
           "layers, their densities, the mantle's and the ice, wherever no other parameter does."});
}

}  // namespace temap
