#include "formats/writers/volumes/writer.h"

#include "formats/common/output/gzip.h"
#include "formats/writers/volumes/headers.h"
#include "kernel/diagnostics.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

template <class Number>
void append_as(std::span<const float> values, fmt::memory_buffer& bytes) {
  using Limits = std::numeric_limits<Number>;
  const std::size_t start = bytes.size();
  bytes.resize(start + values.size() * sizeof(Number));
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto number = static_cast<Number>(
        Limits::is_integer
            ? std::round(std::clamp<float>(values[i], Limits::lowest(), Limits::max()))
            : values[i]);
    std::memcpy(bytes.data() + start + i * sizeof number, &number, sizeof number);
  }
}

/// Calls `visit` with a number of the type.
template <class Visit>
auto with_number(VoxelType type, const Visit& visit) {
  if (type == VoxelType::uint8) return visit(std::uint8_t{});
  if (type == VoxelType::uint16) return visit(std::uint16_t{});
  if (type == VoxelType::int16) return visit(std::int16_t{});
  return visit(float{});
}

/// As XCIST has them: y falls from one row to the next. The result refers to the argument.
Volume with_rows_downward(const Volume& volume) {
  Volume result = volume;
  result.fill = [&volume](std::size_t layer, std::size_t first_row, std::span<float> values) {
    const std::size_t width = volume.grid.counts[0];
    const std::size_t count = values.size() / width;
    volume.fill(layer, volume.grid.counts[1] - first_row - count, values);
    for (std::size_t row = 0; row < count / 2; ++row)
      std::ranges::swap_ranges(values.subspan(row * width, width),
                               values.subspan((count - 1 - row) * width, width));
  };
  return result;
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

void write_values(const Volume& volume, const TakeText& take) {
  const std::size_t width = volume.grid.counts[0];
  const std::size_t height = volume.grid.counts[1];
  const auto print_rows = [&](std::size_t first, std::size_t end, fmt::memory_buffer& bytes) {
    std::vector<float> values;
    for (std::size_t row = first, count = 0; row < end; row += count) {
      count = std::min(end - row, height - row % height);
      values.resize(count * width);
      volume.fill(row / height, row % height, values);
      with_number(volume.type, [&](auto number) { append_as<decltype(number)>(values, bytes); });
    }
  };
  print_ranges_in_order(height * volume.grid.counts[2], print_rows, take, 128);
}

std::size_t size_of(VoxelType type) {
  return with_number(type, [](auto number) { return sizeof number; });
}

std::array<double, 2> range_of(VoxelType type) {
  return with_number(type, [](auto number) {
    using Limits = std::numeric_limits<decltype(number)>;
    const double steps = std::ldexp(1.0, Limits::digits);
    return std::array{Limits::is_signed ? -steps : 0, steps - 1};
  });
}

std::string_view volume_format(const std::filesystem::path& path, const std::string& format,
                               bool for_fractions) {
  std::vector<std::string_view> formats{".mha", ".mhd", ".nii", ".nii.gz", ".nrrd", ".npy"};
  if (for_fractions) formats.insert(formats.end(), {".json", ".raw"});
  if (for_fractions && is_standard_output(path))
    throw InputError("--fractions writes several files, so it cannot go to standard output");
  const std::string_view result = format_among(formats, path, format);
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
    write_plainly(path, meta_header(volume, "LOCAL"));
  } else if (format == ".mhd") {
    const auto raw = files.plan().side_path(path, path.parent_path() / data_name_for(path));
    files.write(path,
                [&](Output& out) { out.write(meta_header(volume, raw.filename().string())); });
    write_plainly(raw, "");
  } else if (format == ".nii") {
    write_plainly(path, nifti_header(volume));
  } else if (format == ".nrrd") {
    write_plainly(path, nrrd_header(volume));
  } else if (format == ".npy") {
    write_plainly(path, numpy_header(volume));
  } else if (format == ".raw") {
    files.write(path, [&](Output& out) {
      write_values(with_rows_downward(volume), [&](std::string_view bytes) { out.write(bytes); });
    });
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
