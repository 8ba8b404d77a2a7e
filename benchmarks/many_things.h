#pragma once

#include <filesystem>

// Inputs that have `count` of one thing, to see how the cost grows with it.
namespace deckmesh::benchmarks {

/// A LaGriT block with a region between each two of its planes.
void write_layers(const std::filesystem::path& deck, int count);
/// A LaGriT block in which one region names every box, and another the rest.
void write_grains(const std::filesystem::path& deck, int count);
/// LaGriT cubes that are each a region, and touch.
void write_cubes(const std::filesystem::path& deck, int count);
/// An OBJ file with an object for each box.
void write_boxes(const std::filesystem::path& mesh, int count);
/// A folder with a file for each box.
void write_box_files(const std::filesystem::path& folder, int count);
/// FORBILD boxes with a density each, and a table with a row for each in `deck`.csv.
void write_materials(const std::filesystem::path& deck, int count);
/// A dump of one object with so many tags.
void write_tags(const std::filesystem::path& dump, int count);
/// A dump of rows of boxes that each clash with the next, and have a system of their own.
void write_clashes(const std::filesystem::path& dump, int count);
/// A dump of templates that are each placed twice.
void write_templates(const std::filesystem::path& dump, int count);

}  // namespace deckmesh::benchmarks
