#include "formats/readers/forbild/xcist/statements.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/common/input/numbers.h"
#include "kernel/geometry/noise.h"
#include "kernel/support/words.h"

namespace deckmesh::forbild::xcist {
namespace {

class Scanner {
 public:
  explicit Scanner(const SourceText& source) : source_(source), rest_(source.text()) {}

  Statements run() {
    Statements result;
    while (skip(" \t\n;,"), !rest_.empty()) {
      const std::size_t start = offset();
      const std::string_view name = word();
      if (name == "materialList") {
        expect("=");
        result.material_list = names();
      } else if ((name == "object" || name == "obj") && accept(".")) {
        const std::string field(word());
        const double number = index();
        expect("=");
        result.objects[number][field] = {start, rows()};
      } else {
        source_.fail(start,
                     "expected materialList = {...} or such as object.center(1,:) = [0 0 0]; other "
                     "MATLAB is not run");
      }
      skip(" \t");
      if (!rest_.empty() && rest_.find_first_of(";,\n") != 0) fail("';' or the end of the line");
    }
    return result;
  }

 private:
  std::size_t offset() const { return source_.text().size() - rest_.size(); }

  [[noreturn]] void fail(std::string_view wanted) const {
    source_.fail(offset(), fmt::format("expected {}", wanted));
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Comments too, and a line end after "...".
  void skip(std::string_view marks) {
    while (true) {
      take(rest_.find_first_not_of(marks));
      const bool goes_on = rest_.starts_with("...");
      if (!goes_on && rest_.find_first_of("%#") != 0) return;
      take(rest_.find('\n'));
      if (goes_on) take(1);
    }
  }

  bool accept(std::string_view mark) {
    skip(" \t");
    return rest_.starts_with(mark) && !take(mark.size()).empty();
  }

  void expect(std::string_view mark) {
    if (!accept(mark)) fail(fmt::format("'{}'", mark));
  }

  std::string_view word() {
    return take(std::ranges::find_if_not(
                    rest_, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; }) -
                rest_.begin());
  }

  double number() {
    skip(" \t");
    const std::size_t size = rest_.find_first_of(" \t\n,;%#)]}");
    const std::optional<double> value = parse_number(rest_.substr(0, size));
    if (!value) fail("a plain number");
    if (std::abs(*value) > largest_size)
      fail(fmt::format("a number within the limit of {:g}", largest_size));
    take(size);
    return *value;
  }

  double index() {
    const bool is_cell = accept("{");
    if (!is_cell) expect("(");
    const double value = number();
    if (accept(",")) expect(":");
    expect(is_cell ? "}" : ")");
    return value;
  }

  std::vector<std::string> names() {
    expect("{");
    std::vector<std::string> result;
    while (skip(" \t\n,;"), !accept("}")) {
      const std::size_t end = rest_.find_first_of("'\"\n", 1);
      if (rest_.find_first_of("'\"") != 0 || end == std::string_view::npos ||
          rest_[end] != rest_[0] || end == 1)
        fail("a name in quotes, or '}'");
      result.emplace_back(take(end + 1).substr(1, end - 1));
    }
    return result;
  }

  std::vector<std::vector<double>> rows() {
    if (!accept("[")) return {{number()}};
    std::vector<std::vector<double>> result(1);
    while (skip(" \t,"), !accept("]")) {
      if (accept(";") || accept("\n")) {
        result.emplace_back();
      } else {
        result.back().push_back(number());
      }
    }
    std::erase(result, std::vector<double>{});
    return result;
  }

  const SourceText& source_;
  std::string_view rest_;
};

}  // namespace

Statements statements_in(const SourceText& source) {
  return Scanner(source).run();
}

}  // namespace deckmesh::forbild::xcist
