#pragma once

#include <optional>
#include <unordered_map>

#include <vector>

#include "kernel/rounding/facet_runs.h"
#include "kernel/support/buckets.h"

namespace deckmesh {

/// Local changes to a partition. Each acts on all parts at once, so closed parts stay closed and
/// neighbours go on sharing their facets.
class FacetEditor {
 public:
  explicit FacetEditor(Partition& partition)
      : partition_(partition),
        facets_(partition.facets),
        vertex_count_(partition.vertices.size()) {}

  bool is_gone(Index facet) const { return facets_[facet].front == facets_[facet].back; }
  std::vector<Index> facets_at(Index vertex);
  std::vector<Index> facets_along(Index a, Index b);

  /// Puts `target` in the place of `vertex`.
  void merge(Index vertex, Index target);
  /// Leads the edge from a to b through `middle`.
  void split(Index a, Index b, Index middle);

  /// Puts a vertex into one facet.
  void split_facet(Index facet, Index middle);

  /// Whoever uses these two must see to it that the parts are closed again afterwards.
  void add(const Facet& facet);
  void remove(Index facet);

  /// Each facet that was made, changed or removed, in order and perhaps more than once.
  const std::vector<Index>& changes() const { return changed_; }
  /// As the facets are now.
  const FacetRuns& runs();
  /// Removes the facets that are gone. Nothing may be edited afterwards.
  void finish();

 private:
  /// Among others that have left it, all that were at the vertex when it was first asked about.
  std::span<const Index> first_facets_at(Index vertex);
  std::vector<Index> search_facets_at(Index vertex);
  Index copy_of(Index facet);
  void replace_corner(Index facet, Index vertex, Index target);
  void cancel_against_twin(Index facet);

  const Partition& partition_;
  std::vector<Facet>& facets_;
  std::size_t vertex_count_;
  /// Between them, these list every facet at a vertex, and some that have left it.
  std::optional<Buckets<Index>> first_facets_;
  std::unordered_map<Index, std::vector<Index>> later_facets_;
  std::vector<Index> changed_;
  std::optional<FacetRuns> runs_;
  std::size_t changes_in_runs_ = 0;
  /// Until that has cost as much as `first_facets_` would, the facets at a vertex are searched for.
  std::optional<BoxTree> run_tree_;
  std::unordered_map<Index, std::vector<Index>> found_facets_;
  std::size_t search_cost_ = 0;
};

}  // namespace deckmesh
