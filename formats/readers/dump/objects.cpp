#include "formats/readers/dump/objects.h"

#include <fmt/format.h>

#include <utility>

#include "formats/common/names.h"
#include "formats/readers/dump/tags.h"
#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entities.h"
#include "kernel/meshes/face_mesh.h"

namespace deckmesh::dump {
namespace {

constexpr std::string_view no_system = "no_system";

std::string_view given_name(const std::vector<Tag>& tags) {
  for (const std::string_view key : {"nam", "vpo", "ipo", ".n5", ".no"}) {
    if (const std::string_view name = tag_value(tags, key); !name.empty()) return name;
  }
  return {};
}

}  // namespace

ObjectList::ObjectList(const ReadOptions& options)
    : rounding_(options.rounding),
      no_attributes_(
          std::make_shared<Attributes>(Attributes{.colour_key = std::string(no_system)})) {
  model_.language = "3dd";
  model_.unit = options.unit.value_or(millimetre);
  model_.demands.no_overlaps = true;
  model_.has_independent_objects = true;
}

void ObjectList::add(Contents contents, std::vector<Tag> tags, std::string_view kind,
                     const SourceLocation& source) {
  add(std::move(contents), std::move(tags), kind, source, no_index);
}

void ObjectList::place(TemplateBlock& original, const Frame& frame, const std::array<Vec3, 2>& axes,
                       std::vector<Tag> tags, const SourceLocation& source) {
  if (original.number == no_index) {
    original.number = static_cast<Index>(model_.templates.size());
    model_.templates.push_back({original.name, original.contents.solids});
    template_doubts_.push_back(original.contents.doubts);
  }
  Contents contents = original.contents;
  for (std::size_t i = 0; i < contents.solids.size(); ++i) {
    Doubt& doubt = contents.doubts[i] = contents.doubts[i].turned(frame);
    doubt.add_point(frame.origin);
    for (const Vec3& axis : axes)
      doubt.add_direction(axis, bounds_of(contents.solids[i]).magnitude());
    contents.solids[i] = placed(contents.solids[i], frame);
  }
  for (Vec3& vertex : contents.surface.vertices) vertex = frame.to_world(vertex);
  for (Polyline& line : contents.lines) {
    for (Vec3& point : line.points) point = frame.to_world(point);
  }
  tags.insert(tags.end(), original.tags.begin(), original.tags.end());
  model_.instances.push_back({original.number, frame});
  add(std::move(contents), std::move(tags), original.name, source,
      static_cast<Index>(model_.instances.size() - 1));
}

void ObjectList::add(Contents contents, std::vector<Tag> tags, std::string_view kind,
                     const SourceLocation& source, Index instance) {
  const auto number = static_cast<Index>(model_.regions.size());
  const std::string_view pipeline = tag_value(tags, "pli");
  const std::string_view name = given_name(tags);
  const std::string_view stem = instance != no_index || pipeline.empty() ? kind : pipeline;
  Region region{name.empty() ? fmt::format("{}_{}", stem, number + 1) : std::string(name),
                {},
                no_index,
                source,
                no_attributes_,
                instance};
  if (!tags.empty() || instance != no_index) {
    Attributes attributes{
        {}, {}, instance == no_index ? "" : std::string(kind), std::string(no_system)};
    if (const std::string_view system = tag_value(tags, "sid"); !system.empty())
      region.material =
          material_of(attributes.groups.emplace_back(fmt::format("system_{}", system)));
    if (!pipeline.empty()) attributes.groups.emplace_back(pipeline);
    attributes.tags = std::move(tags);
    attributes.tags.shrink_to_fit();
    region.attributes = std::make_shared<Attributes>(std::move(attributes));
  }

  for (Shape& solid : contents.solids) {
    (contents.solids.size() == 1 ? region.expression : region.expression.operands.emplace_back()) =
        inside_or_on(model_.add(std::move(solid)));
  }
  doubts_.insert(doubts_.end(), contents.doubts.begin(), contents.doubts.end());
  is_name_given_.push_back(!name.empty());
  if (!contents.surface.triangles.empty()) {
    model_.surfaces.push_back(
        {"", FaceSet{{}, std::make_shared<FaceMesh>(std::move(contents.surface))}, source, number});
  }
  if (!contents.lines.empty()) model_.drawings.push_back({"", std::move(contents.lines), number});
  model_.regions.push_back(std::move(region));
}

Index ObjectList::material_of(const std::string& system) {
  const auto [entry, is_new] =
      materials_.try_emplace(system, static_cast<Index>(model_.materials.size()));
  if (is_new) model_.materials.push_back({system});
  return entry->second;
}

Model ObjectList::finish(const Digits& digits, bool was_single) {
  const auto slack_of = [&](const Doubt& doubt, const Shape& shape) {
    if (rounding_) return *rounding_ / 2 * Vec3{1, 1, 1};
    return digits.slack(doubt) + (was_single ? SinglePrecision::slack(bounds_of(shape)) : Vec3{});
  };
  const auto slack_of_all = [&](const std::vector<Doubt>& doubts,
                                const std::vector<Shape>& shapes) {
    std::vector<Vec3> slack;
    slack.reserve(doubts.size());
    for (std::size_t i = 0; i < doubts.size(); ++i) slack.push_back(slack_of(doubts[i], shapes[i]));
    return slack;
  };
  settle_names(model_, is_name_given_);
  model_.slack = slack_of_all(doubts_, model_.shapes);
  for (std::size_t i = 0; i < model_.templates.size(); ++i)
    model_.templates[i].slack = slack_of_all(template_doubts_[i], model_.templates[i].shapes);
  for (Surface& surface : model_.surfaces) {
    const auto& set = std::get<FaceSet>(surface.shape);
    surface.slack = slack_of(doubt_of_points_in(set.faces->bounds()), set);
  }
  return std::move(model_);
}

}  // namespace deckmesh::dump
