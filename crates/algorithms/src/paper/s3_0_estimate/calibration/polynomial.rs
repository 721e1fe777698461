//! Polynomials as lists of coefficients, cut off after some degree.

/// So many coefficients of a product are summed side by side, in registers.
const BLOCK: usize = 8;

/// The polynomial 1, cut off after the term of degree `degree`.
pub(super) fn unit(degree: usize) -> Vec<f64> {
    let mut polynomial = vec![0.0; degree + 1];
    polynomial[0] = 1.0;
    polynomial
}

/// Multiplies in place by `scale` times `factor`, keeping the degree.
pub(super) fn multiply(polynomial: &mut [f64], factor: &[f64], scale: f64) {
    let zeros = polynomial.iter().take_while(|&&term| term == 0.0).count();
    let polynomial = &mut polynomial[zeros..];
    // With zeros on both sides, every block has whole windows.
    let mut padded = vec![0.0; polynomial.len() + 2 * BLOCK];
    add(&mut padded[BLOCK..], polynomial, scale);
    for (index, block) in polynomial.chunks_mut(BLOCK).enumerate() {
        let windows = padded[1..(index + 2) * BLOCK].array_windows::<BLOCK>();
        let mut sums = [0.0; BLOCK];
        for (window, &coefficient) in windows.rev().zip(factor) {
            add(&mut sums, window, coefficient);
        }
        block.copy_from_slice(&sums[..block.len()]);
    }
}

/// Adds `scale` times `polynomial` in place, keeping the degree.
pub(super) fn add(sum: &mut [f64], polynomial: &[f64], scale: f64) {
    for (total, coefficient) in sum.iter_mut().zip(polynomial) {
        *total += scale * coefficient;
    }
}
