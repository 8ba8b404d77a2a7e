#include "tests/support/soup.h"

#include <cstring>
#include <map>
#include <sstream>

#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

Corners lowest_first(Corners corners) {
  std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  return corners;
}

double distance_to_segment(const Vec3& p, const Vec3& a, const Vec3& b) {
  const double along = std::clamp(dot(p - a, b - a) / dot(b - a, b - a), 0.0, 1.0);
  return length(a + along * (b - a) - p);
}

double distance_to_triangle(const Vec3& p, const Corners& corners) {
  const auto& [a, b, c] = corners;
  const Vec3 normal = cross(b - a, c - a);
  if (dot(cross(b - a, p - a), normal) > 0 && dot(cross(c - b, p - b), normal) > 0 &&
      dot(cross(a - c, p - c), normal) > 0) {
    return std::abs(dot(p - a, normal)) / length(normal);
  }
  return std::min(
      {distance_to_segment(p, a, b), distance_to_segment(p, b, c), distance_to_segment(p, c, a)});
}

}  // namespace

Soup soup_of(const Mesh& mesh) {
  Soup soup;
  for (const Triangle& triangle : mesh.triangles) soup.triangles.push_back(mesh.corners(triangle));
  return soup;
}

std::vector<Soup> read_obj(const fs::path& path) {
  std::vector<Soup> soups;
  std::vector<Vec3> vertices;
  std::istringstream lines(read_file(path));
  for (std::string line; std::getline(lines, line);) {
    char* at = line.data() + 1;
    if (line.starts_with("o ")) soups.push_back({line.substr(2), {}});
    if (line.starts_with("v ")) {
      vertices.push_back({std::strtod(at, &at), std::strtod(at, &at), std::strtod(at, &at)});
    }
    if (line.starts_with("f ")) {
      for (Vec3& corner : soups.at(soups.size() - 1).triangles.emplace_back()) {
        corner = vertices.at(std::strtoul(at, &at, 10) - 1);
      }
    }
  }
  return soups;
}

std::vector<Soup> read_stl(const fs::path& path) {
  const std::string bytes = read_file(path);
  std::vector<Soup> soups;
  if (bytes.starts_with("solid")) {
    std::istringstream words(bytes);
    Corners corners;
    std::size_t count = 0;
    for (std::string word; words >> word;) {
      if (word == "solid") std::getline(words >> std::ws, soups.emplace_back().name);
      if (word != "vertex") continue;
      std::array<float, 3> v{};
      words >> v[0] >> v[1] >> v[2];
      corners[count++ % 3] = {v[0], v[1], v[2]};
      if (count % 3 == 0) soups.back().triangles.push_back(corners);
    }
    return soups;
  }
  std::uint32_t count = 0;
  std::memcpy(&count, &bytes.at(80), 4);
  if (bytes.size() != 84 + 50 * std::size_t{count})
    throw std::runtime_error("the STL has a wrong size");
  Soup& soup = soups.emplace_back();
  for (std::size_t i = 0; i < count; ++i) {
    std::array<float, 9> v{};
    std::memcpy(v.data(), &bytes[96 + 50 * i], sizeof v);
    soup.triangles.push_back({{{v[0], v[1], v[2]}, {v[3], v[4], v[5]}, {v[6], v[7], v[8]}}});
  }
  return soups;
}

double volume_of(const Soup& soup) {
  double sum = 0;
  for (const auto& [a, b, c] : soup.triangles) {
    const Vec3& origin = soup.triangles[0][0];
    sum += dot(a - origin, cross(b - origin, c - origin));
  }
  return sum / 6;
}

double area_of(const Soup& soup) {
  double sum = 0;
  for (const auto& [a, b, c] : soup.triangles) sum += length(cross(b - a, c - a)) / 2;
  return sum;
}

Bounds extent_of(const Soup& soup) {
  Bounds extent;
  for (const Corners& corners : soup.triangles) {
    for (const Vec3& corner : corners) extent.include(corner);
  }
  return extent;
}

std::size_t open_edges(const Soup& soup) {
  std::map<std::pair<Vec3, Vec3>, int> balance;
  for (const Corners& corners : soup.triangles) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3& to = corners[(i + 1) % 3];
      balance[std::minmax(corners[i], to)] += corners[i] < to ? 1 : -1;
    }
  }
  std::erase_if(balance, [](const auto& edge) { return edge.second == 0; });
  return balance.size();
}

std::size_t piece_count(const Soup& soup) {
  std::map<Vec3, std::vector<Vec3>> neighbours;
  for (const Corners& corners : soup.triangles) {
    for (const Vec3& corner : corners)
      neighbours[corner].insert(neighbours[corner].end(), corners.begin(), corners.end());
  }
  std::size_t count = 0;
  for (; !neighbours.empty(); ++count) {
    for (std::vector<Vec3> pending{neighbours.begin()->first}; !pending.empty();) {
      const auto entry = neighbours.extract(pending.back());
      pending.pop_back();
      if (entry) pending.insert(pending.end(), entry.mapped().begin(), entry.mapped().end());
    }
  }
  return count;
}

std::size_t flat_triangles(const Soup& soup) {
  return std::ranges::count_if(soup.triangles, [](const Corners& corners) {
    return cross(corners[1] - corners[0], corners[2] - corners[0]) == Vec3{};
  });
}

Soup unshared_triangles(const std::vector<Soup>& soups) {
  std::multimap<Corners, const Soup*> waiting;
  for (const Soup& soup : soups) {
    for (const auto& [a, b, c] : soup.triangles) {
      const auto partner = waiting.find(lowest_first({a, c, b}));
      if (partner != waiting.end() && partner->second != &soup) {
        waiting.erase(partner);
      } else {
        waiting.emplace(lowest_first({a, b, c}), &soup);
      }
    }
  }
  Soup result;
  for (const auto& entry : waiting) result.triangles.push_back(entry.first);
  return result;
}

int PointJudge::winding(const Vec3& point) const {
  if (!extent_.meets({point, point})) return 0;
  // A ray along z. Each edge is judged from its lower end, so its two triangles never disagree.
  const auto turn = [&](const Vec3& from, const Vec3& to) {
    const auto [low, high] = std::minmax(from, to);
    return (cross(high - low, point - low).z > 0) == (from < to) ? 1 : -1;
  };
  int sum = 0;
  for (const auto& [a, b, c] : soup_.triangles) {
    if (std::min({a.x, b.x, c.x}) > point.x || std::max({a.x, b.x, c.x}) < point.x) continue;
    const int facing = turn(a, b);
    if (turn(b, c) != facing || turn(c, a) != facing) continue;
    if (facing * dot(cross(b - a, c - a), a - point) > 0) sum += facing;
  }
  return sum;
}

bool PointJudge::is_within(double distance, const Vec3& point) const {
  return extent_.padded(distance).meets({point, point}) &&
         std::ranges::any_of(soup_.triangles, [&](const Corners& corners) {
           return distance_to_triangle(point, corners) <= distance;
         });
}

}  // namespace deckmesh::test
