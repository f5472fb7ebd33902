#include "model/enum_names.hpp"

#include <relpoly/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {

template <>
const Names& names_of<Variable>() {
  static const Names names{"p", "q"};
  return names;
}

template <>
const Names& names_of<Basis>() {
  static const Names names{"power", "N", "F", "C", "H", "signature"};
  return names;
}

template <>
const Names& names_of<Method>() {
  static const Names names{"improved", "classical", "tube", "kruskal-katona", "ball-provan"};
  return names;
}

template <>
const Names& names_of<Family>() {
  static const Names names{"cuts", "mincuts", "paths"};
  return names;
}

template <>
const Names& names_of<Side>() {
  static const Names names{"lower", "upper", "exact"};
  return names;
}

template <>
const Names& names_of<Quantity>() {
  static const Names names{"rel",       "unreliability",  "bound",   "sets",         "ratio",
                           "chromatic", "chromatic-sets", "whitney", "tutte",        "cut-weights",
                           "ensemble",  "upper",          "lower",   "disconnected", "disconnected-bound"};
  return names;
}

template <>
const Names& names_of<Failing>() {
  static const Names names{"edges", "nodes", "both"};
  return names;
}

template <>
const Names& names_of<Summand>() {
  static const Names names{"rel", "bound", "chromatic", "states", "trees"};
  return names;
}

std::size_t one_of(std::string_view option, std::string_view text, const Names& names) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end())
    throw InputError(fmt::format("{}: '{}' is not one of {}", option, text, joined(names, ", ")));
  return static_cast<std::size_t>(found - names.begin());
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  std::string whole;
  for (const std::string& part : parts) whole.append(&part == parts.data() ? "" : separator).append(part);
  return whole;
}

} // namespace relpoly
