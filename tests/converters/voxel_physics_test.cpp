#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>
#include <numeric>

#include "converters/voxelize.h"
#include "tests/support/decks.h"
#include "tests/support/mesh_files.h"
#include "tests/support/meta_image.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;

constexpr double pi = std::numbers::pi;

struct Voxels : Sandbox {
  std::string remarks;

  /// The options are as in a shell.
  void run(const std::string& deck, const std::string& options, const std::string& name = "a.pha") {
    write(name, deck);
    const Outcome outcome = shell(fmt::format("deckmesh voxelize {} {}", name, options));
    remarks = outcome.err;
    INFO(remarks);
    REQUIRE(outcome.status == 0);
  }
  MetaImage image(const std::string& deck, const std::string& options,
                  const std::string& name = "a.pha") {
    run(deck, options + " -o a.mha", name);
    return MetaImage(*this / "a.mha");
  }
};

/// Of the values above `base`, times the volume of a voxel in cm³.
double total_of(const MetaImage& image, double base = 0) {
  double sum = 0;
  for (const float value : image.values) sum += value - base;
  return sum * image.spacing.x * image.spacing.y * image.spacing.z / 1000;
}

TEST_CASE_METHOD(Voxels, "A wire keeps its mass in exact voxels, and is named if samples miss it") {
  const std::string way = GENERATE("axis(0,0,1)", "axis(1,0,0)", "x=0.013 y=0.007 axis(1,2,3)");
  const std::string deck =
      "{[Cylinder_z: r=10 l=3] rho=1} {\"wire\" [Cylinder: r=0.0025 l=1 " + way + "] rho=19.3}";
  const std::string grid = "--spacing 0.05 --bounds=-1,-1,-1,1,1,1";
  CHECK(total_of(image(deck, grid + " --exact"), 1) ==
        Approx(18.3 * pi * 0.0025 * 0.0025).epsilon(1e-3));
  CHECK_THAT(remarks, !Contains("warning"));
  if (way.starts_with('x')) return;
  image(deck, grid);
  CHECK_THAT(remarks, Contains("1 part gets no voxel: wire; --exact"));
}

TEST_CASE_METHOD(Voxels, "Each exact voxel has the share that a closed form gives") {
  CHECK(image("{[Box: x=1 y=0.5 z=0.5 dx=1.5 dy=1 dz=0.5] rho=2}",
              "--exact --spacing 1 --bounds=0,0,0,3,1,1")
            .values == std::vector<float>{0.75, 0.75, 0});
  CHECK(image("{[Box: dx=9 dy=9 dz=9 r(1,1,0)<0] rho=1}",
              "--exact --spacing 1 --bounds=-1,-1,0,1,1,1")
            .values == std::vector<float>{1, 0.5, 0.5, 0});
  for (const float value : image("{[Sphere: r=1] rho=1}", "--exact --grid 2,2,2").values)
    CHECK(value == Approx(pi / 6).epsilon(1e-3));
  // The label goes to the greatest share, which may be that of nothing.
  CHECK(image("{[Box: dx=2.8 dy=9 dz=9] rho=1} {[Box: dx=1.2 dy=9 dz=9] rho=1}",
              "--exact --labels --spacing 1 --bounds=0,0,0,2,1,1")
            .values == std::vector<float>{2, 0});
}

TEST_CASE_METHOD(Voxels, "Where objects of a plant overlap, exact voxels count the later") {
  write("a.csv", "a,1\nb,3\n");
  const MetaImage found = image(
      "I\nnam a;;\n1\nbox 40 40 40 0 0 0 1 0 0 0 1 0\n#\nI\nnam b;;\n1\ncyl 5 40 20 20 20 0 0 "
      "1\n#\n",
      "--exact --spacing 3 --materials a.csv", "a.3dd");
  CHECK(total_of(found) == Approx(64 - pi / 2 + 3 * pi).epsilon(1e-4));
}

TEST_CASE_METHOD(Voxels, "Each part of the head keeps its mass in exact voxels") {
  if (!has_shared_folder()) return;
  const fs::path deck = shared_folder() / "forbild/decks/original/HeadPhantom.pha";
  const Json parts = listing_of(*this, {deck}).parts;
  Diagnostics ignored;
  Model model = load_deck(deck, {}, ignored);
  // With a material of its own, each part gets a volume of its own.
  for (std::size_t i = 0; i < model.regions.size(); ++i) {
    Material own = *model.material_of(model.regions[i]);
    own.name = fmt::format("m{}", i + 1);
    model.regions[i].material = static_cast<Index>(model.materials.size());
    model.materials.push_back(own);
  }
  voxelize(model, *this / "out/a.json",
           {.spacing = {0.4, 0.4, 0.4}, .exact = true, .fractions = true}, ignored);
  for (const Json& part : parts) {
    const std::string bytes =
        read_file(*this / fmt::format("out/a.m{}.raw", part["object"].get<int>()));
    std::vector<float> shares(bytes.size() / sizeof(float));
    std::memcpy(shares.data(), bytes.data(), bytes.size());
    CHECK(0.064 * std::accumulate(shares.begin(), shares.end(), 0.0) ==
          Approx(part["true_volume"].get<double>()).epsilon(2e-3));
  }
}

TEST_CASE_METHOD(Voxels, "Attenuation is that of NIST's tables") {
  const std::string deck =
      "{[Box: x=0.5 dx=1 dy=2 dz=2] formula=H2O rho=1} {[Box: x=1.5 dx=1 dy=2 dz=2] formula=Al "
      "rho=2.699}";
  const std::string grid = "--spacing 1 --bounds=0,0,0,3,1,1 --energy 60 ";
  const std::vector<float> mu = image(deck, grid + "--values mu").values;
  CHECK(mu[0] == Approx(0.2059).epsilon(3e-4));
  CHECK(mu[1] == Approx(0.2778 * 2.699).epsilon(1e-3));
  CHECK(mu[2] == 0);
  const std::vector<float> hu = image(deck, grid + "--values hu --exact").values;
  CHECK(hu[0] == 0);
  CHECK(hu[1] == Approx(1000 * (0.2778 * 2.699 / 0.2059 - 1)).epsilon(2e-3));
  CHECK(hu[2] == -1000);
  image("{[Sphere: r=1] rho=1.1}", grid + "--values hu");
  CHECK_THAT(remarks, Contains("no composition is known"));
}

TEST_CASE_METHOD(Voxels, "A face on the samples counts on one side") {
  const MetaImage found =
      image("{[Box: dx=5 dy=5 dz=5] rho=1} {[Box: dx=2 dy=2 dz=2] rho=2}", "--spacing 0.2");
  CHECK(std::ranges::count(found.values, 2.0F) == 1000);
}

TEST_CASE_METHOD(Voxels, "The grid can be set, with or without a spacing") {
  const std::string deck = "{[Box: x=1 dx=50 dy=4 dz=2] rho=1}";
  const MetaImage fitted = image(deck, "--grid 5,2,4");
  CHECK(fitted.spacing == Vec3{100, 20, 5});
  CHECK(fitted.origin == Vec3{-190, -10, -7.5});
  CHECK(image(deck, "--grid 512,50,30 --spacing 0.0976562").counts == Vec3{512, 50, 30});
  CHECK_THAT(remarks, !Contains("warning"));
  image(deck, "--grid 4,4,4 --spacing 1");
  CHECK_THAT(remarks, Contains("does not cover"));
}

TEST_CASE_METHOD(Voxels, "Labels are whole numbers on request, stay the same, and have a table") {
  const std::string deck =
      "{\"a\" [Box: dx=1 dy=1 dz=1] rho=1} {\"b\" [Box: x=1 dx=1 dy=1 dz=1] rho=2} {\"c\" [Box: "
      "x=2 dx=1 dy=1 dz=1] rho=1}";
  const std::string type = GENERATE("uint8", "uint16", "int16", "float32");
  const std::vector<std::string> names{"a.mha", "a.nii", "a.nrrd", "a.npy"};
  for (const std::string& file : names)
    run(deck,
        fmt::format("--labels --by material --exclude a --spacing 1,0.5,1 --voxel-type {} -o {}",
                    type, file));
  const Json found = read_all_back(*this, "array", names);
  for (const Json& array : found) {
    CHECK(array["type"] == type);
    CHECK(array["values"] == Json::parse("[[[2, 1], [2, 1]]]"));
  }
  CHECK(found[2]["spacing"] == Json{10, 5, 10});
  CHECK(found[2]["origin"] == Json{10, -2.5, 0});
  CHECK(read_file(*this / "a.npy.csv") ==
        "label,name,material,density,composition\n2,rho_2,rho_2,2,\n1,rho_1,rho_1,1,\n");
}

TEST_CASE_METHOD(Voxels, "Fractions are an XCIST phantom") {
  run("{[Box: x=2 dx=2 dy=1 dz=1] formula=H2O rho=1} {[Box: x=2.75 dx=0.5 dy=1 dz=1] rho=G4_Al}",
      "--fractions --exact --spacing 1 -o a.mha");
  CHECK(MetaImage(*this / "a.H2O_1.mha").values == std::vector<float>{1, 0.5});
  CHECK(MetaImage(*this / "a.G4_Al.mha").values == std::vector<float>{0, 0.5});
  const Json description = Json::parse(read_file(*this / "a.json"));
  CHECK(description["n_materials"] == 2);
  CHECK(description["cols"] == Json{2, 2});
  CHECK(description["x_size"][0] == 10);
  // The origin lies a voxel and a half before the centre of the first, which is number 1.
  CHECK(description["x_offset"][0] == -0.5);
  CHECK(fs::file_size(*this / description["volumefractionmap_filename"][1].get<std::string>()) ==
        8);
  CHECK_THAT(read_file(*this / description["mat_name"][1].get<std::string>()),
             Catch::EndsWith("\n1\n2.699\n13 1\n"));
}

TEST_CASE_METHOD(Voxels,
                 "XCIST gets its rows from the top down, and MetaImage from the bottom up") {
  run("{[Box: dx=2 dy=2 dz=2] formula=H2O rho=1}",
      "--fractions --spacing 1 --bounds=0,0,0,2,200,1 -o a.mhd");
  const std::string full("\0\0\x80\x3F\0\0\0\0", 8);
  const std::string empty(199 * full.size(), '\0');
  CHECK((read_file(*this / "a.H2O_1.raw") == full + empty));
  CHECK((read_file(*this / "a.H2O_1.xcist.raw") == empty + full));
}

TEST_CASE_METHOD(Voxels, "Voxel options that do not go together are refused") {
  std::string deck;
  for (int i = 0; i < 256; ++i) deck += fmt::format("{{[Sphere: x={} r=0.4] rho=1}}", i);
  write("a.pha", deck);
  const auto [options, cause] = GENERATE(table<std::string, std::string>(
      {{"--spacing 1 --values mu", "go together"},
       {"--spacing 1 --values mu --energy 5000", "to 800 keV"},
       {"--spacing 1 --labels --fractions", "only one of"},
       {"--spacing 1 --exact --supersample 2", "leave out --supersample"},
       {"--spacing 1 --labels --voxel-type uint8", "counts to 255"},
       {"--spacing 1 --values hu --energy 60 --voxel-type uint16", "below zero"},
       {"--spacing 1,2,1 --fractions", "are equal"},
       {"--grid 2,0,2", "above zero"},
       {"--grid 2,2.5,2", "whole numbers"},
       {"", "--spacing is required"}}));
  const Outcome outcome = shell("deckmesh voxelize a.pha -o a.mha " + options);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(cause));
  CHECK(files().size() == 1);
}

}  // namespace
}  // namespace deckmesh::test
