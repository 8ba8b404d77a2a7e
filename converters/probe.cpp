#include "converters/probe.h"

#include <fmt/compile.h>

#include <nlohmann/json.hpp>

#include "formats/common/input/csv.h"
#include "formats/common/output/print_in_order.h"
#include "formats/readers/tables/points_file.h"
#include "kernel/analytic/analytic.h"
#include "kernel/analytic/locator.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// What is said of a point. As it starts out, it describes the empty space around the objects.
struct Answer {
  std::size_t object = 0;
  std::optional<double> density = 0.0;
  std::string_view name{};
  std::string_view material{};
};

std::vector<std::string_view> names_of(const Model& model, const Holders& holders) {
  std::vector<std::string_view> names;
  names.reserve(holders.size());
  for (const Index region : holders) names.emplace_back(model.regions[region].name);
  return names;
}

Answer answer_for(const Model& model, const Holders& holders) {
  if (holders.empty()) return {};
  const Index owner = holders.back();
  const Region& region = model.regions[owner];
  const Material* material = model.material_of(region);
  if (material == nullptr) return {std::size_t{owner} + 1, std::nullopt, region.name};
  return {std::size_t{owner} + 1, material->density, region.name, material->name};
}

}  // namespace

std::vector<Holders> probe(const Model& model, std::span<const Vec3> points) {
  const Locator locator(model, region_bounds(model));
  std::vector<Holders> holders(points.size());
  parallel_for(points.size(), [&](std::size_t i) { holders[i] = locator.holders(points[i]); });
  return holders;
}

std::vector<Vec3> load_points(const std::filesystem::path& path) {
  return read_points(SourceText(InputFile::read(path)));
}

std::vector<Vec3> load_points(const std::filesystem::path& path, const Unit& unit,
                              const std::string& encoding) {
  Inputs inputs{encoding};
  InputFile file = path == "-" ? InputFile::read_standard_input() : InputFile::read(path);
  file.inputs = &inputs;
  return read_points(SourceText(std::move(file)), unit);
}

std::string probe_csv(const Model& model, std::span<const Vec3> points,
                      std::span<const Holders> holders) {
  std::string result = "x,y,z,object,density,name,material,regions\n";
  const auto print_row = [&](std::size_t i, fmt::memory_buffer& text) {
    const Answer answer = answer_for(model, holders[i]);
    fmt::format_to(fmt::appender(text), FMT_COMPILE("{},{},{},{},{},{},{},{}\n"), points[i].x,
                   points[i].y, points[i].z, answer.object,
                   answer.density ? fmt::to_string(*answer.density) : "", csv_field(answer.name),
                   csv_field(answer.material),
                   csv_field(fmt::format("{}", fmt::join(names_of(model, holders[i]), "|"))));
  };
  print_in_order(points.size(), print_row, [&](std::string_view text) { result += text; });
  return result;
}

std::string probe_json(const Model& model, std::span<const Vec3> points,
                       std::span<const Holders> holders) {
  using Json = nlohmann::ordered_json;
  const auto text_or_null = [](std::string_view text) {
    return text.empty() ? Json() : Json(text);
  };
  Json list = Json::array();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Answer answer = answer_for(model, holders[i]);
    list.push_back({{"point", {points[i].x, points[i].y, points[i].z}},
                    {"object", answer.object},
                    {"density", answer.density ? Json(*answer.density) : Json()},
                    {"name", text_or_null(answer.name)},
                    {"material", text_or_null(answer.material)},
                    {"regions", names_of(model, holders[i])}});
  }
  return Json{{"points", list}}.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace deckmesh
