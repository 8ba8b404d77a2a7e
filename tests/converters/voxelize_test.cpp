#include "converters/voxelize.h"

#include <catch2/catch.hpp>
#include <numbers>
#include <numeric>

#include "converters/probe.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/meta_image.h"
#include "tests/support/random_decks.h"

namespace deckmesh::test {
namespace {

MetaImage voxels_of(const Model& model, const VoxelOptions& options) {
  const Sandbox box;
  Diagnostics ignored;
  voxelize(model, box / "a.mha", options, ignored);
  return MetaImage(box / "a.mha");
}

/// The first voxel that is not labelled as `probe` says, or nothing.
std::string disagreement(const Model& model, const Bounds& crop, const Vec3& steps) {
  const Vec3 size = crop.high - crop.low;
  const MetaImage image = voxels_of(model, {{size.x / steps.x, size.y / steps.y, size.z / steps.z},
                                            1,
                                            true,
                                            {.crop = crop, .keep_air = true}});
  std::vector<Vec3> points;
  points.reserve(image.values.size());
  // A face through a centre counts on its upper side.
  for (std::size_t i = 0; i < image.values.size(); ++i)
    points.push_back(millimetre.in(model.unit) * image.centre_of(i) +
                     1e-10 * crop.diagonal() * Vec3{1, 2, 3});
  const std::vector<Holders> holders = probe(model, points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (image.values[i] != (holders[i].empty() ? 0 : static_cast<float>(holders[i].back() + 1)))
      return "the voxel at " + numbers(points[i]) + " differs";
  }
  return image.counts == steps ? "" : "the counts differ";
}

TEST_CASE("Random decks have in each voxel what is at its centre") {
  for (unsigned seed = 0; seed < random_runs(90); ++seed) {
    const std::string failure = shrunk_failure(RandomDeck(seed, true), [](const RandomDeck& deck) {
      return disagreement(
          model_of(deck.text(), deck.file_name()),
          Bounds::around(deck.place({0.0137, 0.0291, 0.0173}), deck.scale * Vec3{3, 3, 3}),
          {61, 47, 7});
    });
    INFO("seed " << seed << ": " << failure);
    CHECK(failure.empty());
  }
}

TEST_CASE("So has a deck whose sheets end within the grid") {
  const Model model =
      model_of(read_file(project_folder() / "corpus/lagrit/reservoir.lgi"), "a.lgi");
  CHECK(disagreement(model, {{-201, -203, -450}, {1207, 809, 50}}, {90, 70, 25}).empty());
}

TEST_CASE("Supersampling gives partial volumes, and the commonest label") {
  const Model slab = model_of(
      "{[Box: x=0.625 dx=1.25 dy=9 dz=9] rho=2}\n{[Box: x=2.625 dx=0.75 dy=9 dz=9] rho=4}");
  VoxelOptions options{{1, 1, 1}, 4, false, {.crop = Bounds{{0, 0, 0}, {4, 1, 1}}}};
  CHECK(voxels_of(slab, options).values == std::vector<float>{2, 0.5, 3, 0});
  options.labels = true;
  CHECK(voxels_of(slab, options).values == std::vector<float>{1, 0, 2, 0});

  const MetaImage ball = voxels_of(model_of("{[Sphere: x=7 r=1] rho=3}"), {{0.25, 0.25, 0.25}, 8});
  CHECK(ball.counts == Vec3{8, 8, 8});
  CHECK(ball.origin == Vec3{61.25, -8.75, -8.75});
  CHECK(std::reduce(ball.values.begin(), ball.values.end(), 0.0) / 64 ==
        Approx(4 * std::numbers::pi).epsilon(0.003));
}

TEST_CASE("A plant object that is left out hides nothing") {
  const Model model =
      model_of("2\nbox 2 2 2 0 0 0 1 0 0 0 1 0\nbox 2 2 2 0 0 0 1 0 0 0 1 0\n", "a.3dd");
  CHECK(voxels_of(model, {{2, 2, 2}}).values == std::vector<float>{2});
  CHECK(voxels_of(model, {.spacing = {2, 2, 2}, .parts = {.exclude = {"box_2"}}}).values ==
        std::vector<float>{1});
}

TEST_CASE("NiBabel finds an object where the deck puts it") {
  const Sandbox box;
  box.write("a.pha", "{[Box: x=1.25 y=-3.5 z=7 dx=0.5 dy=1 dz=2] rho=1.75}\n");
  const std::string file = GENERATE("a.nii", "a.nii.gz");
  REQUIRE(box.deckmesh({"voxelize", "a.pha", "--spacing", "0.5,1,2", "--bounds=0,-5,2,2,0,14", "-o",
                        file})
              .status == 0);
  // Debian's packages are for its own Python, which need not be the first on the path.
  const Outcome outcome = box.run("/usr/bin/python3", {"-c", R"(
import nibabel, numpy, sys
image = nibabel.load(sys.argv[1])
data = image.get_fdata()
(index,) = numpy.argwhere(data)
print(image.shape, image.header.get_xyzt_units()[0], *image.header.get_zooms(), *nibabel.aff2axcodes(image.affine), data[tuple(index)])
for affine in image.get_sform(), image.get_qform(): print(*nibabel.affines.apply_affine(affine, index)))",
                                                       file});
  CHECK(outcome.out + outcome.err ==
        "(4, 5, 6) mm 5.0 10.0 20.0 R A S 1.75\n12.5 -35.0 70.0\n12.5 -35.0 70.0\n");
}

TEST_CASE("A MetaImage header can have its values in a file beside it") {
  const Sandbox box;
  box.write("a.pha", "{[Box: dx=2 dy=1 dz=1] rho=2}\n");
  REQUIRE(box.deckmesh({"voxelize", "a.pha", "--spacing", "1", "-o", "out/v.mhd"}).status == 0);
  CHECK(MetaImage(box / "out/v.mhd").header.at("ElementDataFile") == "v.raw");
  CHECK(read_file(box / "out/v.raw") == std::string("\0\0\0\x40\0\0\0\x40", 8));
}

}  // namespace
}  // namespace deckmesh::test
