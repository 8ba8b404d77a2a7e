#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include "tests/support/files.h"

/// Catch2 2 cannot skip a test, so the exit status tells CTest, which runs them one at a time.
int main(int argc, char** argv) try {
  if (Catch::Session().run(argc, argv) != 0) return EXIT_FAILURE;
  return deckmesh::test::has_missed_shared_folder() ? SKIPPED_STATUS : EXIT_SUCCESS;
} catch (...) {
  return EXIT_FAILURE;
}
