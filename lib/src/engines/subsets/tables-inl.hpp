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
      : field_(lanes), shape_(sum), source_(sum.graph.nodes - 1),
        moved_(sum.graph.source == no_node ? 0 : sum.graph.source), all_fail_(F::constant(1)) {
    const auto take = [&](std::size_t cells) { return std::exchange(memory, cell(memory, cells)); };
    const std::size_t parts = std::size_t{1} << shape_.outer;
    inside_ = take(std::size_t{1} << shape_.inner);
    with_source_ = take(std::size_t{1} << shape_.inner);
    to_low_ = take(parts << shape_.low);
    to_high_ = take(parts << (shape_.inner - shape_.low));
    to_source_ = take(parts);
    column_ = take(parts);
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
    for (std::size_t set = 0; set >> shape_.inner == 0; ++set)
      F::store(field_.multiply(F::load(inside_, set), F::load(with_source_, set)), with_source_, set);
  }

  /// The inner nodes come first, then the outer ones, then the source.
  Node number(Node node) const { return node == moved_ ? source_ : node - (node > moved_ ? 1 : 0); }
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
    const F field = field_;
    const std::size_t parts = parts_.size();
    const std::size_t lows = std::size_t{1} << shape_.low;
    for (std::size_t high = 0; high >> (shape_.inner - shape_.low) == 0; ++high) {
      for (unsigned series = 0; series < shape_.series; ++series) {
        for (std::size_t i = 0; i < parts; ++i) {
          const Vector value = F::load(to_high_, high * parts + i);
          const bool barred = series == 2 && (parts_[i] & targets_ >> shape_.inner) != 0;
          F::store(series == 1 ? field.multiply(value, F::load(to_source_, i))
                   : barred    ? F::constant(0)
                               : value,
                   column_, i);
        }
        for (std::size_t low = 0, set = high * lows; low < lows; ++low, ++set) {
          const bool barred = series == 2 && (set & targets_) != 0;
          visit(
              Row{set, series,
                  field.factor(barred ? F::constant(0) : F::load(series == 1 ? with_source_ : inside_, set)),
                  cell(to_low_, low * parts), column_,
                  cell(tables_[0], (set * shape_.series + series) * ends_.size())});
        }
      }
    }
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
    for_each_row([&](const Row& at) RELPOLY_INLINE {
      for (std::size_t size = 0, i = 0; size < ends_.size(); ++size) {
        Vector value = F::constant(0);
        while (i < ends_[size]) {
          auto sum = F::sum(value);
          for (const std::size_t stop = std::min(i + F::capacity, ends_[size]); i < stop; ++i)
            F::add_product(sum, F::load(at.row, i), F::load(at.column, i));
          value = field.total(sum);
        }
        F::store(field.times(value, at.factor, F::constant(0)), at.cells, size);
      }
    });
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
    const std::size_t count = shape_.series << (shape_.inner - depth - 1);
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
  Node moved_; ///< The node of the graph that stands for the source.
  std::uint64_t targets_ = 0;
  Vector all_fail_;
  std::array<Series, most> ratio_;
  double* inside_ = nullptr;      ///< f on the inner sets.
  double* with_source_ = nullptr; ///< g on them.
  std::vector<std::uint32_t> parts_;
  std::vector<std::size_t> ends_;
  double* to_low_ = nullptr;
  double* to_high_ = nullptr;
  double* to_source_ = nullptr;
  double* column_ = nullptr;
  std::array<double*, most> tables_{};
};

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
