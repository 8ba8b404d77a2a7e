// The web pages, as Chromium shows them.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/files.h"
#include "tests/support/picture.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

/// Returns the texts that the steps have read.
std::vector<std::string> browse(const Sandbox& box, const std::string& page,
                                const std::string& steps) {
  const Outcome outcome =
      box.run("node", {project_folder() / "tests/support/browse.js", build_folder(), page, steps});
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  const auto result = nlohmann::json::parse(outcome.out);
  CHECK(result["requests"].dump() == "[]");
  REQUIRE(result["errors"].dump() == "[]");
  return result["texts"];
}

TEST_CASE("A click on a finding selects it, and shows it in red beside its lines") {
  const Sandbox box;
  CHECK(box.deckmesh({"check", project_folder() / "corpus/lagrit/faulty.lgi", "--report", "r.html"})
            .status == 1);
  const auto texts = browse(box, "r.html", R"([
    ["read", "[aria-selected=true]"], ["photograph", "#canvas", "before.png"],
    ["click", ".finding:first-child"],
    ["read", "[aria-selected=true]"], ["read", "#details .cause"], ["photograph", "#canvas", "after.png"],
    ["press", "ArrowDown"], ["read", "#details h2"]])");
  CHECK(texts[0].empty());
  CHECK_THAT(texts[1], Contains("right and core share volume") && !Contains("|"));
  CHECK_THAT(texts[2],
             Contains("10  region / right /") && Contains("12  region / core  / le ball"));
  CHECK(texts[3] == "error: void");
  CHECK_FALSE(is_red(Picture(box / "before.png").at(0.53, 0.47)));
  CHECK(is_red(Picture(box / "after.png").at(0.53, 0.47)));
}

TEST_CASE("Parts can be picked, cut, searched and hidden") {
  const Sandbox box;
  // Far from the origin, from a pipe, and with a name that is markup.
  box.write("deck",
            "{\"shell</script>\" [Box: x=1e7 dx=4 dy=4 dz=4] rho=1.5}\n"
            "{\"core\" [Box: x=1e7 dx=2 dy=2 dz=2] rho=1.5025}\n");
  REQUIRE(box.shell("cat deck | deckmesh convert - -o a.html").status == 0);
  const auto texts = browse(box, "a.html", R"([
    ["clickAt", 0.5, 0.5], ["read", "#details"], ["press", "Escape"],
    ["select", "#cut-axis", "2"], ["photograph", "#canvas", "cut.png"], ["clickAt", 0.5, 0.5], ["read", "#details h2"],
    ["select", "#cut-axis", ""], ["select", "#colouring", "density"], ["read", "#legend div"],
    ["type", "#search", "SHELL"], ["read", ".part"],
    ["click", "#hide-found"], ["clickAt", 0.5, 0.5], ["read", "#details h2"],
    ["click", "#details button:last-child"], ["photograph", "#canvas", "none.png"]])");
  CHECK_THAT(texts[0], Contains("shell</script>") && Contains("56 cm") && Contains("<stdin>:1") &&
                           Contains("dx=4"));
  CHECK(texts[1] == "core");
  CHECK(texts[2] == "1.5025|1.5");
  CHECK(texts[3] == "shell</script>");
  CHECK(texts[4] == "core");
  // Without a cap, one would look through the back of the core, and pick the shell.
  CHECK(Picture(box / "cut.png").at(0.5, 0.5) != white);
  CHECK(Picture(box / "none.png").at(0.5, 0.5) == white);
}

TEST_CASE("A report opens though no part can be built") {
  const Sandbox box;
  box.write("a.lgi", "surface/s/reflect/sphere/0,0,0/1\nregion/nowhere/lt s and gt s\n");
  CHECK(box.deckmesh({"check", "a.lgi", "--report", "r.html"}).status == 0);
  CHECK(browse(box, "r.html", R"([["click", ".finding"], ["read", "#details h2"]])")[0] ==
        "warning: empty");
  CHECK(box.deckmesh({"check", "a.lgi", "--report", "r.stl"}).status == 2);
}

TEST_CASE("The pages of the head and of Huldra work") {
  if (!has_shared_folder()) return;
  const Sandbox box;
  REQUIRE(box.deckmesh({"convert", shared_folder() / "forbild/decks/original/HeadPhantom.pha", "-o",
                        "head.html"})
              .status == 0);
  CHECK_THAT(browse(box, "head.html", R"([["select", "#cut-axis", "2"], ["type", "#cut-place", "0"],
                                          ["clickAt", 0.45, 0.47], ["read", "#details dl"]])")[0],
             Contains("1.05 g/cm"));

  box.deckmesh({"check", shared_folder() / "plant/models/huldra-wd1-psup-transcribed-blocks.3dd",
                "--report", "plant.html"});
  const auto texts = browse(box, "plant.html", R"([["click", ".finding"], ["read", "#details"],
                                                   ["click", "#parts-tab"], ["click", ".part span.clipped"], ["read", "#details dt"]])");
  CHECK_THAT(texts[0], Contains("error: overlap"));
  CHECK_THAT(texts[1], Contains("volume|") && Contains("sid"));
}

}  // namespace
}  // namespace deckmesh::test
