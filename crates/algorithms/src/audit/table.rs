//! Tables of coins: what a protocol tells about its own, so that sets can be judged without the engine.

use std::ops::RangeInclusive;

use elect_channel::{Coins, Id};

/// A protocol that repeats one game. In each repetition every device calls in one slot and listens in
/// others, as its ID's row says. A slot is *won* if it has exactly one caller and, in a game with
/// listeners, exactly one listener. A repetition in which no slot is won elects nobody.
pub(crate) trait CoinTable: Send + Sync {
    /// The protocol's word for its repetitions.
    fn unit(&self) -> &'static str;
    /// The repetitions after which it gives up.
    fn length(&self) -> u64;
    fn slots(&self) -> u128;
    /// The listening slots that a device draws, repeats included.
    fn listens(&self) -> usize;
    fn row(&self, id: Id) -> Coins;
    /// The next repetition's calling slot. Its listening slots are added to `listening`.
    fn draw(&self, row: &mut Coins, listening: &mut Vec<u64>) -> u64;
    /// Whether one won slot always means a leader.
    fn one_winner_suffices(&self) -> bool;
    /// Roughly the chance that a repetition elects. It only sizes the work.
    fn rough_success(&self, n: usize) -> f64;
    /// The most that one of up to `n` devices spends on `failed` repetitions, and then on one that
    /// elects if `elects`.
    fn energy_bound(&self, n: usize, failed: u64, elects: bool) -> u64;
    fn union_bound(&self, n: usize) -> UnionBound;
}

/// What the union bound says of a table, taking it as random.
#[derive(Clone, Debug)]
pub(crate) struct UnionBound {
    /// The sizes of set that it speaks of.
    pub sizes: RangeInclusive<u128>,
    /// Bounds the chance that some such set is not served.
    pub log2_chance: f64,
    /// What to change, if that chance is too large.
    pub mend: Option<String>,
}

impl UnionBound {
    /// The chance in words, rounded up.
    pub fn chance(&self) -> String {
        match (-10.0 * self.log2_chance + 1e-4).floor() / 10.0 {
            f64::INFINITY => "0".into(),
            bits if bits > 0.0 => format!("at most 2^-{bits:.1}"),
            _ => "not bounded below 1".into(),
        }
    }
}
