#include "io/write/chart.hpp"

#include "io/write/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace relpoly {
namespace {

// In pixels.
constexpr double area_left = 76;
constexpr double area_top = 44;
constexpr double area_height = 380;
constexpr double legend_step = 20;
constexpr double letter_width = 7.6;

/// Okabe and Ito's colours, which stay apart under colour blindness; less yellow, which is faint on white.
/// Only the first line is solid, so that it shows under one that equals it. The dashes tell the others apart
/// without colour, and as 7 and 5 are coprime, 35 series differ.
constexpr std::array<const char*, 7> series_colours{"#0072b2", "#d55e00", "#009e73", "#000000",
                                                    "#cc79a7", "#e69f00", "#56b4e9"};
constexpr std::array<const char*, 5> series_dashes{"14 4 4 4", "9 4", "2 3", "10 3 2 3", "5 5"};

/// The end of a long name, which for a path says most.
std::string name_tail(std::string_view name, std::size_t bytes) {
  if (name.size() <= bytes) return std::string(name);
  name.remove_prefix(name.size() - bytes);
  while (!name.empty() && (name[0] & 0xc0) == 0x80) name.remove_prefix(1);
  return "…" + std::string(name);
}

struct Tick {
  double value;
  std::string markup;
};

/// At multiples of 1, 2 or 5 times a power of ten.
std::vector<Tick> axis_ticks(const Axis& axis) {
  const double rough = std::max((axis.high - axis.low) / 8, axis.logarithmic ? 1.0 : 0.0);
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double step = decade * (rough <= decade ? 1 : rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
  const int places = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-6)));
  std::vector<Tick> ticks;
  for (long i = std::lround(std::ceil(axis.low / step - 1e-6));
       static_cast<double>(i) <= axis.high / step + 1e-6; ++i) {
    const double value = static_cast<double>(i) * step;
    const std::string number = fmt::format("{}{:.{}f}", i < 0 ? "−" : "", std::abs(value), places);
    ticks.push_back(
        {value, axis.logarithmic ? R"(10<tspan dy="-6" font-size="10">)" + number + "</tspan>" : number});
  }
  return ticks;
}

std::string svg_text(double x, double y, std::string_view anchor, std::string_view markup,
                     std::string_view more = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, more,
                     markup);
}

std::string svg_dot(ChartPoint at, const char* colour) {
  return fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\" fill=\"{}\"/>\n", at.x, at.y, colour);
}

} // namespace

Chart::Chart(std::string title, Axis x, Axis y, bool square)
    : title_(std::move(title)), x_(std::move(x)), y_(std::move(y)), width_(square ? area_height : 520) {}

ChartPoint Chart::place(ChartPoint point) const {
  // Far outside the area, only the side matters.
  const auto part = [](double value, const Axis& axis) {
    return std::clamp((value - axis.low) / (axis.high - axis.low), -2.0, 3.0);
  };
  return {area_left + width_ * part(point.x, x_), area_top + area_height * (1 - part(point.y, y_))};
}

ChartPoint Chart::add_name(std::string_view name) {
  const ChartPoint at{area_left + width_ + 22, area_top + 10 + legend_step * static_cast<double>(series_++)};
  const std::string tail = name_tail(name, 48);
  widest_name_ = std::max(widest_name_, display_width(escape_terminal(tail)));
  legend_ += svg_text(at.x + 44, at.y + 4.5, "start", escape_xml(tail));
  return at;
}

void Chart::add_line(std::string_view name, std::span<const ChartPoint> points) {
  const std::string stroke =
      fmt::format(R"(fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}")",
                  series_colours[series_ % series_colours.size()],
                  series_ == 0 ? "none" : series_dashes[series_ % series_dashes.size()]);
  const ChartPoint sample = add_name(name);
  legend_ += fmt::format("<path d=\"M{:.1f} {:.1f}h36\" {}/>\n", sample.x, sample.y, stroke);
  marks_ += "<polyline " + stroke + " points=\"";
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ChartPoint at = place(points[i]);
    const bool level =
        i > 0 && i + 1 < points.size() && place(points[i - 1]).y == at.y && place(points[i + 1]).y == at.y;
    if (!level) marks_ += fmt::format("{}{:.1f},{:.1f}", i > 0 ? " " : "", at.x, at.y);
  }
  marks_ += "\"/>\n";
}

void Chart::add_dots(std::string_view name, std::span<const ChartPoint> points) {
  const char* colour = series_colours[series_ % series_colours.size()];
  const ChartPoint sample = add_name(name);
  legend_ += svg_dot({sample.x + 18, sample.y}, colour);
  for (const ChartPoint point : points) marks_ += svg_dot(place(point), colour);
}

std::string Chart::grid() const {
  std::string lines;
  std::string numbers;
  for (const auto& [value, markup] : axis_ticks(x_)) {
    const double x = place({value, 0}).x;
    lines += fmt::format("M{:.1f} {}v{}", x, area_top, area_height);
    numbers += svg_text(x, area_top + area_height + 21, "middle", markup);
  }
  for (const auto& [value, markup] : axis_ticks(y_)) {
    const double y = place({0, value}).y;
    lines += fmt::format("M{} {:.1f}h{}", area_left, y, width_);
    numbers += svg_text(area_left - 8, y + 4.5, "end", markup);
  }
  return "<path d=\"" + lines + "\" stroke=\"#ddd\"/>\n" + numbers;
}

std::string Chart::svg() const {
  const double width = std::ceil(area_left + width_ + 80 + letter_width * static_cast<double>(widest_name_));
  const double height = area_top + std::max(area_height + 56, legend_step * static_cast<double>(series_ + 1));
  const std::string title = escape_xml(name_tail(title_, static_cast<std::size_t>((width - area_left) / 9)));
  const auto frame = [&](double margin) {
    return fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}")", area_left - margin, area_top - margin,
                       width_ + 2 * margin, area_height + 2 * margin);
  };
  return fmt::format(
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
             "font-family=\"sans-serif\" font-size=\"13\" role=\"img\">\n<title>{2}</title>\n"
             "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n",
             width, height, title) +
         svg_text(area_left, area_top - 16, "start", title, R"( font-size="15")") + grid() + frame(0) +
         " fill=\"none\" stroke=\"#555\"/>\n" +
         svg_text(area_left + width_ / 2, area_top + area_height + 44, "middle", escape_xml(x_.label)) +
         svg_text(-area_top - area_height / 2, 20, "middle", escape_xml(y_.label),
                  " transform=\"rotate(-90)\"") +
         "<clipPath id=\"area\">" + frame(1) + "/></clipPath>\n<g clip-path=\"url(#area)\">\n" + marks_ +
         "</g>\n" + legend_ + "</svg>\n";
}

} // namespace relpoly
