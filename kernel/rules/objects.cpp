// The rules for independent objects. Only those that lie close together are surveyed together.

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entity_measures.h"
#include "kernel/faceting/excerpt.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/rules/mesh_faults.h"
#include "kernel/rules/rules.h"
#include "kernel/space/neighbours.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

struct ClusterReport {
  Findings findings;
  std::vector<Piece> pieces;
  bool is_part_of_more = false;
};

Piece piece_of(const Shape& entity, Index object, const Fineness& fineness) {
  const Mesh mesh = facet_entity(entity, fineness);
  Piece piece{{object}, volume_of_entity(entity).value_or(volume(mesh))};
  if (mesh.triangles.empty()) return piece;
  const auto [a, b, c] = mesh.corners(mesh.triangles[mesh.triangles.size() / 2]);
  const Vec3 inward = cross(c - a, b - a);
  for (double depth = piece.volume / area(mesh); depth > noise * magnitude(a) && !piece.point;
       depth /= 2) {
    const Vec3 point = (a + b + c) / 3 + depth / length(inward) * inward;
    if (side_of(entity, point) == Side::inside) piece.point = point;
    piece.clearance = depth;
  }
  return piece;
}

class ObjectChecker {
 public:
  explicit ObjectChecker(const Scope& scope)
      : scope_(scope),
        model_(scope.model),
        fineness_(scope.fineness.for_rules()),
        joints_(model_) {}

  void run(const std::vector<bool>& wanted, Findings& findings) const {
    std::vector<Index> objects;
    for (Index object = 0; object < wanted.size(); ++object) {
      if (wanted[object] && !entities_of(model_.regions[object]).empty()) objects.push_back(object);
    }
    const Neighbours neighbours = find_neighbours(model_, objects, joints_);
    std::vector<ClusterReport> reports(neighbours.clusters.size());
    const Stage stage("checking", objects.size());
    parallel_for_in_order(reports.size(), [&](std::size_t i) {
      reports[i] = check_cluster(neighbours.clusters[i]);
      stage.advance(neighbours.clusters[i].size());
    });

    drop_doubtful_pinches(neighbours, reports);

    std::vector<Piece> pieces;
    for (ClusterReport& report : reports) {
      std::ranges::move(report.findings, std::back_inserter(findings));
      std::ranges::move(report.pieces, std::back_inserter(pieces));
    }
    report_pieces(model_, joined(std::move(pieces), neighbours), findings);
    find_open_and_empty(wanted, findings);
  }

 private:
  ClusterReport check_cluster(const std::vector<Index>& objects) const {
    const std::vector<Index> first = entities_of(model_.regions[objects[0]]);
    const Shape& entity = model_.shapes[first[0]];
    if (objects.size() == 1 && first.size() == 1 && !std::holds_alternative<FaceSet>(entity) &&
        scope_.holds(objects[0]))
      return {{}, {piece_of(entity, objects[0], fineness_)}};

    ClusterReport report;
    const Excerpt excerpt = excerpt_of(model_, objects, joints_, fineness_, Seats::as_given);
    for (Index place = 0; place < objects.size(); ++place) {
      const bool is_left_out =
          std::ranges::count(excerpt.left_out, place, &std::pair<Index, Mesh>::first) != 0;
      find_self_crossing(model_, objects[place], fineness_, is_left_out, report.findings);
    }
    Survey survey = survey_of(excerpt.model, excerpt.boxes,
                              arrange_truly(excerpt.within(scope_), Clipping::direct));
    measure_truly(survey);
    find_clashes(survey, report.findings);
    find_voids(survey, report.findings);
    report.pieces = find_pieces(survey, Members::holders, report.findings);
    for (Piece& piece : report.pieces) {
      for (Index& owner : piece.owners) owner = objects[owner];
    }
    return report;
  }

  /// Pieces that barely meet within a cluster may be well joined by a pipe that leaves it.
  static void drop_doubtful_pinches(const Neighbours& neighbours,
                                    std::vector<ClusterReport>& reports) {
    for (const auto& [a, b] : neighbours.contacts) {
      if (neighbours.cluster_of[a] == neighbours.cluster_of[b]) continue;
      for (const Index object : {a, b})
        reports[neighbours.cluster_of[object]].is_part_of_more = true;
    }
    for (ClusterReport& report : reports) {
      if (report.is_part_of_more)
        std::erase_if(report.findings,
                      [](const Finding& finding) { return finding.rule == "pinched"; });
    }
  }

  /// The pieces of an object count as one, unless it is a single mesh with nothing resting on it.
  std::vector<Piece> joined(std::vector<Piece> pieces, const Neighbours& neighbours) const {
    std::vector<bool> has_contact(model_.regions.size());
    DisjointSets sets(pieces.size() + model_.regions.size());
    const auto member = [&](Index object) { return static_cast<Index>(pieces.size() + object); };
    for (const auto& [a, b] : neighbours.contacts) {
      sets.join(member(a), member(b));
      has_contact[a] = true;
      has_contact[b] = true;
    }
    for (Index i = 0; i < pieces.size(); ++i) {
      for (const Index object : pieces[i].owners) {
        if (has_contact[object] || model_.regions[object].expression.operands.size() > 1)
          sets.join(i, member(object));
      }
    }
    for (Index i = 0; i < pieces.size(); ++i) {
      if (sets.find(i) != i) pieces[sets.find(i)].take_in(std::exchange(pieces[i], {}));
    }
    std::erase_if(pieces, [](const Piece& piece) { return piece.owners.empty(); });
    return pieces;
  }

  void find_open_and_empty(const std::vector<bool>& wanted, Findings& findings) const {
    std::vector<bool> shows(wanted.size());
    for (const Drawing& drawing : model_.drawings) shows[drawing.region] = true;
    for (const Surface& surface : model_.surfaces) {
      const auto* set = std::get_if<FaceSet>(&surface.shape);
      if (set == nullptr || surface.region == no_index || !wanted[surface.region]) continue;
      shows[surface.region] = true;
      if (scope_.crop && !scope_.crop->meets(bounds_of(*set))) continue;
      find_openings(model_, surface, findings);
    }
    for (Index object = 0; object < wanted.size(); ++object) {
      if (wanted[object] && !shows[object] && entities_of(model_.regions[object]).empty())
        findings.push_back(finding_of_empty(model_, object));
    }
  }

  const Scope& scope_;
  const Model& model_;
  Fineness fineness_;
  Joints joints_;
};

}  // namespace

void check_objects(const Scope& scope, const std::vector<bool>& wanted, Findings& findings) {
  ObjectChecker(scope).run(wanted, findings);
}

}  // namespace deckmesh
