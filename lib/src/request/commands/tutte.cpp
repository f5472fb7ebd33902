#include <relpoly/invariants.hpp>

#include "request/commands/reports.hpp"

namespace relpoly::request {
namespace {

Outcome run_tutte(const Subject& subject, const Request& request) {
  const Network& network = std::get<Connection>(subject.structure).network;
  const Value tutte = NamedMultivariate{{"x", "y"}, tutte_polynomial(network, request.options)};
  return {{{{"multivariate", tutte}}, {Equation{{"T(x, y)", "T(x, y)"}, tutte}}, {{"Tutte", tutte}}}};
}

} // namespace

extern const Command tutte_command{
    .name = "tutte",
    .summary = "The Tutte polynomial",
    .examples = {"relpoly tutte --graph complete:4", "relpoly tutte --graph petersen --format sympy"},
    .takes = Takes::networks,
    .run = run_tutte};

} // namespace relpoly::request
