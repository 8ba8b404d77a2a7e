#include "formats/readers/lagrit/interpolation.h"

#include "formats/readers/lagrit/attributes.h"
#include "formats/readers/lagrit/mesh_edits.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/geometry/point_text.h"

namespace deckmesh::lagrit {
namespace {

/// The field of the source's attribute. Options follow it.
constexpr std::size_t attribute_at = 8;

class Interpolator {
 public:
  Interpolator(const Command& command, const MeshObject& source)
      : command_(command),
        source_(source),
        values_(attribute_of(source, command, attribute_at)),
        slack_(1e-9 * Bounds::of(source.nodes).diagonal()),
        nodes_(source.nodes.size(),
               [&](Index i) {
                 return Bounds{source.nodes[i], source.nodes[i]};
               }),
        elements_(source.elements.size(), [&](Index i) {
          Bounds box;
          for (const Index node : source.elements[i]) box.include(source.nodes[node]);
          return box.padded(slack_);
        }) {
    if (values_.empty()) refuse(command, attribute_at);
    for (std::size_t i = attribute_at + 1; i < command.size(); ++i) {
      const std::string word = command.keyword(i);
      if (command.is_number(i)) {
        outside_ = command.number(i);
      } else if (word == "nearest") {
        nearest_outside_ = attribute_of(source, command, ++i);
      } else if (word == "tiemin") {
        prefers_least_ = true;
      } else if (!word.empty() && !is_one_of(word, " tiemax plus1 keepatt delatt linear ")) {
        refuse(command, i);
      }
    }
  }

  double nearest(const Vec3& point) const { return nearest(point, values_); }

  double continuous(const Vec3& point) const {
    std::optional<double> value;
    elements_.for_each_meeting({point, point}, [&](Index element) {
      if (!value) value = within(source_.elements[element], point);
    });
    if (value) return *value;
    if (!nearest_outside_.empty()) return nearest(point, nearest_outside_);
    // LaGriT would give it the greatest value plus 1, as a mark and not as a height.
    if (!outside_)
      command_.fail(1, "the node at " + point_text(point, slack_) +
                           " lies on no element of the mesh that 'interpolate' reads");
    return *outside_;
  }

 private:
  double nearest(const Vec3& point, const std::vector<double>& values) const {
    double reach = Bounds::infinity;
    double value = 0;
    nodes_.for_each_within(point, reach, [&](Index node) {
      const double distance = length(source_.nodes[node] - point) + slack_;
      if (distance > reach + slack_) return;
      if (distance < reach - slack_ || (values[node] < value) == prefers_least_)
        value = values[node];
      reach = std::min(reach, distance);
    });
    return value;
  }

  /// Linear on a triangle, and bilinear on a parallelogram.
  std::optional<double> within(const std::vector<Index>& element, const Vec3& point) const {
    const auto at = [&](std::size_t i) { return source_.nodes[element[i]]; };
    const auto value = [&](std::size_t i) { return values_[element[i]]; };
    if (element.size() == 2) refuse(command_, 1);
    const bool is_quad = element.size() == 4;
    const Vec3 u = at(1) - at(0);
    const Vec3 v = at(element.size() - 1) - at(0);
    if (is_quad && length(at(0) + u + v - at(2)) > 1000 * slack_) refuse(command_, 1);
    const Vec3 normal = cross(u, v);
    const Vec3 arm = point - at(0);
    const double s = dot(cross(arm, v), normal) / dot(normal, normal);
    const double t = dot(cross(u, arm), normal) / dot(normal, normal);
    constexpr double margin = 1e-7;
    if (!(std::min({s, t, 1 - (is_quad ? std::max(s, t) : s + t)}) >= -margin &&
          length(arm - s * u - t * v) <= slack_))
      return std::nullopt;
    return is_quad
               ? std::lerp(std::lerp(value(0), value(1), s), std::lerp(value(3), value(2), s), t)
               : value(0) + s * (value(1) - value(0)) + t * (value(2) - value(0));
  }

  const Command& command_;
  const MeshObject& source_;
  std::vector<double> values_;
  double slack_;
  BoxTree nodes_;
  BoxTree elements_;
  bool prefers_least_ = false;
  /// For a node on no element: a value, or the attribute to take from the nearest node.
  std::optional<double> outside_;
  std::vector<double> nearest_outside_;
};

}  // namespace

std::vector<double> interpolated(const Command& command, const MeshObject& source,
                                 const MeshObject& sink, const std::vector<Index>& nodes) {
  const std::string method = command.keyword(1);
  const bool is_continuous = method.starts_with("cont") || method.starts_with("def");
  if (sink.doubt || (is_continuous ? source.has_volume_elements : !method.starts_with("vor")))
    refuse(command, 1);
  const Interpolator interpolator(command, source);
  std::vector<double> values(sink.nodes.size());
  for (const Index node : nodes)
    values[node] = is_continuous ? interpolator.continuous(sink.nodes[node])
                                 : interpolator.nearest(sink.nodes[node]);
  return values;
}

}  // namespace deckmesh::lagrit
