// relpoly-mpi. Rank 0 is the ordinary program: it alone reads, chooses the plan, keeps the checkpoint and
// writes. The other ranks only evaluate.
#include "arguments.hpp"
#include "batch.hpp"
#include "console.hpp"
#include "program.hpp"
#include "runtime/driver.hpp"
#include "solve/remote.hpp"
#include "world.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

namespace relpoly::mpi {
namespace {

class Leader final : public Cluster {
public:
  explicit Leader(World& world) : world_(&world) {}

  unsigned processes() const override { return world_->ranks(); }

  std::size_t share(const std::string& candidate, std::span<const Pass> passes, const PassQueue& queue,
                    const std::function<void(const PassQueue&)>& work) override {
    Announcement job{candidate, {passes.begin(), passes.end()}};
    job.evaluations.resize(passes.back().first + passes.back().count);
    for (std::size_t i = 0; i < job.evaluations.size(); ++i) queue.bind(i, job.evaluations[i]);
    world_->announce(job);

    std::atomic<std::size_t> open = passes.size();
    std::atomic<bool> failed = false;
    PassQueue own = queue;
    own.next = [&] { return failed ? std::nullopt : world_->draw(job.passes); };
    own.done = [&](Pass pass, Residues results) {
      queue.done(pass, std::move(results));
      --open;
    };
    std::future<void> working = std::async(std::launch::async, work, std::cref(own));
    std::size_t received = 0;
    try {
      while (open > 0) {
        if (auto found = world_->receive()) {
          own.done(found->first, std::move(found->second));
          queue.tick(static_cast<double>(found->first.count));
          ++received;
          continue;
        }
        queue.tick(0);
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
        if (working.valid() && working.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
          working.get();
      }
      if (working.valid()) working.get();
    } catch (...) {
      failed = true;
      the_cluster() = nullptr; // the others are still at this job
      throw;
    }
    world_->leave_job();
    return received;
  }

private:
  World* world_;
};

int lead(World& world, int count, char** arguments) {
  Leader leader(world);
  if (world.ranks() > 1) the_cluster() = &leader;
  const int status = cli::run_program(count, arguments, [&](request::Request& request) {
    world.share_machine(request.options);
    request.fits_screen = false; // mpirun gives a rank a terminal, even where its own output is a pipe
  });
  if (world.ranks() == 1) return status;
  if (std::exchange(the_cluster(), nullptr) == nullptr) world.abort(status);
  world.announce({});
  return status;
}

void follow(World& world, int count, char** arguments) {
  for (Announcement job; !(job = world.await_announcement()).candidate.empty(); world.leave_job()) {
    // The first rank has accepted the arguments, and keeps the time limit.
    Options options = cli::parse_arguments(count, arguments).request.options;
    options.deadline.reset();
    world.share_machine(options);
    const RemoteCandidate candidate(job.candidate, options);
    run_passes(*candidate.kernel,
               parallelism_for(*candidate.kernel, candidate.cost, static_cast<double>(job.evaluations.size()),
                               options),
               {[&] { return world.draw(job.passes); },
                [&](std::size_t i, Lane& lane) { lane = job.evaluations[i]; },
                [&](Pass pass, const Residues& results) { world.send(pass, results); },
                [](double /*evaluations*/) {}});
  }
}

} // namespace
} // namespace relpoly::mpi

int main(int count, char** arguments) {
  std::optional<relpoly::mpi::World> world;
  try {
    world.emplace(count, arguments);
    if (world->is_first()) return relpoly::mpi::lead(*world, count, arguments);
    relpoly::mpi::follow(*world, count, arguments);
    return 0;
  } catch (...) {
    const auto [status, message] = relpoly::cli::failure_of(std::current_exception());
    relpoly::cli::print_message(message);
    if (world) world->abort(static_cast<int>(status));
    return static_cast<int>(status);
  }
}
