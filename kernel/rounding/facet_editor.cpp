#include "kernel/rounding/facet_editor.h"

namespace deckmesh {
namespace {

bool has_corner(const Facet& facet, Index vertex) {
  const auto [a, b, c] = facet.corners;
  return a == vertex || b == vertex || c == vertex;
}

bool runs_from(const Triangle& triangle, Index a, Index b) {
  return (triangle[0] == a && triangle[1] == b) || (triangle[1] == a && triangle[2] == b) ||
         (triangle[2] == a && triangle[0] == b);
}

}  // namespace

const FacetRuns& FacetEditor::runs() {
  if (!runs_) {
    runs_.emplace(partition_);
  } else if (changes_in_runs_ < changed_.size()) {
    runs_->refresh(std::span(changed_).subspan(changes_in_runs_));
  }
  changes_in_runs_ = changed_.size();
  return *runs_;
}

std::vector<Index> FacetEditor::search_facets_at(Index vertex) {
  if (!run_tree_) {
    const std::vector<BoxTree::Extent>& boxes = runs().boxes();
    run_tree_.emplace(boxes.size(), [&](Index run) { return boxes[run].bounds(); });
  }
  std::vector<Index> result;
  const Vec3& point = partition_.vertices[vertex];
  run_tree_->for_each_meeting({point, point}, [&](Index run) {
    search_cost_ += FacetRuns::length;
    for (Index facet = FacetRuns::length * run; facet < runs_->end_of(run); ++facet) {
      if (has_corner(facets_[facet], vertex)) result.push_back(facet);
    }
  });
  std::ranges::sort(result);
  return result;
}

std::span<const Index> FacetEditor::first_facets_at(Index vertex) {
  constexpr std::size_t fewest_to_search = 5000;
  // To look at a facet takes about a quarter of the time to list it by its corners.
  if (!first_facets_ && search_cost_ / 4 + fewest_to_search < facets_.size()) {
    const auto [entry, is_new] = found_facets_.try_emplace(vertex);
    if (is_new) entry->second = search_facets_at(vertex);
    return entry->second;
  }
  if (!first_facets_) {
    first_facets_.emplace(vertex_count_, [&](auto add) {
      for (Index facet = 0; facet < facets_.size(); ++facet) {
        for (const Index corner : facets_[facet].corners) {
          if (corner < vertex_count_) add(corner, facet);
        }
      }
    });
  }
  return vertex < vertex_count_ ? (*first_facets_)[vertex] : std::span<const Index>{};
}

std::vector<Index> FacetEditor::facets_at(Index vertex) {
  const std::span<const Index> first = first_facets_at(vertex);
  std::vector<Index> result(first.begin(), first.end());
  if (const auto later = later_facets_.find(vertex); later != later_facets_.end()) {
    result.insert(result.end(), later->second.begin(), later->second.end());
    std::ranges::sort(result);
    result.erase(std::unique(result.begin(), result.end()), result.end());
  }
  std::erase_if(result,
                [&](Index facet) { return is_gone(facet) || !has_corner(facets_[facet], vertex); });
  return result;
}

std::vector<Index> FacetEditor::facets_along(Index a, Index b) {
  if (first_facets_at(b).size() < first_facets_at(a).size()) std::swap(a, b);
  std::vector<Index> result = facets_at(a);
  std::erase_if(result, [&](Index facet) { return !has_corner(facets_[facet], b); });
  return result;
}

void FacetEditor::merge(Index vertex, Index target) {
  const std::vector<Index> moved = facets_at(vertex);
  for (const Index facet : moved) replace_corner(facet, vertex, target);
  for (const Index facet : moved) cancel_against_twin(facet);
}

void FacetEditor::split(Index a, Index b, Index middle) {
  std::vector<Index> halves;
  for (const Index facet : facets_along(a, b)) {
    const Index copy = copy_of(facet);
    replace_corner(facet, b, middle);
    replace_corner(copy, a, middle);
    halves.insert(halves.end(), {facet, copy});
  }
  for (const Index facet : halves) cancel_against_twin(facet);
}

void FacetEditor::split_facet(Index facet, Index middle) {
  const std::array thirds{facet, copy_of(facet), copy_of(facet)};
  for (std::size_t i = 0; i < 3; ++i)
    replace_corner(thirds[i], facets_[thirds[i]].corners[i], middle);
  for (const Index third : thirds) cancel_against_twin(third);
}

void FacetEditor::add(const Facet& facet) {
  changed_.push_back(static_cast<Index>(facets_.size()));
  for (const Index corner : facet.corners) later_facets_[corner].push_back(changed_.back());
  facets_.push_back(facet);
}

void FacetEditor::remove(Index facet) {
  facets_[facet].front = facets_[facet].back;
  changed_.push_back(facet);
}

Index FacetEditor::copy_of(Index facet) {
  add(Facet(facets_[facet]));
  return changed_.back();
}

void FacetEditor::finish() {
  std::erase_if(facets_, [](const Facet& facet) { return facet.front == facet.back; });
}

void FacetEditor::replace_corner(Index facet, Index vertex, Index target) {
  if (has_corner(facets_[facet], target)) {
    facets_[facet].front = facets_[facet].back;
    return;
  }
  *std::ranges::find(facets_[facet].corners, vertex) = target;
  later_facets_[target].push_back(facet);
  changed_.push_back(facet);
}

/// Two facets on the same corners have squeezed out what lay between them, and become one or none.
void FacetEditor::cancel_against_twin(Index facet) {
  Facet& mine = facets_[facet];
  if (is_gone(facet)) return;
  const auto [a, b, c] = mine.corners;
  std::vector<Index> twins = facets_along(a, b);
  std::erase_if(twins, [&, corner = c](Index other) {
    return other == facet || !has_corner(facets_[other], corner);
  });
  for (bool joined = true; joined;) {
    joined = false;
    for (const Index twin : twins) {
      if (is_gone(facet) || is_gone(twin)) continue;
      Facet& theirs = facets_[twin];
      const bool aligned = runs_from(theirs.corners, a, b);
      const Index front = aligned ? theirs.front : theirs.back;
      const Index back = aligned ? theirs.back : theirs.front;
      if (mine.front == back) {
        mine.front = front;
      } else if (mine.back == front) {
        mine.back = back;
      } else {
        continue;
      }
      theirs.front = theirs.back;
      changed_.push_back(facet);
      joined = true;
    }
  }
}

}  // namespace deckmesh
