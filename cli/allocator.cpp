// Much of a short run goes to the first touch of fresh memory, and huge pages make that cheap. A
// long run gives back what one step has freed before the next has grown. Two cores share a heap, so
// that each can use what the other frees. The library leaves the choice of an allocator to the
// program that uses it.

#include <jemalloc/jemalloc.h>

#include <cstddef>

// NOLINTNEXTLINE(readability-identifier-naming): jemalloc looks for this name.
const char* malloc_conf =
    "thp:always,dirty_decay_ms:5000"
#if JEMALLOC_VERSION_MAJOR * 100 + JEMALLOC_VERSION_MINOR >= 503
    ",narenas_ratio:0.5"
#endif
    ;

namespace {

/// A heap starts with small blocks whose sizes are no multiples of a huge page, and which therefore
/// get many small pages. After one large request, all its blocks are large.
[[gnu::constructor]] void start_with_large_blocks() {
  constexpr std::size_t large = 7U << 20U;
  if (void* block = mallocx(large, 0)) dallocx(block, 0);
}

}  // namespace
