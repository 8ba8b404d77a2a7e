#include "kernel/remeshing/relaxer.h"

#include <numbers>
#include <utility>

#include "kernel/meshes/edges.h"

namespace deckmesh::remeshing {
namespace {

using Corners = std::array<Vec3, 3>;

/// Edges are kept between these shares of the wanted length.
constexpr double shortest = 0.7;
constexpr double longest = 1.4;
/// That of a triangle whose least angle is about 20 degrees.
constexpr double poor_shape = 0.5;

Vec3 normal_of(const Corners& at) {
  return cross(at[1] - at[0], at[2] - at[0]);
}

/// 1 for an equilateral triangle, and 0 for a flat one.
double shape_of(const Corners& at) {
  const Vec3 u = at[1] - at[0];
  const Vec3 v = at[2] - at[0];
  return 2 * std::numbers::sqrt3 * length(cross(u, v)) /
         (dot(u, u) + dot(v, v) + dot(u - v, u - v));
}

double cosine_of(const Vec3& a, const Vec3& b) {
  return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
}

/// Of the angle at the first point.
double cotangent_at(const Vec3& tip, const Vec3& a, const Vec3& b) {
  return dot(a - tip, b - tip) / length(cross(a - tip, b - tip));
}

}  // namespace

void Relaxer::run() {
  constexpr int most_rounds = 60;
  constexpr int calm_rounds = 4;
  for (Web::Vertex& vertex : web_.vertices) vertex.size = -vertex.size;
  find_sizes();
  for (int rounds = 0, calm = 0; rounds < most_rounds && calm < calm_rounds; ++rounds) {
    ++round_;
    const std::size_t splits = split_long_edges();
    find_sizes();
    flip_edges();
    const std::size_t merges = merge_short_edges();
    flip_edges();
    slide_vertices();
    find_sizes();
    // Some edges are split and merged by turns for ever.
    const bool is_growing = splits > merges + merges / 4 + 2;
    calm = is_growing && 100 * splits > web_.faces.size() / (rounds > 25 ? 1 : 20) ? 0 : calm + 1;
  }
}

void Relaxer::find_sizes() {
  parallel_for_many(web_.vertices.size(), [&](std::size_t i) {
    Web::Vertex& vertex = web_.vertices[i];
    if (vertex.size > 0 || vertex.triangles.empty()) return;
    const double before = -std::exchange(vertex.size, sizes_.at(vertex.at));
    if (std::abs(vertex.size - before) > before / 20) vertex.changed_in = round_;
  });
}

void Relaxer::stir(Index vertex) {
  for (const Index triangle : web_.vertices[vertex].triangles) {
    for (const Index corner : web_.faces[triangle].corners)
      web_.vertices[corner].changed_in = round_;
  }
}

double Relaxer::relative_length(Index a, Index b) const {
  const Web::Vertex& from = web_.vertices[a];
  const Web::Vertex& to = web_.vertices[b];
  return 2 * length(to.at - from.at) / (from.size + to.size);
}

template <class Rank>
std::vector<Relaxer::Edge> Relaxer::edges_by(const Rank& rank) const {
  constexpr std::size_t batch = 4096;
  std::vector<std::vector<std::pair<double, Edge>>> found((web_.faces.size() + batch - 1) / batch);
  parallel_for(found.size(), [&](std::size_t i) {
    for (const Web::Face& face : std::span(web_.faces)
                                     .subspan(i * batch)
                                     .first(std::min(batch, web_.faces.size() - i * batch))) {
      if (face.patch == no_index ||
          std::ranges::none_of(face.corners, [&](Index corner) { return is_active(corner); }))
        continue;
      for (std::size_t k = 0; k < 3; ++k) {
        const Index a = face.corners[k];
        const Index b = face.corners[(k + 1) % 3];
        if (const double value = rank(a, b, face); value > 0)
          found[i].push_back({-value, {std::min(a, b), std::max(a, b)}});
      }
    }
  });
  std::vector<std::pair<double, Edge>> all;
  for (const auto& some : found) all.insert(all.end(), some.begin(), some.end());
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  std::vector<Edge> edges(all.size());
  std::ranges::transform(all, edges.begin(), [](const auto& entry) { return entry.second; });
  return edges;
}

bool Relaxer::faces_well(Index patch, const Corners& now, const Corners& before) const {
  const Reference::Patch& own = reference_.patch(patch);
  const Vec3 normal = normal_of(now);
  if (!(shape_of(now) > std::min(1e-5, shape_of(before) / 100))) return false;
  if (own.is_flat) return dot(normal, own.normal) > 0;
  if (own.face == nullptr && cosine_of(normal, normal_of(before)) > 0.98) return true;
  const auto fit_of = [&](const Corners& at) {
    return cosine_of(normal_of(at), reference_.normal_at(patch, (at[0] + at[1] + at[2]) / 3));
  };
  const double fit = fit_of(now);
  return fit > 0.8 || fit >= fit_of(before) - 0.01;
}

bool Relaxer::cuts_across(Index patch, const Edge& now, const Edge& before) const {
  if (reference_.patch(patch).face == nullptr) return false;
  const auto cosine_along = [&](const Edge& edge) {
    return dot(reference_.normal_at(patch, web_.vertices[edge[0]].at),
               reference_.normal_at(patch, web_.vertices[edge[1]].at));
  };
  const double cosine = cosine_along(now);
  return cosine < 0.8 && cosine < cosine_along(before);
}

std::size_t Relaxer::split_long_edges() {
  std::size_t count = 0;
  // Those of about one length go in the order in which they lie in memory.
  const auto rank = [&](Index a, Index b, const Web::Face& /*face*/) {
    const double own = relative_length(a, b);
    return own > longest ? 1 + std::floor(8 * std::log2(own)) : 0;
  };
  for (const auto& [a, b] : edges_by(rank)) count += try_split(a, b) ? 1 : 0;
  return count;
}

bool Relaxer::try_split(Index a, Index b) {
  const Web::Fan fan = web_.triangles_at(a, b);
  const auto is_frozen = [&](Index triangle) {
    return std::ranges::all_of(web_.faces[triangle].corners,
                               [&](Index corner) { return web_.vertices[corner].is_frozen; });
  };
  if (fan.empty() || std::ranges::any_of(fan, is_frozen)) return false;
  const Index curve = web_.curve_at(a, b);
  const Vec3 middle = 0.5 * (web_.vertices[a].at + web_.vertices[b].at);
  const Vec3 at = curve == no_index ? reference_.on_patch(web_.faces[fan[0]].patch, middle)
                                    : reference_.on_curve(curve, middle);
  for (const Index triangle : fan) {
    const Web::Face& face = web_.faces[triangle];
    const Corners before = web_.corners_of(face.corners);
    for (std::size_t k = 0; k < 3; ++k) {
      Corners now = before;
      now[k] = at;
      if ((face.corners[k] != a && face.corners[k] != b) || faces_well(face.patch, now, before))
        continue;
      // It is tried again once its neighbours have changed.
      return false;
    }
  }
  stir(web_.split(a, b, at));
  return true;
}

std::size_t Relaxer::merge_short_edges() {
  const auto rank = [&](Index a, Index b, const Web::Face& face) {
    const double own = relative_length(a, b);
    if (own < shortest) return 2 + std::floor(-4 * std::log2(own + 1e-30));
    return own < 1 && shape_of(web_.corners_of(face.corners)) < poor_shape ? 1.0 : 0.0;
  };
  std::size_t count = 0;
  for (auto [gone, kept] : edges_by(rank)) {
    if (web_.triangles_at(gone, kept).empty()) continue;
    const std::optional<double> forward = outcome_of_merge(gone, kept);
    const std::optional<double> backward = outcome_of_merge(kept, gone);
    if (!forward && !backward) continue;
    if (backward > forward) std::swap(gone, kept);
    web_.merge(gone, kept);
    stir(kept);
    ++count;
  }
  return count;
}

std::optional<double> Relaxer::outcome_of_merge(Index gone, Index kept) const {
  const Web::Vertex& own = web_.vertices[gone];
  if (own.freedom == Freedom::none) return std::nullopt;
  double worst_before = 1;
  double worst = 1;
  double stretch = 0;
  double stretch_before = 0;
  for (const Index triangle : own.triangles) {
    const Triangle& corners = web_.faces[triangle].corners;
    worst_before = std::min(worst_before, shape_of(web_.corners_of(corners)));
    if (has_corner(corners, kept)) continue;
    worst = std::min(worst, shape_of(web_.corners_of(with_corner(corners, gone, kept))));
    for (const Index corner : corners) {
      if (corner == gone) continue;
      stretch = std::max(stretch, relative_length(corner, kept));
      stretch_before = std::max(stretch_before, relative_length(corner, gone));
    }
  }
  const double own_length = relative_length(gone, kept);
  const bool mends = worst_before < poor_shape && worst > 1.2 * worst_before;
  const bool thins_out = own_length < shortest && worst > std::min(0.3, 0.8 * worst_before);
  const double most_stretch = std::max(mends ? 1.1 * longest : longest,
                                       own_length < shortest / 2 ? 1.02 * stretch_before : 0);
  if ((!mends && !thins_out) || stretch > most_stretch || !web_.can_merge(gone, kept))
    return std::nullopt;
  for (const Index triangle : own.triangles) {
    const auto& [corners, patch] = web_.faces[triangle];
    if (has_corner(corners, kept)) continue;
    if (!faces_well(patch, web_.corners_of(with_corner(corners, gone, kept)),
                    web_.corners_of(corners)))
      return std::nullopt;
    for (const Index corner : corners) {
      if (corner != gone && cuts_across(patch, {corner, kept}, {corner, gone})) return std::nullopt;
    }
  }
  return worst;
}

void Relaxer::flip_edges() {
  // Of two triangles that want their edge flipped, one is obtuse across from it.
  std::vector<Edge> due = edges_by([&](Index a, Index b, const Web::Face& face) {
    const Vec3& tip = web_.vertices[third_corner(face.corners, a, b)].at;
    return dot(web_.vertices[a].at - tip, web_.vertices[b].at - tip) < 0 ? 1.0 : 0.0;
  });
  // On a curved surface, flips might go round in a circle.
  for (std::size_t left = 20 * due.size(); !due.empty() && left > 0;) {
    const auto [a, b] = due.back();
    due.pop_back();
    left -= try_flip(a, b, due) ? 1 : 0;
  }
}

bool Relaxer::try_flip(Index a, Index b, std::vector<Edge>& next) {
  const Web::Fan fan = web_.triangles_at(a, b);
  if (fan.size() != 2 || (web_.vertices[a].is_frozen && web_.vertices[b].is_frozen)) return false;
  const Web::Face one = web_.faces[fan[0]];
  const Web::Face other = web_.faces[fan[1]];
  const Index c = third_corner(one.corners, a, b);
  const Index d = third_corner(other.corners, a, b);
  const auto at = [&](Index vertex) -> const Vec3& { return web_.vertices[vertex].at; };
  // The two angles across from the edge add up to more than a straight one.
  if (!(cotangent_at(at(c), at(a), at(b)) + cotangent_at(at(d), at(a), at(b)) < -1e-6) ||
      web_.curve_at(a, b) != no_index || !web_.triangles_at(c, d).empty() ||
      cuts_across(one.patch, {c, d}, {a, b}))
    return false;
  const std::array flipped{with_corner(one.corners, b, d), with_corner(other.corners, a, c)};
  const std::array before{web_.corners_of(one.corners), web_.corners_of(other.corners)};
  const Corners& worse = shape_of(before[0]) < shape_of(before[1]) ? before[0] : before[1];
  for (const Triangle& triangle : flipped) {
    if (!faces_well(one.patch, web_.corners_of(triangle), worse)) return false;
  }
  web_.flip({fan[0], fan[1]}, flipped);
  for (const Index vertex : {a, b, c, d}) web_.vertices[vertex].changed_in = round_;
  next.insert(next.end(), {{a, c}, {c, b}, {b, d}, {d, a}});
  return true;
}

void Relaxer::slide_vertices() {
  const std::vector<Index> moving = indices_where(web_.vertices.size(), [&](Index i) {
    const Web::Vertex& vertex = web_.vertices[i];
    return is_active(i) && !vertex.triangles.empty() && !vertex.is_frozen;
  });
  // Where each would go is worked out from where all are now, so threads cannot change it.
  std::vector<Vec3> places(moving.size());
  parallel_for_many(moving.size(), [&](std::size_t i) { places[i] = better_place_for(moving[i]); });
  for (std::size_t i = 0; i < moving.size(); ++i) {
    Web::Vertex& vertex = web_.vertices[moving[i]];
    const double step = length(places[i] - vertex.at) / vertex.size;
    // One of the given vertices may not be on the true shapes yet.
    const bool is_given = moving[i] < reference_.mesh().vertices.size() &&
                          vertex.at == reference_.mesh().vertices[moving[i]];
    if (step == 0 || (step < 0.01 && !is_given) || !try_move(moving[i], places[i], is_given))
      continue;
    // On a rough sheet, vertices would creep on for ever and keep their neighbours busy.
    if (step < (round_ < 30 ? 0.05 : 0.15)) continue;
    vertex.size = -vertex.size;
    stir(moving[i]);
  }
}

Vec3 Relaxer::better_place_for(Index vertex) const {
  const Web::Vertex& own = web_.vertices[vertex];
  if (own.freedom == Freedom::none) return reference_.on_corner(vertex);
  Vec3 pull;
  double total = 0;
  if (own.freedom == Freedom::curve) {
    for (const Web::Link& link : own.links) {
      const double weight = 1 / (web_.vertices[link.other].size + own.size);
      pull = pull + weight * (web_.vertices[link.other].at - own.at);
      total += weight;
    }
    return reference_.on_curve(own.links[0].curve, own.at + pull / total);
  }
  for (const Index triangle : own.triangles) {
    const Triangle& corners = web_.faces[triangle].corners;
    const Corners at = web_.corners_of(corners);
    double size = 0;
    for (const Index corner : corners) size += web_.vertices[corner].size;
    const double weight = length(normal_of(at)) / (size * size);
    pull = pull + weight / 2 * ((at[0] - own.at) + (at[1] - own.at) + (at[2] - own.at));
    total += weight;
  }
  return total > 0
             ? reference_.on_patch(web_.faces[own.triangles[0]].patch, own.at + 0.8 / total * pull)
             : own.at;
}

bool Relaxer::try_move(Index vertex, const Vec3& to, bool is_a_must) {
  double worst_before = 1;
  double worst = 1;
  for (const Index triangle : web_.vertices[vertex].triangles) {
    const auto& [corners, patch] = web_.faces[triangle];
    const Corners before = web_.corners_of(corners);
    Corners now = before;
    now[std::ranges::find(corners, vertex) - corners.begin()] = to;
    if (!faces_well(patch, now, before)) return false;
    worst_before = std::min(worst_before, shape_of(before));
    worst = std::min(worst, shape_of(now));
  }
  if (worst < std::min(0.75, (is_a_must ? 0.3 : 0.98) * worst_before)) return false;
  web_.vertices[vertex].at = to;
  return true;
}

}  // namespace deckmesh::remeshing
