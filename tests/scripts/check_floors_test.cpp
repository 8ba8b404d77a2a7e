#include <catch2/catch.hpp>

#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

/// What the script says of a tree with our floors and this one file.
Outcome checked(const std::string& file, const std::string& included) {
  const Sandbox box;
  for (const char* folder : {"kernel", "formats", "converters", "cli", "python"})
    fs::create_directories(box / folder);
  box.write("docs/architecture.md", read_file(project_folder() / "docs/architecture.md"));
  box.write(file, "#include <vector>\n#include \"" + included + "\"\n");
  return box.run(project_folder() / "scripts/check_floors", {"."});
}

TEST_CASE("An include may stay in its folder or go down a floor") {
  CHECK(checked("kernel/exact/a.cpp", "kernel/exact/b.h").status == 0);
  CHECK(checked("kernel/exact/a.cpp", "kernel/mesh.h").status == 0);
  CHECK(checked("converters/a.cpp", "converters/steps/b.h").status == 0);
}

TEST_CASE("An include that runs up or across a floor is named with its line") {
  const auto [file, included] = GENERATE(
      table<std::string, std::string>({{"kernel/support/a.h", "kernel/mesh.h"},
                                       {"kernel/mesh.cpp", "kernel/exact/b.h"},
                                       {"kernel/rules/a.cpp", "kernel/nesting/b.h"},
                                       {"kernel/exact/a.cpp", "../rules/b.h"},
                                       {"formats/readers/dump/a.cpp", "formats/writers/stl.h"},
                                       {"converters/a.h", "converters/steps/b.h"}}));
  const Outcome outcome = checked(file, included);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, Catch::StartsWith(file + ":2: error:") && Catch::Contains(included));
}

TEST_CASE("A folder that is on no floor is refused") {
  const Outcome outcome = checked("kernel/attic/a.h", "kernel/mesh.h");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, Catch::Contains("on no floor"));
}

}  // namespace
}  // namespace deckmesh::test
