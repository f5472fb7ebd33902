#include "io/read/json_tree.hpp"

#include "io/read/strings.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <istream>
#include <streambuf>

namespace relpoly::reading {
namespace {

/// Python writes NaN and Infinity, which JSON lacks. This makes them strings, and keeps the lines.
std::string with_quoted_constants(std::string_view text) {
  std::string json;
  json.reserve(text.size());
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (!quoted && (c == 'N' || c == 'I' || c == '-')) {
      const auto constants = {std::string_view("NaN"), std::string_view("Infinity"),
                              std::string_view("-Infinity")};
      const auto* found =
          std::ranges::find_if(constants, [&](auto word) { return text.substr(i).starts_with(word); });
      if (found != constants.end()) {
        json.append("\"").append(*found).append("\"");
        i += found->size() - 1;
        continue;
      }
    }
    json += c;
    if (c == '"') quoted = !quoted;
    if (c == '\\' && quoted && i + 1 < text.size()) json += text[++i];
  }
  return json;
}

/// The text as a stream, and the receiver of what nlohmann/json finds in it.
class JsonEvents : public std::streambuf {
public:
  JsonEvents(Reading& reading, Tree& tree, std::string& text)
      : reading_(reading), tree_(tree), counted_(text.data()) {
    setg(text.data(), text.data(), text.data() + text.size());
    reading.line = 1;
  }

  bool at_end() { return trimmed(std::string_view(gptr(), egptr())).empty(); }

  bool null() { return add(Tree::Kind::null, ""); }
  bool boolean(bool value) { return add(Tree::Kind::scalar, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Tree::Kind::scalar, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Tree::Kind::scalar, std::to_string(value)); }
  bool number_float(double /*rounded*/, const std::string& digits) { return add(Tree::Kind::scalar, digits); }
  bool string(std::string& text) { return add(Tree::Kind::scalar, text); }
  bool binary(nlohmann::json::binary_t& /*bytes*/) { return null(); }
  bool start_object(std::size_t /*size*/) { return add(Tree::Kind::record, ""); }
  bool start_array(std::size_t /*size*/) { return add(Tree::Kind::list, ""); }
  bool end_object() { return end_array(); }
  bool end_array() {
    tree_.close();
    return true;
  }
  bool key(std::string& name) {
    key_ = name;
    return true;
  }
  bool parse_error(std::size_t /*offset*/, const std::string& token, const nlohmann::json::exception& error) {
    count_lines();
    const std::string_view cause = error.what();
    if (cause.find("end of input") != std::string_view::npos || gptr() == egptr())
      throw InputError("the JSON is cut off");
    const std::size_t expected = cause.rfind("; expected");
    throw InputError(fmt::format("the JSON is not valid near {}{}", shown(trimmed(token)),
                                 expected == std::string_view::npos ? "" : cause.substr(expected, 60)));
  }

private:
  /// The last character read may lie past the value, so it does not count.
  void count_lines() {
    const char* end = std::max<const char*>(counted_, gptr() == eback() ? gptr() : gptr() - 1);
    reading_.line += static_cast<std::size_t>(std::count(counted_, end, '\n'));
    counted_ = end;
  }

  bool add(Tree::Kind kind, std::string_view text) {
    count_lines();
    reading_.tick();
    tree_.add(kind, key_, text);
    key_.clear();
    return true;
  }

  Reading& reading_;
  Tree& tree_;
  const char* counted_;
  std::string key_;
};

} // namespace

void parse_json(Reading& reading, Tree& tree) {
  reading.require_room(static_cast<double>(reading.text.size()));
  std::string text = with_quoted_constants(reading.text);
  JsonEvents events(reading, tree, text);
  std::istream stream(&events);
  while (!events.at_end())
    nlohmann::json::sax_parse(stream, &events, nlohmann::json::input_format_t::json, /*strict=*/false,
                              /*ignore_comments=*/true);
}

} // namespace relpoly::reading
