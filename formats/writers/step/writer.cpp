#include "formats/writers/step/writer.h"

#include <charconv>
#include <map>
#include <set>

#include "formats/common/output/colours.h"
#include "formats/common/output/exchange_file.h"
#include "formats/common/output/part_tree.h"
#include "formats/writers/step/solids.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"
#include "kernel/support/words.h"

namespace deckmesh::step {
namespace {

/// Each has an exponent and fifteen digits, which are mostly zeros.
void write_with_short_numbers(std::string_view text, Output& out) {
  constexpr std::size_t digits = std::string_view("1.00000000000000").size();
  for (std::size_t mark = text.find('E', digits); mark != std::string_view::npos;
       mark = text.find('E', mark + 1)) {
    if (mark < digits || text[mark - digits + 1] != '.' || !is_digit(text[mark - 1])) continue;
    double value = 0;
    const char* end = std::from_chars(text.begin() + mark - digits, text.end(), value).ptr;
    out.write(text.substr(0, mark - digits));
    out.write(real(value));
    text = {end, text.end()};
    mark = 0;
  }
  out.write(text);
}

/// OpenCASCADE would break long names and leave others unescaped, so it gets their numbers instead.
class Names {
 public:
  std::string stand_in_for(std::string_view name) {
    names_.push_back(exchange_string(name));
    return fmt::format("@{}", names_.size() - 1);
  }

  void write(std::string_view text, Output& out) const {
    for (std::size_t start = text.find("'@"); start != std::string_view::npos;
         start = text.find("'@")) {
      std::size_t number = 0;
      const char* end = std::from_chars(text.begin() + start + 2, text.end(), number).ptr;
      write_with_short_numbers(text.substr(0, start), out);
      out.write(names_.at(number));
      text = {std::find(end, text.end(), '\'') + 1, text.end()};
    }
    write_with_short_numbers(text, out);
  }

 private:
  std::vector<std::string> names_;
};

/// A part, as it is written.
struct Entry {
  Solids* solids = nullptr;
  /// The template whose solids it shares with other parts, if any.
  const Template* original = nullptr;
  /// Of its solids, in the file.
  Frame frame{};
};

/// The products of one file.
class Structure {
 public:
  Structure(std::span<const Part> parts, std::span<const Entry> entries)
      : parts_(parts), entries_(entries) {
    for (const Part& part : parts) part_names_.insert(part.name);
    if (parts.size() == 1 && entries[0].original == nullptr) {
      add_part(0);
    } else {
      add_group(tree_of(parts));
    }
  }

  void write(const std::filesystem::path& path, OutputFiles& files) const {
    const std::string entities = toolkit().entities_of(products_);
    files.write(path, [&](Output& out) {
      write_exchange_file(out, "", "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }",
                          [&] { names_.write(entities, out); });
    });
  }

 private:
  /// So that the name of a part finds that part alone.
  std::string apart_from_parts(std::string name, std::string_view kind) const {
    while (part_names_.contains(name)) name = fmt::format("{}_{}", name, kind);
    return name;
  }

  Product::Occurrence add(std::string_view name, Product product) {
    product.name = names_.stand_in_for(name);
    products_.push_back(std::move(product));
    return {products_.size() - 1, products_.back().name};
  }

  Product::Occurrence add_part(std::size_t number) {
    const Part& part = parts_[number];
    const auto& [solids, original, frame] = entries_[number];
    Product own{{}, {}, solids->shapes, part.lines, colour_of(part)};
    if (original != nullptr) {
      const auto [entry, is_new] = templates_.try_emplace(solids);
      if (is_new)
        entry->second = add(apart_from_parts(original->name, "template"), std::move(own)).product;
      own = {{}, {{entry->second, names_.stand_in_for(part.name)}}};
    }
    Product::Occurrence result = add(part.name, std::move(own));
    result.frame = frame;
    return result;
  }

  Product::Occurrence add_group(const PartGroup& group) {
    Product product;
    for (const PartGroup& inner : group.groups)
      product.occurrences.push_back(inner.is_needless(parts_) ? add_part(inner.parts[0])
                                                              : add_group(inner));
    for (const std::size_t part : group.parts) product.occurrences.push_back(add_part(part));
    return add(apart_from_parts(group.name, "assembly"), std::move(product));
  }

  std::span<const Part> parts_;
  std::span<const Entry> entries_;
  std::vector<Product> products_;
  std::map<const Solids*, std::size_t> templates_;
  std::set<std::string_view> part_names_;
  Names names_;
};

class StepWriter {
 public:
  explicit StepWriter(const WriteJob& job)
      : job_(job),

        solids_(job.parts.size()),
        is_true_(job.parts.size()) {
    toolkit();
    for (Solids& own : solids_) entries_.push_back({&own});
  }

  void make_true_solids(const ShapeJob& shapes) {
    const double scale = shapes.model.unit.in(job_.unit);
    const std::vector<brep::Lot> lots = shapes.lots();
    for (const brep::Lot& lot : lots) {
      for (const Index part : lot.parts) {
        if (part == no_index) continue;
        is_true_[part] = true;
        solids_[part].frame = Frame{shapes.offset};
      }
    }
    if (shapes.paths.empty()) share_templates(shapes, scale);
    make_solids(lots, scale, solids_);
  }

  CadOutcome write(std::span<const std::filesystem::path> paths, OutputFiles& files) {
    make_solids_of_meshes();
    const Stage stage("writing", paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i, stage.advance())
      Structure(job_.parts.subspan(i, 1), {&entries_[i], 1}).write(paths[i], files);
    if (paths.empty()) Structure(job_.parts, entries_).write(job_.path, files);
    CadOutcome outcome;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (is_true_[i]) outcome.true_solids.push_back(i);
      if (entries_[i].solids->is_faceted) outcome.faceted.push_back(i);
      if (entries_[i].solids->is_unfused) outcome.unfused.push_back(i);
    }
    return outcome;
  }

 private:
  /// The first placement of each colour is made in the template's coordinates, and serves them all.
  void share_templates(const ShapeJob& shapes, double scale) {
    const auto instance_of = [&](std::size_t part) {
      return shapes.objects[part] == no_index ? no_index
                                              : shapes.model.regions[shapes.objects[part]].instance;
    };
    std::map<std::pair<Index, Colour>, std::vector<std::size_t>> placements;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (instance_of(i) != no_index)
        placements[{shapes.model.instances[instance_of(i)].original, colour_of(job_.parts[i])}]
            .push_back(i);
    }
    for (const auto& [key, parts] : placements) {
      if (parts.size() == 1) continue;
      for (const std::size_t part : parts) {
        Frame frame = shapes.model.instances[instance_of(part)].frame;
        solids_[part].frame = part == parts[0] ? std::optional(frame) : std::nullopt;
        frame.origin = scale * (frame.origin - shapes.offset);
        entries_[part] = {&solids_[parts[0]], &shapes.model.templates[key.first], frame};
      }
    }
  }

  void make_solids_of_meshes() {
    const Stage stage("shaping", entries_.size());
    parallel_for_in_order(entries_.size(), [&](std::size_t i) {
      const Part& part = job_.parts[i];
      Solids& own = solids_[i];
      if (!is_true_[i] && !part.mesh.triangles.empty())
        own.shapes = {shape_of(part.mesh, part.is_solid)};
      const bool is_empty = own.frame && own.shapes.empty();
      if (is_empty || own.is_lacking || std::ranges::count(own.shapes, nullptr) != 0) {
        throw InputError(
            fmt::format("no valid STEP shape can be made of '{}', even from its facets; "
                        "--exclude leaves it out, and OBJ can hold it",
                        part.name),
            part.source);
      }
      stage.advance();
    });
  }

  const WriteJob& job_;
  // By part.
  std::vector<Solids> solids_;
  std::vector<Entry> entries_;
  std::vector<bool> is_true_;
};

}  // namespace

CadOutcome write(const WriteJob& job, const ShapeJob& shapes, OutputFiles& files) {
  StepWriter writer(job);
  writer.make_true_solids(shapes);
  return writer.write(shapes.paths, files);
}

void write_meshes(const WriteJob& job, OutputFiles& files) {
  StepWriter(job).write({}, files);
}

}  // namespace deckmesh::step
