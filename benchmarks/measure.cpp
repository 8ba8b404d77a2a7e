// The benchmarks. `benchmarks/run` starts this.

#include <fmt/os.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "benchmarks/generators.h"
#include "benchmarks/many_things.h"
#include "benchmarks/process.h"
#include "converters/assemble.h"
#include "converters/load.h"

namespace deckmesh::benchmarks {
namespace {

namespace fs = std::filesystem;

constexpr int peer_limit = 60;
constexpr int own_limit = 600;

constexpr std::array<std::pair<std::string_view, std::string_view>, 6> phantoms{{
    {"head", "original/HeadPhantom.pha"},
    {"thorax", "original/ThoraxPhantom.pha"},
    {"abdomen", "aprict/AbdomenPhantom_fixed.pha"},
    {"hip", "aprict/HipPhantom.pha"},
    {"jaw", "aprict/JawPhantom.pha"},
    {"lung", "aprict/LungPhantom3Generations.pha"},
}};

std::string text_of(const Cost& cost) {
  return cost.failure.empty()
             ? fmt::format("{:.3g} s, {:.0f} MB", cost.seconds, cost.peak_megabytes)
             : cost.failure;
}

/// Each object by itself, with the very facets that deckmesh gives it.
void write_objects(const fs::path& deck, const fs::path& folder) {
  Diagnostics ignored;
  Model model = load_deck(deck, {}, ignored);
  int count = 0;
  for (const Region& region : std::exchange(model.regions, {})) {
    model.regions = {region};
    for (const Part& part :
         assemble(model, {.tolerance = 0.01, .keep_air = true}, ignored, Precision::float32)
             .parts) {
      auto out = fmt::output_file((folder / fmt::format("{}.off", count++)).string());
      out.print("OFF\n{} {} 0\n", part.mesh.vertices.size(), part.mesh.triangles.size());
      for (const Vec3& p : part.mesh.vertices) out.print("{} {} {}\n", p.x, p.y, p.z);
      for (const auto& [a, b, c] : part.mesh.triangles) out.print("3 {} {} {}\n", a, b, c);
    }
  }
}

/// A child's peak memory is no less than its parent's size, so the parent has to stay small.
void in_own_process(const std::function<void()>& work) {
  std::fflush(stdout);
  if (::fork() == 0) {
    work();
    ::_exit(0);
  }
  int status = 0;
  if (::wait(&status) < 0 || status != 0) throw std::runtime_error("cannot prepare an input");
}

bool same_bytes(const fs::path& a, const fs::path& b) {
  std::ifstream first(a, std::ios::binary);
  std::ifstream second(b, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return first && second && std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

/// The least that writing a file can take: the seconds to write its bytes to another.
double seconds_to_write(const fs::path& file) {
  const fs::path copy = file.string() + ".copy";
  std::ifstream in(file, std::ios::binary);
  std::ofstream out(copy, std::ios::binary);
  std::vector<char> block(1U << 18);
  std::chrono::duration<double> sum{};
  while (in.read(block.data(), std::ssize(block)).gcount() > 0) {
    const auto start = std::chrono::steady_clock::now();
    out.write(block.data(), in.gcount()).flush();
    sum += std::chrono::steady_clock::now() - start;
  }
  fs::remove(copy);
  return sum.count();
}

class Benchmarks {
 public:
  Benchmarks(fs::path root, fs::path build, fs::path scratch)
      : root_(std::move(root)),
        shared_(root_ / "../shared"),
        build_(std::move(build)),
        scratch_(std::move(scratch)) {}

  void compare_phantoms(bool with_exact_peers) const {
    fmt::print(
        "\n| phantom | deckmesh | Manifold | ratio | writing alone | to GDML "
        "|{}\n|---|--:|--:|--:|--:|--:|{}\n",
        with_exact_peers ? " corefinement | Nef |" : "", with_exact_peers ? "--:|--:|" : "");
    double log_sum = 0;
    for (const auto& [name, file] : phantoms) {
      const fs::path deck = phantom(file);
      const fs::path objects = scratch_ / name;
      fs::create_directory(objects);
      in_own_process([&] { write_objects(deck, objects); });
      // They take turns, as the speed of a shared machine changes from second to second.
      std::vector<Cost> own_costs;
      std::vector<Cost> peer_costs;
      for (int turn = 0; turn < 7; ++turn) {
        own_costs.push_back(deckmesh(phantom_command(deck, "out.stl"), 3));
        peer_costs.push_back(
            peer({build_ / "python/bin/python", root_ / "benchmarks/peers/manifold.py", objects})
                .first);
      }
      const Cost own = median(own_costs);
      const Cost manifold = median(peer_costs);
      log_sum += std::log(manifold.seconds / own.seconds);
      fmt::print("| {} | {} | {} | {:.1f} | {:.3f} s | {:.3f} s |", name, text_of(own),
                 text_of(manifold), manifold.seconds / own.seconds,
                 seconds_to_write(scratch_ / "out.stl"),
                 deckmesh({"convert", deck, "-o", scratch_ / "out.gdml"}, 3).seconds);
      if (with_exact_peers) {
        const auto [cost, refused] = peer({build_ / "benchmarks/corefinement", objects});
        fmt::print(" {}{} | {} |", text_of(cost),
                   refused == 0 ? "" : fmt::format(", {} refused", refused),
                   text_of(deckmesh(with(phantom_command(deck, "out.stl"), {"--engine", "nef"}), 1,
                                    peer_limit)));
      }
      fmt::print("\n");
    }
    fmt::print("\nThe geometric mean of the ratios is {:.1f}.\n",
               std::exp(log_sum / phantoms.size()));
  }

  void pores() const {
    // By default a larger block gets a larger tolerance, and so fewer facets for each pore.
    for (const Command& options : {Command{}, Command{"--tolerance", "1"}}) {
      start_table();
      const std::string job =
          options.empty() ? " pores to STL" : " pores to STL, with 72 facets each";
      const Cost few = row("10,000" + job, with(pores_command(10'000, "out.stl"), options), 5);
      const Cost many = row("100,000" + job, with(pores_command(100'000, "out.stl"), options), 3);
      fmt::print("\nTen times the pores take {:.1f} times the time and {:.1f} times the memory.\n",
                 many.seconds / few.seconds, many.peak_megabytes / few.peak_megabytes);
    }
    start_table();
    row("1,000,000 pores to STL", pores_command(1'000'000, "out.stl"), 1);
  }

  void plant() const {
    start_table();
    const fs::path dump = scratch_ / "plant.3dd";
    write_plant(dump, 1'000'000);
    row("1,000,000 entities to GLB", {"convert", dump, "-o", scratch_ / "out.glb"}, 1);
    write_plant(dump, 100'000);
    row("check of 100,000 entities", {"check", dump}, 1);
    write_tiles(dump, shared_ / "plant/models/huldra-wd1-psup-transcribed-blocks.3dd", 100'000);
    row("check of Huldra, tiled to 100,000 entities, with a clearance of 25 mm, to JSON",
        {"check", dump, "--clearance", "25", "--json"}, 3);
    for (const std::string form : {"", "-blocks"}) {
      row(fmt::format("Huldra{} to GLB", form.empty() ? "" : " in blocks"),
          {"convert", shared_ / ("plant/models/huldra-wd1-psup-transcribed" + form + ".3dd"), "-o",
           scratch_ / "out.glb", "--tolerance", "1"},
          21);
    }
  }

  void lagrit() const {
    start_table();
    std::pair<double, fs::path> slowest;
    for (const auto& entry : fs::directory_iterator(shared_ / "lagrit/decks")) {
      const fs::path deck = entry.path() / "deck.lgi";
      slowest = std::max(slowest, {deckmesh({"check", deck}, 3).seconds, deck});
    }
    row("check of the slowest LaGriT deck, " + slowest.second.parent_path().filename().string(),
        {"check", slowest.second}, 3);
    write_sheets(scratch_ / "sheets.lgi", 200);
    row("check of ten sheets of 200 by 200 quads", {"check", scratch_ / "sheets.lgi"}, 1);
    row("a block with a hole, remeshed to 1,000,000 triangles",
        {"convert", shared_ / "faults/meshers/hole-in-a-block.lgi", "-o", scratch_ / "out.msh",
         "--edge-length", "0.0062"},
        1);
  }

  void meshes() const {
    start_table();
    const fs::path mesh = scratch_ / "dirty.stl";
    for (const auto& [name, count] : {std::pair{"20,000", 20'000}, {"2,000,000", 2'000'000}}) {
      in_own_process([&, size = count] { write_dirty_mesh(mesh, size); });
      const int runs = count < 100'000 ? 11 : 1;
      for (const auto& [format, output] : {std::pair{"GDML", "out.gdml"}, {"STL", "out.stl"}}) {
        row(fmt::format("a dirty mesh of {} triangles, mended, to {}", name, format),
            {"convert", mesh, "-o", scratch_ / output}, runs);
      }
    }
  }

  void cad() const {
    start_table();
    for (const auto& [name, file] : phantoms)
      row(fmt::format("{} to STEP", name), {"convert", phantom(file), "-o", scratch_ / "out.step"},
          1);
    for (const auto& [name, file] : {std::pair{"Huldra", "huldra-wd1-psup-transcribed-blocks.3dd"},
                                     {"pmuc", "pmuc-plm-sample-transcribed-blocks.3dd"}}) {
      const fs::path deck = shared_ / "plant/models" / file;
      row(fmt::format("{} to STEP", name), {"convert", deck, "-o", scratch_ / "out.step"}, 1);
      row(fmt::format("{} to IFC", name), {"convert", deck, "-o", scratch_ / "out.ifc"}, 5);
    }
  }

  void transport() const {
    start_table();
    row("the head in 512 by 512 by 512 exact voxels",
        {"voxelize", phantom(phantoms[0].second), "--grid", "512,512,512", "--exact", "-o",
         scratch_ / "out.mha"},
        3);
    fmt::print("\n| rods through a slab | a ray in Geant4 |\n|--:|--:|\n");
    constexpr int rays = 5000;
    for (const int across : {10, 70}) {
      write_pierced_slab(scratch_ / "slab.pha", across);
      write_rays(scratch_ / "rays.json", rays, across);
      deckmesh({"convert", scratch_ / "slab.pha", "-o", scratch_ / "slab.gdml"}, 1);
      run({build_ / "python/bin/python", root_ / "tests/support/geant4_judge.py",
           scratch_ / "slab.gdml", scratch_ / "rays.json"},
          scratch_ / "printed", own_limit);
      const double seconds = nlohmann::json::parse(std::ifstream(scratch_ / "printed"))["seconds"];
      fmt::print("| {} | {:.0f} µs |\n", across * across, 1e6 * seconds / rays);
    }
  }

  void small() const {
    start_table();
    const fs::path head = phantom(phantoms[0].second);
    write_points(scratch_ / "points.csv", 1'000'000, 13);
    row("probe of 1,000,000 points of the head",
        {"probe", head, "--points", scratch_ / "points.csv"}, 5);
    row("the head in 512 by 512 by 512 voxels",
        {"voxelize", head, "--spacing", "0.05", "--bounds=-12.8,-12.8,-12.8,12.8,12.8,12.8", "-o",
         scratch_ / "out.mha"},
        5);
    row("info on the thorax, with true volumes", {"info", phantom(phantoms[1].second)}, 3);
    row("check of the thorax", {"check", phantom(phantoms[1].second)}, 3);
    std::ofstream(scratch_ / "ball.pha") << "{ [Sphere: r=1] rho=1 }\n";
    row("one sphere to STL", {"convert", scratch_ / "ball.pha", "-o", scratch_ / "out.stl"}, 21);
  }

  void threads() const {
    fmt::print("\n| job | one thread | two | ratio | same bytes |\n|---|--:|--:|--:|---|\n");
    const auto compare = [&](std::string_view job, int runs, const auto& command_for) {
      const Cost one = deckmesh(with(command_for("one.stl"), {"--threads", "1"}), runs);
      const Cost two = deckmesh(with(command_for("two.stl"), {"--threads", "2"}), runs);
      fmt::print("| {} | {} | {} | {:.2f} | {} |\n", job, text_of(one), text_of(two),
                 one.seconds / two.seconds,
                 same_bytes(scratch_ / "one.stl", scratch_ / "two.stl") ? "yes" : "no");
    };
    compare("thorax", 21, [&](const char* output) {
      return phantom_command(phantom(phantoms[1].second), output);
    });
    compare("100,000 pores", 1, [&](const char* output) { return pores_command(100'000, output); });
  }

  void growth() const {
    fmt::print(
        "\n| many | job | few | ten times as many | ratio of time | of memory "
        "|\n|---|---|--:|--:|--:|--:|\n");
    const auto compare = [&](std::string_view things, int few, const auto& write,
                             const std::string& name, const Command& job) {
      const fs::path input = scratch_ / name;
      std::vector<Cost> costs;
      for (const int count : {few, 10 * few}) {
        fs::remove_all(input);
        in_own_process([&] { write(input, count); });
        costs.push_back(deckmesh(with(job, {input}), 3));
      }
      fmt::print("| {} {} | {} | {} | {} | {:.1f} | {:.1f} |\n", few, things, job[0],
                 text_of(costs[0]), text_of(costs[1]), costs[1].seconds / costs[0].seconds,
                 costs[1].peak_megabytes / costs[0].peak_megabytes);
    };
    const Command to_stl{"convert", "-o", scratch_ / "out.stl"};
    const Command to_glb{"convert", "-o", scratch_ / "out.glb"};
    for (const Command& job : {Command{"check"}, to_stl}) {
      compare("layers", 300, write_layers, "a.lgi", job);
      compare("surfaces in a region", 1000, write_grains, "a.lgi", job);
      compare("triangles of a dirty mesh", 200'000, write_dirty_mesh, "a.stl", job);
    }
    compare("regions that touch", 1000, write_cubes, "a.lgi", {"check"});
    compare("rows of materials", 1000, write_materials, "a.pha",
            with(to_stl, {"--materials", scratch_ / "a.pha.csv"}));
    compare("objects of an OBJ", 10'000, write_boxes, "a.obj", to_stl);
    compare("input files", 1000, write_box_files, "boxes", to_glb);
    compare("tags", 100'000, write_tags, "a.3dd", to_glb);
    compare("templates", 10'000, write_templates, "a.3dd", to_glb);
    compare("clashes", 10'000, write_clashes, "a.3dd", {"check", "--json"});
  }

  void crowds() const {
    start_table();
    const fs::path inputs = shared_ / "faults/growth";
    row("check of the fan of 70 boxes", {"check", inputs / "fan70.obj"}, 5);
    row("the fan, fused to STL",
        {"convert", inputs / "fan70.obj", "--by", "all", "-o", scratch_ / "out.stl"}, 5);
    const fs::path deck = scratch_ / "canister.pha";
    for (const std::string count : {"13000", "130000"}) {
      run({build_ / "python/bin/python", inputs / "canister.py", count}, deck, own_limit);
      const int runs = count == "13000" ? 3 : 1;
      row("the canister of " + count + " to STL", {"convert", deck, "-o", scratch_ / "out.stl"},
          runs);
      row("info on it", {"info", deck}, 1);
    }
  }

  /// Each side is timed from deck to file. The module's own start is timed apart.
  void python() const {
    const Command module{build_ / "python/bin/python", root_ / "benchmarks/module.py",
                         build_ / "package"};
    fmt::print("\n| job | program | module | ratio |\n|---|--:|--:|--:|\n");
    const auto compare = [&](std::string_view job, const Command& command, int runs) {
      std::vector<double> own;
      std::vector<double> through_python;
      for (int i = 0; i < runs; ++i) {
        own.push_back(deckmesh(command, 1).seconds);
        through_python.push_back(peer(with(module, command)).first.seconds);
      }
      fmt::print("| {} | {:.3g} s | {:.3g} s | {:.2f} |\n", job, median(own),
                 median(through_python), median(through_python) / median(own));
    };
    for (const auto& [name, file] : phantoms)
      compare(fmt::format("{} to STL", name), phantom_command(phantom(file), "out.stl"), 11);
    const fs::path thorax = phantom(phantoms[1].second);
    compare("thorax to GDML", {"convert", thorax, "-o", scratch_ / "out.gdml"}, 5);
    compare("check of the thorax", {"check", thorax}, 5);
    compare("info on the thorax", {"info", thorax}, 3);
    compare("voxels of the thorax",
            {"voxelize", thorax, "--spacing", "0.1", "-o", scratch_ / "out.mha"}, 5);
    compare("10,000 pores to STL", pores_command(10'000, "out.stl"), 5);
    write_plant(scratch_ / "plant.3dd", 100'000);
    compare("100,000 entities to GLB",
            {"convert", scratch_ / "plant.3dd", "-o", scratch_ / "out.glb"}, 5);
    std::vector<double> imports(11);
    for (double& seconds : imports) seconds = peer(module).first.seconds;
    fmt::print("\nAfter NumPy, `import deckmesh` takes {:.3f} s.\n", median(imports));
  }

 private:
  static double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
  }

  static Cost median(std::vector<Cost> costs) {
    std::ranges::sort(costs, {}, &Cost::seconds);
    return costs[costs.size() / 2];
  }

  static Command with(Command command, const Command& more) {
    command.insert(command.end(), more.begin(), more.end());
    return command;
  }

  fs::path phantom(std::string_view file) const { return shared_ / "forbild/decks" / file; }

  Command phantom_command(const fs::path& deck, const char* output) const {
    return {"convert", deck, "-o", scratch_ / output, "--tolerance", "0.01", "--keep-air"};
  }

  Command pores_command(int count, const char* output) const {
    write_pores(scratch_ / "pores.pha", count);
    return {"convert", scratch_ / "pores.pha", "-o", scratch_ / output, "--angle", "30"};
  }

  /// The run of median time, or the first that fails.
  Cost deckmesh(const Command& arguments, int runs, int limit = own_limit) const {
    const auto option = std::ranges::find(arguments, "-o");
    std::vector<Cost> costs;
    for (int i = 0; i < runs; ++i) {
      // Replacing a file that was just written would wait for the disk.
      if (option != arguments.end()) fs::remove(option[1]);
      costs.push_back(run(with({build_ / "deckmesh"}, arguments), scratch_ / "printed", limit));
      if (!costs.back().failure.empty()) return costs.back();
    }
    return median(std::move(costs));
  }

  /// A peer is given the time that it prints for its booleans. Also returns its refusals.
  std::pair<Cost, int> peer(const Command& command) const {
    Cost cost = run(command, scratch_ / "printed", peer_limit);
    int refused = 0;
    if (cost.failure.empty()) std::ifstream(scratch_ / "printed") >> cost.seconds >> refused;
    return {cost, refused};
  }

  static void start_table() { fmt::print("\n| job | time and memory | CPU |\n|---|--:|--:|\n"); }

  Cost row(std::string_view job, const Command& arguments, int runs) const {
    Cost cost = deckmesh(arguments, runs);
    fmt::print("| {} | {} | {:.3g} s |\n", job, text_of(cost), cost.cpu_seconds);
    std::fflush(stdout);
    return cost;
  }

  fs::path root_;
  fs::path shared_;
  fs::path build_;
  fs::path scratch_;
};

void measure(const std::vector<std::string>& words) {
  const Benchmarks all(words.at(0), words.at(1), words.at(2));
  std::vector<std::string> suites(words.begin() + 3, words.end());
  if (suites.empty())
    suites = {"peers",     "pores", "plant",   "lagrit", "meshes", "cad",
              "transport", "small", "threads", "growth", "crowds", "python"};
  const std::map<std::string, std::function<void()>> known{
      {"phantoms", [&] { all.compare_phantoms(false); }},
      {"peers", [&] { all.compare_phantoms(true); }},
      {"pores", [&] { all.pores(); }},
      {"plant", [&] { all.plant(); }},
      {"lagrit", [&] { all.lagrit(); }},
      {"meshes", [&] { all.meshes(); }},
      {"cad", [&] { all.cad(); }},
      {"transport", [&] { all.transport(); }},
      {"small", [&] { all.small(); }},
      {"threads", [&] { all.threads(); }},
      {"growth", [&] { all.growth(); }},
      {"crowds", [&] { all.crowds(); }},
      {"python", [&] { all.python(); }}};
  for (const std::string& suite : suites) {
    if (!known.contains(suite)) throw std::runtime_error("there is no benchmark named " + suite);
    known.at(suite)();
  }
}

}  // namespace
}  // namespace deckmesh::benchmarks

int main(int argc, char** argv) {
  try {
    deckmesh::benchmarks::measure({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
