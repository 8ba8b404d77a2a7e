#include "formats/readers/forbild/reader.h"

#include <numeric>
#include <tuple>
#include <utility>

#include "formats/common/materials/built_in.h"
#include "formats/common/materials/composition.h"
#include "formats/common/names.h"
#include "formats/readers/forbild/detectors.h"
#include "formats/readers/forbild/parser.h"
#include "formats/readers/forbild/volumes.h"
#include "formats/readers/forbild/xcist/assignments.h"
#include "formats/readers/forbild/xcist/dialect.h"
#include "formats/readers/forbild/xcist/materials.h"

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

void refuse_old_rtk(const SourceText& source) {
  const std::string_view text = source.text();
  const std::size_t end = text.find(']');
  if (end == std::string_view::npos || text.find("gray") == std::string_view::npos ||
      text.substr(0, end).find_first_of("{:") != std::string_view::npos ||
      !trimmed(text.substr(end + 1, 20)).starts_with('A'))
    return;
  source.fail(end,
              "this is RTK's old phantom format, whose grey values add up; it is not read, so "
              "write each object as FORBILD does: { [Ellipsoid: dx=8 dy=10 dz=11] rho=2 }");
}

class ModelBuilder {
 public:
  /// `xcist` is null unless the deck is in XCIST's dialect.
  ModelBuilder(const ReadOptions& options, Report& report, xcist::Materials* xcist)
      : options_(options), report_(report), xcist_(xcist) {
    model_.language = xcist == nullptr ? "forbild" : "xcist";
    model_.has_densities = true;
    model_.unit = options.unit.value_or(xcist == nullptr ? centimetre : millimetre);
  }

  const Unit& unit() const { return model_.unit; }

  void add(Entry& entry) {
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
    entry.drop_redundant(type->keys);
    entry.allow_only(type->keys);
    if (xcist_ != nullptr) {
      xcist::fill_in(entry, type->keys);
    } else if (!entry.material.empty()) {
      throw StatementError(
          entry.start,
          "material= is XCIST's; give rho and formula, or read the file with --from xcist");
    }
    std::vector<Expression> operands{inside_or_on(model_.add(type->build(entry, report_)))};
    for (const HalfSpace& clip : entry.clips) operands.push_back(inside_or_on(model_.add(clip)));
    const std::string_view tissue =
        entry.density && entry.material.empty() ? entry.density->tissue : entry.material;
    model_.regions.push_back({name_for(entry, tissue.empty() ? type->name : tissue),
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
    settle_names(model_, is_name_given_);
    settle_materials();
    return std::move(model_);
  }

 private:
  /// A macro is one material even if only some of its objects say what it is made of.
  void settle_materials() {
    std::vector<Index> same_as(model_.materials.size());
    std::iota(same_as.begin(), same_as.end(), Index{0});
    for (auto entry = materials_.begin(); entry != materials_.end(); ++entry) {
      const auto& [tissue, formula, digits] = entry->first;
      if (tissue.empty() || !formula.empty() || digits.empty()) continue;
      std::vector<Index> others;
      for (auto other = std::next(entry);
           other != materials_.end() && std::get<0>(other->first) == tissue; ++other) {
        if (std::get<2>(other->first) == digits) others.push_back(other->second);
      }
      if (others.size() == 1) same_as[entry->second] = others[0];
    }
    std::vector<Index> numbers(same_as.size(), no_index);
    std::vector<Material> all = std::exchange(model_.materials, {});
    UniqueNames names;
    for (Region& region : model_.regions) {
      if (region.material == no_index) continue;
      const Index own = same_as[region.material];
      if (numbers[own] == no_index) {
        numbers[own] = static_cast<Index>(model_.materials.size());
        settle_name(model_.materials.emplace_back(std::move(all[own])), names);
      }
      region.material = numbers[own];
    }
  }

  std::string name_for(const Entry& entry, std::string_view kind) {
    const std::string_view label = trimmed(entry.label);
    is_name_given_.push_back(!label.empty());
    return printable(label.empty() ? fmt::format("{}_{}", kind, is_name_given_.size())
                                   : std::string(label));
  }

  Index material_for(const Entry& entry) {
    if (xcist_ != nullptr) {
      return xcist_->use(std::string(entry.material), entry.density.value().value.value(),
                         entry.start.location(), model_);
    }
    if (!entry.density && entry.formula.empty()) return no_index;
    const Density density = entry.density.value_or(Density{});
    // Twelve digits, so that 1.05 and 1 + 0.05 are one material.
    const std::string digits = density.value ? fmt::format("{:.12g}", *density.value) : "";
    const auto [known, is_new] = materials_.try_emplace(
        {lower_case(density.tissue), entry.formula, digits}, static_cast<Index>(materials_.size()));
    if (!is_new) return known->second;

    Material material{printable(density.tissue), density.value};
    if (const auto built_in = density.value ? std::nullopt : built_in_material(density.tissue)) {
      material = *built_in;
      if (material.density) note_built_in(density.tissue, density.key);
    }
    if (!entry.formula.empty()) read_formula(entry, material);
    if (material.name.empty()) {
      material.name = entry.formula.empty() ? "rho" : printable(entry.formula);
      if (density.value) material.name += "_" + digits;
    }
    model_.materials.push_back(std::move(material));
    return known->second;
  }

  void note_built_in(std::string_view name, const Token& key) {
    if (built_in_names_.empty()) first_built_in_ = key;
    built_in_names_.insert(name);
  }

  /// One that cannot be read is kept as it is: only a job that needs the composition refuses it.
  void read_formula(const Entry& entry, Material& material) {
    try {
      const CompositionHints hints = set_composition(material, entry.formula);
      if (!hints.doubt.empty()) report_.warn_of_guess(entry.formula_key, hints.doubt);
      if (material.density || !hints.usual_density) return;
      material.density = hints.usual_density;
      note_built_in(entry.formula, entry.formula_key);
    } catch (const std::invalid_argument& error) {
      report_.warn(entry.formula_key, error.what());
      copy_composition({"", {}, printable(entry.formula)}, material);
    }
  }

  const ReadOptions& options_;
  Report& report_;
  xcist::Materials* xcist_;
  Model model_;
  std::vector<std::pair<const DetectorType*, Entry>> detectors_;
  std::vector<bool> is_name_given_;
  /// By tissue in lower case, formula and density.
  std::map<std::tuple<std::string, std::string_view, std::string>, Index> materials_;
  std::set<std::string_view> built_in_names_;
  Token first_built_in_;
};

Model read_objects(const SourceText& source, const ReadOptions& options, xcist::Materials* xcist,
                   Diagnostics& diagnostics) {
  Report report(diagnostics, options.keep_going);
  TokenStream tokens(source, report);
  ModelBuilder builder(options, report, xcist);
  parse(tokens, builder.unit(), report, [&](Entry& entry) { builder.add(entry); });
  Model model = builder.finish();
  report.throw_if_errors();
  if (model.regions.empty() && model.surfaces.empty()) {
    report.throw_if_skipped();
    throw InputError(
        "this file has no objects; if it holds macros, give the phantom that includes it",
        {source.name()});
  }
  return model;
}

bool has_shape(std::string_view text) {
  for (std::size_t at = text.find('['); at != std::string_view::npos; at = text.find('[', at + 1)) {
    const std::string_view rest = trimmed(text.substr(at + 1, 80));
    const std::string_view word = rest.empty() ? rest : first_token(rest).text;
    if (find_type(volume_types(), word) || find_type(detector_types(), word)) return true;
  }
  return false;
}

}  // namespace

bool recognises(std::string_view text) {
  return (has_shape(text) && !xcist::names_material(text)) ||
         text.find("#include \"") != std::string_view::npos;
}

Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics) {
  refuse_old_rtk(source);
  return read_objects(source, options, nullptr, diagnostics);
}

bool recognises_xcist(std::string_view text) {
  return xcist::has_assignments(text) || has_shape(text);
}

Model read_xcist(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics) {
  if (!has_shape(source.text()) || xcist::has_assignments(source.text()))
    return xcist::read_assignments(source, options, diagnostics);
  xcist::Materials materials(source, diagnostics);
  return read_objects(SourceText(source.name(), xcist::in_forbild_syntax(source.text())), options,
                      &materials, diagnostics);
}

}  // namespace deckmesh::forbild
