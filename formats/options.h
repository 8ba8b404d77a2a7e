#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "kernel/units.h"
#include "kernel/vec3.h"

namespace deckmesh {

/// What a FORBILD deck leaves unsaid about its detector surfaces, in the deck's unit.
struct DetectorOptions {
  /// Whether to keep them in a deck that also has objects.
  bool wanted = false;
  /// Width and height, as arcs on a curved surface.
  std::optional<std::array<double, 2>> size{};
  /// A point on the axis of a cylindrical surface, and the centre of a spherical one.
  Vec3 focus{};
  /// By default, the distance from the axis or centre to the surface's reference point.
  std::optional<double> radius{};
};

enum class RegionKind { regions, mregions };

struct LagritOptions {
  /// Which become parts. By default the regions, or the mregions if there are none.
  std::optional<RegionKind> use{};
  /// By default, the one in which a region was last defined.
  std::string geometry{};
  /// Read the deck as the LaGriT program does, where that is not what was meant.
  bool as_lagrit = false;
};

struct MeshFileOptions {
  /// Whether to close the holes of a body. A sheet stays a sheet.
  bool fill_holes = false;
  /// Whether each separate shell of a mesh, with its cavities, is a part of its own.
  bool shells = false;
};

struct ReadOptions {
  /// What a bare length means, if not the language's own unit.
  std::optional<Unit> unit{};
  DetectorOptions detectors{};
  LagritOptions lagrit{};
  /// For dumps and meshes, the largest gap or overlap that is mere rounding. By default the digits
  /// of the file tell.
  std::optional<double> rounding{};
  MeshFileOptions meshes{};
  /// That of text which is not plainly Unicode, by a name that iconv knows.
  std::string encoding{};
  /// Whether to leave out an entity, an object or a file that has an error, with a warning.
  bool keep_going = false;
};

/// How GDML, STEP and IFC are to give the parts: as true solids, or as their meshes.
enum class SolidKind { analytic, mesh };

/// The numbers that voxels are written as.
enum class VoxelType { float32, uint8, uint16, int16 };

struct WriteOptions {
  /// Text rather than binary, for formats that have both.
  bool ascii = false;
  SolidKind solids = SolidKind::analytic;
  /// For GDML, as docs/gdml.md describes. By default, a vacuum.
  std::string world_material{};
  /// For HTML, which quotes the deck: its text by its name, if it cannot be read from a file.
  std::map<std::string, std::string> deck_texts{};
  /// For HTML, as `ReadOptions::encoding`.
  std::string encoding{};
  /// Such as "stl", if the path's extension is not to say. The path "-" is standard output.
  std::string format{};
  /// For GDML: goes before every name, so that several files can be loaded side by side.
  std::string prefix{};
};

}  // namespace deckmesh
