#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "processing/report/document.hpp"
#include "projections/files/staged_file.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr const char* kStyleSheet =
    "body{font:15px/1.45 sans-serif;max-width:62em;margin:1em auto;padding:0 1em;color:#111;"
    "background:#fff}h1{font-size:22px;margin:0}h2{font-size:17px;margin:.9em 0 .3em}"
    "p,ul{margin:.45em 0}p,td,li,h1{overflow-wrap:anywhere}img{width:100%}"
    ".lead{font-size:19px;font-weight:bold;background:#eef4fa;border-left:5px solid #0072b2;"
    "padding:.45em .7em}figure{margin:1.5em auto;max-width:52em;break-inside:avoid}"
    "figcaption,table{font-size:13px}table{border-collapse:collapse;width:100%}"
    "th,td{text-align:left;padding:2px 8px;border-bottom:1px solid #ddd}"
    "@media screen{.scrolls{max-height:21em;overflow-y:auto;border-bottom:2px solid #bbb}"
    ".scrolls th{position:sticky;top:0;background:#fff}}";

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::size_t bits = 0;
    for (std::size_t n = 0; n < 3; ++n)
      bits = bits << 8U | (n < count ? static_cast<unsigned char>(bytes[at + n]) : 0U);
    for (std::size_t n = 0; n < 4; ++n)
      text += n <= count ? kDigits[(bits >> (18 - 6 * n)) & 63U] : '=';
  }
  return text;
}

std::string as_html(const Document::Heading& heading) {
  return fmt::format("<h2>{}</h2>\n", xml_escaped(heading.text));
}

std::string as_html(const Document::Paragraph& paragraph) {
  return fmt::format(
      "<p>{}{}</p>\n", xml_escaped(paragraph.text),
      paragraph.doi.empty()
          ? ""
          : fmt::format(R"( <a href="https://doi.org/{0}">doi:{0}</a>)", paragraph.doi));
}

std::string as_html(const Document::Lead& lead) {
  return fmt::format("<p class=\"lead\">{}</p>\n", xml_escaped(lead.text));
}

std::string as_html(const Document::Points& points) {
  std::string text = "<ul>\n";
  for (const std::string& item : points.items)
    text += fmt::format("<li>{}</li>\n", xml_escaped(item));
  return text + "</ul>\n";
}

std::string as_html(const Document::Plate& plate) {
  return fmt::format(
      R"(<figure><img alt="{0}" src="data:image/png;base64,{1}"><figcaption>{0}</figcaption></figure>)"
      "\n",
      xml_escaped(plate.caption), base64(as_png(plate.figure)));
}

std::string as_html(const Document::Listing& listing) {
  std::string text = listing.scrolls ? "<div class=\"scrolls\"><table>\n" : "<div><table>\n";
  for (const auto& row : listing.rows) {
    text += "<tr>";
    for (const std::string& cell : row)
      text += fmt::format("<{0}>{1}</{0}>", &row == listing.rows.data() ? "th" : "td",
                          xml_escaped(cell));
    text += "</tr>\n";
  }
  return text + "</table></div>\n";
}

}  // namespace

void write_html(const std::string& path, const Document& document) {
  std::string text = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width\"><title>{0}</title>\n<style>{1}</style></"
      "head>\n<body>\n<h1>{0}</h1>\n",
      xml_escaped(document.title), kStyleSheet);
  for (const Document::Block& block : document.blocks)
    text += std::visit([](const auto& own) { return as_html(own); }, block);
  write_text_file(path, text + "</body>\n</html>\n");
}

}  // namespace temap
