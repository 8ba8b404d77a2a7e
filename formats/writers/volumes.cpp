#include "formats/writers/volumes.h"

#include <nifti1.h>

#include "formats/common/output/bytes.h"
#include "formats/common/output/gzip.h"
#include "kernel/diagnostics.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

void write_values(const Volume& volume, const TakeText& take) {
  const std::size_t width = volume.grid.counts[0];
  const std::size_t height = volume.grid.counts[1];
  const auto print_rows = [&](std::size_t first, std::size_t end, fmt::memory_buffer& bytes) {
    std::vector<float> values;
    for (std::size_t row = first, count = 0; row < end; row += count) {
      count = std::min(end - row, height - row % height);
      values.resize(count * width);
      volume.fill(row / height, row % height, values);
      bytes.append(std::string_view(reinterpret_cast<const char*>(values.data()),
                                    values.size() * sizeof(float)));
    }
  };
  print_ranges_in_order(height * volume.grid.counts[2], print_rows, take, 128);
}

/// To 15 digits, which hides what the change of unit has added.
std::string meta_header(const VoxelGrid& grid, std::string_view data_file) {
  const auto& [origin, spacing, counts] = grid;
  return fmt::format(
      "ObjectType = Image\nNDims = 3\nBinaryData = True\nBinaryDataByteOrderMSB = False\n"
      "CompressedData = False\nTransformMatrix = 1 0 0 0 1 0 0 0 1\nOffset = {:.15g} {:.15g} "
      "{:.15g}\n"
      "CenterOfRotation = 0 0 0\nAnatomicalOrientation = RAI\nElementSpacing = {:.15g} {:.15g} "
      "{:.15g}\n"
      "DimSize = {}\nElementType = MET_FLOAT\nElementDataFile = {}\n",
      origin.x, origin.y, origin.z, spacing.x, spacing.y, spacing.z, fmt::join(counts, " "),
      data_file);
}

std::string nifti_header(const Volume& volume) {
  const auto& [origin, spacing, counts] = volume.grid;
  nifti_1_header header{};
  header.sizeof_hdr = sizeof header;
  std::ranges::fill(header.dim, 1);
  std::ranges::fill(header.pixdim, 1.0F);
  header.dim[0] = 3;
  const std::array rows{header.srow_x, header.srow_y, header.srow_z};
  const std::array offsets{&header.qoffset_x, &header.qoffset_y, &header.qoffset_z};
  for (int axis = 0; axis < 3; ++axis) {
    if (counts[axis] > std::numeric_limits<short>::max())
      throw InputError(
          "NIfTI holds at most 32767 voxels along an axis; write .mha, or give a larger --spacing");
    header.dim[axis + 1] = static_cast<short>(counts[axis]);
    rows[axis][axis] = header.pixdim[axis + 1] = static_cast<float>(spacing[axis]);
    rows[axis][3] = *offsets[axis] = static_cast<float>(origin[axis]);
  }
  header.qform_code = header.sform_code = NIFTI_XFORM_SCANNER_ANAT;
  header.intent_code = volume.has_labels ? NIFTI_INTENT_LABEL : NIFTI_INTENT_NONE;
  header.datatype = NIFTI_TYPE_FLOAT32;
  header.bitpix = 32;
  header.scl_slope = 1;
  header.xyzt_units = NIFTI_UNITS_MM;
  fmt::format_to(header.descrip, "deckmesh: {}",
                 volume.has_labels ? "object numbers" : "density in g/cm3");
  std::ranges::copy("n+1", header.magic);
  // Four zeros say that no extension follows.
  header.vox_offset = sizeof header + 4;
  return bytes_of(header) + std::string(4, 0);
}

/// MetaIO takes a name with % for a pattern and one that starts with LIST for a list, and skips
/// blanks and marks at its start.
std::string data_name_for(const std::filesystem::path& header) {
  std::string name = printable(header.stem().string());
  std::ranges::replace(name, '%', '_');
  const bool is_misread = name.starts_with("LIST") || name.find_first_of(" =:~") == 0;
  return fmt::format("{}{}.raw", is_misread ? "_" : "", name);
}

}  // namespace

std::string_view volume_format(const std::filesystem::path& path, const std::string& format) {
  const std::string_view result = format_among({".mha", ".mhd", ".nii", ".nii.gz"}, path, format);
  if (result == ".mhd" && is_standard_output(path))
    throw InputError("mhd is two files, so it cannot go to standard output; mha is one");
  return result;
}

void write_volume(const Volume& volume, const std::filesystem::path& path, std::string_view format,
                  OutputFiles& files) {
  const auto write_plainly = [&](const std::filesystem::path& file, const std::string& header) {
    files.write(file, [&](Output& out) {
      out.write(header);
      write_values(volume, [&](std::string_view bytes) { out.write(bytes); });
    });
  };
  if (format == ".mha") {
    write_plainly(path, meta_header(volume.grid, "LOCAL"));
  } else if (format == ".mhd") {
    const auto raw = files.plan().side_path(path, path.parent_path() / data_name_for(path));
    files.write(path,
                [&](Output& out) { out.write(meta_header(volume.grid, raw.filename().string())); });
    write_plainly(raw, "");
  } else if (format == ".nii") {
    write_plainly(path, nifti_header(volume));
  } else {
    files.write(path, [&](Output& out) {
      Gzip packed([&](std::string_view bytes) { out.write(bytes); });
      packed.write(nifti_header(volume));
      write_values(volume, [&](std::string_view bytes) { packed.write(bytes); });
      packed.finish();
    });
  }
}

}  // namespace deckmesh
