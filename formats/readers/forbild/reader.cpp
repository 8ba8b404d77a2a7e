#include "formats/readers/forbild/reader.h"

#include <tuple>

#include "formats/common/materials/built_in.h"
#include "formats/readers/forbild/detectors.h"
#include "formats/readers/forbild/parser.h"
#include "formats/readers/forbild/volumes.h"

namespace deckmesh::forbild {
namespace {

template <class Type>
const Type* find_type(std::span<const Type> types, std::string_view name) {
  const auto found =
      std::ranges::find_if(types, [&](const Type& type) { return same_word(type.name, name); });
  return found == types.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_type(const Token& type) {
  std::vector<std::string_view> names;
  for (const VolumeType& volume : volume_types()) names.push_back(volume.name);
  for (const DetectorType& detector : detector_types()) names.push_back(detector.name);
  const std::string hint = did_you_mean(type.text, names);
  throw StatementError(type, fmt::format("unknown shape {}{}", quoted(type),
                                         hint.empty() ? "; there are " + list_of(names) : hint));
}

class ModelBuilder {
 public:
  ModelBuilder(const ReadOptions& options, Report& report) : options_(options), report_(report) {
    model_.language = "forbild";
    model_.has_densities = true;
    model_.unit = options.unit.value_or(centimetre);
  }

  const Unit& unit() const { return model_.unit; }

  void add(const Entry& entry) {
    if (const DetectorType* type = find_type(detector_types(), entry.type.text)) {
      detectors_.emplace_back(type, entry);
      return;
    }
    const VolumeType* type = find_type(volume_types(), entry.type.text);
    if (type == nullptr) refuse_type(entry.type);
    if (entry.follows_detector_word) {
      throw StatementError(
          entry.type,
          fmt::format("a Detector is a surface such as Plane_xy, not a {}", type->name));
    }
    entry.allow_only(type->keys);
    std::vector<Expression> operands{inside_or_on(model_.add(type->build(entry, report_)))};
    for (const HalfSpace& clip : entry.clips) operands.push_back(inside_or_on(model_.add(clip)));
    const bool has_tissue = entry.density && !entry.density->tissue.empty();
    model_.regions.push_back({name_for(entry, has_tissue ? entry.density->tissue : type->name),
                              all_of(std::move(operands)), material_for(entry),
                              entry.start.location()});
  }

  Model finish() {
    // Detectors that are left out are still checked, but their guesses need no warning.
    const bool keep = options_.detectors.wanted || model_.regions.empty();
    Diagnostics unheard;
    Report silent(unheard);
    for (const auto& [type, entry] : detectors_) {
      try {
        const OpenShape shape =
            build_detector(*type, entry, options_.detectors, keep ? report_ : silent);
        if (keep)
          model_.surfaces.push_back({name_for(entry, type->name), shape, entry.start.location()});
      } catch (const StatementError& error) {
        report_.add(error);
      }
    }
    if (!built_in_names_.empty()) {
      report_.warn(first_built_in_,
                   fmt::format("the deck gives no density for {}; built-in values are used unless "
                               "--materials gives others",
                               list_of({built_in_names_.begin(), built_in_names_.end()})));
    }
    return std::move(model_);
  }

 private:
  std::string name_for(const Entry& entry, std::string_view kind) {
    const std::size_t number = model_.regions.size() + model_.surfaces.size() + 1;
    std::string name(trimmed(entry.label));
    if (name.empty()) name = fmt::format("{}_{}", kind, number);
    return part_names_.take(printable(name), number);
  }

  Index material_for(const Entry& entry) {
    if (!entry.density && entry.formula.empty()) return no_index;
    const Density density = entry.density.value_or(Density{});
    // Twelve digits, so that 1.05 and 1 + 0.05 are one material.
    const std::string digits = density.value ? fmt::format("{:.12g}", *density.value) : "";
    const auto [known, is_new] = materials_.try_emplace({density.tissue, entry.formula, digits},
                                                        static_cast<Index>(materials_.size()));
    if (!is_new) return known->second;

    Material material{printable(density.tissue), density.value};
    if (const auto built_in = density.value ? std::nullopt : built_in_material(density.tissue)) {
      material = *built_in;
      if (built_in_names_.empty()) first_built_in_ = density.key;
      built_in_names_.insert(density.tissue);
    }
    if (!entry.formula.empty()) {
      material.formula = printable(entry.formula);
      material.fractions.clear();
    }
    if (material.name.empty()) {
      material.name = entry.formula.empty() ? "rho" : material.formula;
      if (density.value) material.name += "_" + digits;
    }
    material.name = material_names_.take(material.name);
    model_.materials.push_back(std::move(material));
    return known->second;
  }

  const ReadOptions& options_;
  Report& report_;
  Model model_;
  std::vector<std::pair<const DetectorType*, Entry>> detectors_;
  UniqueNames part_names_;
  UniqueNames material_names_;
  /// By tissue, formula and density.
  std::map<std::tuple<std::string_view, std::string_view, std::string>, Index> materials_;
  std::set<std::string_view> built_in_names_;
  Token first_built_in_;
};

}  // namespace

bool recognises(std::string_view text) {
  for (std::size_t at = text.find('['); at != std::string_view::npos; at = text.find('[', at + 1)) {
    const std::string_view rest = trimmed(text.substr(at + 1, 80));
    const std::string_view word = rest.empty() ? rest : first_token(rest).text;
    if (find_type(volume_types(), word) || find_type(detector_types(), word)) return true;
  }
  return text.find("#include \"") != std::string_view::npos;
}

Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics) {
  Report report(diagnostics);
  TokenStream tokens(source, report);
  ModelBuilder builder(options, report);
  parse(tokens, builder.unit(), report, [&](const Entry& entry) { builder.add(entry); });
  Model model = builder.finish();
  report.throw_if_errors();
  if (model.regions.empty() && model.surfaces.empty()) {
    throw InputError(
        "this file has no objects; if it holds macros, give the phantom that includes it",
        {source.name()});
  }
  return model;
}

}  // namespace deckmesh::forbild
