#pragma once

#include <string>
#include <string_view>

namespace deckmesh {

/// `text` as it must stand between the quotes of an attribute. What XML cannot hold becomes `_`.
std::string as_attribute(std::string_view text);

}  // namespace deckmesh
