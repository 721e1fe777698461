//! The grouping of §3.1. A device makes one draw for a whole group, which is
//! what bounds its energy.

use elect_channel::Coins;
use rand::RngExt;

use super::batch::Batch;

/// Instances whose joining probabilities sum to at most 1. A device joins at
/// most one of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    /// The instances, by rising estimate.
    pub batches: Vec<Batch>,
}

impl Group {
    /// The probability that a device joins one of the group's instances.
    pub fn joining(&self) -> f64 {
        self.batches.iter().map(Batch::joining).sum()
    }

    /// The instance that a device joins, if any: its batch, and its index
    /// there.
    pub(super) fn draw(&self, coins: &mut Coins) -> Option<(&Batch, u128)> {
        let mut draw: f64 = coins.random();
        for batch in &self.batches {
            draw -= batch.joining();
            if draw < 0.0 {
                return Some((batch, batch.pick(coins)));
            }
        }
        None
    }
}

/// Every group but the last gets a total probability between 1/2 and 1, as §3.1
/// asks.
///
/// An instance joined with probability 1/2 or more is a group of its own. The
/// others fill an open group until one does not fit, and by then it holds over
/// 1/2.
pub(super) fn grouped(batches: Vec<Batch>) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut open = Group::default();
    for mut batch in batches {
        while batch.count > 0 {
            let (first, rest) = batch.split(1);
            let room = 1.0 - open.joining();
            if first.joining() >= 0.5 {
                groups.push(Group {
                    batches: vec![first],
                });
                batch = rest;
            } else if first.joining() > room {
                groups.push(std::mem::take(&mut open));
            } else if batch.joining() > room {
                open.batches.push(first);
                batch = rest;
            } else {
                open.batches.push(batch);
                break;
            }
        }
    }
    if !open.batches.is_empty() {
        groups.push(open);
    }
    groups
}
