#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

#include "kernel/vec3.h"

// Makes 3D dumps.
namespace deckmesh::test {

/// A bare list.
std::string dump_of(const std::vector<std::string>& entities);
/// Turned any way, with its origin within `reach` of zero.
Frame random_frame(std::mt19937& random, double reach);
/// "x y z".
std::string numbers(const Vec3& v, int digits = 17);

/// One kind of solid entity, with its closed form.
struct KnownEntity {
  std::string name;
  std::string text;
  double volume = 0;
  /// How many faces it has on each kind of surface, by OpenCASCADE's names.
  std::map<std::string, int> faces;
};
std::vector<KnownEntity> known_entities(const Frame& frame);
/// A dump in which each is an object of its name.
std::string objects_of(const std::vector<KnownEntity>& entities);

/// Pieces that follow each other, with their closed forms.
struct PipeRun {
  std::vector<std::string> entities;
  double volume = 0;
  /// Of the outside alone.
  double area = 0;
  /// Where two pieces of one radius meet.
  std::vector<Vec3> joints;
  /// Where the longest pipe is halfway, with z along it.
  Frame middle;
};

/// Pipes, elbows, reducers, flanges and a dished end, in any order and running either way, printed
/// with six digits. It never turns back on itself.
PipeRun random_pipe_run(std::mt19937& random, double reach, int pieces);

}  // namespace deckmesh::test
