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

const std::string block_with_a_hole =
    "surface/o/reflect/box/-1,-1,0/1,1,1\nsurface/h/intrface/cylinder/.5,-1,.5/.5,1,.5/.1\n"
    "region/hole/le o and le h\nregion/fill/le o and gt h\n";

struct Filling {
  /// By named group.
  std::map<std::string, double> volumes;
  double count = 0;
  /// Those whose gamma is under 0.1.
  double poor = 0;
};

/// Three times the radius of the sphere in a tetrahedron, over that of the sphere around it.
double gamma_of(const Vec3& a, const Vec3& b, const Vec3& c) {
  const double six_volumes = std::abs(dot(cross(a, b), c));
  const double two_areas =
      length(cross(a, b)) + length(cross(b, c)) + length(cross(c, a)) + length(cross(b - a, c - a));
  const double around =
      length(dot(a, a) * cross(b, c) + dot(b, b) * cross(c, a) + dot(c, c) * cross(a, b)) /
      (2 * six_volumes);
  return 3 * six_volumes / two_areas / around;
}

/// Of a Gmsh 2.2 file.
Filling tetrahedra_in(const fs::path& path) {
  std::istringstream words(read_file(path));
  std::map<int, std::string> names;
  std::map<int, Vec3> nodes;
  Filling filling;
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
        filling.volumes[names.at(rest[1])] += std::abs(dot(cross(edge(1), edge(2)), edge(3))) / 6;
        filling.count += 1;
        filling.poor += gamma_of(edge(1), edge(2), edge(3)) < 0.1 ? 1 : 0;
      }
    }
  }
  return filling;
}

void check_with_gmsh(const fs::path& deck) {
  INFO(deck);
  const Sandbox box;
  REQUIRE(box.deckmesh({"convert", deck, "-o", "a.msh"}).status == 0);
  const Outcome outcome =
      box.run("gmsh", {"-3", "a.msh.geo", "-format", "msh22", "-o", "filled.msh"});
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  auto volumes = tetrahedra_in(box / "filled.msh").volumes;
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

/// With the edge length that the manual suggests.
void check_remeshed_with_gmsh(const fs::path& deck) {
  INFO(deck);
  const Sandbox box;
  const auto info = nlohmann::json::parse(box.deckmesh({"info", deck, "--json"}).out);
  const auto side = [&](std::size_t i) {
    return info["bounds"][i + 3].get<double>() - info["bounds"][i].get<double>();
  };
  const double edge = std::min(std::hypot(side(0), side(1), side(2)) / 25,
                               2 * std::min({side(0), side(1), side(2)}));
  REQUIRE_THAT(
      box.deckmesh({"convert", deck, "-o", "a.msh", "--edge-length", std::to_string(edge)}).err,
      Contains("least angle"));
  REQUIRE(box.run("gmsh", {"-3", "a.msh.geo", "-format", "msh22", "-o", "filled.msh"}).status == 0);
  Filling filling = tetrahedra_in(box / "filled.msh");
  CHECK(filling.poor < 0.01 * filling.count);
  for (const auto& part : info["parts"])
    CHECK(filling.volumes[part["name"]] == Approx(part["true_volume"].get<double>()).epsilon(0.02));
}

TEST_CASE("Remeshed surfaces give Gmsh good tetrahedra") {
  const Sandbox box;
  check_remeshed_with_gmsh(box.write("a.lgi", block_with_a_hole));
  if (!has_shared_folder()) return;
  for (const std::string name : {"old_mos3d", "made_planertp", "page_stratigraphy_layers"})
    check_remeshed_with_gmsh(shared_folder() / "lagrit/decks" / name / "deck.lgi");
}

TEST_CASE("Gmsh fills a plant, whose long pipes stay round when remeshed") {
  const Sandbox box;
  const fs::path plant = project_folder() / "corpus/plant/pump-station.3dd";
  const auto parts = nlohmann::json::parse(box.deckmesh({"info", plant, "--json"}).out)["parts"];
  for (const std::string options : {"", "--edge-length 260"}) {
    REQUIRE(box.shell("deckmesh convert '" + plant.string() + "' -o a.msh " + options +
                      " && gmsh -3 a.msh.geo -format msh22 -o filled.msh")
                .status == 0);
    auto volumes = tetrahedra_in(box / "filled.msh").volumes;
    CHECK(volumes.size() == 16);
    for (const auto& part : parts) {
      if (!volumes.contains(part["name"])) continue;
      INFO(options << ' ' << part["name"]);
      CHECK(volumes[part["name"]] == Approx(part["true_volume"].get<double>()).epsilon(0.02));
    }
  }
}

TEST_CASE("The summary points to --edge-length, and names a sliver that the geometry forces") {
  const Sandbox box;
  box.write("a.lgi", block_with_a_hole);
  CHECK_THAT(box.shell("deckmesh convert a.lgi -o a.msh").err, Contains("--edge-length"));
  CHECK_THAT(box.shell("deckmesh convert a.lgi -o a.stl").err, !Contains("--edge-length"));
  CHECK(box.shell("for n in 1 2; do deckmesh convert a.lgi -o $n.inp --edge-length .1 --threads "
                  "$n; done; cmp 1.inp 2.inp")
            .status == 0);
  CHECK(box.shell("deckmesh convert a.lgi -o b.msh --edge-length 0").status == 2);

  // The wedge's angle is atan(0.05).
  box.write("b.lgi",
            "surface/o/reflect/box/0,0,0/1,1,1\nsurface/p/intrface/plane/0,0,0/1,0,.05/"
            "0,1,0\nregion/wedge/le o and le p");
  CHECK_THAT(
      box.shell("deckmesh convert b.lgi -o b.msh --edge-length .1").err,
      Contains("least angle 2.86 degrees, where the geometry of wedge forces a sliver at (0, "));
}

TEST_CASE("TetGen fills each region of a poly file, and no void") {
  const Sandbox box;
  box.write("a.lgi",
            "surface/o/reflect/box/0,0,0/6,3,3\nsurface/v/intrface/box/1,1,1/2,2,2\nsurface/w/"
            "intrface/box/3,0,0/4,3,3\n"
            "region/rock/le o and gt v and gt w\nregion/wall/le w");
  REQUIRE(
      box.shell("deckmesh convert a.lgi -o a.poly --edge-length 1 && tetgen -pAQ a.poly").status ==
      0);
  std::istringstream nodes(read_file(box / "a.1.node"));
  std::istringstream cells(read_file(box / "a.1.ele"));
  std::array<std::size_t, 6> row{};
  nodes >> row[0] >> row[1] >> row[2] >> row[3];
  std::map<std::size_t, Vec3> at;
  for (Vec3 point; nodes >> row[0] >> point.x >> point.y >> point.z;) at[row[0]] = point;
  cells >> row[0] >> row[1] >> row[2];
  std::map<std::size_t, double> volumes;
  while (cells >> row[0] >> row[1] >> row[2] >> row[3] >> row[4] >> row[5]) {
    const auto edge = [&](std::size_t i) { return at.at(row[1 + i]) - at.at(row[1]); };
    volumes[row[5]] += std::abs(dot(cross(edge(1), edge(2)), edge(3))) / 6;
  }
  CHECK(volumes.size() == 2);
  CHECK(volumes[1] == Approx(44));
  CHECK(volumes[2] == Approx(9));
}

TEST_CASE("An AVS file serves a deck as a sheet") {
  const Sandbox box;
  box.write("a.lgi", "surface/o/reflect/box/0,0,0/1,2,3\nregion/block/le o");
  box.write("b.lgi", "read/avs/a.inp/m\nsurface/s/intrface/sheet/m\nregion/r/le s\nfinish");
  const Outcome outcome = box.shell(
      "deckmesh convert a.lgi -o a.inp --edge-length .5 && deckmesh info b.lgi --json "
      "--bounds=-1,-1,-1,4,4,4");
  CHECK(nlohmann::json::parse(outcome.out)["parts"][0]["volume"].get<double>() == Approx(6));
  CHECK_THAT(read_file(box / "a.inp"),
             Contains("# region 1 block\n") && Contains("region_front, integer\n1 1 0\n"));
}

TEST_CASE("A region that sticks out of the deck's mesh is named, and --bounds mesh crops it") {
  const Sandbox box;
  box.write("a.lgi",
            "cmo/create/m\ncreatepts/xyz/5,5,2/0,0,0/1,1,.2/1,1,1\nsurface/c/intrface/cylinder/"
            ".5,.5,-1/.5,.5,1/.25\n"
            "mregion/rock/gt c\nmregion/well/lt c\nfinish");
  CHECK_THAT(box.shell("deckmesh info a.lgi").err,
             Contains("a.lgi:5:1: warning: well sticks out") && Contains("--bounds mesh"));
  const Outcome cropped = box.shell("deckmesh info a.lgi --bounds mesh --json");
  CHECK(cropped.err.empty());
  CHECK(nlohmann::json::parse(cropped.out)["parts"][1]["true_volume"].get<double>() ==
        Approx(0.0392699));
  box.write("b.lgi", block_with_a_hole);
  CHECK(box.shell("deckmesh info b.lgi --bounds mesh").status == 2);
}

TEST_CASE("A sheet that ends flush with its regions gives no warning") {
  if (!has_shared_folder()) return;
  const Outcome outcome =
      Sandbox().deckmesh({"info", shared_folder() / "faults/meshers/flush-sheet.lgi"});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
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
