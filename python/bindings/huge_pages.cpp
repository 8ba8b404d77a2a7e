// Much of a short job goes to the first touch of fresh memory, which huge pages make cheap. So the
// module asks for them for its large blocks, as NumPy does. The rest of the process does not see
// this, since `exports.map` hides it.

#include <sys/mman.h>
#include <unistd.h>

#include <memory>
#include <new>

// NOLINTNEXTLINE(misc-new-delete-overloads): the memory is the process's own, and freed as such.
void* operator new(std::size_t size) {
  void* const block = ::operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  if (constexpr std::size_t huge_page = 2U << 20U; size >= huge_page) {
    void* start = block;
    if (std::align(static_cast<std::size_t>(getpagesize()), 1, start, size) != nullptr)
      madvise(start, size, MADV_HUGEPAGE);
  }
  return block;
}
