//! Tables of coins, and the searches that judge sets from a table's draws,
//! without the device engine.
//!
//! A protocol describes its table through [`CoinTable`]. `column` holds one
//! repetition's draws for many IDs, and tells whether a set elects in it. On
//! that:
//!
//! - [`Enumeration`] judges every set, where they are few enough.
//! - [`slow_sets`] looks for slow sets by swapping members, where they are not.
//! - [`twins`] looks for IDs that jam each other, by sorting.
//! - [`BucketSearch`] builds slow sets with work that keeps up with N.

mod buckets;
mod column;
mod enumeration;
mod scoreboard;
mod tabu;
mod twins;

use std::ops::RangeInclusive;

use elect_channel::{Id, TableRow};

pub use buckets::BucketSearch;
pub use enumeration::{Enumeration, Judged};
pub use tabu::{SlowSets, pool_size, slow_sets};
pub use twins::twins;

/// A protocol that repeats one game. In each repetition every device calls in
/// one slot and listens in others, as its ID's row says. A slot is *won* if it
/// has exactly one caller and, in a game with listeners, exactly one listener.
/// A repetition in which no slot is won elects nobody.
pub trait CoinTable: Send + Sync {
    /// The protocol's word for its repetitions.
    fn unit(&self) -> &'static str;
    /// The repetitions after which it gives up.
    fn length(&self) -> u64;
    /// The slots of one repetition.
    fn slots(&self) -> u128;
    /// The listening slots that a device draws, repeats included.
    fn listens(&self) -> usize;
    /// The coins of one ID, from the first repetition on.
    fn row(&self, id: Id) -> TableRow;
    /// The next repetition's calling slot. Its listening slots are added to
    /// `listening`.
    fn draw(&self, row: &mut TableRow, listening: &mut Vec<u64>) -> u64;
    /// Whether one won slot always means a leader.
    fn one_winner_suffices(&self) -> bool;
    /// Roughly the chance that a repetition elects. It only sizes the work.
    fn rough_success(&self, n: usize) -> f64;
    /// The most that one of up to `n` devices spends on `failed` repetitions,
    /// and then on one that elects if `elects`.
    fn energy_bound(&self, n: usize, failed: u64, elects: bool) -> u64;
    /// What the union bound says of the table, for sets of `n` IDs.
    fn union_bound(&self, n: usize) -> UnionBound;
}

/// What the union bound says of a table, taking it as random.
#[derive(Clone, Debug)]
pub struct UnionBound {
    /// The sizes of set that it speaks of.
    pub sizes: RangeInclusive<u128>,
    /// Bounds the chance that some such set is not served.
    pub log2_chance: f64,
    /// What to change, if that chance is too large.
    pub remedy: Option<String>,
}

impl UnionBound {
    /// The chance in words, rounded up.
    pub fn chance(&self) -> String {
        // Down to a tenth of a bit. The small term keeps 19.999999 from
        // becoming 19.9.
        let bits = (-10.0 * self.log2_chance + 1e-4).floor() / 10.0;
        if bits == f64::INFINITY {
            "0".into()
        } else if bits > 0.0 {
            format!("at most 2^-{bits:.1}")
        } else {
            "not bounded below 1".into()
        }
    }
}
