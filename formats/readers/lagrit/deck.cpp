#include "formats/readers/lagrit/deck.h"

#include <fmt/format.h>

#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

bool is_release(const Command& command) {
  const std::string word = lower_case(command.text(2));
  return command.size() == 3 && (word == "release" || word == "remove" || word == "delete");
}

Diagnostic as_skipped(Diagnostic error) {
  error.severity = Severity::warning;
  error.message += "; like LaGriT, deckmesh goes on without this line";
  return error;
}

}  // namespace

void Deck::run(const Command& command) {
  const std::string word = command.keyword(0);
  if (word == "surface") {
    define(command, &Geometry::surfaces, [&] { return read_surface(command, frame_, meshes_); });
  } else if (word == "region" || word == "mregion") {
    define(command, word == "region" ? &Geometry::regions : &Geometry::mregions,
           [&] { return read_expression(command, geometries_[current_].now); });
  } else if (word == "geometry") {
    run_geometry(command);
  } else if (word == "cmo" && same_word(command.text(1), "geometry")) {
    if (!command.text(3).empty()) current_ = command.text(3);
  } else if (word == "coordsys") {
    run_coordsys(command);
  } else {
    check_spelling(command);
    meshes_.run(command, frame_);
  }
}

template <class Value, class Read>
void Deck::define(const Command& command, Definitions<Value> Geometry::*kind, const Read& read) {
  constexpr bool is_surface = std::is_same_v<Value, SurfaceShape>;
  History& history = geometries_[current_];
  Definitions<Value>& known = history.now.*kind;
  const std::string& name = command.text(1);
  Definition<Value>* earlier = known.find(name);
  if (is_release(command)) {
    if (earlier == nullptr) return;
    if (!is_surface) history.recent_releases.emplace_back(name, command.location());
    history.prepare_release();
    return known.remove(name);
  }

  Definition<Value> entry{name, {}};
  try {
    if (name.empty()) command.reject(1, "a name is missing here");
    entry.value = read();
  } catch (const InputError& error) {
    const auto* noticed = dynamic_cast<const CommandError*>(&error);
    if (command.as_lagrit && noticed != nullptr && noticed->is_rejected) {
      diagnostics_.insert(diagnostics_.end(), command.quirks.begin(), command.quirks.end());
      return diagnostics_.push_back(as_skipped(error.errors().front()));
    }
    entry.fault = error.errors().front();
  }
  entry.command = command;

  if (earlier != nullptr && !earlier->fault) {
    const bool may_differ = (is_surface && same_word(command.text(3), "sheet")) ||
                            !std::ranges::equal(command.fields, earlier->command.fields, {},
                                                &Field::text, &Field::text);
    if (may_differ) {
      (command.as_lagrit ? earlier->command : entry.command)
          .quirks.push_back(
              command.diagnostic(Severity::warning, 1,
                                 fmt::format("'{}' is defined again; LaGriT keeps the first "
                                             "definition, at {}, though its manual says the last",
                                             name, file_and_line(earlier->command.location()))));
    } else if (!command.as_lagrit) {
      entry.command.quirks = earlier->command.quirks;
    }
  }
  if (earlier == nullptr || !command.as_lagrit) known.add(std::move(entry));

  if (!is_surface) {
    last_defined_ = current_;
    meshes_.mark_current();
  }
  if (history.now.regions.empty() && history.now.mregions.empty()) return;
  history.at_last_definition.reset();
  for (auto& release : std::exchange(history.recent_releases, {}))
    history.earlier_releases.push_back(std::move(release));
}

void Deck::run_geometry(const Command& command) {
  const std::string action = command.keyword(1);
  if (action == "create") {
    current_ = command.text(2);
  } else if (action == "release" && geometries_.contains(command.text(2))) {
    History& history = geometries_[command.text(2)];
    history.prepare_release();
    for (const auto* kind : {&history.now.regions, &history.now.mregions}) {
      for (const std::string_view name : kind->names())
        history.recent_releases.emplace_back(name, command.location());
    }
    history.now = {};
  }
}

void Deck::run_coordsys(const Command& command) {
  const std::string action = command.keyword(1);
  if (action == "normal") {
    frame_ = {};
  } else if (action == "save") {
    saved_frame_ = frame_;
  } else if (action == "restore") {
    frame_ = saved_frame_;
  } else if (action == "define") {
    const Vec3 origin = command.point(2);
    const Vec3 z = command.point(8) - origin;
    const Vec3 y = cross(z, command.point(5) - origin);
    if (y == Vec3{}) command.fail(2, "the three points of this coordinate system lie on one line");
    frame_ = {origin, cross(normalized(y), normalized(z)), normalized(y), normalized(z)};
  } else if (!command.as_lagrit) {
    command.fail(1, "coordsys takes define, normal, save or restore");
  }
  diagnostics_.insert(diagnostics_.end(), command.quirks.begin(), command.quirks.end());
}

/// An unknown command is passed over, but not one that was surely meant to define geometry.
void Deck::check_spelling(const Command& command) {
  const std::string word = lower_case(command.text(0));
  const std::string hint = did_you_mean(word, {"surface", "region", "mregion", "coordsys"});
  const auto is_telling = [](const Field& field) {
    constexpr std::string_view words =
        " lt le gt ge reflect free intrface intrcons virtual interface define normal ";
    return is_one_of(field.text, words);
  };
  if (hint.empty() || std::ranges::none_of(command.fields, is_telling)) return;
  const Diagnostic error = command.diagnostic(
      Severity::error, 0, fmt::format("unknown command '{}'{}", command.text(0), hint));
  if (!command.as_lagrit) throw InputError({error});
  diagnostics_.push_back(as_skipped(error));
}

const Geometry& Deck::geometry(const std::string& name, const SourceLocation& deck) const {
  std::vector<std::string_view> names;
  for (const auto& [known, history] : geometries_) {
    if (!history.whole().regions.empty() || !history.whole().mregions.empty())
      names.emplace_back(known);
  }
  if (names.empty()) throw InputError("this deck defines no region and no mregion", deck);
  const std::string chosen = name.empty() ? last_defined_ : name;
  if (std::ranges::find(names, chosen) == names.end()) {
    throw InputError(fmt::format("no geometry '{}' has regions; --geometry takes {}", chosen,
                                 list_of(names, "or")),
                     deck);
  }
  const History& history = geometries_.at(chosen);
  if (!history.earlier_releases.empty()) {
    std::set<std::string_view> released;
    for (const auto& release : history.earlier_releases) released.insert(release.first);
    diagnostics_.push_back({Severity::note,
                            fmt::format("released before the last definition, and so left out: {}",
                                        list_of({released.begin(), released.end()}, "and", 5)),
                            history.earlier_releases.front().second});
  }
  if (name.empty() && names.size() > 1) {
    diagnostics_.push_back(
        {Severity::note,
         fmt::format("of the geometries {}, '{}' is used; --geometry picks another", list_of(names),
                     chosen),
         deck});
  }
  return history.whole();
}

}  // namespace deckmesh::lagrit
