#include "tests/support/geant4.h"

#include <catch2/catch.hpp>

namespace deckmesh::test {

using Json = nlohmann::json;

Json judged_by_geant4(const Sandbox& box, const std::string& file, const Geant4Job& job) {
  Json text{{"samples", job.samples}};
  for (const Vec3& p : job.points) text["points"].push_back({p.x, p.y, p.z});
  for (const auto& [a, b] : job.rays) text["rays"].push_back({a.x, a.y, a.z, b.x, b.y, b.z});
  const Outcome outcome = box.run(build_folder() / "python/bin/python",
                                  {project_folder() / "tests/support/geant4_judge.py", file,
                                   box.write("job.json", text.dump())});
  REQUIRE(outcome.status == 0);
  Json found = Json::parse(outcome.out);
  INFO((found["messages"].empty() ? "" : found["messages"][0].get<std::string>()));
  CHECK(found["messages"].empty());
  CHECK(found["overlaps"] == Json::array());
  REQUIRE(std::count(found["rays"].begin(), found["rays"].end(), nullptr) == 0);
  return found;
}

}  // namespace deckmesh::test
