#include "io/write/writer.hpp"

#include <relpoly/error.hpp>

#include "io/write/cas.hpp"
#include "io/write/formula.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

namespace relpoly {
namespace {

class DotWriter : public Writer {
public:
  std::string write(const Report& report, const Heading& /*heading*/) override {
    if (report.dot.empty())
      throw InputError("this result is no diagram, so " + setting("format", "dot") + " cannot show it");
    return report.dot;
  }
};

} // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names{"text", "json", "csv", "latex", "dot", "flint"};
  for (const Dialect& dialect : dialects()) names.emplace_back(dialect.name);
  return names;
}

std::unique_ptr<Writer> make_writer(std::string_view format) {
  if (format == "text") return text_writer();
  if (format == "json") return json_writer();
  if (format == "csv") return csv_writer();
  if (format == "latex") return latex_writer();
  if (format == "flint") return flint_writer();
  for (const Dialect& dialect : dialects())
    if (format == dialect.name) return cas_writer(dialect);
  if (format == "dot") return std::make_unique<DotWriter>();
  throw InputError(fmt::format("{}: unknown format '{}'; choose from {}", setting("format"), format,
                               joined(format_names(), ", ")));
}

} // namespace relpoly
