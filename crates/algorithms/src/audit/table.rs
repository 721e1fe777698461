//! Tables of coins, and judging a set of IDs from its draws alone.

use std::collections::HashMap;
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

/// Stands for a listening slot that the device had already drawn.
pub(super) const NO_SLOT: u32 = u32::MAX;
/// This many devices are tried one by one, which usually finds a winner, before all are tallied.
const TRIED_SINGLY: usize = 32;

/// Whether a slot with these callers and listeners is won.
#[inline]
pub(super) fn is_won([callers, listeners]: [i32; 2], has_listeners: bool) -> bool {
    callers == 1 && (listeners == 1 || !has_listeners)
}

/// One repetition's draws for a pool of IDs, whose members are numbered from 0.
pub(super) struct Column {
    /// For each member, its calling slot and then its listening slots.
    draws: Vec<u32>,
    stride: usize,
    /// Slots are numbered below this.
    pub slots: usize,
}

/// The table's columns for these IDs, in order.
pub(super) fn columns(
    table: &dyn CoinTable,
    ids: impl Iterator<Item = Id>,
) -> impl Iterator<Item = Column> {
    let mut rows: Vec<Coins> = ids.map(|id| table.row(id)).collect();
    (0..table.length()).map(move |_| Column::draw(table, &mut rows))
}

impl Column {
    fn draw(table: &dyn CoinTable, rows: &mut [Coins]) -> Self {
        let stride = table.listens() + 1;
        let mut draws = Vec::with_capacity(rows.len() * stride);
        // Where most slots stay empty, the used ones are renumbered to keep tallies small.
        let sparse = table.slots() > (rows.len() * stride) as u128;
        let (mut numbers, mut listening) = (HashMap::new(), Vec::new());
        let mut number = |slot: u64| {
            let next = numbers.len() as u32;
            if sparse { *numbers.entry(slot).or_insert(next) } else { slot as u32 }
        };
        for row in rows {
            let end = draws.len() + stride;
            draws.push(number(table.draw(row, &mut listening)));
            listening.sort_unstable();
            listening.dedup();
            draws.extend(listening.drain(..).map(&mut number));
            draws.resize(end, NO_SLOT);
        }
        Self { draws, stride, slots: if sparse { numbers.len() } else { table.slots() as usize } }
    }

    #[inline]
    fn draws(&self, member: usize) -> &[u32] {
        &self.draws[member * self.stride..][..self.stride]
    }

    /// Each slot that a member visits, with 0 if it calls there and 1 if it listens.
    pub fn visits(&self, member: usize) -> impl Iterator<Item = (usize, usize)> {
        let visited = self.draws(member).iter().take_while(|&&slot| slot != NO_SLOT);
        visited.enumerate().map(|(place, &slot)| (slot as usize, place.min(1)))
    }

    /// Each slot's callers and listeners among `set`.
    pub fn tally(&self, set: &[usize]) -> Vec<[i32; 2]> {
        let mut tally = vec![[0; 2]; self.slots];
        for (slot, role) in set.iter().flat_map(|&member| self.visits(member)) {
            tally[slot][role] += 1;
        }
        tally
    }

    /// Whether some slot is won when these members play.
    #[inline]
    pub fn has_winner(&self, set: &[usize]) -> bool {
        set.iter().take(TRIED_SINGLY).any(|&member| self.wins(member, set))
            || set.len() > TRIED_SINGLY
                && self.tally(set).into_iter().any(|slot| is_won(slot, self.stride > 1))
    }

    #[inline]
    fn wins(&self, member: usize, set: &[usize]) -> bool {
        let (slot, mut listeners) = (self.draws(member)[0], 0);
        for draws in set.iter().filter(|&&other| other != member).map(|&other| self.draws(other)) {
            // A fold has no early exit, so it compiles to vector comparisons.
            listeners += i32::from(draws[1..].iter().fold(false, |hit, &s| hit | (s == slot)));
            if draws[0] == slot || listeners > 1 {
                return false;
            }
        }
        is_won([1, listeners], self.stride > 1)
    }
}
