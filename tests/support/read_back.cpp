#include "tests/support/read_back.h"

#include <catch2/catch.hpp>

namespace deckmesh::test {

std::string succeed(const Sandbox& box, const std::vector<std::string>& arguments) {
  const Outcome outcome = box.deckmesh(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.err;
}

nlohmann::json read_back(const Sandbox& box, const std::string& program, const std::string& file) {
  return read_all_back(box, program, {file})[0];
}

nlohmann::json read_all_back(const Sandbox& box, const std::string& program,
                             std::vector<std::string> files) {
  files.insert(files.begin(), {project_folder() / "tests/support/read_back.py", program});
  const Outcome outcome = box.run(build_folder() / "python/bin/python", files);
  INFO(program << ", " << files.back() << ": " << outcome.err);
  REQUIRE(outcome.status == 0);
  return nlohmann::json::parse(outcome.out);
}

}  // namespace deckmesh::test
