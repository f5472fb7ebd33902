#include "solve/remote.hpp"

#include <relpoly/error.hpp>

#include "graph/sum_text.hpp"
#include "solve/table.hpp"

#include <sstream>

namespace relpoly {

RemoteCandidate::RemoteCandidate(const std::string& text, Options options) {
  std::istringstream words(text);
  formulation = std::make_unique<const Formulation>(read_sum(words));
  unsigned round = 0;
  std::size_t index = 0;
  words >> options.engine >> round >> index;
  const auto* engine = dynamic_cast<const SumEngine*>(find_engine(options.engine));
  std::any memo;
  Offer offer = words && engine != nullptr ? engine->search(*formulation, {0, &memo}, options) : Offer{};
  if (round > 0 && !offer.candidates.empty()) offer = engine->search(*formulation, {round, &memo}, options);
  if (index >= offer.candidates.size()) throw CheckError("the plan of the first process cannot be made here");
  kernel = engine->kernel(formulation->sum, offer.candidates[index], options);
  cost = offer.candidates[index].cost;
}

} // namespace relpoly
