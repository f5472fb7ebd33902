// A query on a piece as one state sum, to be found as some polynomials or at some integer points.
#pragma once

#include "algebra/type_counts.hpp"
#include "arithmetic/magnitude.hpp"
#include "decomposition/core.hpp"
#include "query/query.hpp"

#include <memory>
#include <vector>

namespace relpoly {

/// The sum as a polynomial in one variable, after division by works^divisor.
struct Substitution {
  SymbolicInputs inputs;
  Bits bits; ///< Proven bounds on its coefficients.
  std::size_t divisor = 0;
  std::vector<std::size_t> exponents; ///< If there are any, each component has its own power of `works`.
};

/// The sum at integer weights: each component's probabilities times their denominator.
struct Point {
  struct Weight {
    Integer fails;
    Integer works;

    friend bool operator==(const Weight&, const Weight&) = default;
  };

  unsigned parameter = 0;
  std::vector<Weight> weights; ///< One for each component, or one for all.
  Integer scale;               ///< The product of the denominators.
  std::size_t bits = 0;        ///< A proven bound on the results.
};

/// With no substitutions, points or bits, each component is to have a variable of its own.
struct Formulation {
  explicit Formulation(StateSum state_sum, std::vector<Substitution> polynomials = {},
                       std::vector<Point> integers = {});

  /// What series and parallel reductions leave, where these nodes must stay.
  std::shared_ptr<const Core> core_with(const std::vector<bool>& pinned) const;
  /// Spends about this long on tighter bounds, which spare evaluations.
  void sharpen(double seconds);

  StateSum sum;
  std::vector<Substitution> substitutions;
  std::vector<Point> points;
  /// For an enclosure in floats, −log₂ of the relative width that it may have.
  std::optional<double> bits;
  /// Whether the inputs are short enough to multiply whole polynomials by.
  bool low_degree = false;
  double evaluations = 0;
  double rebuilding_seconds = 0;
  double rebuilding_bytes = 0;

private:
  void count_evaluations();

  mutable std::vector<std::pair<std::vector<bool>, std::shared_ptr<const Core>>> cores_;
};

std::size_t nodes_with_an_edge(const Graph& graph);
TypeCounts counts_of(const RelMultivariate& query, const Piece& piece);

/// The numbers that one evaluation gives.
std::size_t results_of(const StateSum& sum);

/// Null where the instance is no state sum.
std::shared_ptr<Formulation> formulate(const Instance& instance, const Options& options);

/// From the sum under each substitution of the instance's formulation, or from its results at each point.
Answer answer_from(const Instance& instance, std::vector<Polynomial> sums, const Options& options);
Answer answer_from(const Instance& instance, const std::vector<std::vector<Integer>>& results);

/// The sum whose value is Rel of a piece, and the parameter that it takes.
StateSum reliability_sum(const Graph& graph);
unsigned reliability_parameter(const StateSum& sum);

/// Σ Nᵢ · pⁱ · q^(m − i), in q.
Polynomial from_n_vector(Polynomial n, std::size_t m);

} // namespace relpoly
