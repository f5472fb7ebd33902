#include "analysis/claim/expansion.hpp"

#include <relpoly/error.hpp>

#include "runtime/control.hpp"

#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace relpoly::claims {
namespace {

/// An fmpq that clears itself.
struct Fmpq {
  fmpq value;
  Fmpq() { fmpq_init(&value); }
  Fmpq(const Fmpq&) = delete;
  Fmpq& operator=(const Fmpq&) = delete;
  ~Fmpq() { fmpq_clear(&value); }

  Rational rational() const {
    Rational result;
    fmpq_get_mpq(result.get_mpq_t(), &value);
    return result;
  }
};

double log_size(const fmpz* n) { return fmpz_is_pm1(n) != 0 ? 0 : static_cast<double>(fmpz_bits(n)); }

[[noreturn]] void too_large(const std::string& what) {
  throw LimitError(fmt::format("the claim would expand to {}; check its exponents", what));
}

} // namespace

Budget::Budget(const Options& options)
    : options_(options), at_once_(std::min(most_bits_at_once, memory_limit(options))) {}

void Budget::spend(double bits, double work) {
  // FLINT's products need several times the room of their result, hence a bit for each byte of memory.
  if (!(bits <= at_once_)) too_large("more than the limit of " + format_bytes(at_once_ / 8));
  constexpr double overhead = 1024;
  spent_ += bits + work + overhead;
  if (!(spent_ <= most_bits_in_all))
    too_large(fmt::format("more than the limit of {} in all its steps", format_bytes(most_bits_in_all / 8)));
  poll(options_);
}

Ring::Ring(std::size_t variables, Budget& budget)
    : variables_(std::max<std::size_t>(variables, 1)), budget_(budget) {
  if (static_cast<double>(variables) > Budget::most_variables)
    too_large(fmt::format("more than the limit of {} variables", Budget::most_variables));
  fmpq_mpoly_ctx_init(&context_, static_cast<slong>(variables_), ORD_LEX);
}

Expansion::Expansion(Ring& ring) noexcept : ring_(&ring) { fmpq_mpoly_init(&flint_, context()); }

Expansion::Expansion(Ring& ring, const Rational& constant) : Expansion(ring) {
  Fmpq number;
  fmpq_set_mpq(&number.value, constant.get_mpq_t());
  fmpq_mpoly_set_fmpq(&flint_, &number.value, context());
  ring.budget_.spend(bits());
}

Expansion::Expansion(const Expansion& other) : Expansion(*other.ring_) {
  fmpq_mpoly_set(&flint_, &other.flint_, context());
}

Expansion::Expansion(Expansion&& other) noexcept : Expansion(*other.ring_) {
  fmpq_mpoly_swap(&flint_, &other.flint_, context());
}

Expansion& Expansion::operator=(Expansion other) noexcept {
  fmpq_mpoly_swap(&flint_, &other.flint_, context());
  return *this;
}

Expansion Expansion::variable(Ring& ring, std::size_t index) {
  Expansion result(ring);
  fmpq_mpoly_gen(&result.flint_, static_cast<slong>(index), result.context());
  return result;
}

std::size_t Expansion::size() const {
  return static_cast<std::size_t>(fmpq_mpoly_length(&flint_, context()));
}

std::optional<Rational> Expansion::constant() const {
  if (fmpq_mpoly_is_fmpq(&flint_, context()) == 0) return std::nullopt;
  Fmpq number;
  fmpq_mpoly_get_fmpq(&number.value, &flint_, context());
  return number.rational();
}

std::vector<Expansion::Term> Expansion::terms() const {
  ring_->budget_.spend(0,
                       static_cast<double>(size()) * (bits() + 64 * static_cast<double>(ring_->variables_)));
  std::vector<Term> all;
  for (slong i = 0; i < static_cast<slong>(size()); ++i) {
    Fmpq coefficient;
    fmpq_mpoly_get_term_coeff_fmpq(&coefficient.value, &flint_, i, context());
    all.emplace_back(std::vector<unsigned long>(ring_->variables_), coefficient.rational());
    fmpq_mpoly_get_term_exp_ui(all.back().first.data(), &flint_, i, context());
  }
  return all;
}

double Expansion::denominator_bits() const { return log_size(fmpq_denref(flint_.content)); }

double Expansion::bits() const {
  const double content = log_size(fmpq_numref(flint_.content)) + denominator_bits();
  if (size() <= 1) return content;
  return content + static_cast<double>(std::labs(fmpz_mpoly_max_bits(flint_.zpoly))) +
         std::log2(static_cast<double>(size()));
}

std::vector<double> Expansion::degrees() const {
  std::vector<slong> each(ring_->variables_);
  fmpq_mpoly_degrees_si(each.data(), &flint_, context());
  for (slong& degree : each) degree = std::max<slong>(degree, 0);
  return {each.begin(), each.end()};
}

/// Each term of the result costs so many products of coefficients.
void Expansion::reserve(double terms, const std::vector<double>& degrees, double bits,
                        double products) const {
  double dense = 1;
  for (const double degree : degrees) {
    if (degree > Budget::most_degree)
      too_large(fmt::format("a degree past the limit of {:.0f}", Budget::most_degree));
    dense *= degree + 1;
  }
  const double count = std::min(terms, dense);
  ring_->budget_.spend(count * (bits + 64 + 8 * static_cast<double>(ring_->variables_)),
                       count * products * (16 + bits / 16));
}

Expansion Expansion::pow(unsigned long exponent) const {
  const auto k = static_cast<double>(exponent);
  const auto n = static_cast<double>(size());
  std::vector<double> reach = degrees();
  for (double& degree : reach) degree *= k;
  double terms = 1; // C(n − 1 + k, k)
  for (std::size_t i = 1; i < size(); ++i) terms *= 1 + k / static_cast<double>(i);
  reserve(terms, reach, k * bits(), n);
  Expansion result(*ring_);
  if (fmpq_mpoly_pow_ui(&result.flint_, &flint_, exponent, context()) == 0)
    too_large("more than FLINT can hold");
  return result;
}

Expansion Expansion::operator-() const {
  Expansion result(*ring_);
  fmpq_mpoly_neg(&result.flint_, &flint_, context());
  return result;
}

Expansion Expansion::operator+(const Expansion& other) const {
  const double widest = std::max(bits() + other.denominator_bits(), other.bits() + denominator_bits());
  ring_->budget_.spend(static_cast<double>(size() + other.size()) * (widest + 64));
  Expansion result(*ring_);
  fmpq_mpoly_add(&result.flint_, &flint_, &other.flint_, context());
  return result;
}

Expansion Expansion::operator*(const Expansion& other) const {
  std::vector<double> reach = degrees();
  std::ranges::transform(reach, other.degrees(), reach.begin(), std::plus());
  reserve(static_cast<double>(size()) * static_cast<double>(other.size()), reach, bits() + other.bits(),
          static_cast<double>(std::min(size(), other.size())));
  Expansion result(*ring_);
  fmpq_mpoly_mul(&result.flint_, &flint_, &other.flint_, context());
  return result;
}

bool Expansion::operator==(const Expansion& other) const {
  return fmpq_mpoly_equal(&flint_, &other.flint_, context()) != 0;
}

} // namespace relpoly::claims
