#include "batch.hpp"

#include <relpoly/checkpoint.hpp>

#include "console.hpp"
#include "destination.hpp"
#include "engines/tiny/tiny.hpp"
#include "file_names.hpp"
#include "io/read/file.hpp"
#include "io/write/writer.hpp"
#include "pipeline.hpp"
#include "plots.hpp"
#include "runtime/control.hpp"
#include "runtime/driver.hpp"
#include "screen.hpp"
#include "signals.hpp"
#include "unanswered.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <new>
#include <stdexcept>

namespace relpoly::cli {
namespace {

/// In a batch, 4 outranks 2, then 1, then 3.
Status graver(Status a, Status b) {
  constexpr std::array<int, 5> rank{0, 2, 3, 1, 4};
  return rank[static_cast<std::size_t>(a)] < rank[static_cast<std::size_t>(b)] ? b : a;
}

Record sizes_of(const Subject& subject) {
  const auto* connection = std::get_if<Connection>(&subject.structure);
  if (connection == nullptr || connection->network.nodes.empty() || subject.sequence) return {};
  return {{"nodes", static_cast<std::int64_t>(connection->network.nodes.size())},
          {"edges", static_cast<std::int64_t>(connection->network.edges.size())}};
}

std::unique_ptr<Writer> writer_for(const Request& request) {
  const bool on_screen = request.fits_screen && request.format == "text" && !request.format_given &&
                         !request.b_file && request.output.value_or("-") == "-" && isatty(STDOUT_FILENO) != 0;
  return on_screen ? screen_writer(terminal_columns(STDOUT_FILENO)) : make_writer(request.format);
}

class Batch {
public:
  explicit Batch(Request request)
      : request_(std::move(request)), command_(*request_.command), writer_(writer_for(request_)),
        output_(request_.output), console_(request_.quiet, request_.sources.size()) {
    if (request_.plot) plot_output_.emplace(request_.plot);
    if (!request_.quiet) request_.options.note = [this](std::string_view text) { say(text); };
    if (!console_.shows_progress()) return;
    request_.options.progress = [this](std::string_view stage, double /*done*/) { console_.stage(stage); };
    request_.options.job_progress = [this](double done) { console_.progress(done); };
  }

  Status run() {
    settle(request_);
    check_file_names(request_);
    if (request_.format == "json" && output_.streams()) unanswered_.emplace(request_.sources, output_);
    try {
      read_and_run();
      unanswered_.reset();
    } catch (const LimitError& error) {
      pipeline_.reset();
      say(error.what());
      if (unanswered_) unanswered_->report(error.what());
      output_.write(writer_->close());
      return graver(status_, Status::past_limit); // the results are not whole, so no file is made of them
    }
    if (request_.options.checkpoint) save(*request_.options.checkpoint);
    // With no result at all, a file that is already there is worth more than an empty one.
    if (results_ == 0 && status_ != Status::done) return status_;
    output_.write(writer_->close());
    output_.commit();
    if (plots_.whole() && plot_output_) draw();
    return status_;
  }

private:
  /// A graph of a stream, which is done on one thread beside others.
  class StreamedGraph final : public Pipeline::Item {
  public:
    StreamedGraph(Batch& batch, Subject subject) : batch_(&batch), subject_(std::move(subject)) {}

    bool light() const override { return is_tiny(std::get<Connection>(subject_.structure).network); }

    void work() noexcept override {
      try {
        Request request = batch_->request_;
        Options& options = request.options;
        options.max_memory = static_cast<std::uint64_t>(memory_limit(options) / thread_count(options)) + 1;
        options.threads = 1;
        options.progress = nullptr;
        options.job_progress = nullptr;
        if (options.note) options.note = [this](std::string_view text) { notes_.emplace_back(text); };
        outcome_ = batch_->timed_run(subject_, request);
      } catch (...) {
        outcome_.reset(); // it is done again alone, which gives it all the memory or else reports the cause
      }
    }

    void deliver() override {
      if (!outcome_) return batch_->use_alone(subject_);
      batch_->begin_input(subject_.name);
      for (const std::string& text : notes_) batch_->say(text);
      batch_->attempt(sizes_of(subject_), [&] { return std::move(outcome_); });
    }

  private:
    Batch* batch_;
    Subject subject_;
    std::vector<std::string> notes_;
    std::optional<Outcome> outcome_;
  };

  void read_and_run() {
    const auto failed = [this](const std::string& name, const std::exception_ptr& error) {
      drain();
      begin_input(name);
      report_failure(error, {});
      end_input();
      flush();
    };
    if (request_.takes == request::Takes::nothing) use(no_subject(request_));
    for (const Source& source : request_.sources) {
      read_subjects(source, request_, [this](const Subject& subject) { use(subject); }, failed);
      drain();
      if (unanswered_) unanswered_->answer_one();
    }
    if (command_.finish == nullptr) return;
    console_.begin_input(1);
    attempt({}, [this] { return finish(tally_, request_); });
    flush();
  }

  void open_checkpoint(const Subject& first) {
    request_.options.checkpoint = resume(request_, &first);
    saving_.emplace([checkpoint = request_.options.checkpoint] { save(*checkpoint); });
  }

  void begin_input(const std::string& name) {
    // Past the time limit every input would fail, and a stream may never end.
    if (out_of_time_)
      throw LimitError(
          fmt::format("the time limit has passed, so {} and any later inputs were not done", name));
    if (request_.takes != request::Takes::nothing) name_ = name;
    console_.begin_input(++position_);
  }

  /// While the graphs of a stream are quick, each thread takes its own. A slow one gets all threads.
  void use(const Subject& subject) {
    if (++tally_.inputs == 1 && request_.checkpoint) open_checkpoint(subject);
    if (!command_.streams || !quick_ || !subject.streamed) {
      drain();
      use_alone(subject);
      return flush();
    }
    if (!pipeline_) pipeline_.emplace(thread_count(request_.options), [this] { flush(); });
    pipeline_->submit(std::make_unique<StreamedGraph>(*this, subject));
  }

  void drain() {
    if (pipeline_) pipeline_->drain();
  }

  void use_alone(const Subject& subject) {
    flush();
    begin_input(subject.name);
    if (request_.interval) defer_signal();
    attempt(sizes_of(subject), [&] { return timed_run(subject, request_); });
    if (interrupted() && results_ > 0) { // the best interval so far is a result, and is kept
      flush();
      output_.write(writer_->close());
      output_.commit();
      if (request_.options.checkpoint) save(*request_.options.checkpoint);
    }
    deliver_signal();
  }

  Outcome timed_run(const Subject& subject, const Request& request) {
    const auto start = std::chrono::steady_clock::now();
    Outcome outcome = request::run(subject, request);
    quick_ =
        std::chrono::steady_clock::now() - start < std::chrono::milliseconds(250) && the_cluster() == nullptr;
    return outcome;
  }

  template <class Work>
  void attempt(Record sizes, Work work) {
    try {
      if (std::optional<Outcome> outcome = work(); outcome && outcome->entry) {
        gather(tally_, std::move(*outcome->entry), request_);
      } else if (outcome) {
        print(outcome->report, sizes);
        if (outcome->plot) plots_.add(std::move(*outcome->plot), name_);
        status_ = graver(status_, outcome->status);
        if (outcome->status == Status::past_limit) out_of_time_ = seconds_limit(request_.options) <= 0;
        ++results_;
      }
    } catch (const OutputError&) {
      throw;
    } catch (...) {
      report_failure(std::current_exception(), sizes);
    }
    end_input();
  }

  void report_failure(const std::exception_ptr& error, Record sizes) {
    const auto [status, message] = failure_of(error);
    say(message);
    Report report{{{"error", message}}};
    if (request_.format == "json") print(report, sizes);
    status_ = graver(status_, status);
    out_of_time_ = seconds_limit(request_.options) <= 0;
  }

  void end_input() {
    console_.end_input();
    name_.clear();
  }

  void print(Report& report, Record& sizes) {
    std::erase_if(sizes, [&](const auto& size) {
      return std::ranges::count(report.data, size.first, &Record::value_type::first) > 0;
    });
    report.data.insert(report.data.begin(), sizes.begin(), sizes.end());
    // One of several inputs in a file is named after its line too.
    const std::vector<Source>& sources = request_.sources;
    const bool several =
        !name_.empty() && (sources.size() > 1 || (sources[0].kind == Source::Kind::file &&
                                                  name_ != reading::input_name(sources[0].text)));
    unwritten_ += writer_->write(report, {name_, name_.empty() ? 1 : position_, several});
  }

  void flush() {
    if (unwritten_.empty()) return;
    const auto lock = console_.pause();
    output_.write(std::exchange(unwritten_, {}));
  }

  void draw() {
    if (plots_.offered() > Plots::most)
      note(request_.options, fmt::format("the plot shows the first {} inputs", Plots::most));
    const Plot& plot = *plots_.whole();
    plot_output_->write(request_.log_log ? to_svg(failure_plot(std::get<CurvePlot>(plot))) : to_svg(plot));
    plot_output_->commit();
  }

  /// Names the input, unless the message does.
  void say(std::string_view message) {
    flush();
    const bool named = name_.empty() || message.starts_with(name_ + ':') || message.starts_with(name_ + ',');
    const auto lock = console_.pause();
    print_message(named ? std::string(message) : fmt::format("{}: {}", name_, message));
  }

  Request request_;
  const Command& command_;
  request::Tally tally_;
  std::unique_ptr<Writer> writer_;
  Destination output_;
  std::optional<Destination> plot_output_;
  Plots plots_;
  Console console_;
  std::string name_; ///< Of the input at hand.
  std::size_t position_ = 0;
  std::size_t results_ = 0;
  bool out_of_time_ = false;
  Status status_ = Status::done;
  std::string unwritten_;
  std::optional<BeforeSignal> saving_; ///< Of the checkpoint.
  std::optional<Unanswered> unanswered_;
  std::atomic<bool> quick_ = false;  ///< Whether the last input was.
  std::optional<Pipeline> pipeline_; ///< Last, so that its threads end first.
};

} // namespace

Failure failure_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& cause) {
    return {Status::bad_input, cause.what()};
  } catch (const LimitError& cause) {
    return {Status::past_limit, cause.what()};
  } catch (const Error& cause) {
    return {Status::failed, cause.what()};
  } catch (const std::bad_alloc&) {
    return {Status::past_limit,
            "out of memory; raise --max-memory, use fewer --threads, or try a smaller job"};
  } catch (const std::exception& cause) {
    return {Status::failed, fmt::format("internal error: {}", cause.what())};
  }
}

Status run_batch(Request request) { return Batch(std::move(request)).run(); }

} // namespace relpoly::cli
