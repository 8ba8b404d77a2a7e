#pragma once

#include <map>
#include <utility>

#include "formats/readers/lagrit/surfaces.h"
#include "kernel/expression.h"

namespace deckmesh::lagrit {

template <class Value>
struct Definition {
  std::string name;
  /// The command, with the quirks met in reading it.
  Command command;
  Value value{};
  /// If it could not be read. That is an error only if the model needs it.
  std::optional<Diagnostic> fault{};
};

/// Definitions of one kind, in the deck's order.
template <class Value>
class Definitions {
 public:
  using Entry = Definition<Value>;

  const std::map<std::size_t, Entry>& in_order() const { return entries_; }
  bool empty() const { return entries_.empty(); }

  const Entry* find(const std::string& name) const {
    const auto place = places_.find(name);
    return place == places_.end() ? nullptr : &entries_.at(place->second);
  }
  Entry* find(const std::string& name) {
    return const_cast<Entry*>(std::as_const(*this).find(name));
  }

  void add(Entry entry) {
    remove(entry.name);
    places_[entry.name] = ++added_;
    entries_.emplace(added_, std::move(entry));
  }

  void remove(const std::string& name) {
    if (const auto place = places_.extract(name)) entries_.erase(place.mapped());
  }

  std::vector<std::string_view> names() const {
    std::vector<std::string_view> result;
    result.reserve(entries_.size());
    for (const auto& entry : entries_) result.emplace_back(entry.second.name);
    return result;
  }

 private:
  std::map<std::size_t, Entry> entries_;
  std::map<std::string, std::size_t> places_;
  std::size_t added_ = 0;
};

/// A region keeps the names of its surfaces, which are looked up only when the model is made.
struct NamedExpression {
  /// Its shapes are positions in `surfaces`.
  Expression expression;
  std::vector<std::string> surfaces;
};

/// One of LaGriT's name spaces.
struct Geometry {
  Definitions<SurfaceShape> surfaces;
  Definitions<NamedExpression> regions;
  Definitions<NamedExpression> mregions;
};

/// Reads `region/NAME/...` or `mregion/NAME/...`. Throws CommandError.
NamedExpression read_expression(const Command& command, const Geometry& geometry);

}  // namespace deckmesh::lagrit
