#include "formats/readers/meshes/mtl.h"

#include "formats/common/input/numbers.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {

void read_mtl(const SourceText& source, std::map<std::string, MtlEntry>& entries) {
  MtlEntry* entry = nullptr;
  for (std::string_view text = source.text(); !text.empty();) {
    std::string_view line = take_line(text);
    const std::string keyword = lower_case(take_word(line));
    const auto number = [&](double otherwise) {
      return parse_number(take_word(line)).value_or(otherwise);
    };
    if (keyword == "newmtl") {
      const std::string name(trimmed(line));
      entry = &(entries[name] = {{name}});
    } else if (entry == nullptr) {
      continue;
    } else if (keyword == "kd") {
      const double red = number(0);
      const double green = number(red);
      entry->material.colour = {red, green, number(red)};
    } else if ((keyword == "d" && number(1) < 1) || (keyword == "tr" && number(0) > 0)) {
      entry->lost.insert("transparency");
    } else if (keyword.starts_with("map_")) {
      entry->lost.insert("textures");
    } else if (keyword == "#" && take_word(line) == "density") {
      // As we write it.
      const double density = number(-1);
      if (density >= 0 && take_word(line) == "g/cm3") entry->material.density = density;
    }
  }
}

}  // namespace deckmesh::meshes
