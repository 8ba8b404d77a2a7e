#pragma once

#include <filesystem>

// Large inputs. Each is the same on every run.
namespace deckmesh::benchmarks {

/// A FORBILD block with spherical pores at random places, which take a quarter of it. Each pore
/// overlaps two others on average, however many there are.
void write_pores(const std::filesystem::path& deck, int count);

/// A 3D dump with six digits and one tagged block for each entity, of every solid kind: bays of
/// pipe runs, steel and vessels, no two alike. Some of the runs clash.
void write_plant(const std::filesystem::path& dump, int entity_count);

/// Copies of a dump in blocks, 30 m apart, until they have so many entities. It may hold only
/// boxes, cylinders, sweeps and face sets, each starting a line. Each copy has tags of its own.
void write_tiles(const std::filesystem::path& dump, const std::filesystem::path& original,
                 int entity_count);

/// A LaGriT box with a layer between each two of ten wavy sheets, which lie in AVS files beside the
/// deck. Two of the sheets cross.
void write_sheets(const std::filesystem::path& deck, int quads_across);

/// A binary STL file of about so many triangles: eight wavy balls that all cross, of which one is
/// given twice and one inside out. Here and there a triangle is turned, repeated or stray, or has a
/// corner that is a step of single precision off.
void write_dirty_mesh(const std::filesystem::path& file, int triangle_count);

/// A FORBILD slab of lead, with a square of rods that stand proud of it on both sides. It is 2 cm
/// thick and `across` + 1 cm wide.
void write_pierced_slab(const std::filesystem::path& deck, int across);

/// A job for tests/support/geant4_judge.py: random rays from one side of that slab to the other.
void write_rays(const std::filesystem::path& job, int count, int across);

/// A table of random points in a cube around the origin.
void write_points(const std::filesystem::path& table, int count, double half_size);

}  // namespace deckmesh::benchmarks
