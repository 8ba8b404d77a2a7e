// Feeds libFuzzer's inputs to the reader that FUZZ_READER names. It may refuse them, but nothing
// else.

#include <cstdint>
#include <cstdlib>

#include "formats/readers/dump/reader.h"
#include "formats/readers/forbild/reader.h"
#include "formats/readers/lagrit/reader.h"
#include "formats/readers/meshes/reader.h"
#include "formats/readers/tables/materials_file.h"
#include "formats/readers/tables/points_file.h"
#include "tests/support/stored_zip.h"

namespace deckmesh {
namespace {

void read(std::string_view reader, const SourceText& source) {
  Diagnostics diagnostics;
  if (reader == "forbild") {
    forbild::read(source, {}, diagnostics);
  } else if (reader == "xcist") {
    forbild::read_xcist(source, {}, diagnostics);
  } else if (reader == "plant") {
    dump::read(source, {}, diagnostics);
  } else if (reader == "lagrit") {
    lagrit::read(source, {.lagrit = {.as_lagrit = source.text().size() % 2 == 0}}, diagnostics);
  } else if (source.text().size() % 2 == 0) {
    read_points(source);
  } else {
    Model model = forbild::read(
        {"a.pha", "{\"a\" [Sphere: r=1] rho=1} {[Sphere: r=2] rho=BONE} [Sphere: r=3]"}, {},
        diagnostics);
    apply_materials_file(source, model, diagnostics);
  }
  for (const Diagnostic& diagnostic : diagnostics) to_string(diagnostic);
}

/// The first byte picks among the formats that we read ourselves. A model of 3MF is zipped here,
/// since hardly any change to an archive would pass its checksum.
void read_mesh(const std::string& bytes) {
  InputFile file{"input.stl", bytes};
  if (bytes.starts_with('<')) file = {"input.3mf", test::stored_zip({{"3D/3dmodel.model", bytes}})};
  if (bytes.starts_with('P')) file.name = "input.3mf";
  if (bytes.starts_with('{')) file.name = "input.gltf";
  if (bytes.find_first_of("ov#") == 0) file.name = "input.obj";
  Diagnostics diagnostics;
  meshes::read(file, {.meshes = {bytes.size() % 2 == 0, bytes.size() % 3 == 0}}, diagnostics);
}

}  // namespace
}  // namespace deckmesh

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const reader = std::getenv("FUZZ_READER");
  try {
    const std::string_view name = reader == nullptr ? "" : reader;
    if (name == "meshes") {
      deckmesh::read_mesh({bytes, bytes + size});
    } else {
      deckmesh::read(name, {"input", {bytes, bytes + size}});
    }
  } catch (const deckmesh::InputError&) {
  }
  return 0;
}
