#pragma once

#include <unordered_map>

#include "formats/options.h"
#include "formats/readers/dump/entities.h"
#include "kernel/model.h"
#include "kernel/support/words.h"

namespace deckmesh::dump {

struct TemplateBlock {
  std::string name;
  std::vector<Tag> tags{};
  Contents contents{};
  /// Into `Model::templates`, once it has been placed.
  Index number = no_index;
};

/// Names the objects of a dump, and gathers them into a model.
class ObjectList {
 public:
  explicit ObjectList(const ReadOptions& options);

  /// `kind` names an object whose tags do not.
  void add(Contents contents, std::vector<Tag> tags, std::string_view kind,
           const SourceLocation& source);
  /// `axes` are the directions of the frame as they were printed.
  void place(TemplateBlock& original, const Frame& frame, const std::array<Vec3, 2>& axes,
             std::vector<Tag> tags, const SourceLocation& source);

  Model finish(const Digits& digits, bool was_single);

 private:
  void add(Contents contents, std::vector<Tag> tags, std::string_view kind,
           const SourceLocation& source, Index instance);
  Index material_of(const std::string& system);

  std::optional<double> rounding_;
  Model model_;
  std::vector<Doubt> doubts_;
  std::vector<std::vector<Doubt>> template_doubts_;
  std::vector<bool> is_name_given_;
  std::unordered_map<std::string, Index> materials_;
  std::shared_ptr<const Attributes> no_attributes_;
};

}  // namespace deckmesh::dump
