#include "formats/readers/forbild/xcist/assignments.h"

#include <fmt/format.h>

#include "formats/common/names.h"
#include "formats/readers/forbild/xcist/materials.h"
#include "formats/readers/forbild/xcist/statements.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::forbild::xcist {
namespace {

/// The fields of one object. Each function throws InputError.
class Object {
 public:
  Object(const SourceText& source, const std::map<std::string, Matrix>& fields)
      : source_(source), fields_(fields) {
    for (const auto& [name, matrix] : fields) start_ = std::min(start_, matrix.offset);
  }

  SourceLocation location() const { return source_.location(start_); }
  [[noreturn]] void fail(const std::string& field, const std::string& message) const {
    source_.fail(fields_.contains(field) ? fields_.at(field).offset : start_, message);
  }

  void refuse_unknown_fields() const {
    const std::vector<std::string_view> known{"center",   "half_axes", "euler_angs", "type",
                                              "material", "density",   "clip",       "axial_lims",
                                              "shape",    "transp"};
    for (const auto& [name, matrix] : fields_) {
      if (std::ranges::count(known, name) == 0)
        fail(name, fmt::format("unknown field '{}'{}", name, did_you_mean(name, known)));
    }
  }

  double number(const std::string& field) const { return row(field, 1)[0]; }

  Shape shape() const {
    const Vec3 half = vector("half_axes");
    if (absolute(half) != half) fail("half_axes", "a size cannot be negative");
    const double type = number("type");
    if (type == 1) return Ellipsoid{frame(), half};
    if (type == 2) return Cylinder{frame(), half.x, half.y, 2 * half.z};
    if (type == 8) return Box{frame(), half};
    fail("type",
         fmt::format("type {:g} is not read; there are 1 (ellipsoid), 2 (cylinder) and 8 (box)",
                     type));
  }

  bool is_flat() const {
    const Vec3 half = vector("half_axes");
    return half.x == 0 || half.y == 0 || half.z == 0;
  }

  std::vector<HalfSpace> clips() const {
    std::vector<HalfSpace> result;
    if (!fields_.contains("clip")) return result;
    for (const std::vector<double>& row : fields_.at("clip").rows) {
      const Vec3 normal = row.size() == 4 ? Vec3{row[0], row[1], row[2]} : Vec3{};
      if (!(length(normal) > 1e-20))
        fail("clip", "each row of a clip is a normal that is not zero, and a distance");
      result.push_back({normalized(normal), row[3] / length(normal)});
    }
    return result;
  }

 private:
  const std::vector<double>& row(const std::string& field, std::size_t size) const {
    if (!fields_.contains(field)) fail(field, fmt::format("this object has no {}", field));
    const auto& rows = fields_.at(field).rows;
    if (rows.size() != 1 || rows[0].size() != size)
      fail(field, fmt::format("{} takes {}", field, count_of(size, "number")));
    return rows[0];
  }

  Vec3 vector(const std::string& field) const {
    const std::vector<double>& values = row(field, 3);
    return {values[0], values[1], values[2]};
  }

  /// Turned about z by the third angle, then about its x by the second, then about its z by the
  /// first.
  Frame frame() const {
    const Vec3 angles = vector("euler_angs");
    const auto about_z = [](double angle) {
      const double cosine = cos_degrees(angle);
      const double sine = sin_degrees(angle);
      return Frame{{}, {cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}};
    };
    const double cosine = cos_degrees(angles.y);
    const double sine = sin_degrees(angles.y);
    const Frame about_x{{}, {1, 0, 0}, {0, cosine, sine}, {0, -sine, cosine}};
    return Frame{vector("center")}.place(about_z(angles.z)).place(about_x).place(about_z(angles.x));
  }

  const SourceText& source_;
  const std::map<std::string, Matrix>& fields_;
  std::size_t start_ = std::string::npos;
};

Region region_of(const Object& object, std::span<const std::string> material_list,
                 Materials& materials, Model& model) {
  object.refuse_unknown_fields();
  const double place = object.number("material");
  if (place < 1 || place > static_cast<double>(material_list.size()) || place != std::floor(place))
    object.fail("material", fmt::format("there is no material {:g}, as materialList has {}", place,
                                        count_of(material_list.size(), "name")));
  const double factor = object.number("density");
  if (factor < 0) object.fail("density", "a density cannot be negative");
  const std::string& name = material_list[static_cast<std::size_t>(place) - 1];
  const std::vector<HalfSpace> clips = object.clips();
  std::vector<Expression> operands{inside_or_on(model.add(object.shape()))};
  for (const HalfSpace& clip : clips) operands.push_back(inside_or_on(model.add(clip)));
  return {fmt::format("{}_{}", printable(name), model.regions.size() + 1),
          all_of(std::move(operands)), materials.use(name, factor, object.location(), model),
          object.location()};
}

}  // namespace

bool has_assignments(std::string_view text) {
  return text.find("object.center(") != std::string_view::npos ||
         text.find("obj.center(") != std::string_view::npos ||
         trimmed(text).starts_with("materialList");
}

Model read_assignments(const SourceText& source, const ReadOptions& options,
                       Diagnostics& diagnostics) {
  const Statements statements = statements_in(source);
  if (statements.objects.empty()) throw InputError("this file has no objects", {source.name()});
  Model model;
  model.language = "xcist";
  model.has_densities = true;
  model.unit = options.unit.value_or(millimetre);
  Materials materials(source, diagnostics);
  for (const auto& [number, fields] : statements.objects) {
    const Object object(source, fields);
    const std::size_t next = model.regions.size() + 1;
    if (number != static_cast<double>(next))
      object.fail(
          "", fmt::format("this is object {:g}, but they count from 1, and there is no object {}",
                          number, next));
    try {
      model.regions.push_back(region_of(object, statements.material_list, materials, model));
      if (object.is_flat())
        diagnostics.push_back({Severity::warning, "this object is empty, since a half axis is zero",
                               object.location()});
    } catch (const InputError& error) {
      if (!options.keep_going) throw;
      diagnostics.push_back(as_skipped(error.errors().back(), "the object"));
      model.regions.push_back({fmt::format("object_{}", next), {}, no_index, object.location()});
    }
  }
  settle_names(model, std::vector<bool>(model.regions.size()));
  return model;
}

}  // namespace deckmesh::forbild::xcist
