#pragma once

#include <string_view>

// Files that the build puts into the library, so that the program needs none beside it.
namespace deckmesh::embedded {

extern const std::string_view font;
/// Empty if the build has not found it.
extern const std::string_view east_asian_font;
extern const std::string_view three;
extern const std::string_view orbit_controls;

// From formats/writers/html/page/.
extern const std::string_view page_html;
extern const std::string_view style_css;
extern const std::string_view data_js;
extern const std::string_view caps_js;
extern const std::string_view colours_js;
extern const std::string_view view_js;
extern const std::string_view elements_js;
extern const std::string_view work_list_js;
extern const std::string_view app_js;

}  // namespace deckmesh::embedded
