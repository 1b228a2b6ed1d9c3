#include "processing/cartography/styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "processing/cartography/qml.hpp"
#include "processing/results/band_table.hpp"

namespace temap {

using qml::document;
using qml::option;
using qml::rgba;

void set_ramp_round(Band& band, double low, double high) {
  const double widening = std::max(high / 3 - (high - low), 0.0) / 2;
  low -= widening;
  high += widening;
  const double power = std::pow(10, std::floor(std::log10(std::max(high - low, 1e-3) / 4))),
               step = high - low > 20 * power ? 5 * power : power;
  band.stated[stated::kRamp] =
      fmt::format("{:g}/{:g}", step * std::floor(low / step), step * std::ceil(high / step));
}

Ramp ramp_of(const Band& band) {
  if (const auto own = band.stated.find(stated::kRamp); own != band.stated.end()) {
    const std::vector<double> ends = parse_numbers(own->second, "/");
    if (ends.size() == 2 && ends[0] < ends[1]) return {Palette::sequential, ends[0], ends[1]};
  }
  if (const TeBand* known = find_te_band(band.name); known != nullptr && known->ramp)
    return *known->ramp;
  if (band.name == "limits_exclude") return {Palette::diverging, -1, 1};
  const double low = te::approximate_quantile(band.values, 0.01),
               high = te::approximate_quantile(band.values, 0.99);
  // Full gravity would be one colour on a ramp from zero.
  if (low > 1000 && high - low < 0.02 * high) return {Palette::sequential, low, high};
  const double top = round_up(std::max(high, -low));
  return low < 0 || band.name == "difference" ? Ramp{Palette::diverging, -top, top}
                                              : Ramp{Palette::sequential, 0, top};
}

std::string raster_style(const Band& band, int number) {
  const auto [palette, from, to] = ramp_of(band);
  const std::string suffix = band.unit.empty() ? "" : " " + xml_escaped(band.unit);

  const auto stops = colours(palette);
  std::string items;
  std::vector<std::string> inner;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(stops.size() - 1),
                 value = from + share * (to - from);
    items += fmt::format(
        "          <item value=\"{}\" color=\"#{:06x}\" alpha=\"255\" label=\"{:g}{}\"/>\n", value,
        stops[i], value, suffix);
    if (i > 0 && i + 1 < stops.size()) inner.push_back(fmt::format("{};{}", share, rgba(stops[i])));
  }
  return document("Symbology", fmt::format(R"(  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="{5}" opacity="1" alphaBand="-1" classificationMin="{0}" classificationMax="{1}">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="1" clip="0" minimumValue="{0}" maximumValue="{1}">
          <colorramp type="gradient" name="[source]"><Option type="Map">{2}</Option></colorramp>
{3}          <rampLegendSettings useContinuousLegend="1" orientation="2" direction="0" suffix="{4}"/>
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
)",
                                           from, to,
                                           option("color1", rgba(stops.front())) +
                                               option("color2", rgba(stops.back())) +
                                               option("stops", join(inner, ":")),
                                           items, suffix, number));
}

std::string picture_style() {
  return document("Symbology", R"(  <pipe>
    <rasterrenderer type="multibandcolor" redBand="1" greenBand="2" blueBand="3" alphaBand="4" opacity="1"/>
    <rasterresampler zoomedInResampler="bilinear" zoomedOutResampler="bilinear" maxOversampling="2"/>
  </pipe>
)");
}

}  // namespace temap
