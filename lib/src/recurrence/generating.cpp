#include "recurrence/generating.hpp"

#include <relpoly/error.hpp>

#include "runtime/control.hpp"
#include "runtime/parallel.hpp"

#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>

#include <array>

#include <flint/fmpz.h>

namespace relpoly {
namespace {

/// As FLINT has it, in z and then the other variable.
class Bivariate {
public:
  explicit Bivariate(const InZ& f = {}) {
    fmpz_mpoly_ctx_init(&context, 2, ORD_LEX);
    fmpz_mpoly_init(&flint, &context);
    for (std::size_t i = f.size(); i-- > 0;)
      for (slong j = f[i].degree(); j >= 0; --j)
        if (const fmpz* c = f[i].flint()->coeffs + j; fmpz_is_zero(c) == 0)
          fmpz_mpoly_push_term_fmpz_ui(&flint, c, std::array<ulong, 2>{i, static_cast<ulong>(j)}.data(),
                                       &context);
  }
  Bivariate(const Bivariate&) = delete;
  Bivariate& operator=(const Bivariate&) = delete;
  ~Bivariate() {
    fmpz_mpoly_clear(&flint, &context);
    fmpz_mpoly_ctx_clear(&context);
  }

  InZ in_z(const fmpz_mpoly_struct& f, long sign) const {
    InZ result;
    for (slong term = 0; term < f.length; ++term) {
      std::array<ulong, 2> powers{};
      fmpz_mpoly_get_term_exp_ui(powers.data(), &f, term, &context);
      result.resize(std::max<std::size_t>(result.size(), powers[0] + 1));
      fmpz_poly_set_coeff_fmpz(result[powers[0]].flint(), static_cast<slong>(powers[1]), f.coeffs + term);
    }
    for (Polynomial& c : result) c *= Integer(sign);
    return result;
  }

  /// A factor of a denominator starts with 1 or −1.
  static long sign_of(const fmpz_mpoly_struct& f) { return fmpz_sgn(f.coeffs + f.length - 1); }

  fmpz_mpoly_ctx_struct context{};
  fmpz_mpoly_struct flint{};
};

void trim(InZ& f) {
  while (!f.empty() && f.back().is_zero()) f.pop_back();
}

} // namespace

InZ product_in_z(const InZ& a, const InZ& b, std::size_t length, const Options& options) {
  constexpr std::size_t length_worth_threads = 16;
  InZ product(length);
  Progress progress(options, "multiplying", static_cast<double>(length));
  parallel_for(length, length < length_worth_threads ? 1 : thread_count(options),
               [&](std::size_t task, unsigned /*worker*/) {
                 const std::size_t k = length - 1 - task; // the dearest first
                 for (std::size_t i = k < b.size() ? 0 : k + 1 - b.size(); i <= k && i < a.size(); ++i)
                   product[k] += a[i] * b[k - i];
                 progress.advance(1);
               });
  return product;
}

Recurrence least_recurrence(std::size_t first, InZ denominator, std::vector<Polynomial> terms,
                            const Options& options) {
  trim(denominator);
  InZ numerator = product_in_z(denominator, terms, terms.size(), options);
  trim(numerator);
  const Bivariate above(numerator);
  const Bivariate below(denominator);
  Bivariate common;
  Bivariate new_above;
  Bivariate new_below;
  if (fmpz_mpoly_gcd_cofactors(&common.flint, &new_above.flint, &new_below.flint, &above.flint, &below.flint,
                               &above.context) == 0)
    throw LimitError("the generating function is too large to be reduced");
  const long sign = Bivariate::sign_of(new_below.flint);
  Recurrence least{first, above.in_z(new_above.flint, sign), above.in_z(new_below.flint, sign),
                   std::move(terms)};
  least.terms = leading_terms(least, std::max(least.numerator.size(), least.order()), options);
  return least;
}

std::vector<std::pair<InZ, std::size_t>> factors_in_z(const InZ& denominator) {
  const Bivariate whole(denominator);
  fmpz_mpoly_factor_struct factors;
  fmpz_mpoly_factor_init(&factors, &whole.context);
  const bool done = fmpz_mpoly_factor(&factors, &whole.flint, &whole.context) != 0;
  std::vector<std::pair<InZ, std::size_t>> found;
  for (slong i = 0; done && i < factors.num; ++i)
    found.emplace_back(whole.in_z(factors.poly[i], Bivariate::sign_of(factors.poly[i])),
                       fmpz_get_ui(factors.exp + i));
  fmpz_mpoly_factor_clear(&factors, &whole.context);
  if (!done) throw LimitError("the denominator is too large to be factored");
  return found;
}

std::vector<Polynomial> leading_terms(const Recurrence& found, std::size_t count, const Options& options) {
  std::vector<Polynomial> terms = found.terms;
  terms.resize(std::min(terms.size(), count));
  double bytes = 0;
  while (terms.size() < count) {
    poll(options);
    Polynomial next;
    for (std::size_t i = 1; i <= std::min(found.order(), terms.size()); ++i)
      next -= found.denominator[i] * terms[terms.size() - i];
    const double own = 32 + static_cast<double>(next.degree() + 1) *
                                (8 + static_cast<double>(std::abs(fmpz_poly_max_bits(next.flint()))) / 8);
    constexpr double copies = 6; // with their digits
    require_fit(options, "the terms",
                copies * ((bytes += own) + own * static_cast<double>(count - terms.size())), 0,
                "ask for fewer");
    terms.push_back(std::move(next));
  }
  return terms;
}

} // namespace relpoly
