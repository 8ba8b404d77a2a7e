#include "tests/support/step_parts.h"

#include <cmath>
#include <map>

namespace deckmesh::test {

StepVerdict::StepVerdict(const nlohmann::json& products, const Listing& listing) {
  std::multimap<std::string, const nlohmann::json*> by_name;
  for (const nlohmann::json& product : products) {
    for (const nlohmann::json& name : product["names"]) by_name.emplace(name, &product);
  }
  for (const nlohmann::json& part : listing.parts) {
    const std::string name = part["name"];
    if (by_name.count(name) != 1) {
      missing.push_back(name);
      continue;
    }
    const nlohmann::json& product = *by_name.find(name)->second;
    if (product["valid"] == false) invalid.push_back(name);
    if (part["closed"] == false) continue;
    const double volume = part["true_volume"].get<double>() * std::pow(listing.millimetres(), 3);
    if (std::abs(product["volume"].get<double>() / volume - 1) > 1e-4) untrue.push_back(name);
  }
}

}  // namespace deckmesh::test
