// Much of a short run goes to the first touch of fresh memory, and huge pages make that cheap. A
// long run gives back what one step has freed before the next has grown. The library leaves the
// choice of an allocator to the program that uses it.

#include <jemalloc/jemalloc.h>

// NOLINTNEXTLINE(readability-identifier-naming): jemalloc looks for this name.
const char* malloc_conf = "thp:always,dirty_decay_ms:5000";
