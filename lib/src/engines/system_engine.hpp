// An engine for a system that is given by its sets. It has to find the probability that no set is wholly on,
// where component e is on with probability xₑ (reduce/minimal_sets.hpp). This class makes Rel of that.
#pragma once

#include "circuit/diagram.hpp"
#include "engines/engine.hpp"

#include <fmt/format.h>

namespace relpoly {

class SystemEngine : public Engine {
public:
  Answer run(const Instance& instance, const Candidate& candidate, const Options& options) const final {
    const auto& system = std::get<MinimalSets>(instance.problem);
    if (follows_from_polynomial(instance) &&
        (prefers_polynomial() || instance.asks<RelValues>() == nullptr)) {
      const Polynomial none = polynomial(system, candidate, options);
      return from_polynomial(instance, system.paths ? Polynomial{1} - none.reflected() : none, options);
    }
    if (const auto* query = instance.asks<RelMultivariate>()) {
      const Multivariate one(query->variables, 1);
      std::vector<Multivariate> x = query->failures(system.components);
      for (std::size_t e = 0; system.paths && e < x.size(); ++e) x[e] = one - x[e];
      const Multivariate none = multivariate(system, candidate, x, one, options);
      return {.multivariate = system.paths ? one - none : none};
    }
    const auto* gradient = instance.asks<RelGradient>();
    std::vector<std::vector<Rational>> points;
    for (const Failures& q :
         gradient != nullptr ? std::span(gradient->q, 1) : instance.asks<RelValues>()->cases)
      points.push_back(system.on(q));
    Answer answer;
    for (const auto& [none, slopes] : values(system, candidate, points, gradient != nullptr, options)) {
      answer.values.push_back(system.paths ? Rational(1 - none) : none);
      for (std::size_t e = 0; e < slopes.size(); ++e)
        answer.slopes.emplace_back(system.components[e], -slopes[e]);
    }
    return answer;
  }

protected:
  using Engine::Engine;

  static std::string sizes(const MinimalSets& system) {
    return fmt::format("{} minimal sets of {} components", system.sets.size(), system.components.size());
  }

private:
  /// Whether values with one x for all are quicker from the polynomial.
  virtual bool prefers_polynomial() const = 0;
  virtual Polynomial polynomial(const MinimalSets& system, const Candidate& candidate,
                                const Options& options) const = 0;
  virtual Multivariate multivariate(const MinimalSets& system, const Candidate& candidate,
                                    std::span<const Multivariate> x, const Multivariate& one,
                                    const Options& options) const = 0;
  virtual std::vector<ValueAndSlopes> values(const MinimalSets& system, const Candidate& candidate,
                                             std::span<const std::vector<Rational>> points, bool slopes,
                                             const Options& options) const = 0;
};

} // namespace relpoly
