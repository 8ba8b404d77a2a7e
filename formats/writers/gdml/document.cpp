#include "formats/writers/gdml/document.h"

#include "formats/common/output/colours.h"
#include "formats/common/output/xml.h"
#include "kernel/analytic/analytic.h"
#include "kernel/geometry/box_tree.h"

namespace deckmesh::gdml {
namespace {

std::string auxiliary(std::string_view type, std::string_view value,
                      const std::string& inner = "") {
  return fmt::format(R"(<auxiliary auxtype="{}" auxvalue="{}"{})", type, as_attribute(value),
                     inner.empty() ? "/>" : ">" + inner + "</auxiliary>");
}

std::string identity_of(const Part& part) {
  std::string text =
      auxiliary("name", part.name) + auxiliary("object", std::to_string(part.object));
  for (std::size_t i = 0; part.attributes && i < part.attributes->tags.size(); ++i) {
    const Tag& tag = part.attributes->tags[i];
    // Keys come from the deck, and some types mean something to Geant4.
    text += auxiliary("tag", tag.key, auxiliary("value", tag.value));
  }
  return text;
}

/// Half the size of a box about zero that holds the bounds with room to spare, in round numbers.
Vec3 room_for(const Bounds& bounds) {
  const double margin = bounds.diagonal() / 20;
  const double step = std::pow(10.0, std::floor(std::log10(margin)));
  Vec3 half;
  for (int axis = 0; axis < 3; ++axis)
    half[axis] = std::ceil((std::max(-bounds.low[axis], bounds.high[axis]) + margin) / step) * step;
  return half;
}

/// In Geant4's tolerances. A track that runs in the face between two solids enters neither, and
/// beams are aimed at the same round numbers as faces. So all is moved by this, which lies in no
/// face that a deck is likely to have.
constexpr Vec3 off_seams{4, 9, 16};

class Structure {
 public:
  Structure(const WriteJob& job, std::span<const Placed> placements, Solids& solids)
      : placements_(placements.begin(), placements.end()),
        solids_(solids),
        names_(job.options.prefix),
        materials_(names_),
        daughters_(placements.size() + 1) {
    // The deck's names come first, and of those the ones that need no change.
    own_names_.resize(placements.size());
    for (std::size_t i = 0; i < placements.size(); ++i) {
      const Part* part = placements[i].part;
      if (part != nullptr && !placements[i].is_inner && names_.keep(part->name))
        own_names_[i] = names_.prefix() + part->name;
    }
    for (std::size_t i = 0; i < placements.size(); ++i) {
      const Part* part = placements[i].part;
      if (part != nullptr && own_names_[i].empty())
        own_names_[i] =
            names_.take(part->name + (placements[i].is_inner ? "_inner" : ""), part->object);
    }
    for (std::string& name : own_names_) {
      if (name.empty()) name = names_.take("hollow", &name - own_names_.data() + 1);
    }
    world_ = names_.take("World");
    world_material_ =
        materials_.use(world_material(job.options.world_material, job.parts, job.diagnostics), {});
    for (Index i = 0; i < placements.size(); ++i)
      daughters_[std::min<std::size_t>(placements[i].mother, placements.size())].push_back(i);
  }

  void build(const Bounds& bounds, const Vec3& origin) {
    std::string contents =
        daughters_of(placements_.size(),
                     {may_have_seam() ? -solids_.notation().tolerance() * off_seams : Vec3{}});
    Vec3 half = room_for({bounds.low - origin, bounds.high - origin});
    if (origin != Vec3{}) {
      const std::string site = names_.take("Site");
      add_volume(site, world_material_, solids_.box({{}, half}), contents);
      contents = physvol(site, site, {origin}, {});
      half = 1.01 * half + absolute(origin);
    }
    add_volume(world_, world_material_, solids_.box({{}, half}), contents);
  }

  void write(Output& out) const {
    out.write(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gdml "
        "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" "
        "xsi:noNamespaceSchemaLocation=\"http://cern.ch/service-spi/app/releases/GDML/schema/"
        "gdml.xsd\">\n<define>\n");
    solids_.write_positions(out);
    out.write("</define>\n<materials>\n");
    materials_.write(out);
    out.write("</materials>\n<solids>\n");
    solids_.write(out);
    out.write("</solids>\n<structure>\n");
    out.write(text_);
    out.write("</structure>\n");
    if (!user_info_.empty()) out.print(FMT_COMPILE("<userinfo>\n{}</userinfo>\n"), user_info_);
    out.print(FMT_COMPILE(
                  "<setup name=\"Default\" version=\"1.0\"><world ref=\"{}\"/></setup>\n</gdml>\n"),
              world_);
  }

  const Materials& materials() const { return materials_; }

 private:
  bool may_have_seam() const {
    const BoxTree tree(placements_.size(), [&](Index i) { return placements_[i].box; });
    bool result = solids_.has_union();
    for (Index i = 0; i < placements_.size() && !result; ++i) {
      tree.for_each_meeting(placements_[i].box, [&](Index other) {
        result = result || (other != i && placements_[other].mother == placements_[i].mother);
      });
    }
    return result;
  }

  std::string physvol(const std::string& name, const std::string& volume, const Frame& frame,
                      const Frame& outer) const {
    return fmt::format("<physvol name=\"{}.pv\"><volumeref ref=\"{}\"/>{}</physvol>\n", name,
                       volume, solids_.notation().as_daughter(frame, outer, name));
  }

  /// Their volumes are added on the way, as they must come before their mother's.
  std::string daughters_of(std::size_t mother, const Frame& frame) {
    std::string text;
    std::map<Index, std::vector<Solid*>> alike;
    for (const Index daughter : daughters_[mother]) {
      Solid& solid = placements_[daughter].solid;
      if (placements_[daughter].is_repeated) {
        alike[solid.number].push_back(&solid);
      } else {
        solids_.steady(std::array{&solid}, frame);
      }
    }
    for (const auto& [number, solids] : alike) solids_.steady(solids, frame);
    for (const Index daughter : daughters_[mother])
      text += physvol(own_names_[daughter], volume_of(daughter), placements_[daughter].solid.frame,
                      frame);
    return text;
  }

  std::string volume_of(Index number) {
    const auto& [solid, box, part, mother, is_repeated, is_inner] = placements_[number];
    const std::string contents = daughters_of(number, solid.frame);
    const std::string& name = own_names_[number];
    if (part == nullptr) {
      add_volume(name, world_material_, solid, contents);
      return name;
    }
    const std::string material = materials_.use(part->material, part->source);
    const std::string colour = auxiliary("color", hex_of(colour_of(*part)));
    if (!is_repeated || !contents.empty()) {
      add_volume(name, material, solid, contents + identity_of(*part) + colour);
      return name;
    }
    // A placement can carry no auxiliary data itself.
    user_info_ += auxiliary("placement", name + ".pv", identity_of(*part)) + "\n";
    const std::string& original = part->attributes->template_name;
    const auto [entry, is_new] = shared_.try_emplace({original, solid.number, material});
    if (is_new)
      add_volume(entry->second = names_.take(original), material, solid,
                 auxiliary("template", original) + colour);
    return entry->second;
  }

  void add_volume(const std::string& name, const std::string& material, const Solid& solid,
                  const std::string& contents) {
    text_ += fmt::format(
        "<volume name=\"{}\"><materialref ref=\"{}\"/><solidref ref=\"{}\"/>{}{}</volume>\n", name,
        material, solids_.use(solid), contents.starts_with("<physvol") ? "\n" : "", contents);
  }

  std::vector<Placed> placements_;
  Solids& solids_;
  Names names_;
  Materials materials_;
  /// Those of the world come last.
  std::vector<std::vector<Index>> daughters_;
  std::vector<std::string> own_names_;
  std::map<std::tuple<std::string, Index, std::string>, std::string> shared_;
  std::string world_;
  std::string world_material_;
  std::string text_;
  std::string user_info_;
};

}  // namespace

Vec3 origin_for(const Bounds& bounds, const Unit& unit) {
  // Within 10 m, doubles are a thousand times finer than Geant4's tolerance.
  if (bounds.magnitude() < std::max(10 * metre.in(unit), 2 * bounds.diagonal())) return {};
  return round_middle_of(bounds);
}

void write_document(const WriteJob& job, std::span<const Placed> placements, Solids& solids,
                    const Bounds& bounds, const Vec3& origin, OutputFiles& files) {
  Structure structure(job, placements, solids);
  structure.build(bounds, origin);
  structure.materials().warn_of_defaults(job.diagnostics);
  files.write(job.path, [&](Output& out) { structure.write(out); });
}

}  // namespace deckmesh::gdml
