// Included first by each file that Highway compiles once for every instruction set.
#pragma once

// Vectors of unknown size cannot be members, so ARM runs NEON. On x86 the sets before AVX2 have no fused
// multiply-add, and those after AVX-512 add nothing that is used here, so each would only lengthen the build.
#define HWY_DISABLED_TARGETS                                                                                 \
  ((((2LL << HWY_HIGHEST_TARGET_BIT_X86) - 1) & ~(HWY_AVX2 | HWY_AVX3)) | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | \
   HWY_SVE2_128 | HWY_RVV)

// For a lambda in an inner loop.
#define RELPOLY_INLINE HWY_ATTR __attribute__((always_inline))

#ifdef __FAST_MATH__
#error "relpoly computes integers exactly in doubles, which -ffast-math would break"
#endif
