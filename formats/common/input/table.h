#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

#include "formats/common/input/csv.h"

// The one reader of tables, as docs/tables.md describes them.
namespace deckmesh {

struct TableForm {
  /// For each column, the names that a header may give it, in lower case and the best first. A
  /// table with no header has the columns in this order.
  std::vector<std::vector<std::string_view>> columns;
  /// Whether a line is the header, given the names in it.
  std::function<bool(const std::vector<std::string>& names)> is_header;
  /// Whether a line is a row, and so cannot be a title.
  std::function<bool(std::span<const Field> fields)> is_row;
};

/// All of it throws InputError.
class Table {
 public:
  struct Column {
    /// Among the fields of a row. It is absent if the header does not name the column.
    std::optional<std::size_t> place{};
    /// As the header gives it, in lower case.
    Field unit{};
  };

  /// The source must outlive it.
  Table(const SourceText& source, const TableForm& form);

  bool has_header() const { return !header_.empty(); }
  const std::vector<Field>& header() const { return header_; }
  Column& column(std::size_t number) { return columns_[number]; }
  /// The names in the header that are of no column.
  std::vector<std::string_view> unknown_names() const;

  /// Calls `visit` with the fields of each row as they stand.
  void for_each_row(const std::function<void(std::span<const Field>)>& visit);
  /// A row's field in one of the columns. It is empty if there is none.
  const Field& field(std::span<const Field> row, std::size_t column) const;

  /// `what` names the value in the error if there is no number.
  double number(const Field& field, std::string_view what);
  /// With points in the place of its decimal commas.
  static std::string with_points(const Field& field);

 private:
  bool try_header(std::string_view line, bool is_comment, const TableForm& form);
  void find_columns(const TableForm& form);
  void take_row_of_units();

  const SourceText& source_;
  /// What follows the header.
  std::string_view rest_;
  char separator_ = 0;
  std::vector<Field> header_;
  std::vector<Column> columns_;
  /// The first number with a point, and with a comma, and one of each that could be in thousands.
  std::array<std::optional<Field>, 2> marked_;
  std::array<std::optional<Field>, 2> grouped_;
};

}  // namespace deckmesh
