#include <catch2/catch.hpp>

#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

std::string printed_by(const Sandbox& box, const std::string& program,
                       const std::vector<std::string>& arguments) {
  const Outcome outcome = box.run(program, arguments);
  INFO(program << ": " << outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

TEST_CASE(
    "The Debian package has a program that works, and a library that the example builds with") {
  const Sandbox box;
  printed_by(box, "cpack",
             {"--config", build_folder() / "CPackConfig.cmake", "-D", "CPACK_OUTPUT_FILE_PREFIX=.",
              "-B", "made"});
  const std::string fields = printed_by(
      box, "bash", {"-c", "dpkg-deb --extract *.deb root && dpkg-deb --field *.deb Depends"});
  CHECK_THAT(fields, Contains("libassimp5") && Contains("libtbb12") && Contains("libpng16") &&
                         Contains("libocct-data-exchange") && !Contains("-dev"));
  const fs::path usr = box / "root/usr";
  CHECK(fs::exists(usr / "share/man/man1/deckmesh.1.gz"));
  CHECK(fs::exists(usr / "share/bash-completion/completions/deckmesh"));

  // The two cubes touch along an edge, which a Surface_mesh cannot hold as it is.
  box.write("a.lgi",
            "surface/a/reflect/box/0,0,0/1,1,1\nsurface/b/reflect/box/1,1,0/3,2,1\nregion/both/le "
            "a or le b\n");
  printed_by(box, usr / "bin/deckmesh", {"convert", "a.lgi", "-o", "a.html"});
  CHECK_THAT(printed_by(box, usr / "bin/deckmesh", {"check", "a.lgi"}), Contains("pinched"));
  const auto writes_step = [&](const std::string& command) {
    const std::string loaded = box.shell("LD_DEBUG=files " + command).err;
    CHECK_THAT(loaded, Contains("calling init: " + usr.string()));
    CHECK_THAT(read_file(box / "a.step"), Contains("PRODUCT('both'"));
    fs::remove(box / "a.step");
  };
  writes_step("root/usr/bin/deckmesh convert a.lgi -o a.step");

  const auto build = [&](const fs::path& source, const std::string& folder) {
    printed_by(box, "cmake",
               {"-S", source, "-B", folder, "-G", "Ninja", "-DCMAKE_PREFIX_PATH=" + usr.string()});
    printed_by(box, "cmake", {"--build", folder});
  };
  build(usr / "share/doc/deckmesh/examples/first_part", "example");
  CHECK_THAT(printed_by(box, "example/first_part", {"a.lgi"}),
             Contains("pinched: ") && Contains("both is closed and has a volume of 3\n"));

  box.write("user/CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
    project(user CXX)
    find_package(deckmesh REQUIRED)
    add_executable(user user.cpp)
    target_link_libraries(user PRIVATE deckmesh::deckmesh))");
  box.write("user/user.cpp", R"(#include "converters/convert.h"
    #include "converters/load.h"
    int main() {
      deckmesh::Diagnostics remarks;
      deckmesh::convert(deckmesh::load_deck("a.lgi", {}, remarks), "a.step", {}, remarks);
    })");
  build("user", "user/build");
  writes_step("user/build/user");

  std::string all;
  for (const auto& header : fs::directory_iterator(usr / "include/deckmesh/converters")) {
    if (header.path().stem() != "surface_mesh")
      all += "#include \"" + header.path().string() + "\"\n";
  }
  const std::string needed = printed_by(
      box, "c++", {"-std=c++20", "-M", "-I", usr / "include/deckmesh", box.write("all.cpp", all)});
  CHECK_THAT(needed,
             Contains("voxelize.h") && !Contains("CGAL") && !Contains("tbb") && !Contains("fmt/"));
}

}  // namespace
}  // namespace deckmesh::test
