// What a plant engineer asks of `check`.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "tests/support/dumps.h"
#include "tests/support/mesh_files.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

std::string clash_case(const std::string& name) {
  return project_folder() / "tests/cases/clashes" / (name + ".3dd");
}

std::string rack() {
  return project_folder() / "corpus/plant/faulty-rack.3dd";
}

std::string huldra() {
  return shared_folder() / "plant/models/huldra-wd1-psup-transcribed-blocks.3dd";
}

Vec3 point_in(const Json& json) {
  return {json[0], json[1], json[2]};
}

TEST_CASE("A clash has its depth, and what goes right through is never dropped") {
  const Sandbox box;
  const std::string extension = GENERATE("3dd", "glb");
  const bool is_mesh = extension == "glb";
  const double unit = is_mesh ? 1e-3 : 1;
  const auto errors = [&](const std::string& name, const std::string& option, double size) {
    if (is_mesh) succeed(box, {"convert", clash_case(name), "-o", "a.glb", "--angle", "2"});
    return errors_of(
        box, {is_mesh ? "a.glb" : clash_case(name), option, fmt::format("{}", size * unit)});
  };
  for (const std::string option : {"--min-depth", "--rounding"}) {
    INFO(extension << ' ' << option);
    const Json pipes = errors("pipes-20-deep", option, 15).at(0);
    CHECK(pipes["depth"] == Approx(20 * unit).epsilon(0.01));
    CHECK(pipes["through"] == false);
    CHECK(errors("pipes-20-deep", option, 21).empty());
    const Json bolt = errors("bolt-through-plate", option, option == "--rounding" ? 15 : 100).at(0);
    CHECK(bolt["depth"] == Approx(58 * unit).epsilon(0.01));
    CHECK_THAT(bolt["message"], Contains("right through"));
  }
  const std::vector<Json> pierced = errors("pipe-through-sheet", "--min-depth", 1000);
  REQUIRE(pierced.size() == 1);
  CHECK_THAT(pierced[0]["message"], Contains("pipe pierces the open surface of deck"));
  CHECK(pierced[0]["depth"] == Approx(550 * unit).epsilon(0.01));

  std::set<long> places;
  for (const Json& leg : errors("two-places", "--min-depth", 0))
    places.insert(std::lround(leg["point"][0].get<double>() / unit / 1000));
  CHECK(places == std::set<long>{0, 5});

  const Json near = errors("clearance-190", "--clearance", 200).at(0);
  CHECK(near["rule"] == "clearance");
  CHECK(near["distance"] == Approx(190 * unit).epsilon(1e-4));
  CHECK(near["points"][0][2] == Approx(50 * unit).epsilon(1e-3));
  CHECK(near["points"][1][2] == Approx(240 * unit));
  CHECK(errors("clearance-190", "--clearance", 190).empty());
}

TEST_CASE("What only rests or joins is no fault, in a dump or in our GLB of it") {
  const Sandbox box;
  CHECK(report_of(box, {clash_case("pipe-on-beam")})["findings"].empty());
  CHECK(errors_of(box, {clash_case("pipe-on-beam"), "--clearance", "1"}).at(0)["distance"] == 0);
  box.write("clamp.3dd", dump_of({"cyl 50 300 0 0 -100 0 0 1",
                                  "sweep 40 0 0 0 0 0 1 0.991445 0.130526 0 0 0 1 0 0 1 1 4 50 0 0 "
                                  "56 0 1 0 0 3.14159 0 -50 0 1 0 0 -3.14159",
                                  "tor 55 5 3.14159 55 0 100 0 1 0 -1 0 0"}));
  Words decks{clash_case("roundtrip"), "clamp.3dd",
              project_folder() / "corpus/plant/pump-station.3dd"};
  for (unsigned seed = 0; seed < 4; ++seed) {
    std::mt19937 random(seed);
    decks.push_back(box.write(fmt::format("run{}.3dd", seed),
                              dump_of(random_pipe_run(random, 4e5, 10).entities)));
  }
  for (const std::string& deck : decks) {
    INFO(deck);
    CHECK(errors_of(box, {deck}).empty());
    succeed(box, {"convert", deck, "-o", "a.glb"});
    CHECK(Json(errors_of(box, {"a.glb"})) == Json::array());
  }
}

TEST_CASE("Single precision is told from the numbers, and its rounding is contact") {
  const Sandbox box;
  const std::string format = GENERATE("{:.4f}", "{:.9g}", "{:.17g}");
  const double unit = GENERATE(1, 1000);
  // A row of blocks that touch, of which the last goes 0.3 into its neighbour.
  const auto row = [&](const auto& stored) {
    std::vector<std::string> blocks;
    for (int i = 0; i < 12; ++i) {
      const double x = stored(300'000 + 100.37 * i - (i == 11 ? 0.3 : 0), i);
      blocks.push_back(
          fmt::format("box 100.37 50 50 {} 0 0 1 0 0 0 1 0", fmt::format(fmt::runtime(format), x)));
    }
    return errors_of(box, {box.write("a.3dd", dump_of(blocks))}).size();
  };
  INFO(format << ' ' << unit);
  CHECK(row([&](double x, int /*i*/) { return unit * static_cast<float>(x / unit); }) == 1);
  // Overlaps of that size are real in a file that has been held in doubles.
  CHECK(row([](double x, int i) { return x - 0.0213 * i; }) == 11);
}

TEST_CASE("Sets choose the pairs that are compared") {
  const Sandbox box;
  const auto count = [&](const std::string& deck, Words options) {
    options.insert(options.begin(), deck);
    return errors_of(box, options).size();
  };
  const std::string sets = clash_case("set-against-set");
  CHECK(count(sets, {}) == 1);
  CHECK(count(sets, {"--between", "sid=1", "sid=2"}) == 0);
  CHECK(count(sets, {"--between", "SID=1", "system_1"}) == 1);
  CHECK(count(sets, {"--between", "sid=2", "sid=1", "--clearance", "360"}) == 1);
  CHECK(count(sets, {"--between", "a", "c", "--between", "b", "c", "--clearance", "500"}) == 2);
  CHECK(count(sets, {"--ignore-same", "material"}) == 0);
  CHECK(count(clash_case("stub-in"), {}) == 1);
  CHECK(count(clash_case("stub-in"), {"--ignore-same", "pli"}) == 0);
  CHECK(count(clash_case("pipes-20-deep"), {"--ignore-same", "pli"}) == 1);
  CHECK(count(clash_case("pipes-20-deep"), {"--ignore-same", "pli=L"}) == 0);
  CHECK(listing_of(box, {sets, "--only", "sid=1", "--exclude", "nam=a*"}).names() == Words{"b"});

  // Parts that lack the tag do not agree in it.
  const Outcome untagged = box.deckmesh({"check", sets, "--ignore-same", "pli"});
  CHECK(untagged.status == 1);
  CHECK_THAT(untagged.err, Contains("matches no tag"));
  for (const Words& wrong : {Words{sets, "--between", "sid=1", "sid=3"},
                             {sets, "--between", "a"},
                             {sets, "--clearance", "0"},
                             {sets, "--min-depth", "-1"},
                             {project_folder() / "corpus/lagrit/faulty.lgi", "--clearance", "1"}}) {
    Words words{"check"};
    words.insert(words.end(), wrong.begin(), wrong.end());
    CHECK(box.deckmesh(words).status == 2);
  }
}

std::string cube(const std::string& tags, double x, double y = 0) {
  return fmt::format("I {};\n1 box 10 10 10 {} {} 0 1 0 0 0 1 0\n#\n", tags, x, y);
}

TEST_CASE("An id survives other objects, and the finding carries the tags") {
  const Sandbox box;
  const Json first = errors_of(box, {clash_case("pipes-20-deep")}).at(0);
  CHECK(errors_of(box, {clash_case("pipes-20-deep-rev2")}).at(0)["id"] == first["id"]);
  CHECK(first["tags"] == Json::parse(R"([{"obi": "A", "pli": "L1"}, {"obi": "B", "pli": "L2"}])"));

  const std::string tags = GENERATE("", "nam bolt;", "pli L1;", "obi 4;");
  std::vector<std::string> objects{cube(tags, 0), cube(tags, 8), cube(tags, 100), cube(tags, 107)};
  const auto ids = [&] {
    std::map<long, std::string> by_depth;
    for (const Json& error :
         errors_of(box, {box.write("a.3dd", fmt::format("{}", fmt::join(objects, "")))}))
      by_depth[std::lround(error["depth"].get<double>())] = error["id"];
    return by_depth;
  };
  const auto before = ids();
  CHECK(before.at(2) != before.at(3));
  objects.insert(objects.end(), {cube(tags, 500), cube(tags, 506)});
  std::ranges::reverse(objects);
  auto after = ids();
  CHECK(after.erase(4) == 1);
  CHECK(after == before);
}

TEST_CASE("A baseline tells new, unchanged and resolved, and only new errors fail") {
  const Sandbox box;
  const std::string key = GENERATE("obi", "nam");
  const auto named = [&](const std::string& name, double x, double y = 0) {
    return cube(fmt::format("{} {};", key, name), x, y);
  };
  const auto statuses = [&](const std::string& dump, Words options = {}) {
    options.insert(options.end(), {box.write("b.3dd", dump), "--baseline", "old.json"});
    std::map<std::string, std::string> by_names;
    for (const Json& error : errors_of(box, options))
      by_names[error["tags"][0][key].get<std::string>() +
               error["tags"][1][key].get<std::string>()] = error["status"];
    return by_names;
  };
  using Statuses = std::map<std::string, std::string>;
  const std::string old = named("a", 0) + named("b", 8) + named("c", 100) + named("d", 107);
  box.write("old.json", report_of(box, {box.write("a.3dd", old)}).dump());
  CHECK(box.deckmesh({"check", "a.3dd", "--baseline", "old.json"}).out ==
        "4 parts checked: 0 new errors, 0 new warnings, 0 new notes; 3 unchanged, 0 resolved\n");

  const std::string next =
      named("e", 0, 9.5) + named("a", 0) + named("b", 8, -1) + named("c", 100) + named("d", 120);
  CHECK(statuses(next) == Statuses{{"ea", "new"}, {"ab", "unchanged"}, {"cd", "resolved"}});
  CHECK(box.deckmesh({"check", "b.3dd", "--baseline", "old.json"}).status == 1);
  // What is not looked for is not resolved.
  CHECK(statuses(old, {"--min-depth", "2.5"}) == Statuses{{"cd", "unchanged"}});
  CHECK(statuses(old, {"--only", key + "=a"}) == Statuses{{"ab", "unchanged"}});

  // A fault that comes back is new.
  box.write("old.json",
            report_of(box, {box.write("b.3dd", next), "--baseline", "old.json"}).dump());
  CHECK(statuses(old) == Statuses{{"ea", "resolved"}, {"ab", "unchanged"}, {"cd", "new"}});
}

TEST_CASE("Of two places, the one that is left is unchanged") {
  const Sandbox box;
  const Json before = report_of(box, {clash_case("two-places")});
  box.write("old.json", before.dump());
  std::string text = read_file(clash_case("two-places"));
  text.replace(text.find("50 2000 0 0 -1000"), 17, "50 500 0 0 500");
  const std::vector<Json> after =
      errors_of(box, {box.write("a.3dd", text), "--baseline", "old.json"});
  REQUIRE(after.size() == 2);
  CHECK(after[0]["status"] == "unchanged");
  CHECK(after[0]["point"][0] == Approx(5000));
  CHECK(after[1]["status"] == "resolved");
  CHECK(std::set<Json>{after[0]["id"], after[1]["id"]} ==
        std::set<Json>{before["findings"][0]["id"], before["findings"][1]["id"]});
}

TEST_CASE("The JSON of the first release is a baseline, and what is none is refused") {
  const Sandbox box;
  const auto against = [&](const std::string& text) {
    return box.deckmesh(
        {"check", clash_case("pipes-20-deep-rev2"), "--baseline", box.write("old.json", text)});
  };
  CHECK(against(R"({"ok": false, "unit": "mm", "tolerance": 1.4, "findings": [{"rule": "overlap",
    "severity": "error", "parts": ["L1_1", "L2_2"], "sources": ["a.3dd:1", "a.3dd:6"], "volume": 56446,
    "point": [1003, 4, 41], "message": ""}]})")
            .status == 0);
  CHECK_THAT(against("{\"findings\": [\n{\"rule\": ").err,
             Contains("old.json:2") && Contains("no whole JSON"));
  for (const std::string wrong :
       {"", "[]", R"({"parts": [{"name": "a"}]})", R"({"findings": [3]})",
        R"({"findings": [{"rule": 1}]})", R"({"unit": "m", "findings": []})"})
    CHECK(against(wrong).status == 2);
}

TEST_CASE("The table has a row for each finding, with both names and their tags") {
  const Sandbox box;
  CHECK(box.deckmesh({"check", clash_case("pipes-20-deep"), "--report", "r.csv"}).status == 1);
  CHECK_THAT(read_file(box / "r.csv"),
             Catch::StartsWith("id,status,severity,rule,part_a,part_b,depth,through,distance,") &&
                 Contains(",tag_obi_a,tag_obi_b,tag_pli_a,tag_pli_b,message\n") &&
                 Contains(",,error,overlap,L1_1,L2_2,20,false,,") && Contains(",A,B,L1,L2,\""));
  CHECK(read_table(box / "r.csv").size() == 1);
}

TEST_CASE("A BCF reader finds each clash, looking at it, by the GlobalIds of our IFC") {
  const Sandbox box;
  const std::string deck = GENERATE(rack(), clash_case("pipe-through-sheet"));
  const Json findings =
      report_of(box, {deck, "--clearance", "50", "--report", "r.bcf"})["findings"];
  succeed(box, {"convert", deck, "-o", "a.ifc"});
  std::map<std::string, std::string> ids;
  const Json ifc = read_back(box, "ifcopenshell", "a.ifc");
  for (const Json& element : ifc["elements"]) ids[element["name"]] = element["id"];

  const Json topics = read_back(box, "bcf", "r.bcf");
  REQUIRE(topics.size() == findings.size());
  for (const Json& finding : findings) {
    const auto topic = std::find_if(topics.begin(), topics.end(), [&](const Json& own) {
      return own["description"].get<std::string>().ends_with(finding["id"].get<std::string>());
    });
    REQUIRE(topic != topics.end());
    Words wanted;
    for (const std::string name : finding["parts"]) wanted.push_back(ids.at(name));
    CHECK((*topic)["selected"] == wanted);
    CHECK((*topic)["colours"].size() == (wanted.size() == 2 ? 2 : 0));
    const Vec3 sight = point_in(finding["point"]) / 1000 - point_in((*topic)["eye"]);
    CHECK(dot(normalized(sight), point_in((*topic)["ahead"])) == Approx(1));
  }
}

TEST_CASE("Huldra has the clashes that Manifold confirms, and none of its noise") {
  if (!has_shared_folder()) return;
  const Sandbox box;
  const auto key_of = [](const Json& parts) {
    // OBJ has no blanks in its names, but the numbers at their ends tell the objects.
    std::set<std::string> numbers;
    for (const std::string name : parts) numbers.insert(name.substr(name.rfind('_')));
    return numbers;
  };
  std::set<std::set<std::string>> found;
  for (const Json& error : errors_of(box, {huldra()})) {
    CHECK(error["depth"] > 0.1);
    found.insert(key_of(error["parts"]));
  }
  succeed(box, {"convert", huldra(), "-o", "a.obj", "--tolerance", "0.002"});
  std::size_t thick = 0;
  std::size_t confirmed = 0;
  for (const Json& overlap : read_back(box, "manifold", "a.obj")) {
    INFO(overlap.dump());
    const bool is_found = found.contains(key_of(overlap["parts"]));
    if (overlap["thickness"] > 0.1) CHECK(is_found);
    if (overlap["thickness"] < 0.05) CHECK_FALSE(is_found);
    thick += overlap["thickness"] > 0.1 ? 1 : 0;
    confirmed += is_found ? 1 : 0;
  }
  CHECK(thick >= 860);
  CHECK(confirmed == found.size());

  std::set<std::set<std::string>> between_supports;
  for (const Json& error : errors_of(box, {huldra(), "--ignore-same", "pli=/PS/WD1/*/"}))
    between_supports.insert(key_of(error["parts"]));
  CHECK(between_supports == std::set<std::set<std::string>>{{"_216", "_1615"}, {"_316", "_1429"}});
  CHECK(box.deckmesh({"check", huldra(), "--json", "--clearance", "5", "--threads", "1"}).out ==
        box.deckmesh({"check", huldra(), "--json", "--clearance", "5", "--threads", "2"}).out);
}

}  // namespace
}  // namespace deckmesh::test
