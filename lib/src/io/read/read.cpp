#include <relpoly/read.hpp>

#include "io/read/file.hpp"
#include "io/read/formats.hpp"
#include "io/read/graph6.hpp"
#include "io/read/packed/archive.hpp"
#include "io/read/strings.hpp"
#include "io/read/text.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

using reading::Reading;

/// No-break spaces come with pasted text, and nobody can tell them from spaces in a name.
void plain_spaces(std::string& text) {
  constexpr std::string_view no_break = "\u00a0";
  std::size_t size = std::min(text.find(no_break), text.size());
  for (std::size_t i = size; i < text.size(); ++i) {
    const bool found = std::string_view(text).substr(i).starts_with(no_break);
    text[size++] = found ? ' ' : text[i];
    i += found ? 1 : 0;
  }
  text.resize(size);
}

/// What `use` throws passes through, and only faults of the input go to `failed`.
class Delivery {
public:
  Delivery(std::string name, const ReadOptions& how, const Options& options, const InputHandler& use,
           const ErrorHandler& failed)
      : file_(std::move(name), how, options), path_(file_.name), use_(use), failed_(failed) {}

  void from_path(const std::string& path) {
    std::optional<reading::File> source;
    std::string bytes;
    bool streams = false;
    const bool opened = attempt(file_.name, [&] {
      source.emplace(path, file_.options);
      streams = is_stream(source->head());
      if (!streams) bytes = source->rest();
    });
    if (opened && streams) from_lines([&] { return source->line(); });
    if (opened && !streams) from_bytes(std::move(bytes));
  }

  void from_bytes(std::string bytes) {
    bool streams = false;
    const bool read = attempt(file_.name, [&] {
      file_.with_place([&] { unpack(bytes); });
      bytes = decode(std::move(bytes), file_.name, file_.options);
      plain_spaces(bytes);
      file_.text = bytes;
      file_.with_place([&] { streams = !read_whole(); });
    });
    std::string_view rest = file_.text;
    if (streams)
      from_lines([&] { return rest.empty() ? std::nullopt : std::optional(reading::take_line(rest)); });
    else if (read)
      for (Input& input : file_.inputs) use_(std::move(input));
  }

private:
  template <class Step>
  bool attempt(const std::string& name, const Step& step) {
    try {
      step();
      return true;
    } catch (const Cancelled&) {
      throw;
    } catch (...) {
      failed_(name, std::current_exception());
      return false;
    }
  }

  bool is_stream(std::string_view head) const {
    const bool plain = std::ranges::all_of(head, [](char c) { return c > 0 && c < 127; });
    if (!plain || reading::trimmed(head).empty() || !file_.how.part.empty()) return false;
    if (file_.how.format.empty()) return reading::is_graph6(head);
    return reading::format_named(file_.how.format).read == nullptr;
  }

  /// Replaces an archive by the file in it, and a workbook by the text of its sheet.
  void unpack(std::string& bytes) {
    constexpr std::size_t most_layers = 3;
    bool has_parts = false;
    for (std::size_t layers = 0; reading::is_packed(bytes); ++layers) {
      if (layers == most_layers) throw InputError("it is packed many times over; unpack it first");
      const reading::Archive archive(bytes, file_);
      is_sheet_ = is_workbook(archive);
      if (is_sheet_) {
        bytes = sheet_text(archive, file_);
        return;
      }
      const reading::Archive::Member& member = archive.chosen();
      has_parts = has_parts || !member.name.empty();
      path_ = member.name.empty() ? path_.substr(0, path_.rfind('.')) : member.name;
      bytes = archive.content(member);
    }
    if (!has_parts && !file_.how.part.empty())
      throw InputError(setting("part") + " is for a workbook or an archive, and this is neither");
  }

  /// False for graph6.
  bool read_whole() {
    if (reading::trimmed(file_.text).empty()) throw InputError("the file is empty");
    const std::string& named = file_.how.format;
    const reading::Format& format = !named.empty() ? reading::format_named(named)
                                    : is_sheet_    ? reading::format_named("xlsx")
                                                   : reading::detect_format(file_.text, path_);
    if (is_sheet_) file_.separator = '\t';
    if (format.read == nullptr) return false;
    file_.format = format.name;
    format.read(file_);
    if (file_.inputs.empty()) file_.fail_at(0, "the file is empty of networks");
    file_.name_inputs();
    return true;
  }

  template <class NextLine>
  void from_lines(const NextLine& next_line) {
    reading::Graph6Stream stream(file_.how, file_.options);
    if (!attempt(file_.name, [&] { file_.with_place([&] { stream.require_options_apply(); }); })) return;
    for (std::optional<std::string_view> line; attempt(file_.name, [&] { line = next_line(); }) && line;) {
      ++file_.line;
      std::optional<Input> input;

      attempt(file_.name, [&] { file_.with_place([&] { input = stream.read(*line); }); });
      if (!input) continue;
      input->name = file_.name + ":" + std::to_string(file_.line);
      use_(std::move(*input));
    }
  }

  Reading file_;
  std::string path_; ///< Of what is left after unpacking, for its extension.
  bool is_sheet_ = false;
  const InputHandler& use_;
  const ErrorHandler& failed_;
};

void rethrow_failure(const std::string& /*name*/, const std::exception_ptr& error) {
  std::rethrow_exception(error);
}

} // namespace

void read_each(const std::string& path, const ReadOptions& how, const Options& options,
               const InputHandler& use, const ErrorHandler& failed) {
  Delivery(reading::input_name(path), how, options, use, failed).from_path(path);
}

std::vector<Input> read_file(const std::string& path, const ReadOptions& how, const Options& options) {
  std::vector<Input> inputs;
  read_each(path, how, options, [&](Input&& input) { inputs.push_back(std::move(input)); }, rethrow_failure);
  return inputs;
}

std::vector<Input> read_bytes(std::string bytes, const std::string& name, const ReadOptions& how,
                              const Options& options) {
  std::vector<Input> inputs;
  const InputHandler keep = [&](Input&& input) { inputs.push_back(std::move(input)); };
  Delivery(name, how, options, keep, rethrow_failure).from_bytes(std::move(bytes));
  return inputs;
}

} // namespace relpoly
