#include <catch2/catch.hpp>

#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

struct Decks : Sandbox {
  Decks() {
    write("a.pha",
          "{[Box: dx=2 dy=2 dz=2] rho=1}\n{[Sphere: r=0.5] rho=2}\n{[Sphere: r=0] rho=2}\n");
    write("a.3dd", "2\nsph 1 0 0 0\npl 2 0 0 0 0 1 1 1 1\n");
  }

  /// All that a line of Bash prints on a terminal.
  std::string on_terminal(const std::string& line) const {
    write("line", line);
    return shell("TERM=xterm NO_COLOR= script --quiet --command 'bash line' /dev/null").out;
  }
};

TEST_CASE_METHOD(Decks, "Only a terminal gets colour, unless NO_COLOR is set") {
  CHECK_THAT(on_terminal("deckmesh info a.pha"), Contains("\033[35mwarning:\033[0m"));
  CHECK_THAT(on_terminal("deckmesh check a.pha 2>/dev/null"), Contains("\033[35mwarning:\033[0m"));
  for (const std::string line :
       {"NO_COLOR=1 deckmesh check a.pha", "TERM=dumb deckmesh check a.pha",
        "deckmesh check a.pha 2>&1 | cat"})
    CHECK_THAT(on_terminal(line), Contains("warning:") && !Contains("\033"));
}

TEST_CASE_METHOD(Decks, "Long work shows a bar on a terminal, and erases it") {
  const std::string slow =
      "deckmesh convert a.pha -o a.stl --materials <(sleep 2; echo match,density; echo '*,3')";
  const std::string shown = on_terminal(slow);
  CHECK_THAT(shown, Contains("] reading\033[K"));
  CHECK_THAT(shown.substr(shown.rfind("] reading")),
             Contains("\r\033[K") && Contains("wrote a.stl"));
  CHECK_THAT(on_terminal(slow + " --quiet"), !Contains("reading"));
  CHECK_THAT(shell(slow).err, !Contains("\r"));
}

TEST_CASE_METHOD(Decks, "The summary gives the unit and the losses") {
  CHECK_THAT(shell("deckmesh convert a.pha -o a.stl").err,
             Contains("in cm") && Contains("; the format holds no names or densities\n"));
  CHECK_THAT(shell("deckmesh convert a.3dd -o a.stl").err,
             Contains("in mm") && Contains("; 1 left out"));
  CHECK_THAT(shell("deckmesh convert a.3dd -o a.glb").err, Contains("in m,") && !Contains(";"));
}

TEST_CASE_METHOD(Decks, "A slip of the finger gets a hint") {
  const auto [line, hint] = GENERATE(table<std::string, std::string>({
      {"deckmesh covnert a.pha", "did you mean 'convert'?"},
      {"deckmesh convert a.pha --ouput=a.stl", "did you mean '--output'?"},
      {"deckmesh --verison", "did you mean '--version'?"},
      {"deckmesh info a.pha --spacing 1", "it goes after voxelize"},
      {"deckmesh info a.pha --by materail", "did you mean 'material'?"},
      {"deckmesh info a.pha --from forbid", "did you mean 'forbild'?"},
      {"deckmesh convert a.pha -o a.slt", "did you mean '.stl'?"},
      {"echo '{[Shpere: r=1] rho=1}' | deckmesh info - --from forbild", "did you mean 'Sphere'?"},
      {"echo 'surface/s/reflect/spere/0,0,0/1;region/r/le s' | deckmesh info - --from lagrit",
       "did you mean 'sphere'?"},
      {"echo '1 cly 1 1 0 0 0 1 0 0' | deckmesh info - --from 3dd", "did you mean 'cyl'?"},
  }));
  const Outcome outcome = shell(line);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(hint));
}

TEST_CASE_METHOD(Decks, "A deck or points can come from standard input") {
  CHECK_THAT(shell("deckmesh info - <a.pha").err, Contains("<stdin>:3:"));
  CHECK_THAT(shell("echo 0.9,0,0 | deckmesh probe a.pha --points -").out,
             Contains("\n0.9,0,0,1,1,"));
  CHECK_THAT(shell("deckmesh convert a.pha -o a.stl && deckmesh info - --deck-unit cm <a.stl").out,
             Contains("mesh, "));
  const Outcome packed = shell(R"(echo '{ "nut" [Box: dx=2 dy=2 dz=2] rho=1 }' |
      deckmesh convert - -o a.3mf && deckmesh info - --json --unit mm <a.3mf)");
  CHECK_THAT(packed.out, Contains(R"("name": "nut")") && Contains(R"("volume": 8000.0,)"));
  CHECK(shell("deckmesh probe - --points -").status == 2);
  const Outcome empty = shell("deckmesh info -");
  CHECK(empty.status == 2);
  CHECK_THAT(empty.err, Contains("<stdin>: error: this file is empty"));
}

TEST_CASE_METHOD(Decks, "Help has examples, and the man page and completion know the options") {
  for (const std::string command : {"", "convert", "check", "info", "probe", "slice", "voxelize"})
    CHECK_THAT(shell("deckmesh " + command + " --help").out,
               Contains("Examples:\n  deckmesh " + command));
  CHECK_THAT(shell("deckmesh --version").out,
             Catch::Matches("deckmesh [0-9]+\\.[0-9]+\\.[0-9]+\n"));

  const Outcome page = run("man", {"--warnings", "--local-file", build_folder() / "deckmesh.1"});
  CHECK(page.err.empty());
  CHECK_THAT(page.out, Contains("--supersample N") && Contains("EXIT STATUS"));

  const auto completed = [&](const std::string& words) {
    return shell("source '" + (build_folder() / "deckmesh.bash").string() +
                 "'; COMP_WORDS=(deckmesh " + words +
                 "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _deckmesh; echo ${COMPREPLY[*]}")
        .out;
  };
  CHECK(completed("c") == "convert check\n");
  CHECK(completed("slice a.pha --w") == "--window\n");
  CHECK(completed("convert a.pha --by m") == "material\n");
  CHECK(completed("convert a") == "\n");
}

}  // namespace
}  // namespace deckmesh::test
