#include "kernel/rules/object_groups.h"

#include <map>

#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

using proximity::Body;
using proximity::Chunk;
using proximity::Link;

/// The chunks of all objects in one list, with one more node for the skins of each.
struct Nodes {
  std::vector<const Chunk*> chunks;
  std::vector<Index> owners;
  /// By object.
  std::vector<Index> starts;

  explicit Nodes(std::span<const Body> bodies) {
    for (const Body& body : bodies) {
      starts.push_back(static_cast<Index>(chunks.size()));
      for (const Chunk& chunk : body.solids()) chunks.push_back(&chunk);
      chunks.push_back(nullptr);
      owners.resize(chunks.size(), static_cast<Index>(starts.size() - 1));
    }
  }

  Link link_of(const ObjectContact& contact, const Link& own) const {
    return {starts[contact.first] + own[0], starts[contact.second] + own[1]};
  }
};

class Grouper {
 public:
  Grouper(const Scope& scope, std::span<const Body> bodies, std::span<const ObjectContact> contacts)
      : scope_(scope),
        bodies_(bodies),
        contacts_(contacts),
        nodes_(bodies),
        groups_(bodies.size()),
        is_chosen_(bodies.size()) {}

  std::vector<std::vector<Index>> run() {
    std::vector<Link> links;
    for (const ObjectContact& contact : contacts_) {
      for (const Link& link : contact.links) links.push_back(nodes_.link_of(contact, link));
    }
    std::vector<bool> is_wall(nodes_.chunks.size());
    for (const auto& [a, b] : enclosing_links(nodes_.chunks, std::move(links))) {
      join(nodes_.owners[a], nodes_.owners[b]);
      is_wall[a] = is_wall[b] = true;
    }
    for (Index object = 0; object < bodies_.size(); ++object) {
      if (bodies_[object].is_intricate()) join(object, object);
    }
    add_what_may_fill(is_wall);

    std::vector<std::vector<Index>> groups(bodies_.size());
    for (Index object = 0; object < bodies_.size(); ++object) {
      if (is_chosen_[object] || (!bodies_[object].solids().empty() && !scope_.holds(object)))
        groups[groups_.find(object)].push_back(object);
    }
    std::erase(groups, std::vector<Index>{});
    return groups;
  }

 private:
  void join(Index a, Index b) {
    groups_.join(a, b);
    is_chosen_[a] = is_chosen_[b] = true;
  }

  /// Something that reaches into a void or lies in it makes it smaller.
  void add_what_may_fill(const std::vector<bool>& is_wall) {
    std::map<Index, Bounds> boxes;
    for (Index node = 0; node < is_wall.size(); ++node) {
      const Index object = nodes_.owners[node];
      if (!is_wall[node]) continue;
      boxes[groups_.find(object)].include(nodes_.chunks[node] != nullptr ? nodes_.chunks[node]->box
                                                                         : bodies_[object].box());
    }
    DisjointSets touching(bodies_.size());
    for (const ObjectContact& contact : contacts_) {
      touching.join(contact.first, contact.second);
      const auto is_at_wall = [&](const Link& own) {
        const auto [a, b] = nodes_.link_of(contact, own);
        return is_wall[a] || is_wall[b];
      };
      if (contact.first != contact.second && contact.shared_volume > 0 &&
          std::ranges::any_of(contact.links, is_at_wall))
        join(contact.first, contact.second);
    }
    if (boxes.empty()) return;
    const BoxTree tree(bodies_.size(), [&](Index object) { return bodies_[object].box(); });
    for (const auto& entry : boxes) {
      tree.for_each_meeting(entry.second, [&](Index object) {
        if (entry.second.holds(bodies_[object].box()) &&
            touching.find(object) == touching.find(entry.first))
          join(entry.first, object);
      });
    }
  }

  const Scope& scope_;
  std::span<const Body> bodies_;
  std::span<const ObjectContact> contacts_;
  Nodes nodes_;
  DisjointSets groups_;
  std::vector<bool> is_chosen_;
};

}  // namespace

std::vector<std::vector<Index>> groups_to_survey(const Scope& scope, std::span<const Body> bodies,
                                                 std::span<const ObjectContact> contacts) {
  return Grouper(scope, bodies, contacts).run();
}

}  // namespace deckmesh
