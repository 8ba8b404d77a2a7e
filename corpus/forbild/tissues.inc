// Densities in g/cm^3. A part with no label is named after the macro that gave its density.
#pragma once

#define SOFT_TISSUE 1.03
#define LUNG        0.26
#define MUSCLE      1.05
#define BLOOD       1.06
#define LIVER       1.07
#define KIDNEY      1.05
#define CARTILAGE   1.10
#define SPONGY_BONE 1.18
#define BONE        1.92
#define TITANIUM    4.54
