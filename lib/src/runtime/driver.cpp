#include "runtime/driver.hpp"

#include "runtime/checkpoint.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <atomic>
#include <numeric>

namespace relpoly {
namespace {

/// The evaluations of a job that remain to be done, and the results of the others.
class Results {
public:
  Results(const Evaluations& job, const Options& options)
      : results(job.count), checkpoint_(options.checkpoint.get()) {
    if (checkpoint_ == nullptr) {
      open.resize(job.count);
      std::iota(open.begin(), open.end(), std::size_t{0});
      return;
    }
    sum_ = job.sum();
    Lane lane;
    for (std::size_t evaluation = 0; evaluation < job.count; ++evaluation) {
      poll(options);
      job.bind(evaluation, lane);
      std::string point = Checkpoint::point_of(lane);
      if (std::optional<std::vector<Residue>> saved = checkpoint_->find(sum_, point)) {
        results[evaluation] = *std::move(saved);
      } else {
        open.push_back(evaluation);
        points_.push_back(std::move(point));
      }
    }
    if (open.size() < job.count)
      note(options,
           fmt::format("the checkpoint has {} of {} evaluations", job.count - open.size(), job.count));
  }

  void enter(Pass pass, Residues found, double pass_seconds) {
    Checkpoint::Values values;
    for (std::size_t i = 0; i < pass.count; ++i) {
      if (checkpoint_ != nullptr) values[points_[pass.first + i]] = found[i];
      results[open[pass.first + i]] = std::move(found[i]);
    }
    if (checkpoint_ != nullptr) checkpoint_->add(sum_, std::move(values), pass_seconds);
  }

  std::vector<std::size_t> open;
  Residues results;

private:
  Checkpoint* checkpoint_;
  std::string sum_;
  std::vector<std::string> points_; ///< Those of the open evaluations.
};

} // namespace

Cluster*& the_cluster() {
  static Cluster* cluster = nullptr;
  return cluster;
}

Residues evaluate(const Evaluations& job, const Options& options) {
  Results known(job, options);
  const std::size_t evaluations = known.open.size();
  if (evaluations == 0) return std::move(known.results);

  PassQueue queue{
      .bind = [&](std::size_t i, Lane& lane) { job.bind(known.open[i], lane); },
      .done = [&](Pass pass, Residues found) { known.enter(pass, std::move(found), job.cost.pass_seconds); }};
  const auto amount = static_cast<double>(evaluations);

  constexpr double seconds_worth_a_cluster = 0.02;
  if (Cluster* cluster = the_cluster();
      cluster != nullptr && amount * job.cost.pass_seconds / 4 > seconds_worth_a_cluster) {
    const Parallelism expected = parallelism_for(job.cost, amount, options);
    Progress progress(options, "evaluating", amount);
    queue.tick = [&](double done) { progress.advance(done); };
    const auto passes = cut_into_passes(evaluations, expected.lanes, expected.threads * cluster->processes());
    const std::size_t elsewhere = cluster->share(job.candidate(), passes, queue, [&](const PassQueue& own) {
      const std::unique_ptr<Kernel> kernel = job.kernel();
      run_passes(*kernel, parallelism_for(*kernel, job.cost, amount, options), own);
    });
    note(options, fmt::format("the other ranks did {} of {} passes", elsewhere, passes.size()));
    return std::move(known.results);
  }

  const std::unique_ptr<Kernel> kernel = job.kernel();
  const Parallelism parallelism = parallelism_for(*kernel, job.cost, amount, options);
  const std::vector<Pass> passes = cut_into_passes(evaluations, parallelism.lanes, parallelism.threads);
  std::atomic<std::size_t> taken = 0;
  queue.next = [&] {
    const std::size_t i = taken++;
    return i < passes.size() ? std::optional(passes[i]) : std::nullopt;
  };
  Progress progress(options, "evaluating", amount);
  queue.tick = [&](double done) { progress.advance(done); };
  run_passes(*kernel, parallelism, queue);
  return std::move(known.results);
}

} // namespace relpoly
