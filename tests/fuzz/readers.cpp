// Feeds libFuzzer's inputs to the reader that FUZZ_READER names. It may refuse them, but nothing
// else.

#include <cstdint>
#include <cstdlib>

#include "formats/readers/dump/reader.h"
#include "formats/readers/forbild/reader.h"
#include "formats/readers/lagrit/reader.h"
#include "formats/readers/tables/materials_file.h"
#include "formats/readers/tables/points_file.h"

namespace deckmesh {
namespace {

void read(std::string_view reader, const SourceText& source) {
  Diagnostics diagnostics;
  if (reader == "forbild") {
    forbild::read(source, {}, diagnostics);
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

}  // namespace
}  // namespace deckmesh

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const reader = std::getenv("FUZZ_READER");
  try {
    deckmesh::read(reader == nullptr ? "" : reader, {"input", {bytes, bytes + size}});
  } catch (const deckmesh::InputError&) {
  }
  return 0;
}
