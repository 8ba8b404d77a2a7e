#include "formats/common/output/exchange_file.h"

#include "formats/common/characters.h"

namespace deckmesh {

std::string exchange_string(std::string_view text) {
  std::string result = "'";
  while (!text.empty()) {
    const std::uint32_t code = take_character(text);
    if (code > 0xFFFF) {
      result += fmt::format(R"(\X4\{:08X}\X0\)", code);
    } else if (code < ' ' || code > '~') {
      result += fmt::format(R"(\X2\{:04X}\X0\)", code);
    } else {
      result.append(code == '\'' || code == '\\' ? 2 : 1, static_cast<char>(code));
    }
  }
  return result + '\'';
}

std::string real(double value) {
  std::string text = fmt::format("{:.15G}", value + 0.0);
  if (text.find('.') == std::string::npos)
    text.insert(std::min(text.find('E'), text.size()), 1, '.');
  return text;
}

void write_exchange_file(Output& out, std::string_view description, std::string_view schema,
                         const std::function<void()>& entities) {
  out.write(
      fmt::format("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('{}'),'2;1');\n"
                  "FILE_NAME('','1970-01-01T00:00:00',(''),(''),'deckmesh','deckmesh','');\n"
                  "FILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n",
                  description, schema));
  entities();
  out.write("ENDSEC;\nEND-ISO-10303-21;\n");
}

}  // namespace deckmesh
