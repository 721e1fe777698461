//! Wide floats keep their digits, and their errors hold the truth.

use elect_maths::exp2;
use rand::RngExt;

use super::super::wide::{MOST_LIMBS, Wide};
use super::coins;

/// A chain of every operation, which ends by cancelling about 60 bits.
fn chain<const N: usize>([a, b, c]: [f64; 3], whole: u64) -> [Wide<N>; 8] {
    let (a, b, c) = (Wide::real(a), Wide::real(b), Wide::real(c));
    let quotient = a.over(whole);
    let product = quotient * b.reciprocal();
    let difference = product.times(whole) - c;
    let power = (difference * quotient).pow(7);
    let decay = (-c.over(3)).exp();
    let nudged = decay + (decay * product).over(1 << 60);
    let terms = [a, -b, power, decay, product, c, difference, quotient];
    [
        quotient,
        product,
        difference,
        power,
        decay,
        nudged,
        Wide::dot(terms.iter().zip(terms.iter().rev())),
        nudged - decay,
    ]
}

#[test]
fn the_error_of_a_narrow_number_holds_the_wide_one() {
    let mut coins = coins("wide");
    let mut closest: f64 = 0.0;
    for _ in 0..2000 {
        let reals = [(); 3].map(|()| exp2(coins.random_range(-8.0..8.0)));
        let whole = (coins.random::<u64>() >> coins.random_range(0..64)).max(1);
        let wide = chain::<MOST_LIMBS>(reals, whole);
        for (narrow, wide) in chain::<2>(reals, whole).into_iter().zip(wide) {
            let miss = (narrow.widest() - wide).to_f64().abs();
            assert!(miss <= narrow.radius() / 2.0, "{reals:?} {whole}");
            closest = closest.max(miss / narrow.radius());
        }
    }
    assert!(closest > 0.2, "the errors are far too cautious: {closest}");
}

#[test]
fn identities_hold_to_nearly_the_last_digit() {
    let mut coins = coins("identities");
    for _ in 0..200 {
        let real = exp2(coins.random_range(-8.0..6.0));
        let whole = coins.random_range(1..u64::MAX);
        let x = Wide::<8>::real(real).over(whole).times(whole);
        let one = Wide::whole(1);
        assert!((x.exp().to_f64() / elect_maths::exp(real) - 1.0).abs() < 1e-15);
        for unit in [
            x * Wide::real(real).reciprocal(),
            x.exp().pow(3) * (-x.times(3)).exp(),
            (x + one).pow(2) - x * x - x.times(2),
        ] {
            let zero = unit - one;
            assert!(zero.to_f64().abs() <= zero.radius() && zero.radius() < exp2(-460.0));
        }
    }
}
