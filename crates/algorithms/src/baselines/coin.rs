//! Coins whose chance may be far below the 2^-64 that one random word resolves.

use elect_channel::Coins;
use elect_maths::exp2;
use rand::RngExt;

/// True with probability 2^-`exponent`: exactly if that is whole, and otherwise
/// to 52 bits.
pub(crate) fn toss(coins: &mut Coins, exponent: f64) -> bool {
    if !all_heads(coins, exponent as u64) {
        return false;
    }
    let fraction = exponent.fract();
    fraction == 0.0 || coins.random::<f64>() < exp2(-fraction)
}

/// True with probability 2^-`tosses`.
pub(crate) fn all_heads(coins: &mut Coins, mut tosses: u64) -> bool {
    loop {
        // Each word is 64 tosses, with a zero bit for heads.
        let heads = u64::from(coins.random::<u64>().trailing_zeros());
        if heads >= tosses {
            return true;
        }
        if heads < 64 {
            return false;
        }
        tosses -= 64;
    }
}

/// k = 1, 2, 3, … with probability 2^-k.
pub fn geometric(coins: &mut Coins) -> u64 {
    match coins.random::<u64>().trailing_zeros() {
        64 => 64 + geometric(coins),
        heads => u64::from(heads) + 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use elect_maths::log2;

    #[test]
    fn a_coin_has_its_chance_at_any_exponent() {
        let mut coins = Coins::new(5);
        for exponent in [
            0.0,
            0.3,
            1.0,
            log2(3_f64),
            6.5,
            64.0,
            65.0,
            128.5,
            1e15,
            f64::INFINITY,
        ] {
            let tosses = 400_000;
            let chance = exp2(-exponent);
            let hits = (0..tosses).filter(|_| toss(&mut coins, exponent)).count() as f64;
            let mean = f64::from(tosses) * chance;
            assert!(
                (hits - mean).abs() <= 5.0 * (mean * (1.0 - chance)).sqrt(),
                "{exponent}"
            );
        }
    }
}
