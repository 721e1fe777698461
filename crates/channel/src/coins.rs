//! Random bits. A seed gives each trial coins of its own, and a trial deals
//! each device its own in turn.

use rand::RngExt;
use xxhash_rust::xxh3::xxh3_128;

/// A private source of random bits. The generator is named, so that a seed
/// keeps its meaning.
pub type Coins = rand_pcg::Pcg64Mcg;

/// The coins of every trial of one point. They depend on (seed, point, trial)
/// and nothing else.
#[derive(Clone, Copy, Debug)]
pub struct Streams {
    key: u128,
}

impl Streams {
    /// How coins are made, for the record of a run.
    pub const GENERATOR: &str = "rand_pcg::Pcg64Mcg from XXH3-128 of (seed, point, trial)";

    /// The streams of the point with this name.
    pub fn new(seed: u64, point: &str) -> Self {
        let key = xxh3_128(&[&seed.to_le_bytes(), point.as_bytes()].concat());
        Self { key }
    }

    /// The coins of one trial.
    pub fn trial(self, trial: u64) -> Coins {
        self.row(trial.into())
    }

    /// Stream number `index`.
    ///
    /// Some indices of 2^64 or more share a stream with another, under every
    /// seed. So coins that depend on an ID should come from a
    /// [`SeededTable`](crate::SeededTable).
    pub fn row(self, index: u128) -> Coins {
        // Hashed, since nearby PCG states give related streams.
        Coins::new(xxh3_128(
            [self.key.to_le_bytes(), index.to_le_bytes()].as_flattened(),
        ))
    }
}

/// Gives each of `n` devices coins of its own.
pub fn deal_coins(trial: &mut Coins, n: usize) -> impl Iterator<Item = Coins> {
    (0..n).map(|_| Coins::new(trial.random()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn neighbouring_seeds_points_trials_and_devices_all_differ() {
        let mut first_draws = HashSet::new();
        for seed in 0..8 {
            for point in ["n=1", "n=2", "n=12"] {
                for trial in 0..64 {
                    let mut coins = Streams::new(seed, point).trial(trial);
                    for mut device in deal_coins(&mut coins, 4) {
                        assert!(first_draws.insert(device.random::<u64>()));
                    }
                }
            }
        }
    }
}
