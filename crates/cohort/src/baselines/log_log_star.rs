//! `monte-carlo-log-log-star`. Each test of its search costs every device 1,
//! and its coins are not used again. So the search is drawn test by test, and
//! the sampler of [`log_star`] plays the iterations from the one that it finds.

use std::sync::OnceLock;

use elect_algorithms::Size;
use elect_algorithms::baselines::Search;
use elect_algorithms::plan::LogLogStar;
use elect_channel::{Coins, Fault, Round, Trial};
use rand::RngExt;

use super::chances::RoundChances;
use super::iterated::checked_log2;
use super::log_star;
use crate::mutation::Mutation;
use crate::sampler::{Prepared, Trace, TrialSampler};

struct Searching {
    plan: LogLogStar,
    n: Size,
    max_rounds: Round,
    /// By the number of iterations skipped. A point needs few of them, so each
    /// is made when a trial first asks for it.
    elections: Vec<OnceLock<Box<dyn TrialSampler>>>,
}

pub(crate) fn prepare(plan: &LogLogStar, n: &Size, max_rounds: Round) -> Prepared {
    checked_log2(n)?;
    let checkpoints = plan.election.checkpoints.iter();
    Ok(Box::new(Searching {
        plan: plan.clone(),
        n: n.clone(),
        max_rounds,
        elections: checkpoints.map(|_| OnceLock::new()).collect(),
    }))
}

impl Searching {
    fn election(&self, skipped: usize) -> &dyn TrialSampler {
        let sampler = self.elections[skipped].get_or_init(|| {
            let rest = self.plan.election.without_first(skipped);
            log_star::sampler(&rest, &self.n, self.max_rounds)
        });
        sampler.as_ref()
    }

    /// Gives the number of the checkpoint found, and how many tests it took.
    fn search(&self, coins: &mut Coins, trace: &mut Trace) -> (u64, u64) {
        let mut search = Search::START;
        let mut tests = 0;
        loop {
            if let Search::Found(number) = search {
                return (number, tests);
            }
            let number = search.exponent();
            let mut exponent = self.plan.test_exponent(number);
            if Mutation::TimidTests.is_active() {
                exponent += 1.0;
            }
            let silence = RoundChances::new(self.n.log2(), exponent).silence;
            let is_crowded = coins.random::<f64>() >= silence;
            search = search.next(is_crowded);
            tests += 1;

            let instance = self.plan.tested_instance(number);
            let senders = if is_crowded { "some" } else { "none" };
            trace.add_row(&[&"search", &instance, &senders, &"", &"", &""]);
        }
    }
}

impl TrialSampler for Searching {
    /// The search is exact, and skipping iterations only leaves out less.
    fn neglected(&self) -> f64 {
        self.election(0).neglected()
    }

    fn rough_draws(&self) -> f64 {
        self.election(0).rough_draws()
    }

    fn trace_header(&self) -> &'static [&'static str] {
        self.election(0).trace_header()
    }

    fn run(&self, coins: &mut Coins, mut trace: Trace) -> Result<Trial, Fault> {
        let (found, tests) = self.search(coins, &mut trace);
        let trial = self.election(found as usize - 1).run(coins, trace)?;
        // A trial may be censored in mid-search.
        let tests = u128::from(tests).min(trial.rounds.get()) as u64;
        Ok(Trial {
            energy_max: trial.energy_max + tests,
            energy_mean: trial.energy_mean + tests as f64,
            energy_leader: trial.energy_leader.map(|energy| energy + tests),
            ..trial
        })
    }
}
