#pragma once

#include <map>
#include <set>

#include "formats/common/input/source_text.h"
#include "formats/options.h"

namespace deckmesh::html {

/// Gathers the lines around some places of a deck.
class Quotes {
 public:
  struct File {
    std::string name;
    /// By number. A file that cannot be read again has none.
    std::map<std::size_t, std::string> lines{};
  };

  /// Returns the number of the file.
  std::size_t add(const SourceLocation& place);
  /// A file that `texts` names is not looked for on the disk.
  std::vector<File> read(const WriteOptions& options) const;

 private:
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::set<std::size_t>> wanted_;
};

}  // namespace deckmesh::html
