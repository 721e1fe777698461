//! Powers and logarithms, under the names that `f64` gives them.
//!
//! `pxfm` rounds them correctly: each returns the `f64` nearest to the true
//! value. There is only one such number, so it depends neither on the machine
//! nor on the version of `pxfm`.

/// e^x.
#[inline]
pub fn exp(x: f64) -> f64 {
    pxfm::f_exp(x)
}

/// 2^x.
#[inline]
pub fn exp2(x: f64) -> f64 {
    pxfm::f_exp2(x)
}

/// e^x − 1, with all its digits when x is near 0.
#[inline]
pub fn exp_m1(x: f64) -> f64 {
    pxfm::f_expm1(x)
}

/// The natural logarithm.
#[inline]
pub fn ln(x: f64) -> f64 {
    pxfm::f_log(x)
}

/// ln(1 + x), with all its digits when x is near 0.
#[inline]
pub fn ln_1p(x: f64) -> f64 {
    pxfm::f_log1p(x)
}

/// The logarithm to base 2.
#[inline]
pub fn log2(x: f64) -> f64 {
    pxfm::f_log2(x)
}

/// The logarithm to base 10.
#[inline]
pub fn log10(x: f64) -> f64 {
    pxfm::f_log10(x)
}

/// `base` to the power `exponent`.
#[inline]
pub fn powf(base: f64, exponent: f64) -> f64 {
    pxfm::f_pow(base, exponent)
}

/// `base` to a whole power, by repeated squaring.
///
/// It is quicker than [`powf`], but rounds at each product. `f64::powi` leaves
/// the order of those products to the compiler; here it is fixed.
#[inline]
pub fn powi(base: f64, exponent: i32) -> f64 {
    let mut power = 1.0;
    let mut factor = base;
    let mut bits = exponent.unsigned_abs();
    while bits > 0 {
        if bits & 1 == 1 {
            power *= factor;
        }
        factor *= factor;
        bits >>= 1;
    }
    if exponent < 0 { 1.0 / power } else { power }
}

/// x².
#[inline]
pub fn square(x: f64) -> f64 {
    x * x
}
