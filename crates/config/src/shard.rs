//! Splits a config's trials into shards of equal cost.
//!
//! Every shard gets the same number of each point's trials, which is fair
//! whatever they cost. The trials that are left over go to the shards that have
//! had the least spare work so far, beginning with the most expensive.

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::point::Point;

/// Shard `index` of `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    /// Counted from 1.
    pub index: u32,
    /// How many there are.
    pub count: u32,
}

impl Shard {
    /// Each shard is a folder, and a merge reads them all.
    pub const MAX_COUNT: u32 = 10_000;
    /// All the trials.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Shards 1 to `count`.
    pub fn all(count: u32) -> impl Iterator<Item = Self> {
        (1..=count).map(move |index| Self { index, count })
    }

    /// This shard's trials of each point.
    pub fn shares(self, points: &[Point]) -> Vec<Range<u64>> {
        let splits: Vec<Split> = points
            .iter()
            .map(|point| Split::new(point, self.count))
            .collect();
        let mut order: Vec<usize> = (0..points.len()).collect();
        order.sort_by_key(|&point| (Reverse(splits[point].spare_cost), &points[point].name));

        let mut loads: Vec<Load> = Self::all(self.count)
            .map(|shard| Load {
                cost: 0,
                index: shard.index,
            })
            .collect();
        let mut shares = vec![0..0; points.len()];
        for point in order {
            shares[point] = self.deal(&splits[point], &mut loads);
        }
        shares
    }

    /// Hands out one point's spare pieces, and gives this shard's trials of it.
    fn deal(self, split: &Split, loads: &mut [Load]) -> Range<u64> {
        let mut start = split.each * u64::from(self.index - 1);
        let mut length = split.each;
        // This brings the lightest loads to the front.
        loads.select_nth_unstable(split.spare_pieces.saturating_sub(1));
        for load in &mut loads[..split.spare_pieces] {
            load.cost = load.cost.saturating_add(split.spare_cost);
            if load.index < self.index {
                start += split.spare_trials;
            } else if load.index == self.index {
                length += split.spare_trials;
            }
        }
        start..start + length
    }
}

/// The spare work that a shard has been given.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Load {
    cost: u128,
    index: u32,
}

/// How one point's trials divide among the shards.
struct Split {
    /// The trials that every shard gets.
    each: u64,
    /// The number of shards that get one spare piece besides.
    spare_pieces: usize,
    /// The trials in a spare piece.
    spare_trials: u64,
    /// Their cost in whole nanoseconds, so that sums are exact.
    spare_cost: u128,
}

impl Split {
    fn new(point: &Point, shards: u32) -> Self {
        let (trials, shards) = (point.request.trials, u64::from(shards));
        // Only all of a point's rows can say when its `precision` is reached,
        // so such a point is one piece.
        let (each, spare_pieces, spare_trials) = match point.request.precision {
            Some(_) => (0, 1, trials),
            None => (trials / shards, (trials % shards) as usize, 1),
        };
        let trial_cost = ((point.seconds * 1e9) as u128).saturating_add(1);
        Self {
            each,
            spare_pieces,
            spare_trials,
            spare_cost: trial_cost.saturating_mul(spare_trials.into()),
        }
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some((index, count)) = text.split_once('/')
            && let (Ok(index), Ok(count)) = (index.trim().parse(), count.trim().parse())
            && (1..=count).contains(&index)
            && count <= Self::MAX_COUNT
        {
            return Ok(Self { index, count });
        }
        Err(format!(
            "give I/K with 1 ≤ I ≤ K ≤ {}, such as 2/8",
            Self::MAX_COUNT
        ))
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
