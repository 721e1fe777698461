//! Trials of the device engine, against which those of the cohort engine are
//! tested, column by column. Censored trials count like any others.

use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::{Lavault, LogLogStar, LogStar, NoCdPlan, Schedule, SenderCdPlan};
use elect_algorithms::{Contest, Size};
use elect_channel::{Coins, Options, Outcome, Round, Streams, Trial};
use elect_maths::statistics::Moments;
use rayon::prelude::*;

use super::evidence::{Evidence, same_column, same_mean};
use super::{Keys, cohort_trials, prepare};
use crate::mutation::{ACTIVE, Mutation};

/// Cohort trials are cheap, so even the smallest comparison has this many.
const LEAST_COHORT_TRIALS: usize = 400;
/// With this many trials, a mean is near enough to normal for a t-test.
const ENOUGH_FOR_A_MEAN: u64 = 30;

pub(super) struct Comparison {
    name: String,
    setup: Setup,
    pub n: Size,
    max_rounds: Round,
    /// The device engine's trials.
    pub truth: Vec<Trial>,
}

/// What the test of one column found.
#[derive(Debug)]
pub(super) struct Finding {
    pub column: &'static str,
    pub evidence: Evidence,
}

impl Comparison {
    pub fn new(algorithm: &str, n: &str, keys: Keys, count: u64) -> Self {
        Self::censored(algorithm, n, keys, count, Round::HORIZON)
    }

    pub fn censored(algorithm: &str, n: &str, keys: Keys, count: u64, max_rounds: Round) -> Self {
        let name = format!("{algorithm}, n = {n}, {keys:?}");
        let (setup, n) = prepare(algorithm, n, keys);
        let streams = Streams::new(2, &name);
        let truth = (0..count)
            .into_par_iter()
            .map(|trial| device_trial(&setup, &n, &streams.trial(trial), max_rounds))
            .collect();
        Self {
            name,
            setup,
            n,
            max_rounds,
            truth,
        }
    }

    pub fn cohort_trials(&self) -> Vec<Trial> {
        let count = (2 * self.truth.len()).max(LEAST_COHORT_TRIALS);
        cohort_trials(&self.setup, &self.n, self.max_rounds, count as u64)
    }

    /// Tests each column of `ours` against the truth.
    pub fn findings(&self, ours: &[Trial]) -> Vec<Finding> {
        let truth = &self.truth;
        let mut tests = vec![
            (
                "outcome",
                same_column(truth, ours, |t| (t.leaders, t.outcome as u8)),
            ),
            ("iterations", same_column(truth, ours, |t| t.iterations)),
            ("rounds", same_column(truth, ours, |t| t.rounds)),
            (
                "energy_max",
                same_column(truth, ours, |t| (is_censored(t), t.energy_max)),
            ),
            (
                "energy_leader",
                same_column(truth, ours, |t| t.energy_leader),
            ),
            (
                "energy_mean",
                same_mean(energy_means(truth, |_| true), energy_means(ours, |_| true)),
            ),
        ];
        // Ended and censored trials have different means, so apart they vary
        // less, and show a smaller error.
        for (column, censored) in [("ended energy_mean", false), ("censored energy_mean", true)] {
            let true_means = energy_means(truth, |t| is_censored(t) == censored);
            if true_means.count >= ENOUGH_FOR_A_MEAN {
                let our_means = energy_means(ours, |t| is_censored(t) == censored);
                tests.push((column, same_mean(true_means, our_means)));
            }
        }
        tests
            .into_iter()
            .map(|(column, evidence)| Finding { column, evidence })
            .collect()
    }

    /// Every column must be tested, and agree.
    #[track_caller]
    pub fn assert_agreement(&self) {
        for Finding { column, evidence } in self.findings(&self.cohort_trials()) {
            evidence.assert_agrees((&self.name, self.max_rounds, column));
        }
    }

    /// Some column must be tested, and differ.
    #[track_caller]
    pub fn assert_difference(&self, error: &str) {
        let findings = self.findings(&self.cohort_trials());
        assert!(
            findings.iter().any(|finding| finding.evidence.differs()),
            "{}: {error} passed: {findings:?}",
            self.name
        );
    }

    #[track_caller]
    pub fn assert_notices(&self, mutation: Mutation) {
        ACTIVE.set(Some(mutation));
        self.assert_difference(&format!("{mutation:?}"));
        ACTIVE.set(None);
    }
}

pub(super) fn is_censored(trial: &Trial) -> bool {
    trial.outcome == Outcome::Censored
}

fn energy_means(trials: &[Trial], is_wanted: impl Fn(&Trial) -> bool) -> Moments {
    let mut moments = Moments::default();
    for trial in trials {
        if is_wanted(trial) {
            moments.add(trial.energy_mean);
        }
    }
    moments
}

/// A trial on the device engine. If it is censored, its energy is taken over
/// the rounds that the cohort engine counts, by a replay that stops there.
fn device_trial(setup: &Setup, n: &Size, coins: &Coins, max_rounds: Round) -> Trial {
    let trial = run_devices(setup, n, coins, max_rounds);
    if !is_censored(&trial) {
        return trial;
    }
    let replay = run_devices(setup, n, coins, rounds_charged(setup, trial.rounds));
    Trial {
        energy_max: replay.energy_max,
        energy_mean: replay.energy_mean,
        ..trial
    }
}

fn run_devices(setup: &Setup, n: &Size, coins: &Coins, max_rounds: Round) -> Trial {
    let options = Options {
        max_rounds,
        ..Options::default()
    };
    let election = setup.run(n.to_f64() as usize, &mut coins.clone(), options);
    election.unwrap().trial
}

/// The rounds whose energy the cohort engine counts in a trial censored at
/// `cutoff`. Where devices sleep, it leaves out an iteration that has not got
/// to its announcement.
fn rounds_charged(setup: &Setup, cutoff: Round) -> Round {
    if let Some(schedule) = setup.plan::<NoCdPlan>() {
        through_announced_iterations(schedule, cutoff)
    } else if let Some(schedule) = setup.plan::<SenderCdPlan>() {
        through_announced_iterations(schedule, cutoff)
    } else if let Some(plan) = setup.plan::<Lavault>() {
        through_last_before(
            plan.iterations.iter().map(|each| each.announcement()),
            cutoff,
        )
    } else if let Some(plan) = setup.plan::<LogStar>() {
        let announcements = plan.checkpoints.iter().map(|each| each.announcement());
        through_last_before(announcements, cutoff)
    } else if let Some(plan) = setup.plan::<LogLogStar>() {
        let checkpoints = plan.election.checkpoints.iter();
        let announcements = checkpoints.map(|each| each.announcement());
        through_last_before(announcements, cutoff).max(plan.search_rounds.min(cutoff))
    } else {
        cutoff
    }
}

/// An iteration may go on after its announcement, with `few-devices`. At the
/// sizes that are censored here that is live, and so counted round by round.
fn through_announced_iterations<C: Contest>(schedule: &Schedule<C>, cutoff: Round) -> Round {
    let mut iterations = schedule.iterations().iter();
    match iterations.rfind(|iteration| iteration.announcement < cutoff) {
        Some(last) => last.end.min(cutoff),
        None => Round::ZERO,
    }
}

fn through_last_before(announcements: impl Iterator<Item = Round>, cutoff: Round) -> Round {
    match announcements.take_while(|&round| round < cutoff).last() {
        Some(last) => last + 1,
        None => Round::ZERO,
    }
}
