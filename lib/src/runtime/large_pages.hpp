// Memory that is read in no order. Large pages spare it most misses of the TLB, and most faults.
#pragma once

#include <cstddef>
#include <vector>

namespace relpoly {

/// A hint, for the whole large pages within a block.
void prefer_large_pages(void* block, std::size_t bytes);

/// Reserves room in an empty vector.
template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  prefer_large_pages(items.data(), count * sizeof(Item));
}

template <class Item>
std::vector<Item> large_vector(std::size_t count) {
  std::vector<Item> items;
  reserve_large(items, count);
  items.resize(count);
  return items;
}

} // namespace relpoly
