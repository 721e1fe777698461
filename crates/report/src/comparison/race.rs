//! Two series at the sizes that they share: which leads, from where, and where
//! the lead changes hands.

use elect_verdicts::rules::lead::{Entry, Standing};
use elect_verdicts::{Formula, Observation, Series};

use super::axis::Axis;

/// The sizes at which two series both have a value, rising.
pub(crate) struct Race<'a> {
    axis: Axis<'a>,
    pub laps: Vec<Lap<'a>>,
}

/// Both values at one size.
pub(crate) struct Lap<'a> {
    point: &'a Observation,
    pub ours: Entry,
    pub theirs: Entry,
    pub standing: Standing,
}

impl Lap<'_> {
    /// Both values, if one leads.
    fn leader_first(&self) -> Option<[f64; 2]> {
        let (ours, theirs) = (self.ours.reading.value, self.theirs.reading.value);
        match self.standing {
            Standing::Less => Some([ours, theirs]),
            Standing::More => Some([theirs, ours]),
            Standing::Equal | Standing::Unclear => None,
        }
    }
}

impl<'a> Race<'a> {
    pub fn new(axis: Axis<'a>, ours: &Series<'a>, theirs: &Series<'a>, metric: &Formula) -> Self {
        let mut laps = Vec::new();
        for (level, other) in axis.shared(ours, theirs) {
            if let Some(ours) = Entry::shown(level, metric)
                && let Some(theirs) = Entry::shown(other, metric)
            {
                laps.push(Lap {
                    point: level.first(),
                    standing: ours.standing(&theirs),
                    ours,
                    theirs,
                });
            }
        }
        Self { axis, laps }
    }

    pub fn place(&self, lap: &Lap<'_>) -> String {
        self.axis.place(lap.point)
    }

    /// The laps before the last change of standing, and those from it on.
    pub fn split_at_crossover(&self) -> (&[Lap<'a>], &[Lap<'a>]) {
        let mut stretches = self.laps.chunk_by(|a, b| a.standing == b.standing);
        let settled = stretches.next_back().unwrap_or_default();
        self.laps.split_at(self.laps.len() - settled.len())
    }

    /// The first lap that has a leader, and each at which the other leads anew.
    pub fn leads(&self) -> Vec<&Lap<'a>> {
        let mut leads: Vec<&Lap<'a>> = self.laps.iter().collect();
        leads.retain(|lap| lap.leader_first().is_some());
        leads.dedup_by_key(|lap| lap.standing);
        leads
    }

    /// The end of the last gap past the crossover in which the order could
    /// reverse unseen. That is so where the leader's value at one end reaches
    /// the other's at either, since a stair may lie anywhere between.
    pub fn last_gap(&self) -> Option<&Lap<'a>> {
        let (_, settled) = self.split_at_crossover();
        let mut last = None;
        for pair in settled.windows(2) {
            let (before, after) = (&pair[0], &pair[1]);
            let (Some([leader, other]), Some([next_leader, next_other])) =
                (before.leader_first(), after.leader_first())
            else {
                continue;
            };
            let crosses = next_leader >= other || leader >= next_other;
            if crosses && self.axis.has_room_between(before.point, after.point) {
                last = Some(after);
            }
        }
        last
    }
}
