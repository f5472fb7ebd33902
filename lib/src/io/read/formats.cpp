#include "io/read/formats.hpp"

#include "io/read/strings.hpp"
#include "model/enum_names.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace relpoly {
namespace reading {
namespace {

/// A matrix or lists, in a table or between brackets.
template <Shape shape>
void read_shape(Reading& reading) {
  reading.shape = shape;
  if (reading.separator) return read_table(reading);
  if (is_json(reading.text)) return read_json(reading);
  return is_typed(reading.text) ? read_typed(reading) : read_table(reading);
}

// The first that recognises a text reads it. graph6 has no `read`, since read.cpp takes it a line at a time.
constexpr auto known_formats = std::to_array<Format>({
    {"edgelist", " csv tsv txt edges ncol ", nullptr, read_table},
    {"graphml", " xml ", is_xml, read_xml},
    {"gexf", "", nullptr, read_xml},
    {"matpower", "", is_matpower, read_matpower},
    {"epanet", "", is_epanet, read_epanet},
    {"json", " jsonl node-link system cyjs ", is_json, read_json},
    {"mtx", " mm matrix-market matrixmarket ", is_matrix_market, read_matrix_market},
    {"sndlib", "", is_sndlib, read_sndlib},
    {"pajek", " net paj ", is_pajek, read_pajek},
    {"dimacs", " col clq ", is_dimacs, read_dimacs},
    {"pace", " gr ", is_pace, read_dimacs},
    {"stp", "", is_steinlib, read_steinlib},
    {"dot", " gv ", is_dot, read_dot},
    {"gml", "", is_gml, read_gml},
    {"graph6", " g6 s6 d6 sparse6 digraph6 ", is_graph6, nullptr},
    {"tgf", "", is_tgf, read_tgf},
    {"typed", "", is_typed, read_typed},
    {"sif", "", nullptr, read_sif},
    {"matrix", "", nullptr, read_shape<Shape::matrix>},
    {"incidence", "", nullptr, read_shape<Shape::incidence>},
    {"adjlist", "", nullptr, read_shape<Shape::lists>},
    {"xlsx", "", nullptr, read_table},
});

const Format* find_format(const std::string& word) {
  const auto* found = std::ranges::find_if(known_formats, [&](const Format& format) {
    return format.name == word || is_listed(format.extensions, word);
  });
  return found == known_formats.end() ? nullptr : found;
}

} // namespace

const Format& format_named(std::string_view name) {
  if (const Format* format = find_format(lowercase(name))) return *format;
  throw InputError(fmt::format("no format of input is called {}; there are {}", shown(name),
                               joined(input_formats(), ", ")));
}

const Format& detect_format(std::string_view text, std::string_view path) {
  for (const Format& format : known_formats)
    if (format.recognises != nullptr && format.recognises(text)) return format;
  const std::size_t dot = path.rfind('.');
  const std::string extension = dot == std::string_view::npos ? "" : lowercase(path.substr(dot + 1));
  // It can pass for an edge list, and would be misread.
  if (extension == "lgl")
    throw InputError(fmt::format("the format .{} is not read; write the network as an edge list or GraphML, "
                                 "or give {} if it is one",
                                 extension, setting("from", "edgelist")));
  const Format* format = find_format(extension);
  return format != nullptr ? *format : known_formats[0];
}

} // namespace reading

std::vector<std::string> input_formats() {
  std::vector<std::string> names;
  names.reserve(reading::known_formats.size());
  for (const reading::Format& format : reading::known_formats) names.emplace_back(format.name);
  return names;
}

} // namespace relpoly
