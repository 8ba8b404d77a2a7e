#include "cli/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace deckmesh::cli {
namespace {

using namespace std::chrono_literals;

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(int descriptor) {
  return ::isatty(descriptor) != 0 && variable("TERM") != "dumb";
}

std::string coloured_line(std::string_view line) {
  constexpr std::array<std::pair<std::string_view, int>, 3> colours{
      {{"error:", 31}, {"warning:", 35}, {"note:", 36}}};
  // An indented line is quoted from a deck.
  if (line.starts_with(' ')) return std::string(line);
  const std::size_t colon = line.find(": ");
  for (const std::size_t at : {std::size_t{0}, colon == std::string_view::npos ? 0 : colon + 2}) {
    for (const auto& [word, colour] : colours) {
      if (line.substr(at).starts_with(word))
        return fmt::format("\033[1m{}\033[{}m{}\033[0m{}", line.substr(0, at), colour, word,
                           line.substr(at + word.size()));
    }
  }
  return std::string(line);
}

std::string coloured_for(int descriptor, const std::string& text) {
  if (!is_terminal(descriptor) || !variable("NO_COLOR").empty()) return text;
  std::string result;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    end = std::min(text.find('\n', start), text.size() - 1) + 1;
    result += coloured_line(std::string_view(text).substr(start, end - start));
  }
  return result;
}

}  // namespace

Terminal::~Terminal() {
  if (!painter_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
    erase_bar();
  }
  wake_.notify_one();
  painter_.join();
}

void Terminal::show_progress(const Job& job) {
  if (!is_terminal(STDERR_FILENO)) return;
  painter_ = std::thread([this, &job] {
    std::unique_lock lock(mutex_);
    for (std::size_t tick = 0;
         !wake_.wait_for(lock, tick == 0 ? 400ms : 100ms, [this] { return is_ending_; }); ++tick)
      draw_bar(job.progress(), tick);
  });
}

void Terminal::draw_bar(const Progress& progress, std::size_t tick) {
  constexpr std::size_t width = 24;
  const auto& [stage, share] = progress;
  if (stage == nullptr) return;
  std::string bar(width, ' ');
  if (share) {
    std::fill_n(bar.begin(), static_cast<int>(*share * width), '=');
  } else {
    for (std::size_t i = 0; i < 4; ++i) bar[(tick + i) % width] = '=';
  }
  const std::string line = fmt::format("\r[{}] {}{}\033[K", bar, stage,
                                       share ? fmt::format(" {:.0f}%", 100 * *share) : "");
  std::fputs(line.c_str(), stderr);
  has_bar_ = true;
}

void Terminal::erase_bar() {
  if (has_bar_) std::fputs("\r\033[K", stderr);
  has_bar_ = false;
}

void Terminal::print_result(std::string_view text) {
  const std::lock_guard lock(mutex_);
  erase_bar();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

void Terminal::print_findings(const std::string& text) {
  print_result(coloured_for(STDOUT_FILENO, text));
}

void Terminal::print_remark(const std::string& text) {
  const std::lock_guard lock(mutex_);
  erase_bar();
  std::fputs(coloured_for(STDERR_FILENO, text).c_str(), stderr);
}

}  // namespace deckmesh::cli
