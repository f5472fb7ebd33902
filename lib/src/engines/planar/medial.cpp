#include "engines/planar/medial.hpp"

#include <algorithm>

namespace relpoly {

Medial::Medial(std::span<const Dart> rotation) : link(2 * rotation.size()) {
  for (Port port = 0; port < link.size(); port += 2) {
    link[port] = 2 * rotation[port / 2] + 1;
    link[link[port]] = port;
  }
  std::vector<Port> round_region(link.size());
  for (Port port = 0; port < link.size(); ++port) round_region[port] = link[turned(port, 3)];
  region = orbits(round_region);
  roles.resize(std::ranges::max(region) + 1);
}

Noose::Noose(const Medial& medial, std::uint32_t edge) {
  std::copy_n(medial.link.begin() + 4L * edge, 4, ports.begin());
}

Noose::Arrival Noose::arrival(unsigned position) const {
  unsigned strands = 1;
  while (strands < 4 && !starts_arrival((position + strands) % size)) ++strands;
  return {position, strands};
}

void Noose::pass(const Medial& medial, Arrival arrival) {
  const auto [position, strands] = arrival;
  const Port first = ports[position];
  if (strands == 1) {
    std::copy_backward(ports.begin() + position + 1, ports.begin() + size, ports.begin() + size + 2);
    size += 2;
    ports[position + 2] = medial.link[Medial::turned(first, 3)];
  }
  const unsigned second = (position + 1) % size;
  ports[position] = medial.link[Medial::turned(first, 1)];
  ports[second] = medial.link[Medial::turned(first, 2)];
  if (strands == 3) {
    const unsigned third = (position + 2) % size;
    for (const unsigned gone : {std::max(second, third), std::min(second, third)})
      std::copy(ports.begin() + gone + 1, ports.begin() + size--, ports.begin() + gone);
  }
}

} // namespace relpoly
