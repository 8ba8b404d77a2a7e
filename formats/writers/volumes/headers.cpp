#include "formats/writers/volumes/headers.h"

#include <fmt/format.h>
#include <nifti1.h>

#include "formats/common/output/bytes.h"

namespace deckmesh {
namespace {

struct TypeNames {
  std::string_view meta;
  std::string_view nrrd;
  std::string_view numpy;
  short nifti;
  short bits;
};

TypeNames names_of(VoxelType type) {
  if (type == VoxelType::uint8) return {"MET_UCHAR", "uint8", "|u1", NIFTI_TYPE_UINT8, 8};
  if (type == VoxelType::uint16) return {"MET_USHORT", "uint16", "<u2", NIFTI_TYPE_UINT16, 16};
  if (type == VoxelType::int16) return {"MET_SHORT", "int16", "<i2", NIFTI_TYPE_INT16, 16};
  return {"MET_FLOAT", "float", "<f4", NIFTI_TYPE_FLOAT32, 32};
}

}  // namespace

/// To 15 digits, which hides what the change of unit has added.
std::string meta_header(const Volume& volume, std::string_view data_file) {
  const auto& [origin, spacing, counts] = volume.grid;
  return fmt::format(
      "ObjectType = Image\nNDims = 3\nBinaryData = True\nBinaryDataByteOrderMSB = False\n"
      "CompressedData = False\nTransformMatrix = 1 0 0 0 1 0 0 0 1\nOffset = {:.15g} {:.15g} "
      "{:.15g}\n"
      "CenterOfRotation = 0 0 0\nAnatomicalOrientation = RAI\nElementSpacing = {:.15g} {:.15g} "
      "{:.15g}\n"
      "DimSize = {}\nElementType = {}\nElementDataFile = {}\n",
      origin.x, origin.y, origin.z, spacing.x, spacing.y, spacing.z, fmt::join(counts, " "),
      names_of(volume.type).meta, data_file);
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
  header.datatype = names_of(volume.type).nifti;
  header.bitpix = names_of(volume.type).bits;
  header.scl_slope = 1;
  header.xyzt_units = NIFTI_UNITS_MM;
  fmt::format_to_n(header.descrip, sizeof header.descrip - 1, "deckmesh: {}", volume.meaning);
  std::ranges::copy("n+1", header.magic);
  // Four zeros say that no extension follows.
  header.vox_offset = sizeof header + 4;
  return bytes_of(header) + std::string(4, 0);
}

std::string nrrd_header(const Volume& volume) {
  const auto& [origin, spacing, counts] = volume.grid;
  return fmt::format(
      "NRRD0004\n# deckmesh: {}\ntype: {}\ndimension: 3\nspace: left-posterior-superior\nsizes: "
      "{}\n"
      "space directions: ({:.15g},0,0) (0,{:.15g},0) (0,0,{:.15g})\nkinds: domain domain domain\n"
      "endian: little\nencoding: raw\nspace units: \"mm\" \"mm\" \"mm\"\n"
      "space origin: ({:.15g},{:.15g},{:.15g})\n\n",
      volume.meaning, names_of(volume.type).nrrd, fmt::join(counts, " "), spacing.x, spacing.y,
      spacing.z, origin.x, origin.y, origin.z);
}

std::string numpy_header(const Volume& volume) {
  const auto& [width, height, depth] = volume.grid.counts;
  // The ten bytes before it make 128, which keeps the values aligned.
  constexpr std::uint16_t size = 118;
  return std::string("\x93NUMPY\1\0", 8) + bytes_of(size) +
         fmt::format(
             "{:<{}}\n",
             fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}, {}, {}), }}",
                         names_of(volume.type).numpy, depth, height, width),
             size - 1);
}

}  // namespace deckmesh
