#include "tests/support/gdml.h"

#include <numbers>
#include <stdexcept>

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;
using Test = std::function<bool(const Vec3&)>;

void demand(bool is_so, const pugi::xml_node& node, const std::string& what) {
  if (!is_so)
    throw std::runtime_error(std::string(node.name()) + " " + node.attribute("name").value() +
                             ": " + what);
}

double unit_of(const pugi::xml_node& node, const char* key) {
  static const std::map<std::string, double> units{
      {"mm", 1}, {"cm", 10}, {"m", 1000}, {"deg", pi / 180}, {"rad", 1}};
  return units.at(node.attribute(key).value());
}

Vec3 vector_of(const pugi::xml_node& node) {
  if (!node) return {};
  return unit_of(node, "unit") * Vec3{node.attribute("x").as_double(),
                                      node.attribute("y").as_double(),
                                      node.attribute("z").as_double()};
}

/// Whether a point is within the angles of a round solid.
Test sector_of(const pugi::xml_node& node) {
  const double start = unit_of(node, "aunit") * node.attribute("startphi").as_double();
  const double span = unit_of(node, "aunit") * node.attribute("deltaphi").as_double();
  demand(span > 0, node, "no angle");
  demand(std::string(node.name()) != "torus" || (start >= 0 && start + span <= 2 * pi), node,
         "a sector through zero");
  return [=](const Vec3& p) {
    return std::fmod(std::atan2(p.y, p.x) - start + 6 * pi, 2 * pi) <= span;
  };
}

Test polycone_of(const pugi::xml_node& node, double unit) {
  std::vector<Vec3> planes;
  for (const pugi::xml_node plane : node.children("zplane"))
    planes.push_back(unit * Vec3{plane.attribute("rmin").as_double(),
                                 plane.attribute("rmax").as_double(),
                                 plane.attribute("z").as_double()});
  return [=](const Vec3& p) {
    for (std::size_t i = 1; i < planes.size(); ++i) {
      if (p.z < planes[i - 1].z || p.z >= planes[i].z) continue;
      const Vec3 at = planes[i - 1] + (p.z - planes[i - 1].z) / (planes[i].z - planes[i - 1].z) *
                                          (planes[i] - planes[i - 1]);
      return std::hypot(p.x, p.y) >= at.x && std::hypot(p.x, p.y) <= at.y;
    }
    return false;
  };
}

Test extrusion_of(const pugi::xml_node& node, double unit) {
  std::vector<Vec3> corners;
  for (const pugi::xml_node corner : node.children("twoDimVertex"))
    corners.push_back(
        unit * Vec3{corner.attribute("x").as_double(), corner.attribute("y").as_double(), 0});
  const double low = unit * node.child("section").attribute("zPosition").as_double();
  const double high = unit * node.last_child().attribute("zPosition").as_double();
  demand(low < high, node, "sections out of order");
  return [=](const Vec3& p) {
    bool is_inside = false;
    for (std::size_t i = 0, j = corners.size() - 1; i < corners.size(); j = i++) {
      const Vec3& a = corners[i];
      const Vec3& b = corners[j];
      if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y))
        is_inside = !is_inside;
    }
    return is_inside && p.z >= low && p.z <= high;
  };
}

Test primitive_of(const pugi::xml_node& node) {
  const std::string tag = node.name();
  const double unit = unit_of(node, "lunit");
  const auto size = [&](const char* key) { return unit * node.attribute(key).as_double(); };
  const auto within = [](const Vec3& half) {
    return [=](const Vec3& p) { return length({p.x / half.x, p.y / half.y, p.z / half.z}) <= 1; };
  };
  const double half = size("z") / 2;
  const double inner = size("rmin");
  const double outer = size("rmax");
  if (tag == "box")
    return [x = size("x"), y = size("y"), half](const Vec3& p) {
      return magnitude({2 * p.x / x, 2 * p.y / y, p.z / half}) <= 1;
    };
  if (tag == "orb") return within(size("r") * Vec3{1, 1, 1});
  if (tag == "ellipsoid") return within({size("ax"), size("by"), size("cz")});
  if (tag == "eltube") {
    return [round = within({size("dx"), size("dy"), 1}), dz = size("dz")](const Vec3& p) {
      return std::abs(p.z) <= dz && round({p.x, p.y, 0});
    };
  }
  if (tag == "polycone") return polycone_of(node, unit);
  if (tag == "xtru") return extrusion_of(node, unit);
  const Test sector = sector_of(node);
  if (tag == "cone") {
    return [low = size("rmax1"), high = size("rmax2"), half](const Vec3& p) {
      return std::abs(p.z) <= half &&
             std::hypot(p.x, p.y) <= std::lerp(low, high, (p.z / half + 1) / 2);
    };
  }
  if (tag == "torus") {
    demand(size("rtor") >= outer + 1e-6, node, "a horn or spindle torus");
    return [=, ring = size("rtor")](const Vec3& p) {
      return sector(p) && std::hypot(std::hypot(p.x, p.y) - ring, p.z) <= outer;
    };
  }
  demand(tag == "tube" || tag == "cutTube", node, "ROOT may not know this solid");
  const auto normal = [&](const std::string& end, double z) {
    const auto part = [&](const char* axis, double otherwise) {
      return node.attribute((end + axis).c_str()).as_double(otherwise);
    };
    return Vec3{part("X", 0), part("Y", 0), part("Z", z)};
  };
  return [=, low = normal("low", -1), high = normal("high", 1)](const Vec3& p) {
    return sector(p) && std::hypot(p.x, p.y) >= inner && std::hypot(p.x, p.y) <= outer &&
           dot(low, p + Vec3{0, 0, half}) <= 0 && dot(high, p - Vec3{0, 0, half}) <= 0;
  };
}

std::string name_in(const pugi::xml_node& node) {
  return node.find_child_by_attribute("auxiliary", "auxtype", "name").attribute("auxvalue").value();
}

}  // namespace

Gdml::Gdml(const std::filesystem::path& path) {
  if (!document_.load_file(path.c_str())) throw std::runtime_error("this is not XML");
  const pugi::xml_node root = document_.child("gdml");
  for (const pugi::xpath_node& named : root.select_nodes("materials/*|structure//*[@name]"))
    demand(std::string(named.node().attribute("name").value()).find("0x") == std::string::npos,
           named.node(), "a name with 0x");
  for (const pugi::xml_node node : root.child("define"))
    positions_[node.attribute("name").value()] = vector_of(node);
  std::map<std::string, double> densities;
  for (const pugi::xml_node node : root.child("materials").children("material"))
    densities[node.attribute("name").value()] = node.child("D").attribute("value").as_double();
  for (const pugi::xml_node node : root.child("solids"))
    solids_.emplace(node.attribute("name").value(), solid_of(node));
  std::map<std::string, std::string> placements;
  for (const pugi::xml_node node : root.child("userinfo"))
    placements[node.attribute("auxvalue").value()] = name_in(node);

  for (const pugi::xml_node node : root.child("structure")) {
    const auto ref = [](const pugi::xml_node& parent, const char* tag) {
      return parent.child(tag).attribute("ref").value();
    };
    Volume volume{&solids_.at(ref(node, "solidref")),
                  {name_in(node), densities.at(ref(node, "materialref"))}};
    for (const pugi::xml_node placement : node.children("physvol"))
      volume.daughters.emplace_back(&volumes_.at(ref(placement, "volumeref")),
                                    map_of(placement, true),
                                    placements[placement.attribute("name").value()]);
    volumes_.emplace(node.attribute("name").value(), std::move(volume));
  }
  world_ = &volumes_.at(root.child("setup").child("world").attribute("ref").value());
}

Gdml::Map Gdml::map_of(const pugi::xml_node& node, bool is_daughter) {
  const Vec3 angles = vector_of(node.child("rotation"));
  // The columns of Rz Ry Rx.
  std::array<Vec3, 3> columns{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (Vec3& column : columns) {
    for (int axis = 0; axis < 3; ++axis) {
      const double u = column[(axis + 1) % 3];
      const double v = column[(axis + 2) % 3];
      column[(axis + 1) % 3] = u * std::cos(angles[axis]) - v * std::sin(angles[axis]);
      column[(axis + 2) % 3] = u * std::sin(angles[axis]) + v * std::cos(angles[axis]);
    }
  }
  const double cosine = (columns[0].x + columns[1].y + columns[2].z - 1) / 2;
  demand(1 - std::abs(cosine) > 1e-13 ||
             length(absolute({columns[0].x, columns[1].y, columns[2].z}) - Vec3{1, 1, 1}) == 0,
         node, "a rotation whose axis Geant4 may lose");
  Map map{columns, vector_of(node.child("position"))};
  for (int i = 0; is_daughter && i < 3; ++i)
    map.rows[i] = {columns[0][i], columns[1][i], columns[2][i]};
  return map;
}

Gdml::Solid Gdml::solid_of(const pugi::xml_node& node) const {
  const std::string tag = node.name();
  if (tag == "tessellated") return tessellated(node);
  if (!node.child("first")) return {primitive_of(node)};
  const Solid* first = &solids_.at(node.child("first").attribute("ref").value());
  const Solid* second = &solids_.at(node.child("second").attribute("ref").value());
  const Test holds = [=, map = map_of(node, false), is_union = tag == "union",
                      keeps = tag != "subtraction"](const Vec3& p) {
    return first->holds(p) == is_union ? is_union : second->holds(map(p)) == keeps;
  };
  return {holds, nullptr, 1 + std::max(first->depth, second->depth)};
}

Gdml::Solid Gdml::tessellated(const pugi::xml_node& node) const {
  auto soup = std::make_shared<Soup>();
  std::vector<std::pair<Vec3, Vec3>> edges;
  for (const pugi::xml_node facet : node.children()) {
    const auto at = [&](const char* key) { return positions_.at(facet.attribute(key).value()); };
    const auto [a, b, c] =
        soup->triangles.emplace_back(Corners{at("vertex1"), at("vertex2"), at("vertex3")});
    demand(length(cross(b - a, c - a)) >
               1e-9 * std::max({length(b - a), length(c - b), length(a - c)}),
           node, "a facet that is dropped");
    edges.insert(edges.end(), {{a, b}, {b, c}, {c, a}});
  }
  std::ranges::sort(edges);
  demand(std::ranges::adjacent_find(edges) == edges.end(), node, "an edge on more than two facets");
  for (const auto& [from, to] : edges)
    demand(std::ranges::binary_search(edges, std::pair{to, from}), node, "a hole");
  demand(volume_of(*soup) > 0, node, "inside out");
  return {[judge = PointJudge(*soup)](const Vec3& p) { return judge.winding(p) > 0; }, soup};
}

bool Gdml::descend(const Volume& volume, const Vec3& point, const std::string& placement,
                   Location& found) {
  const bool holds = volume.solid->holds(point);
  if (holds) found = {volume.location.name + placement, volume.location.density, found.is_overlap};
  int takers = 0;
  for (const auto& [daughter, map, name] : volume.daughters)
    takers += descend(*daughter, map(point), name, found) ? 1 : 0;
  found.is_overlap = found.is_overlap || takers > (holds ? 1 : 0);
  return holds;
}

Gdml::Location Gdml::locate(const Vec3& point) const {
  Location found;
  descend(*world_, point, "", found);
  return found;
}

bool Gdml::is_near_facet(const Volume& volume, double distance, const Vec3& point) {
  if (volume.solid->facets && PointJudge(*volume.solid->facets).is_within(distance, point))
    return true;
  return std::ranges::any_of(volume.daughters, [&](const auto& daughter) {
    return is_near_facet(*std::get<0>(daughter), distance, std::get<Map>(daughter)(point));
  });
}

bool Gdml::is_near_facet(double distance, const Vec3& point) const {
  return is_near_facet(*world_, distance, point);
}

std::size_t Gdml::count(const std::string& path) const {
  return document_.select_nodes(path.c_str()).size();
}

std::string Gdml::text(const std::string& path) const {
  return pugi::xpath_query(path.c_str()).evaluate_string(document_);
}

int Gdml::depth() const {
  int deepest = 0;
  for (const auto& [name, solid] : solids_) deepest = std::max(deepest, solid.depth);
  return deepest;
}

}  // namespace deckmesh::test
