#pragma once

#include <cstring>
#include <map>
#include <sstream>

#include "kernel/vec3.h"
#include "tests/support/files.h"

namespace deckmesh::test {

/// A .mha file of floats.
struct MetaImage {
  std::map<std::string, std::string> header;
  std::vector<float> values;
  Vec3 origin = {};
  Vec3 spacing = {};
  Vec3 counts = {};

  explicit MetaImage(const fs::path& path) {
    const std::string bytes = read_file(path);
    std::istringstream lines(bytes);
    for (std::string line; !header.contains("ElementDataFile") && std::getline(lines, line);)
      header[line.substr(0, line.find(" = "))] = line.substr(line.find(" = ") + 3);
    const auto start = static_cast<std::size_t>(lines.tellg());
    values.resize((bytes.size() - start) / sizeof(float));
    std::memcpy(values.data(), bytes.data() + start, values.size() * sizeof(float));
    for (const auto& [key, vector] :
         {std::pair{"Offset", &origin}, {"ElementSpacing", &spacing}, {"DimSize", &counts}})
      std::istringstream(header.at(key)) >> vector->x >> vector->y >> vector->z;
  }

  /// In millimetres.
  Vec3 centre_of(std::size_t voxel) const {
    Vec3 result;
    for (int axis = 0; axis < 3; ++axis) {
      const auto count = static_cast<std::size_t>(counts[axis]);
      result[axis] = origin[axis] + static_cast<double>(voxel % count) * spacing[axis];
      voxel /= count;
    }
    return result;
  }
};

}  // namespace deckmesh::test
