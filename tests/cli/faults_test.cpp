#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Names = std::vector<std::string>;

TEST_CASE("A disk that fills up leaves no partial file, and harms no old one") {
  const Sandbox box;
  box.write("a.pha", "{[Box: dx=1 dy=1 dz=1] rho=1} {[Sphere: x=5 r=1] rho=2}");
  box.write("a.Box_1.stl", "old");
  const Outcome outcome = box.shell("ulimit -f 2; exec deckmesh convert a.pha -o a.stl --split");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, Contains("cannot write 'a.Sphere_2.stl'"));
  CHECK(box.files() == Names{"a.Box_1.stl", "a.pha"});
  CHECK(read_file(box / "a.Box_1.stl") == "old");
}

TEST_CASE("Ctrl-C while a file is written leaves none") {
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}");
  box.write("a.stl", "old");
  const Outcome outcome =
      box.shell(R"(set -m; deckmesh convert a.pha -o a.stl --ascii --tolerance 1e-5 &
      until compgen -G '.deckmesh-*' || ! kill -0 $!; do :; done; kill -INT $!; wait $!; echo "status $?")");
  CHECK_THAT(outcome.out, Contains("status 130"));
  CHECK(box.files() == Names{"a.pha", "a.stl"});
  CHECK(read_file(box / "a.stl") == "old");
}

TEST_CASE("The file that is read is never written over") {
  const Sandbox box;
  box.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  CHECK(box.deckmesh({"convert", "a.obj", "-o", "./a.obj"}).status == 2);
}

TEST_CASE("A file is read by its content, whatever its extension") {
  const Sandbox box;
  const auto [text, language] = GENERATE(table<std::string, std::string>(
      {{"{[Sphere: r=1] rho=1}", "forbild"},
       {"1\nsph 1 0 0 0", "3dd"},
       {"surface/s/reflect/sphere/0,0,0/1\nregion/r/le s", "lagrit"},
       {"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", "mesh"}}));
  for (const std::string name : {"a.pha", "a.3dd", "a.lgi", "a.stl", "a.txt", "é a"}) {
    box.write(name, text);
    CHECK_THAT(box.deckmesh({"info", name}).out, Catch::StartsWith(language + ", 1 part"));
  }
}

TEST_CASE("A decimal comma is named as the cause in every kind of file") {
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}");
  for (const std::string text : {"{[Sphere: r=1,5] rho=1}", "1\nsph 1,5 0 0 0",
                                 "surface/s/reflect/sphere/0,0,0/1,5\nregion/r/le s"})
    CHECK_THAT(box.deckmesh({"info", box.write("deck", text)}).err, Contains("decimal"));
  CHECK_THAT(box.deckmesh({"probe", "a.pha", "--points", box.write("p.csv", "x,y,z\n1,5,0,0")}).err,
             Contains("decimal"));
  CHECK_THAT(box.deckmesh({"info", "a.pha", "--materials", box.write("m.csv", "1,1,5")}).err,
             Contains("decimal"));
}

TEST_CASE("The columns of a materials table are found by its header") {
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}");
  box.write("m.csv", "remark,name,density,match\nfrom a book,steel,7.85,1");
  const auto part = nlohmann::json::parse(
      box.deckmesh({"info", "a.pha", "--json", "--materials", "m.csv"}).out)["parts"][0];
  CHECK(part["material"] == "steel");
  CHECK(part["density"] == 7.85);
}

TEST_CASE("Names from a deck steer no split file out of its folder or onto another") {
  const Sandbox box;
  std::string deck;
  for (const std::string name : {"../up", ".._up", "a b", "A_B", "a#b", "/etc/x", ".", "é"})
    deck += "I nam " + name + ";; 1 sph 1 0 0 0 #\n";
  box.write("a.3dd", deck);
  REQUIRE(box.deckmesh({"convert", "a.3dd", "-o", "out/my part.obj", "--split"}).status == 0);
  const Names files = box.files();
  CHECK(std::ranges::count_if(files, [](const std::string& file) {
          return file.starts_with("out/my") && file.find('/', 4) == std::string::npos;
        }) == 17);
}

TEST_CASE("A thin plate far out is refused in STL, and written once it is recentred") {
  const Sandbox box;
  box.write("a.pha", "{ \"plate\" [Box: x=1024199.615 dx=0.01 dy=1 dz=1] rho=1 }");
  const Outcome refused = box.deckmesh({"convert", "a.pha", "-o", "a.stl"});
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("'plate'") && Contains("--recenter"));
  CHECK_THAT(box.deckmesh({"convert", "a.pha", "-o", "a.stl", "--recenter"}).err,
             Contains("moved by (-1024199.6, 0, 0)"));
  const Soup plate = read_stl(box / "a.stl").at(0);
  CHECK(volume_of(plate) == Approx(0.01).epsilon(1e-5));
  CHECK(extent_of(plate).centre().x == Approx(0.015).epsilon(1e-5));
  CHECK(nlohmann::json::parse(
            box.deckmesh({"info", "a.pha", "--json", "--recenter"}).out)["offset"][0] == 1024199.6);

  box.write("a.3dd", "1 box 2 2 2 5000 0 0 1 0 0 0 1 0");
  REQUIRE(box.deckmesh({"convert", "a.3dd", "-o", "a.glb", "--recenter"}).status == 0);
  CHECK(length(extent_of(read_with_assimp(box / "a.glb").at(0)).centre()) < 1e-9);
}

/// Whether the triangles around each corner make one ring.
bool is_manifold(const Soup& soup) {
  std::map<Vec3, Soup> links;
  std::set<std::pair<Vec3, Vec3>> edges;
  for (const Corners& at : soup.triangles) {
    for (std::size_t i = 0; i < 3; ++i) {
      if (!edges.emplace(at[i], at[(i + 1) % 3]).second) return false;
      links[at[i]].triangles.push_back({at[(i + 1) % 3], at[(i + 2) % 3], at[(i + 2) % 3]});
    }
  }
  return std::ranges::all_of(links,
                             [](const auto& entry) { return piece_count(entry.second) == 1; });
}

TEST_CASE("A solid is parted where it touches itself, if that is asked for") {
  const std::string block = "{[Box: dx=4 dy=4 dz=4] rho=1}";
  const auto cube = [](const std::string& centre, int density) {
    return "{[Box: center(" + centre + ") dx=1 dy=1 dz=1] rho=" + std::to_string(density) + "}";
  };
  const std::string deck = GENERATE_COPY(cube("0.5,0.5,0", 1) + cube("-0.5,-0.5,0", 1),
                                         cube("0.5,0.5,0.5", 1) + cube("-0.5,-0.5,-0.5", 1),
                                         block + cube("0.5,0.5,0", 0) + cube("-0.5,-0.5,0", 0),
                                         block + cube("0.5,0.5,0.5", 0) + cube("-0.5,-0.5,-0.5", 0),
                                         block + "{[Sphere: z=3 r=1] rho=1}",
                                         block + "{[Cylinder_x: z=1 r=1 l=2] rho=0}",
                                         block + "{[Cylinder_x: z=3 r=1 l=6] rho=1}");
  INFO(deck);
  const Sandbox box;
  box.write("a.pha", deck);
  for (const std::string file : {"a.stl", "a.obj"}) {
    const auto convert = [&](const Names& options) {
      Names command{"convert", "a.pha", "-o", file, "--by", "all"};
      command.insert(command.end(), options.begin(), options.end());
      CHECK_THAT(box.deckmesh(command).err, !Contains("warning"));
      return (file == "a.stl" ? read_stl(box / file) : read_obj(box / file)).at(0);
    };
    const Soup touching = convert({});
    const Soup parted = convert({"--manifold"});
    CHECK_FALSE(is_manifold(touching));
    CHECK(is_manifold(parted));
    CHECK(open_edges(parted) == 0);
    CHECK(bad_triangles({parted}) == 0);
    CHECK(volume_of(parted) == Approx(volume_of(touching)).epsilon(1e-4));
  }
}

}  // namespace
}  // namespace deckmesh::test
