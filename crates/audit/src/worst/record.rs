//! The worst of the sets tried on the device engine.

use elect_channel::{Fault, Id, Outcome, Round, Trial};

use crate::subject::Subject;

/// Starting a trial takes about as long as this many actions.
const ACTIONS_PER_TRIAL: u64 = 16;
/// Starting each of its devices takes about as long as this many.
const ACTIONS_PER_DEVICE: u64 = 2;

/// How badly a protocol did on a set. Ordered by failure, then energy, then
/// time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Badness {
    pub fails: bool,
    pub energy: u64,
    pub rounds: Round,
}

/// What the searches have seen so far. Each hands its sets to
/// [`Record::try_set`].
pub(super) struct Record<'a> {
    pub subject: &'a Subject,
    /// The first set that reached `badness`.
    pub ids: Vec<Id>,
    pub badness: Badness,
    pub most_rounds: Round,
    pub most_iterations: Option<u64>,
    pub sets_tried: u64,
    /// The work so far, in actions.
    pub work: u64,
    /// Whether some trial was cut off, so that how bad it is stays unknown.
    pub censored: bool,
}

impl<'a> Record<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        Self {
            subject,
            ids: Vec::new(),
            badness: Badness::default(),
            most_rounds: Round::ZERO,
            most_iterations: None,
            sets_tried: 0,
            work: 0,
            censored: false,
        }
    }

    /// Runs the protocol on `ids`, and keeps them if they are the worst so far.
    pub fn try_set(&mut self, ids: &[Id]) -> Result<Badness, Fault> {
        Ok(self.add(ids, &self.subject.trial(ids)?))
    }

    /// The same, given their `trial`.
    pub fn add(&mut self, ids: &[Id], trial: &Trial) -> Badness {
        let badness = Badness {
            fails: trial.outcome != Outcome::Elected,
            energy: trial.energy_max,
            rounds: trial.rounds,
        };
        if self.ids.is_empty() || badness > self.badness {
            self.ids = ids.to_vec();
            self.badness = badness;
        }
        self.most_rounds = self.most_rounds.max(trial.rounds);
        self.most_iterations = self.most_iterations.max(trial.iterations);
        self.sets_tried += 1;
        let actions = (trial.energy_mean * ids.len() as f64) as u64;
        self.work += actions + ACTIONS_PER_DEVICE * ids.len() as u64 + ACTIONS_PER_TRIAL;
        self.censored |= trial.outcome == Outcome::Censored;
        badness
    }
}
