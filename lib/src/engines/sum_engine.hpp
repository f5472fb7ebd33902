// An engine that evaluates a state sum at a few points modulo primes. This class supplies the rest: the
// points, threads, checkpoints, other processes, the integers, and the check at a spare point.
#pragma once

#include "engines/engine.hpp"
#include "query/formulation.hpp"

#include <memory>

namespace relpoly {

class SumEngine : public Engine {
public:
  /// As propose(), but each candidate that is estimated has a Cost in place of seconds and bytes.
  virtual Offer search(const Formulation& formulation, const Effort& effort,
                       const Options& options) const = 0;
  /// It may refer to the sum.
  virtual std::unique_ptr<Kernel> kernel(const StateSum& sum, const Candidate& candidate,
                                         const Options& options) const = 0;

  Offer propose(const Instance& instance, const Effort& effort, const Options& options) const final;
  void refine(const Instance& instance, Candidate& candidate, const Options& options) const final;
  Answer run(const Instance& instance, const Candidate& candidate, const Options& options) const override;

protected:
  using Engine::Engine;

  /// Whether it can give each edge a variable of its own.
  virtual bool is_symbolic() const { return false; }
  /// Fills in the estimate from the cost.
  virtual void price(const Formulation& formulation, Candidate& candidate, const Options& options) const;
  /// What stands for the plans until one is found that is no wider than the engine can hold.
  Offer too_wide(unsigned width, double states) const;
};

} // namespace relpoly
