#pragma once

#include <map>

#include "formats/common/names.h"

namespace deckmesh {

/// Adds materials to those of a model. Any that are the same in every way become one, and others
/// keep apart by name.
class MaterialList {
 public:
  explicit MaterialList(std::vector<Material>& materials) : materials_(materials) {
    for (Index i = 0; i < materials.size(); ++i) {
      names_.keep(materials[i].name);
      given_[{materials[i].name, materials[i].density}].emplace_back(materials[i], i);
    }
  }

  Index number_of(const Material& material) {
    auto& alike = given_[{material.name, material.density}];
    for (const auto& [other, number] : alike) {
      if (other == material) return number;
    }
    alike.emplace_back(material, static_cast<Index>(materials_.size()));
    settle_name(materials_.emplace_back(material), names_);
    return alike.back().second;
  }

 private:
  std::vector<Material>& materials_;
  UniqueNames names_;
  /// By name and density.
  std::map<std::pair<std::string, std::optional<double>>, std::vector<std::pair<Material, Index>>>
      given_;
};

}  // namespace deckmesh
