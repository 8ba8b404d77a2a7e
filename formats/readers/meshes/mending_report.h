#pragma once

#include <map>
#include <string>
#include <vector>

#include "kernel/diagnostics.h"
#include "kernel/mending/repairs.h"
#include "kernel/units.h"

namespace deckmesh::meshes {

/// In the order in which they are told.
enum class Remark {
  joined,
  stitched,
  turned,
  repeats,
  mixed,
  crossing,
  excess,
  deficit,
  strays,
  filled,
  no_area,
  holes,
  sheet,
};

/// Says once for each kind of mending which objects of a file have had it.
class MendingReport {
 public:
  void add(Remark remark, const std::string& name) { names_[remark].push_back(name); }
  void add(const Repairs& repairs, const std::string& name);
  void tell(const Unit& unit, const SourceLocation& source, bool was_to_fill,
            Diagnostics& diagnostics) const;

 private:
  std::map<Remark, std::vector<std::string>> names_;
  /// Only its counts and sizes are kept.
  Repairs sum_;
};

}  // namespace deckmesh::meshes
