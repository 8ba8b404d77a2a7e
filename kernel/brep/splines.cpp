#include "kernel/brep/splines.h"

#include <algorithm>

#include "kernel/brep/tolerances.h"

namespace deckmesh::brep {
namespace {

/// The poles that count at a parameter: the first of them, and the share of each.
struct Shares {
  std::size_t first = 0;
  std::array<double, spline_degree + 1> values{1};
};

/// By the recurrence of Cox and de Boor.
Shares shares_at(const Spline& spline, double parameter) {
  const std::vector<double>& knots = spline.knots;
  const auto margin = static_cast<std::ptrdiff_t>(spline.degree) + 1;
  const auto span = static_cast<std::size_t>(
      std::upper_bound(knots.begin() + margin, knots.end() - margin, parameter) - knots.begin() -
      1);
  Shares shares{span - spline.degree};
  for (std::size_t degree = 1; degree <= spline.degree; ++degree) {
    double carried = 0;
    for (std::size_t i = 0; i < degree; ++i) {
      const double low = knots[span + 1 + i - degree];
      const double high = knots[span + 1 + i];
      const double part = shares.values[i] / (high - low);
      shares.values[i] = carried + (high - parameter) * part;
      carried = (parameter - low) * part;
    }
    shares.values[degree] = carried;
  }
  return shares;
}

Spline interpolate(std::span<const Sample> samples) {
  constexpr std::size_t order = spline_degree + 1;
  const std::size_t count = samples.size();
  Spline spline{spline_degree};
  spline.knots.assign(order, samples.front().parameter);
  for (std::size_t i = order / 2; i + order / 2 < count; ++i)
    spline.knots.push_back(samples[i].parameter);
  spline.knots.insert(spline.knots.end(), order, samples.back().parameter);

  // The matrix is banded and totally positive, so elimination needs no pivots and fills nothing in.
  std::vector<Shares> rows;
  std::vector<Vec3>& poles = spline.poles;
  const auto entry = [&](std::size_t row, std::size_t column) -> double& {
    return rows[row].values[column - rows[row].first];
  };
  for (std::size_t row = 0; row < count; ++row) {
    rows.push_back(shares_at(spline, samples[row].parameter));
    poles.push_back(samples[row].point);
    for (std::size_t above = rows[row].first; above < row; ++above) {
      const double factor = entry(row, above) / entry(above, above);
      for (std::size_t column = above; column < rows[above].first + order; ++column)
        entry(row, column) -= factor * entry(above, column);
      poles[row] = poles[row] - factor * poles[above];
    }
  }
  for (std::size_t row = count; row-- > 0;) {
    for (std::size_t column = row + 1; column < rows[row].first + order; ++column)
      poles[row] = poles[row] - entry(row, column) * poles[column];
    poles[row] = poles[row] / entry(row, row);
  }
  return spline;
}

}  // namespace

Vec3 point_at(const Spline& spline, double parameter) {
  const Shares shares = shares_at(spline, parameter);
  Vec3 point;
  for (std::size_t i = 0; i <= spline.degree; ++i)
    point = point + shares.values[i] * spline.poles[shares.first + i];
  return point;
}

Spline fit_spline(std::vector<Sample> samples, const Correction& correct, double tolerance) {
  constexpr int most_rounds = 30;
  constexpr std::size_t most_samples = 2000;
  for (int round = 0; round < most_rounds && samples.size() < most_samples; ++round) {
    Spline spline = interpolate(samples);
    const auto width = [&](std::size_t i) {
      return i + 1 < samples.size() && i < samples.size()
                 ? samples[i + 1].parameter - samples[i].parameter
                 : Bounds::infinity;
    };
    std::vector<Sample> more{samples.front()};
    bool fits = true;
    for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
      const double middle = samples[i].parameter + width(i) / 2;
      const auto [point, error] = correct(middle, point_at(spline, middle));
      const bool is_near = error <= tolerance;
      fits = fits && is_near;
      // A spline swings out in a span that is much longer than the next.
      if (!is_near || width(i) > 3 * std::min(width(i - 1), width(i + 1)))
        more.push_back({middle, point});
      more.push_back(samples[i + 1]);
    }
    if (fits) return spline;
    samples = std::move(more);
  }
  throw TopologyError("no spline follows an edge");
}

}  // namespace deckmesh::brep
