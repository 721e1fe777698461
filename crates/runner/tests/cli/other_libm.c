/* Stands for another machine's maths library, when preloaded. About half of its
 * results differ from this machine's in the last bit. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <string.h>

static double nudged(double result) {
    uint64_t bits;
    memcpy(&bits, &result, sizeof bits);
    /* Every library gets exact results right, and they end in many zeros. */
    if ((bits & 0xffffff) != 0 && (bits & 2) != 0) {
        bits ^= 1;
    }
    memcpy(&result, &bits, sizeof bits);
    return result;
}

#define UNARY(name)                                                \
    double name(double x) {                                        \
        static double (*ours)(double);                             \
        if (!ours) ours = dlsym(RTLD_NEXT, #name);                 \
        return nudged(ours(x));                                    \
    }

#define BINARY(name)                                               \
    double name(double x, double y) {                              \
        static double (*ours)(double, double);                     \
        if (!ours) ours = dlsym(RTLD_NEXT, #name);                 \
        return nudged(ours(x, y));                                 \
    }

UNARY(exp) UNARY(exp2) UNARY(exp10) UNARY(expm1)
UNARY(log) UNARY(log2) UNARY(log10) UNARY(log1p)
UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan)
UNARY(sinh) UNARY(cosh) UNARY(tanh) UNARY(cbrt)
UNARY(erf) UNARY(erfc) UNARY(tgamma) UNARY(lgamma)
BINARY(pow) BINARY(hypot) BINARY(atan2)
