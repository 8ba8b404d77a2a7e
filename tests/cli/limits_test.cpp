#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "tests/support/mesh_files.h"
#include "tests/support/stored_zip.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

/// Macros M0 to M`count`, each twice the one before.
std::string doubling(std::string_view first, int count) {
  std::string text = fmt::format("#define M0 {}\n", first);
  for (int i = 1; i <= count; ++i) text += fmt::format("#define M{0} M{1} M{1}\n", i, i - 1);
  return text;
}

std::string placements(std::size_t entities, std::size_t count) {
  return fmt::format("T a\n;\n{}\n{}#\n{}", entities, repeated("sph 1 0 0 0\n", entities),
                     repeated("C a\n0 0 0 1 0 0 0 1 0\n;\n#\n", count));
}

std::string nested_nodes(int depth) {
  std::string text = R"({"asset":{},"scenes":[{"nodes":[0]}],"nodes":[)";
  for (int i = 1; i <= depth; ++i) text += fmt::format(R"({{"children":[{}]}},)", i);
  return text + "{}]}";
}

/// Each of `count` nodes holds the next one twice, and the last has a mesh.
std::string doubling_nodes(int count) {
  std::string text = R"({"asset":{},"scenes":[{"nodes":[0]}],"meshes":[{}],"nodes":[)";
  for (int i = 1; i <= count; ++i) text += fmt::format(R"({{"children":[{0},{0}]}},)", i);
  return text + R"({"mesh":0}]})";
}

std::string doubling_components(int count) {
  std::string text = R"(<model><resources><object id="0"><mesh/></object>)";
  for (int i = 1; i <= count; ++i) {
    text += fmt::format(R"(<object id="{}"><components>{}</components></object>)", i,
                        repeated(fmt::format(R"(<component objectid="{}"/>)", i - 1), 2));
  }
  text += fmt::format(R"(</resources><build><item objectid="{}"/></build></model>)", count);
  return stored_zip({{"3D/3dmodel.model", text}});
}

const std::string ball = "[Sphere: r=1]\n";
const std::string region = "surface/s/reflect/sphere/0 0 0/1\nregion/r/le s\n";

/// Reading is all that `probe` does, and 500 MB are all that the system gives it.
Outcome read(const Sandbox& box, const std::string& name, const std::string& text) {
  box.write(name, text);
  return box.shell("ulimit -d 500000; MALLOC_CONF=retain:false exec deckmesh probe --threads 1 " +
                   name + " 0,0,0");
}

TEST_CASE("Input past a limit is refused by its name, in little memory") {
  const Sandbox box;
  box.write("self.pha", "#include \"self.pha\"\n");
  box.write("empty.inc", "");
  box.write("many.inc", repeated("#include \"empty.inc\"\n", 400));
  const auto refuses = [&](const std::string& name, const std::string& text,
                           const std::string& limit) {
    const Outcome outcome = read(box, name, text);
    INFO(limit);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err.substr(0, 500), Contains(limit));
  };
  refuses("a.pha", "[Sphere: r=2e20]", "limit of 1e+20");
  refuses("a.3dd", "1 sph 2e15 0 0 0", "limit of 1e+15");
  refuses("a.pha", "[Sphere: r=" + repeated("(", 201) + "1" + repeated(")", 201) + "]",
          "limit of 200");
  refuses("a.pha", ball + "#include \"self.pha\"\n", "limit of 64 deep");
  refuses("a.pha", ball + repeated("#include \"many.inc\"\n", 251), "100000 in all");
  refuses("a.pha", doubling("{[Sphere: r=1] rho=1}", 30) + "M30", "1000000 tokens for one call");
  refuses("a.pha", ball + doubling(";", 20) + "M20", "1000000 tokens for one call");
  refuses("a.pha", doubling("{[Sphere: r=1] rho=1}", 16) + repeated("M16\n", 80),
          "50000000 for the deck");
  refuses("a.lgi", region + "loop/do/I/1,2000001,1/loop_end/cmo/status\n",
          "limit of 2000000 commands");
  refuses("a.lgi", region + repeated("loop/do/I/1,1,1/loop_end/", 101) + "cmo/status\n",
          "100 deep");
  refuses("a.lgi", region + "region/q/" + repeated("( ", 201) + "le s" + repeated(" )", 201),
          "limit of 200 deep");
  refuses("a.lgi", region + "region/q/le s" + repeated(" and le s", 1'000'001), "1000000 surfaces");
  refuses("a.lgi", read_file(file_case("many-nodes.lgi")), "limit of 20 million nodes");
  refuses("a.3dd", "1 fs 1000000000 1", "more than the rest of the file can hold");
  refuses("a.3dd", placements(10'000, 10'000), "limit of 20 million entities");
  refuses("a.gltf", nested_nodes(201), "limit of 200");
  refuses("a.gltf", doubling_nodes(23), "limit of 5 million");
  refuses("a.3mf", doubling_components(23), "limit of 5 million");
  box.write("b.pha", ball);
  CHECK_THAT(box.deckmesh({"info", "b.pha", "--tolerance", "1e-9"}).err,
             Contains("limit of 50 million facets"));
  CHECK_THAT(box.deckmesh({"voxelize", "b.pha", "--spacing", "0.0009", "-o", "a.mha"}).err,
             Contains("limit of 1e+10 voxels"));
}

TEST_CASE("Input below a limit is accepted") {
  const Sandbox box;
  box.write("empty.inc", "");
  box.write("many.inc", repeated("#include \"empty.inc\"\n", 400));
  const auto accepts = [&](const std::string& name, const std::string& text) {
    box.write(name, text);
    const Outcome outcome = box.deckmesh({"probe", name, "0,0,0"});
    INFO(text.substr(0, 200) << outcome.err.substr(0, 500));
    CHECK(outcome.status == 0);
  };
  accepts("a.pha", "[Sphere: r=9e19]");
  accepts("a.3dd", "1 sph 9e14 0 0 0");
  accepts("a.pha", "[Sphere: r=" + repeated("(", 199) + "1" + repeated(")", 199) + "]");
  accepts("a.pha", ball + repeated("#include \"many.inc\"\n", 249));
  accepts("a.pha", ball + doubling(repeated("; ", 15), 16) + repeated("M16\n", 38));
  accepts("a.lgi", region + "loop/do/I/1,1999990,1/loop_end/cmo/status\n");
  accepts("a.lgi", region + repeated("loop/do/I/1,1,1/loop_end/", 99) + "cmo/status\n");
  accepts("a.lgi", region + "region/q/" + repeated("( ", 199) + "le s" + repeated(" )", 199));
  accepts("a.lgi", region + "region/q/le s" + repeated(" and le s", 999'990));
  accepts("a.lgi", "cmo/create/m///quad\nquadxy/4400 4400/0 0 0/1 0 0/1 1 0/0 1 0\n" + region);
  accepts("a.3dd", placements(1000, 300));
}

}  // namespace
}  // namespace deckmesh::test
