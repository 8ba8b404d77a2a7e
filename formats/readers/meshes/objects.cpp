#include "formats/readers/meshes/objects.h"

#include "formats/readers/meshes/joining.h"
#include "kernel/geometry/noise.h"
#include "kernel/support/parallel.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

/// Stretches that differ by less than this share are the same one, printed to six digits.
constexpr double same_stretch = 3e-6;

double scale_of(const Frame& map) {
  return std::max({length(map.x), length(map.y), length(map.z)});
}

double difference(const Frame& a, const Frame& b) {
  return scale_of({{}, a.x - b.x, a.y - b.y, a.z - b.z});
}

/// A map as a stretch, which may shear and mirror, and then a rigid motion.
std::pair<Frame, Frame> stretch_and_motion(const Frame& map) {
  const Vec3 normal = cross(map.x, map.y);
  if (!(magnitude(normal) > 0)) return {{{}, map.x, map.y, map.z}, {map.origin}};
  const Vec3 x = normalized(map.x);
  const Vec3 z = normalized(normal);
  const Frame turn{{}, x, cross(z, x), z};
  return {{{}, turn.to_local(map.x), turn.to_local(map.y), turn.to_local(map.z)},
          {map.origin, turn.x, turn.y, turn.z}};
}

/// A form as one or more placements stretch it.
struct Variant {
  Index form = no_index;
  Frame stretch{};
  std::vector<Object> objects{};
  /// The size of its coordinates, and of itself.
  double magnitude = 0;
  double diagonal = 0;
};

class ObjectMaker {
 public:
  ObjectMaker(Contents& contents, const std::string& stem, const ReadOptions& options)
      : contents_(contents), stem_(stem), options_(options), variants_of_(contents.forms.size()) {}

  std::vector<Object> run() {
    std::vector<std::size_t> uses(contents_.forms.size());
    for (const Placement& placement : contents_.placements) ++uses[placement.form];
    std::vector<Setting> settings;
    settings.reserve(contents_.placements.size());
    for (const Placement& placement : contents_.placements)
      settings.push_back(setting_of(placement, uses[placement.form] > 1));
    parallel_for_in_order(variants_.size(), [&](std::size_t i) { fill(variants_[i]); });

    std::vector<Object> objects;
    for (std::size_t i = 0; i < settings.size(); ++i) {
      const Placement& placement = contents_.placements[i];
      const Variant& variant = variants_[settings[i].variant];
      for (Object object : variant.objects) {
        object.name = name_of(object, placement, variant.objects.size() > 1);
        object.placement = &placement;
        object.frame = settings[i].frame;
        // However far out it lies, an overlap that is plain to see stays one.
        object.slack = std::min(placement.slack, variant.diagonal / 500) +
                       settings[i].error * variant.magnitude;
        objects.push_back(std::move(object));
      }
    }
    if (settings.size() > 1) join_open(objects, stem_, options_);
    contents_.forms = {};
    return objects;
  }

 private:
  struct Setting {
    std::size_t variant = 0;
    Frame frame{};
    /// As a share of the coordinates, how far the variant's stretch is from its own.
    double error = 0;
  };

  Setting setting_of(const Placement& placement, bool is_repeated) {
    const Frame& map = placement.map;
    if (!(length(map.x) + length(map.y) + length(map.z) + length(map.origin) < largest_size))
      refuse("a transform is no number, or beyond all limits");
    const auto [own, frame] = is_repeated ? stretch_and_motion(map) : std::pair{map, Frame{}};
    Frame stretch = own;
    const double scale = std::max(scale_of(own), smallest_size);
    if (is_repeated && difference(stretch, {}) < same_stretch) stretch = {};
    std::vector<std::size_t>& known = variants_of_[placement.form];
    // Where all differ, looking through them all would cost their square.
    const auto last = known.begin() + std::min<std::ptrdiff_t>(std::ssize(known), 1000);
    const auto found = std::find_if(known.begin(), last, [&](std::size_t i) {
      return difference(variants_[i].stretch, stretch) < same_stretch * scale;
    });
    const std::size_t variant = found != last ? *found : known.emplace_back(variants_.size());
    if (variant == variants_.size()) variants_.push_back({placement.form, stretch});
    return {variant, frame, difference(variants_[variant].stretch, own) / scale};
  }

  void fill(Variant& variant) const {
    Form& form = contents_.forms[variant.form];
    const bool is_only_use = variants_of_[variant.form].size() == 1;
    variant.objects.resize(form.pieces.size());
    std::vector<Bounds> boxes(form.pieces.size());
    parallel_for_in_order(form.pieces.size(), [&](std::size_t i) {
      Piece piece = is_only_use ? std::move(form.pieces[i]) : form.pieces[i];
      apply(variant.stretch, piece);
      boxes[i] = bounds_of(piece.mesh);
      variant.objects[i] = {
          std::move(piece.name), nullptr, std::move(piece.material),
          std::make_shared<Body>(Body{close_up(piece.mesh, welding_reach(piece.slack, options_)),
                                      std::move(piece.lines), piece.slack,
                                      !piece.mesh.triangles.empty()})};
    });
    Bounds whole;
    for (const Bounds& box : boxes) whole.include(box);
    variant.magnitude = whole.magnitude();
    variant.diagonal = whole.diagonal();
    join_open(variant.objects, "", options_);
    join_cavities(variant.objects);
  }

  static void apply(const Frame& map, Piece& piece) {
    const auto move = [&](Vec3& point) {
      point = map.to_world(point);
      if (!(length(point) < largest_size)) refuse("a corner is no number, or beyond all limits");
      // Products of such numbers would not fit in doubles.
      for (int axis = 0; axis < 3; ++axis) {
        if (std::abs(point[axis]) < smallest_size * smallest_size) point[axis] = 0;
      }
    };
    std::ranges::for_each(piece.mesh.vertices, move);
    for (Polyline& line : piece.lines) std::ranges::for_each(line.points, move);
    piece.slack *= scale_of(map);
    if (dot(cross(map.x, map.y), map.z) >= 0) return;
    for (std::size_t i = 0; i < piece.mesh.triangles.size(); ++i) turn_over(piece.mesh, i);
  }

  std::string name_of(const Object& object, const Placement& placement, bool has_siblings) const {
    const std::string& form = contents_.forms[placement.form].name;
    // Pieces that were joined go by what holds them, unless that holds more.
    const bool goes_by_own = !object.is_joined || has_siblings;
    for (const std::string& name :
         {goes_by_own ? object.name : "", placement.name, form, object.name}) {
      if (!trimmed(printable(name)).empty()) return std::string(trimmed(printable(name)));
    }
    return stem_;
  }

  Contents& contents_;
  const std::string& stem_;
  const ReadOptions& options_;
  std::vector<Variant> variants_;
  /// By form.
  std::vector<std::vector<std::size_t>> variants_of_;
};

}  // namespace

std::vector<Object> objects_of(Contents& contents, const std::string& stem,
                               const ReadOptions& options) {
  return ObjectMaker(contents, stem, options).run();
}

}  // namespace deckmesh::meshes
