#include "formats/readers/meshes/apart.h"

#include <catch2/catch.hpp>
#include <csignal>

namespace deckmesh::test {
namespace {

TEST_CASE("A crash of a library that reads a mesh is a refusal") {
  const auto crash = [] {
    std::raise(SIGSEGV);
    return meshes::Contents{};
  };
  CHECK_THROWS_WITH(meshes::read_apart({"a.fbx", "bytes"}, crash),
                    Catch::Contains("a.fbx: error") && Catch::Contains("broke down"));
}

}  // namespace
}  // namespace deckmesh::test
