#include "formats/writers/gdml/solids.h"

#include <utility>

namespace deckmesh::gdml {
namespace {

/// Every solid can be written in each of these, and of any turn, one of them makes a steady one.
constexpr std::array<Frame, 8> turns{{{},
                                      {{}, {0, 1, 0}, {-1, 0, 0}, {0, 0, 1}},
                                      {{}, {0, -1, 0}, {1, 0, 0}, {0, 0, 1}},
                                      {{}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}},
                                      {{}, {1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
                                      {{}, {0, 1, 0}, {1, 0, 0}, {0, 0, -1}},
                                      {{}, {0, -1, 0}, {-1, 0, 0}, {0, 0, -1}},
                                      {{}, {-1, 0, 0}, {0, 1, 0}, {0, 0, -1}}}};

}  // namespace

Solid Solids::subtract(const Solid& whole, std::span<const Solid> holes) {
  return holes.empty() ? whole : boolean("subtraction", whole, unite(holes));
}

Solid Solids::combine(std::string_view tag, std::span<const Solid> solids) {
  if (solids.size() == 1) return solids.front();
  const Solid first = combine(tag, solids.first((solids.size() + 1) / 2));
  return boolean(tag, first, combine(tag, solids.subspan((solids.size() + 1) / 2)));
}

Solid Solids::boolean(std::string_view tag, const Solid& first, Solid second) {
  steady(std::array{&second}, first.frame);
  const Solid relative{second.number, first.frame.inverse().place(second.frame)};
  const auto remake = [this, tag, number = first.number, relative](const Frame& frame,
                                                                   const Frame& turn) {
    const Frame old = frame.place(turn.inverse());
    return boolean(tag, turned({number, old}, turn), {relative.number, old.place(relative.frame)});
  };
  const double reach =
      std::max(entries_[first.number].reach,
               tag == "union" ? length(relative.frame.origin) + entries_[second.number].reach : 0);
  return add({tag,
              reach,
              operand_area(first) + operand_area(second),
              remake,
              {first.number, second.number}},
             first.frame,
             fmt::format(R"(><first ref="{}"/><second ref="{}"/>{}</{}>)", name_of(first.number),
                         name_of(second.number),
                         notation_.as_operand(second.frame, first.frame, "@"), tag));
}

void Solids::steady(std::span<Solid* const> alike, const Frame& outer) {
  const Entry& entry = entries_[alike.front()->number];
  if (entry.tag == "orb") {
    for (Solid* ball : alike) ball->frame = {ball->frame.origin, outer.x, outer.y, outer.z};
    return;
  }
  // If none is steady enough for the whole solid, one that keeps its axis will do.
  for (const double reach : {entry.reach / notation_.tolerance(), 0.0}) {
    for (const Frame& turn : turns) {
      // Made at the origin, so that all get the very same numbers.
      const Solid own{alike.front()->number, {}};
      const Solid other = &turn == turns.data() ? own : turned(own, turn);
      if (!std::ranges::all_of(alike, [&](const Solid* solid) {
            return is_steady(solid->frame.place(other.frame), outer, reach);
          }))
        continue;
      for (Solid* solid : alike) *solid = {other.number, solid->frame.place(other.frame)};
      return;
    }
    if (alike.size() == 1) continue;
    for (std::size_t i = 0; i < alike.size(); ++i) steady(alike.subspan(i, 1), outer);
    return;
  }
  throw std::logic_error("no steady turn was found for a solid");
}

Solid Solids::turned(const Solid& solid, const Frame& turn) {
  return entries_[solid.number].remake(solid.frame.place(turn), turn);
}

Solid Solids::add(Entry entry, const Frame& frame, std::string text) {
  const auto [known, is_new] =
      numbers_[entry.tag].try_emplace(std::move(text), static_cast<Index>(entries_.size()));
  entry.text = &known->first;
  if (is_new) entries_.push_back(std::move(entry));
  return {known->second, frame};
}

std::string Solids::name_of(Index number) const {
  return fmt::format("{}s.{}", prefix_, number + 1);
}

void Solids::mark_used(Index number) {
  if (number == no_index || std::exchange(entries_[number].is_used, true)) return;
  for (const Index operand : entries_[number].operands) mark_used(operand);
}

std::string Solids::use(const Solid& solid) {
  mark_used(solid.number);
  return name_of(solid.number);
}

bool Solids::has_union() const {
  return numbers_.contains("union");
}

void Solids::write_positions(Output& out) const {
  for (Index number = 0; number < entries_.size(); ++number) {
    const Entry& entry = entries_[number];
    for (std::size_t i = 0;
         entry.is_used && entry.mesh != nullptr && i < entry.mesh->vertices.size(); ++i) {
      const Vec3& v = entry.mesh->vertices[i];
      out.print(
          FMT_COMPILE("<position name=\"{}v.{}.{}\" unit=\"{}\" x=\"{}\" y=\"{}\" z=\"{}\"/>\n"),
          prefix_, number + 1, i, notation_.unit(), notation_.exact_length(v.x),
          notation_.exact_length(v.y), notation_.exact_length(v.z));
    }
  }
}

void Solids::write(Output& out) const {
  for (Index number = 0; number < entries_.size(); ++number) {
    const Entry& entry = entries_[number];
    if (!entry.is_used) continue;
    const std::string name = name_of(number);
    out.print(FMT_COMPILE("<{} name=\"{}\""), entry.tag, name);
    if (entry.mesh == nullptr) {
      std::string text = *entry.text;
      for (std::size_t at = 0; (at = text.find('@', at)) != std::string::npos;)
        text.replace(at, 1, name);
      out.print(FMT_COMPILE("{}\n"), text);
      continue;
    }
    out.write(">\n");
    for (const auto& [a, b, c] : entry.mesh->triangles) {
      out.print(FMT_COMPILE("<triangular vertex1=\"{4}v.{0}.{1}\" vertex2=\"{4}v.{0}.{2}\" "
                            "vertex3=\"{4}v.{0}.{3}\" type=\"ABSOLUTE\"/>\n"),
                number + 1, a, b, c, prefix_);
    }
    out.write("</tessellated>\n");
  }
}

}  // namespace deckmesh::gdml
