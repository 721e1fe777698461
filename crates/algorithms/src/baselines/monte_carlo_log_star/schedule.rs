//! Where the checkpoints fall: after which instances, and in which rounds.

use elect_channel::Round;
use elect_maths::powf;

use super::{BLOCK_BITS, Checkpoint};
use crate::declaration::{Fallback, Key, Kind, Refusal, Settings};

pub(crate) const TOWER_BASE: Key = Key {
    name: "tower_base",
    symbol: "b",
    about: "the base of the tower of checkpoints",
    kind: Kind::Real {
        above: 1.01,
        below: 16.0,
    },
    fallback: Fallback::Text("2"),
};

pub(crate) const CHECKPOINT_GROWTH: Key = Key {
    name: "checkpoint_growth",
    symbol: "checkpoints",
    about: "the first checkpoint is 4, and the one after d is max(2d, ⌈b^d⌉) for \"tower\", \
            max(2d, ⌈b^√d⌉) for \"root-tower\", and ⌈9d/8⌉ for \"close\"",
    kind: Kind::Word(&["tower", "root-tower", "close"]),
    fallback: Fallback::Text("tower"),
};

/// d_1. From 4 on, a tower of twos runs 4, 16, 65536.
const FIRST_CHECKPOINT: u64 = 4;
/// The schedule stops after this instance, which starts past round 2^114. Its
/// slots, at most 64 for each bit, still fit 62 bits.
pub(super) const LAST_INSTANCE: u64 = 1 << 56;
/// Close checkpoints grow by one part in this many. That puts some 60 of them
/// within the cohort engine's reach, and about 300 in the whole schedule.
const CLOSE_PARTS: u64 = 8;

/// The rule that leads from one checkpoint to the next.
#[derive(Clone, Copy)]
pub(crate) enum Growth {
    Tower {
        base: f64,
    },
    /// The root makes the next checkpoint n^o(1) when this one is near log n.
    /// Two steps outgrow one of the plain tower, so they still number
    /// O(log* n).
    RootTower {
        base: f64,
    },
    Close,
}

impl Growth {
    pub fn of(settings: &Settings) -> Result<Self, Refusal> {
        let base = settings.real(&TOWER_BASE);
        match settings.word(&CHECKPOINT_GROWTH) {
            "tower" => Ok(Self::Tower { base }),
            "root-tower" => Ok(Self::RootTower { base }),
            _ if base == 2.0 => Ok(Self::Close),
            _ => Err(Refusal::new(
                &TOWER_BASE,
                "\"close\" checkpoints form no tower; leave it out, or change checkpoint_growth",
            )),
        }
    }

    fn after(self, last: u64) -> u64 {
        let tower = match self {
            Self::Tower { base } => powf(base, last as f64),
            Self::RootTower { base } => powf(base, (last as f64).sqrt()),
            Self::Close => return last + last.div_ceil(CLOSE_PARTS),
        };
        // The cast saturates, also where the power is infinite.
        (tower.ceil() as u64).max(2 * last)
    }

    /// The first and last instance of each iteration.
    pub fn spans(self) -> Vec<(u64, u64)> {
        let mut spans = vec![(1, FIRST_CHECKPOINT)];
        let mut last = FIRST_CHECKPOINT;
        while last < LAST_INSTANCE {
            let next = self.after(last).min(LAST_INSTANCE);
            spans.push((last + 1, next));
            last = next;
        }
        spans
    }
}

/// Lays the iterations end to end, from round `begin` on.
pub(super) fn timetable(
    spans: &[(u64, u64)],
    mut begin: Round,
    slots_per_bit: u64,
) -> Vec<Checkpoint> {
    let mut checkpoints = Vec::new();
    for &(first, last) in spans {
        let offset = Round::new(begin.get() - rounds_before(first, slots_per_bit).get());
        let start = offset + rounds_before(last + 1, slots_per_bit);
        checkpoints.push(Checkpoint {
            first,
            last,
            offset,
            start,
        });
        begin = start + Checkpoint::ROUNDS;
    }
    checkpoints
}

/// The length of all instances before this one. Each has two rounds a slot for
/// its calls, and for its ranking three a slot and three a block's worth more.
pub(super) fn rounds_before(instance: u64, slots_per_bit: u64) -> Round {
    let earlier = u128::from(instance - 1);
    let slots = u128::from(slots_per_bit) * u128::from(instance) * earlier / 2;
    Round::new(slots) * 5 + Round::new(3 << BLOCK_BITS) * earlier
}
