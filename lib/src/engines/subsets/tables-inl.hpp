// The ranked zeta transform of f, g and h, which shows a reader their power series at one set X after
// another.

#if defined(RELPOLY_SUBSET_TABLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RELPOLY_SUBSET_TABLES_INL
#undef RELPOLY_SUBSET_TABLES_INL
#else
#define RELPOLY_SUBSET_TABLES_INL
#endif

#include "arithmetic/field-inl.hpp"
#include "engines/subsets/subsets.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

template <class F>
class SubsetTables {
public:
  using Vector = typename F::Vector;
  static constexpr std::size_t most = 48;
  using Series = std::array<Vector, most + 1>;

  /// One series at one inner set S. At S + parts()[i] it is factor · row[i] · column[i].
  struct Row {
    std::size_t set;
    unsigned series;
    typename F::Factor factor;
    const double* row;
    const double* column;
    double* cells; ///< Of the first table, one for each size of a part.
  };

  SubsetTables(std::span<Lane> lanes, const StateSum& sum, double* memory)
      : field_(lanes), shape_(sum), source_(sum.graph.nodes - 1), all_fail_(F::constant(1)) {
    const auto take = [&](std::size_t cells) { return std::exchange(memory, cell(memory, cells)); };
    const std::size_t parts = std::size_t{1} << shape_.outer;
    inside_ = take(std::size_t{1} << shape_.inner);
    with_source_ = take(std::size_t{1} << shape_.inner);
    to_low_ = take(parts << shape_.low);
    to_high_ = take(parts << (shape_.inner - shape_.low));
    to_source_ = take(parts);
    column_ = take(2 * parts);
    if (shape_.f_alone) all_series_ = take(shape_.series * shape_.series_cells(*shape_.f_alone));
    for (unsigned depth = 0; depth <= shape_.inner; ++depth) tables_[depth] = take(shape_.cells_at(depth));

    for (Node node = 0; node < sum.graph.nodes; ++node)
      if (sum.graph.is_target[node]) targets_ |= std::uint64_t{1} << number(node);
    for (Series& row : ratio_) row.fill(F::constant(1));
    Vector fails = all_fail_;
    Vector ratio = all_fail_;
    for (std::size_t e = 0; e < sum.graph.edges.size(); ++e) {
      if (e == 0 || sum.distinct) {
        fails = field_.gather(lanes, [&](const Lane& lane) { return lane.weights[e].fails; });
        ratio = field_.gather(lanes, [&](const Lane& lane) {
          return nmod_add(nmod_div(lane.weights[e].works, lane.weights[e].fails, lane.modulus), 1,
                          lane.modulus);
        });
      }
      const Node u = number(sum.graph.edges[e].from);
      const Node v = number(sum.graph.edges[e].to);
      ratio_[u][v] = ratio_[v][u] = field_.multiply(ratio_[u][v], ratio);
      all_fail_ = field_.multiply(all_fail_, fails);
    }

    // Each inner node doubles the table of f.
    F::store(F::constant(1), inside_, 0);
    for (unsigned node = 0; node < shape_.inner; ++node) {
      products(ratio_[node].data(), node, F::constant(1), with_source_);
      for (std::size_t set = 0; set >> node == 0; ++set)
        F::store(field_.multiply(F::load(inside_, set), F::load(with_source_, set)), inside_,
                 set + (std::size_t{1} << node));
    }
    products(ratio_[source_].data(), shape_.inner, F::constant(1), with_source_);
  }

  Node number(Node node) const { return shape_.numbers[node]; }
  const F& field() const { return field_; }
  Vector all_fail() const { return all_fail_; }
  /// The subsets of the outer nodes of X by ascending size, and where each size ends.
  const std::vector<std::uint32_t>& parts() const { return parts_; }
  const std::vector<std::size_t>& ends() const { return ends_; }

  /// For each X with these outer nodes, reader.leaves(with, without, length, negative) gets the series of X
  /// with its last inner node and without. On the way back, reader.leave(with, table, count, length) gets
  /// each table.
  template <class Reader>
  void transform(std::uint32_t outer, Reader& reader) {
    weigh_parts(outer);
    fill();
    descend(reader, tables_[0], 0, ends_.size(), true, (shape_.outer - std::popcount(outer)) % 2 == 1);
  }

  /// The edges between S and a part split over the low and high nodes of S, which makes a matrix product of
  /// these.
  template <class Visit>
  HWY_INLINE void for_each_row(const Visit& visit) {
    for_each_two_rows([&](const Row& first, const Row& second) RELPOLY_INLINE {
      for (const Row* row : {&first, &second}) visit(*row);
    });
  }

  template <class Pointer>
  static Pointer cell(Pointer memory, std::size_t index) {
    return memory + index * F::lanes;
  }

  /// start + Σ a[i] · b[j − i] over first <= i < length. The lowest i comes last, as b[j − i] is then the
  /// newest.
  HWY_INLINE static Vector convolve(const F& field, Vector start, const double* a, std::size_t first,
                                    std::size_t length, const Series& b, std::size_t j) {
    for (std::size_t i = std::min(length, j + 1); i > first;) {
      auto sum = F::sum(start);
      for (const std::size_t stop = std::max(i, first + F::capacity) - F::capacity; i > stop; --i)
        F::add_product(sum, F::load(a, i - 1), b[j - (i - 1)]);
      start = field.total(sum);
    }
    return start;
  }

private:
  const double* column_of(std::size_t high, unsigned series, double* out) const {
    const F field = field_;
    const double* plain = cell(to_high_, high * parts_.size());
    for (std::size_t i = 0; series > 0 && i < parts_.size(); ++i) {
      const bool barred = (parts_[i] & targets_ >> shape_.inner) != 0;
      F::store(series == 1 ? field.multiply(F::load(plain, i), F::load(to_source_, i))
               : barred    ? F::constant(0)
                           : F::load(plain, i),
               out, i);
    }
    return series == 0 ? plain : out;
  }

  /// The two have the same `row`.
  template <class Visit>
  HWY_INLINE void for_each_two_rows(const Visit& visit) {
    const F field = field_;
    const std::size_t lows = std::size_t{1} << shape_.low;
    const unsigned all = shape_.series_at(0);
    for (std::size_t high = 0; high >> (shape_.inner - shape_.low) == 0; high += 2) {
      for (unsigned series = 0; series < all; ++series) {
        const auto row = [&](std::size_t set, const double* column) RELPOLY_INLINE {
          Vector factor = series == 2 && (set & targets_) != 0 ? F::constant(0) : F::load(inside_, set);
          if (series == 1) factor = field.multiply(factor, F::load(with_source_, set));
          return Row{set,
                     series,
                     field.factor(factor),
                     cell(to_low_, (set & (lows - 1)) * parts_.size()),
                     column,
                     cell(tables_[0], (set * all + series) * ends_.size())};
        };
        const double* first = column_of(high, series, column_);
        const double* second = column_of(high + 1, series, cell(column_, parts_.size()));
        for (std::size_t set = high * lows; set < (high + 1) * lows; ++set)
          visit(row(set, first), row(set + lows, second));
      }
    }
  }

  /// out[S · stride] = start · Π over v in S of factors[v], for the subsets of the first nodes.
  void products(const Vector* factors, unsigned nodes, Vector start, double* out,
                std::size_t stride = 1) const {
    const F field = field_;
    F::store(start, out, 0);
    for (unsigned node = 0; node < nodes; ++node) {
      const auto factor = field.factor(factors[node]);
      for (std::size_t at = 0; at < stride << node; at += stride)
        F::store(field.times(F::load(out, at), factor, F::constant(0)), out, at + (stride << node));
    }
  }

  /// For each T ⊆ `outer`, by ascending size: the ratios of its edges into each subset of the low inner
  /// nodes, into each subset of the high ones and itself, and to the source.
  void weigh_parts(std::uint32_t outer) {
    parts_.clear();
    for (std::uint32_t part = outer; parts_.empty() || part != outer; part = (part - 1) & outer)
      parts_.push_back(part);
    std::ranges::stable_sort(parts_, {}, [](std::uint32_t part) { return std::popcount(part); });
    ends_.resize(std::popcount(outer) + 1);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      Series to_part;
      to_part.fill(F::constant(1));
      Vector inside = F::constant(1);
      for (std::uint32_t rest = parts_[i]; rest != 0; rest &= rest - 1) {
        const unsigned node = shape_.inner + std::countr_zero(rest);
        inside = field_.multiply(inside, to_part[node]);
        for (Node other = 0; other <= source_; ++other)
          to_part[other] = field_.multiply(to_part[other], ratio_[node][other]);
      }
      products(to_part.data(), shape_.low, F::constant(1), cell(to_low_, i), parts_.size());
      products(&to_part[shape_.low], shape_.inner - shape_.low, inside, cell(to_high_, i), parts_.size());
      F::store(to_part[source_], to_source_, i);
      ends_[std::popcount(parts_[i])] = i + 1;
    }
  }

  /// The first table: for each inner set S and each series, its sums over S + T for the parts T of each size.
  void fill() {
    const F field = field_;
    const std::span<const std::size_t> ends = ends_;
    for_each_two_rows([&](const Row& a, const Row& b) RELPOLY_INLINE {
      F::store(a.factor.value, a.cells, 0);
      F::store(b.factor.value, b.cells, 0);
      for (std::size_t size = 1, i = 1; size < ends.size(); ++size) {
        Vector of_a = F::constant(0);
        Vector of_b = of_a;
        for (const std::size_t end = ends[size]; i < end;) {
          auto sum_a = F::sum(of_a);
          auto sum_b = F::sum(of_b);
          for (const std::size_t stop = std::min(i + F::capacity, end); i < stop; ++i) {
            const Vector shared = F::load(a.row, i);
            F::add_product(sum_a, shared, F::load(a.column, i));
            F::add_product(sum_b, shared, F::load(b.column, i));
          }
          of_a = field.total(sum_a);
          of_b = field.total(sum_b);
        }
        F::store(field.times(of_a, a.factor, F::constant(0)), a.cells, size);
        F::store(field.times(of_b, b.factor, F::constant(0)), b.cells, size);
      }
    });
  }

  /// From a table of f alone, that of all the series, reduced.
  HWY_NOINLINE void make_all_series(const double* f, std::size_t sets, std::size_t length) const {
    const F field = field_;
    const Vector zero = F::constant(0);
    const std::size_t series = shape_.series;
    double* out = all_series_;
    for (std::size_t set = 0; set < sets; ++set, f = cell(f, length), out = cell(out, series * length)) {
      const auto factor = field.factor(F::load(with_source_, set));
      for (std::size_t j = 0; j < length; ++j) {
        const Vector own = field.reduce(F::load(f, j));
        F::store(own, out, j);
        F::store(field.times(F::load(f, j), factor, zero), out, length + j);
        if (series == 3) F::store((set & targets_) != 0 ? zero : own, out, 2 * length + j);
      }
    }
  }

  /// out = without + z · with, for `count` series. For the last node, both out and without are reduced.
  template <bool Last>
  void add_shifted(double* without, std::size_t count, std::size_t length, double* out) const {
    const F field = field_;
    const double* with = cell(without, count * length);
    for (std::size_t i = 0; i < count; ++i) {
      Vector carried = F::constant(0);
      for (std::size_t j = 0; j < length; ++j) {
        const Vector own = F::load(without, j);
        const Vector sum = F::add(own, std::exchange(carried, F::load(with, j)));
        F::store(Last ? field.reduce(sum) : sum, out, j);
        if (Last) F::store(field.reduce(own), without, j);
      }
      F::store(Last ? field.reduce(carried) : carried, out, length);
      without = cell(without, length);
      with = cell(with, length);
      out = cell(out, length + 1);
    }
  }

  /// The same for two nodes in one pass, which moves little over half the memory. From the quarters a, b, c
  /// and d of a table, first = a + zc, second = a + zb, and both = first + z(b + zd).
  template <bool Reduce>
  HWY_NOINLINE void add_shifted_twice(const double* a, std::size_t count, std::size_t length, double* first,
                                      double* second, double* both) const {
    const F field = field_;
    const std::size_t quarter = count * length;
    const Vector zero = F::constant(0);
    const auto put = [&](Vector x, double*& to) RELPOLY_INLINE {
      F::store(Reduce ? field.reduce(x) : x, to, 0);
      to = cell(to, 1);
    };
    for (std::size_t i = 0; i < count; ++i) {
      Vector zb = zero;
      Vector zc = zero;
      Vector zd = zero;
      Vector upper = zero; // z(b + zd)
      for (std::size_t j = 0; j < length; ++j, a = cell(a, 1)) {
        const Vector own = F::load(a, 0);
        const Vector sum = F::add(own, zc);
        put(sum, first);
        put(F::add(own, zb), second);
        put(F::add(sum, upper), both);
        zb = F::load(a, quarter);
        zc = F::load(a, 2 * quarter);
        upper = F::add(zb, zd);
        zd = F::load(a, 3 * quarter);
      }
      put(zc, first);
      put(zb, second);
      put(F::add(zc, upper), both);
      put(zd, both);
    }
  }

  /// Decides for the last inner nodes that are left whether X has them. Depth first, so that small tables
  /// stay in cache. Each cell of the table is a sum of at most 4 reduced values, or of one if it is
  /// `reduced`; for the last node, of 8. Sums of up to 32 are exact.
  template <class Reader>
  void descend(Reader& reader, double* table, unsigned depth, std::size_t length, bool reduced,
               bool negative) {
    if (depth == shape_.f_alone) {
      make_all_series(table, std::size_t{1} << (shape_.inner - depth), length);
      table = all_series_;
      reduced = true;
    }
    const std::size_t count = std::size_t{shape_.series_at(depth + 1)} << (shape_.inner - depth - 1);
    double* out = tables_[depth + 1];
    if (depth + 1 == shape_.inner) {
      add_shifted<true>(table, count, length, out);
      reader.leaves(out, table, length, negative);
    } else if (!shape_.takes_two(depth)) {
      add_shifted<false>(table, count, length, out);
      descend(reader, out, depth + 1, length + 1, false, negative);
      descend(reader, table, depth + 1, length, false, !negative);
    } else {
      double* both = tables_[depth + 2];
      double* second = cell(both, shape_.table_cells(depth + 2));
      reduced ? add_shifted_twice<false>(table, count / 2, length, out, second, both)
              : add_shifted_twice<true>(table, count / 2, length, out, second, both);
      descend(reader, both, depth + 2, length + 2, !reduced, negative);
      descend(reader, out, depth + 2, length + 1, !reduced, !negative);
      reader.leave(both, out, count / 2, length + 1);
      descend(reader, second, depth + 2, length + 1, !reduced, !negative);
      descend(reader, table, depth + 2, length, reduced, negative);
      reader.leave(second, table, count / 2, length);
    }
    reader.leave(out, table, count, length);
  }

  F field_;
  SubsetShape shape_;
  Node source_;
  std::uint64_t targets_ = 0;
  Vector all_fail_;
  std::array<Series, most> ratio_;
  double* inside_ = nullptr;      ///< f on the inner sets.
  double* with_source_ = nullptr; ///< The factor by which g differs there.
  std::vector<std::uint32_t> parts_;
  std::vector<std::size_t> ends_;
  double* to_low_ = nullptr;
  double* to_high_ = nullptr;
  double* to_source_ = nullptr;
  double* column_ = nullptr;
  double* all_series_ = nullptr;
  std::array<double*, most> tables_{};
};

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
