// The web pages, as Chromium shows them.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <regex>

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

/// The numbers before " mm deep", in order.
std::vector<double> depths_in(const std::string& measures) {
  const std::regex depth(R"(([\d.]+) mm deep)");
  std::vector<double> depths;
  for (std::sregex_iterator match(measures.begin(), measures.end(), depth), end; match != end;
       ++match)
    depths.push_back(std::stod(match->str(1)));
  return depths;
}

TEST_CASE("Huldra's report is sorted, filtered, grouped and stepped through by keys") {
  if (!has_shared_folder()) return;
  const Sandbox box;
  box.deckmesh({"check", shared_folder() / "plant/models/huldra-wd1-psup-transcribed-blocks.3dd",
                "--report", "plant.html"});
  const auto texts = browse(box, "plant.html", R"steps([
    ["read", ".measure"], ["read", ".finding:nth-child(2)"],
    ["press", "ArrowDown"], ["press", "ArrowDown"], ["press", "ArrowDown"], ["press", "ArrowUp"],
    ["read", "[aria-selected=true]"],
    ["press", "End"], ["read", "[aria-selected=true] b"],
    ["select", "#sort", "least"], ["read", ".measure"],
    ["select", "#sort", "worst"], ["type", "#least-depth", "100"], ["read", ".finding:not(:has(.through)) .measure"],
    ["type", "#least-depth", ""], ["type", "#search", "/0004/F4 /0081/"], ["read", ".finding"],
    ["press", "ArrowDown"], ["read", "#details"],
    ["type", "#search", "/0004/"], ["select", "#group", "object"], ["read", ".group .faint"], ["read", ".finding"],
    ["click", ".group"], ["read", ".group:first-child span:first-child"], ["read", ".finding"],
    ["select", "#group", "system"], ["select", "#kind", "overlap"], ["read", ".group span:first-child"]])steps");
  const std::vector<double> worst = depths_in(texts[0]);
  CHECK(worst.size() >= 50);
  CHECK(std::ranges::is_sorted(worst, std::greater()));
  CHECK(texts[2] == texts[1]);
  CHECK_THAT(texts[3], Contains("note: "));
  CHECK(std::ranges::is_sorted(depths_in(texts[4])));
  CHECK(depths_in(texts[4]).at(0) < 0.2);
  REQUIRE_FALSE(texts[5].empty());
  CHECK(std::ranges::min(depths_in(texts[5])) >= 100);
  // One of the two that join different supports.
  CHECK_THAT(texts[6], Contains("SCTN 1 of FRMWORK 1 of STRUCTURE /PS/WD1/0004/F4_216") &&
                           Contains("SCTN 1 of FRMWORK 1 of STRUCTURE /PS/WD1/0081/F2_1615") &&
                           Contains("mm deep") && !Contains("|"));
  CHECK_THAT(texts[7], Contains("/0081/F2_1615 share volume") && Contains("obi"));
  CHECK(texts[9].empty());
  CHECK(std::ranges::count(texts[11], '|') + 1 == std::stoi(texts[8]));
  CHECK_THAT(texts[11], Contains(texts[10]));
  CHECK(texts[12] == "system_13");
}

TEST_CASE("The two parts of a clash have colours of their own, though they are of one system") {
  const Sandbox box;
  box.write(
      "a.3dd",
      "I sid 1;;\n1 box 4 4 4 0 0 0 1 0 0 0 1 0\n#\nI sid 1;;\n1 box 4 4 4 3 3 0 1 0 0 0 1 0\n#\n");
  CHECK(box.deckmesh({"check", "a.3dd", "--report", "r.html"}).status == 1);
  browse(box, "r.html", R"([["press", "ArrowDown"], ["photograph", "#canvas", "a.png"]])");
  const Picture picture(box / "a.png");
  const auto [left, right] = std::pair{picture.at(0.35, 0.55), picture.at(0.62, 0.47)};
  CHECK(left[2] > left[0] + 30);
  CHECK(right[0] > right[2] + 30);
}

}  // namespace
}  // namespace deckmesh::test
