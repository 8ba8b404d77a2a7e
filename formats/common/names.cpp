#include "formats/common/names.h"

namespace deckmesh {

void settle_names(Model& model, const std::vector<bool>& is_given) {
  std::vector<std::string*> wanted;
  wanted.reserve(is_given.size());
  for (Region& region : model.regions) wanted.push_back(&region.name);
  for (Surface& surface : model.surfaces) {
    if (surface.region == no_index) wanted.push_back(&surface.name);
  }
  UniqueNames names;
  std::vector<bool> is_kept(wanted.size());
  for (std::size_t i = 0; i < wanted.size(); ++i)
    is_kept[i] = is_given[i] && names.keep(*wanted[i]);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (!is_kept[i]) *wanted[i] = names.take(*wanted[i], i + 1);
  }

  std::vector<bool> is_name_used(model.regions.size());
  const auto name_for = [&](Index region, std::string_view suffix) {
    const Region& object = model.regions[region];
    const bool is_first =
        !is_name_used[region] && !object.expression.is_leaf() && object.expression.operands.empty();
    is_name_used[region] = true;
    return is_first ? object.name : names.take(object.name + std::string(suffix));
  };
  for (Surface& surface : model.surfaces) {
    if (surface.region != no_index) surface.name = name_for(surface.region, "_surface");
  }
  for (Drawing& drawing : model.drawings) drawing.name = name_for(drawing.region, "_lines");
}

void settle_name(Material& material, UniqueNames& names) {
  std::string name = names.take(material.name);
  if (name != material.name && material.given_name.empty()) material.given_name = material.name;
  material.name = std::move(name);
}

}  // namespace deckmesh
