#include <catch2/catch.hpp>

#include "formats/common/input/csv.h"
#include "formats/readers/tables/points_file.h"

namespace deckmesh::test {
namespace {

using namespace std::string_literals;
using Catch::Contains;

TEST_CASE("Text reads the same however it was saved") {
  const std::string bytes = GENERATE("\"é\" -1\nb"s, "\xEF\xBB\xBF\"é\" -1\r\nb\x1A"s,
                                     "\"\xE9\" -1\rb"s, "\xFF\xFE\"\0\xE9\0\"\0 \0-\0001\0\n\0b\0"s,
                                     "\0\"\0\xE9\0\"\0 \0-\0001\0\n\0b"s, "“é”\u00A0−1\nb"s);
  CHECK(SourceText("a", bytes).text() == "\"é\" -1\nb");
}

TEST_CASE("A binary file is refused") {
  CHECK_THROWS_WITH(SourceText("a",
                               "\x7F"
                               "ELF\0\0\1"s),
                    Contains("not a text file"));
}

TEST_CASE("The caret counts characters and not bytes") {
  const SourceText source("a", "\n\tété x");
  CHECK(to_string(source.diagnostic(Severity::error, 8, "no")) ==
        "a:2:6: error: no\n   été x\n       ^\n");
}

TEST_CASE("Points are read from the usual kinds of table") {
  const std::string text =
      GENERATE("1,2,3\n-4,5e0,+6", "x,y,z,note\n1, 2, 3,\"a,b\"\n\n-4,5,6\n",
               "sep=;\nid;Z;Y;X\n7;3;2;1\n8;6;5;-4", "# a comment\n 1  2 3\n-4 5\t6",
               "1\t2\t3\n-4\t5\t6", "\"1\",\"2\",\"3\"\n-4,5,6,\n,,");
  CHECK(read_points({"p", text}) == std::vector<Vec3>{{1, 2, 3}, {-4, 5, 6}});
}

TEST_CASE("Tables are read as spreadsheets and scripts write them") {
  const std::string text =
      GENERATE("# id,x,y,z\n7,1,2,.5", "# x y z\n1,2,0.5", "# the x y z of my points\n1 2 .5",
               "x,y,z,2theta\n1,2,.5,1", "Survey of 3 May, by rig 2\n\nx,y,z\n1,2,.5",
               "x (cm),y [cm],z/mm\n1,2,5", "x (m) y (m) z (mm)\n0.01 0.02 5", "z_mm,y,x\n5,2,1",
               "x;y;z\nmm;mm;mm\n10;20;5", "1;2,0;0,5", "x\ty\tz\n1\t2\t0,500",
               "note,x,y,z\n\"two\nlines\",1,2,.5", "part,x,y,z\n2\" pipe,1,2,.5",
               ",x,y,z\n0,1,2,.5", "x,y,z\n-,-,-\n1,2,.5", "```csv\nx,y,z\n1,2,.5\n```");
  INFO(text);
  CHECK(read_points({"p", text}, centimetre) == std::vector<Vec3>{{1, 2, 0.5}});
}

TEST_CASE("Faulty points are refused") {
  const auto [text, error] = GENERATE(table<std::string, std::string>({
      {"1,2,3\n1,2", "p:2:1: error: a point needs x, y and z"},
      {"1,nan,3", "p:1:3: error: y must be a number"},
      {"1,250;2.5;3", "could be decimal, or stand between thousands"},
      {"1,250\t2\t3", "could be decimal, or stand between thousands"},
      {"1.250,5;2;3", "no mark between thousands"},
      {"x,y,z,X\n1,2,3,4", "two columns 'x'"},
      {"x (furlong),y,z\n1,2,3", "'furlong' is none of the units"},
      {"1,2,\"3\n4,5,6", "p:1:5: error: this quotation is never closed"},
      {"x,y,z\n1,5,2,3", "p:2:7: error: this row has more fields"},
      {"1,2,3\n#DIV/0!,2,3", "p:2:1: error: x must be a number"},
      {"a,y,z", "no column 'x'"},
      {"", "has no points"},
  }));
  CHECK_THROWS_WITH(read_points({"p", text}), Contains(error));
}

TEST_CASE("A field with a comma or a quote is quoted") {
  CHECK(csv_field("plain") == "plain");
  CHECK(csv_field("=1+1") == "'=1+1");
  CHECK(csv_field("a,\"b\"") == "\"a,\"\"b\"\"\"");
}

}  // namespace
}  // namespace deckmesh::test
