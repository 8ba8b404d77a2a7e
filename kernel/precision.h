#pragma once

namespace deckmesh {

/// The floating-point type that an output holds its coordinates in.
enum class Precision { float32, float64 };

}  // namespace deckmesh
