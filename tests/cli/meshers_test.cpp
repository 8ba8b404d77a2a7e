// The conforming formats, and the meshes of faults.

#include <catch2/catch.hpp>
#include <iomanip>
#include <iterator>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

/// The volume of the tetrahedra in each named group of a Gmsh 2.2 file.
std::map<std::string, double> tetrahedra_in(const fs::path& path) {
  std::istringstream words(read_file(path));
  std::map<int, std::string> names;
  std::map<int, Vec3> nodes;
  std::map<std::string, double> volumes;
  for (std::string section; words >> section;) {
    if (section != "$PhysicalNames" && section != "$Nodes" && section != "$Elements") continue;
    std::size_t count = 0;
    words >> count >> std::ws;
    for (std::string line; count-- > 0 && std::getline(words, line);) {
      std::istringstream fields(line);
      int first = 0;
      int second = 0;
      fields >> first;
      if (section == "$Nodes") {
        fields >> nodes[first].x >> nodes[first].y >> nodes[first].z;
      } else if (section == "$PhysicalNames" && first == 3) {
        fields >> second;
        fields >> std::quoted(names[second]);
      } else if (section == "$Elements" && fields >> second && second == 4) {
        std::array<int, 7> rest{};
        for (int& number : rest) fields >> number;
        const auto edge = [&](std::size_t i) { return nodes.at(rest[3 + i]) - nodes.at(rest[3]); };
        volumes[names.at(rest[1])] += std::abs(dot(cross(edge(1), edge(2)), edge(3))) / 6;
      }
    }
  }
  return volumes;
}

void check_with_gmsh(const fs::path& deck) {
  INFO(deck);
  const Sandbox box;
  REQUIRE(box.deckmesh({"convert", deck, "-o", "a.msh"}).status == 0);
  const Outcome outcome =
      box.run("gmsh", {"-3", "a.msh.geo", "-format", "msh22", "-o", "filled.msh"});
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  auto volumes = tetrahedra_in(box / "filled.msh");
  const auto parts = nlohmann::json::parse(box.deckmesh({"info", deck, "--json"}).out)["parts"];
  REQUIRE(parts.size() > 1);
  for (const auto& part : parts)
    CHECK(volumes[part["name"]] == Approx(part["volume"].get<double>()).epsilon(1e-9));
}

TEST_CASE("Gmsh fills each region of the example with its volume") {
  check_with_gmsh(project_folder() / "corpus/lagrit/reservoir.lgi");
  check_with_gmsh(project_folder() / "corpus/lagrit/faulty.lgi");
}

TEST_CASE("Gmsh fills each region of real decks with its volume") {
  if (!has_shared_folder()) return;
  for (const std::string name :
       {"old_mos3d", "old_coordsys", "demo_brick_trunc", "page_stratigraphy_layers"}) {
    check_with_gmsh(shared_folder() / "lagrit/decks" / name / "deck.lgi");
  }
}

std::vector<double> vtu_array(const std::string& xml, const std::string& attribute) {
  std::istringstream numbers(xml.substr(xml.find('>', xml.find(attribute)) + 1));
  return {std::istream_iterator<double>(numbers), {}};
}

TEST_CASE("A VTU file has each interface once with the region on either side") {
  const Sandbox box;
  box.write("a.lgi",
            "surface/b/reflect/box/0,0,0/2,3,4\nsurface/p/intrface/plane/0,0,1/1,0,1/0,1,1\n"
            "region/a<b/le b and le p\nregion/high/le b and gt p");
  REQUIRE(box.deckmesh({"convert", "a.lgi", "-o", "a.vtu"}).status == 0);
  const std::string xml = read_file(box / "a.vtu");
  CHECK(vtu_array(xml, "Name=\"a&lt;b\"") == std::vector{1.0});
  const auto points = vtu_array(xml, "NumberOfComponents");
  const auto corners = vtu_array(xml, "Name=\"connectivity\"");
  const auto backs = vtu_array(xml, "Name=\"region_back\"");
  const auto fronts = vtu_array(xml, "Name=\"region_front\"");
  std::array<Soup, 3> regions;
  Soup all;
  for (std::size_t i = 0; i < backs.size(); ++i) {
    const auto at = [&](std::size_t corner) {
      const auto first = 3 * static_cast<std::size_t>(corners.at(3 * i + corner));
      return Vec3{points.at(first), points.at(first + 1), points.at(first + 2)};
    };
    all.triangles.push_back({at(0), at(1), at(2)});
    regions.at(static_cast<std::size_t>(backs[i])).triangles.push_back({at(0), at(1), at(2)});
    regions.at(static_cast<std::size_t>(fronts.at(i))).triangles.push_back({at(0), at(2), at(1)});
  }
  CHECK(area_of(all) == Approx(52 + 6));
  CHECK(volume_of(regions[1]) == Approx(6));
  CHECK(volume_of(regions[2]) == Approx(18));
}

TEST_CASE("check writes its faults as meshes") {
  const Sandbox box;
  const std::string deck = project_folder() / "corpus/lagrit/faulty.lgi";
  const Outcome outcome =
      box.deckmesh({"check", deck, "--faults", "faults.obj", "--tolerance", "0.0005"});
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.out, Contains("error: overlap: right and core") &&
                              Contains("faulty.lgi:12: core") && Contains("3 errors"));
  std::map<std::string, Soup> faults;
  for (const Soup& fault : read_obj(box / "faults.obj")) faults[fault.name] = fault;
  CHECK(faults.size() == 3);
  CHECK(volume_of(faults["overlap_right_core"]) == Approx(0.5236).epsilon(3e-3));
  CHECK(volume_of(faults["void_left"]) == Approx(0.5));
  CHECK(area_of(faults["interface-shared_left_right"]) == Approx(4));
  for (const std::string name : {"f.stl", "f.vtu", "f.msh"}) {
    CHECK(box.deckmesh({"check", deck, "--faults", name}).status == 1);
    CHECK(fs::exists(box / name));
  }
  CHECK(box.deckmesh(
               {"check", project_folder() / "corpus/lagrit/reservoir.lgi", "--faults", "none.obj"})
            .status == 0);
  CHECK_FALSE(fs::exists(box / "none.obj"));
}

}  // namespace
}  // namespace deckmesh::test
