//! One trial of one of the paper's algorithms.
//!
//! [`TrialState`] is what the trial has drawn so far. Its methods are in three
//! files, from the outside in: this one goes through the iterations, [`group`]
//! deals the devices to the live instances of a group, and [`instance`] plays
//! the basic algorithm in one of them.

mod group;
mod instance;

use elect_algorithms::plan::{Iteration, Schedule};
use elect_algorithms::{Contest, Estimate, FewDevices};
use elect_channel::{Coins, Fault, Id, Options, Outcome, Role, Round, Trial, deal_coins, simulate};

use super::plan::Plan;
use super::point::{ClassifiedIteration, PreparedPoint};
use crate::sampler::Trace;
use crate::shared::population::Population;

pub(super) const TRACE_HEADER: &[&str] =
    &["iteration", "part", "devices", "alone", "IDs", "leaders"];

pub(super) fn run(point: &PreparedPoint, coins: &mut Coins, trace: Trace) -> Result<Trial, Fault> {
    let mut state = TrialState {
        point,
        coins,
        trace,
        population: Population::new(point.headcount, &point.background),
        common_energy: 0,
        groups_done: 0,
        iteration: 1,
        repetition: 1,
        winners: Vec::new(),
    };
    let end = match &point.plan {
        Plan::Estimate(estimate) => state.play_estimate(estimate)?,
        Plan::NoCd(schedule) => state.play_schedule(schedule)?,
        Plan::SenderCd(schedule) => state.play_schedule(schedule)?,
    };
    Ok(state.measure(end))
}

/// Devices are named here by their index among the population's known ones.
struct TrialState<'a, 'rows> {
    point: &'a PreparedPoint,
    coins: &'a mut Coins,
    trace: Trace<'rows>,
    population: Population<'a>,
    /// What every device has spent alike, on announcements and on a jammed
    /// `few-devices`.
    common_energy: u64,
    /// How many groups the devices have paid for.
    groups_done: usize,
    /// The last iteration begun, counted from 1.
    iteration: u64,
    /// The last repetition begun of an instance that all devices repeat.
    repetition: u64,
    winners: Vec<Winner>,
}

/// The leader of one instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Winner {
    device: usize,
    /// The instance's position, which is the device's ID in the final election.
    position: Id,
}

/// How a trial ended.
enum End {
    After { rounds: Round, leaders: Vec<usize> },
    Censored,
}

impl TrialState<'_, '_> {
    fn play_estimate(&mut self, estimate: &Estimate) -> Result<End, Fault> {
        // A jammed instance is not played, and goes through all its
        // repetitions.
        self.repetition = estimate.instance().repetitions().unwrap_or(1);
        self.play_group(0)?;
        Ok(End::After {
            rounds: estimate.instance().rounds(),
            leaders: self.winning_devices(),
        })
    }

    fn play_schedule<C: Contest>(&mut self, schedule: &Schedule<C>) -> Result<End, Fault> {
        let point = self.point;
        for (index, classified) in point.iterations.iter().enumerate() {
            let iteration = &schedule.iterations()[index];
            self.iteration = iteration.number;
            if iteration.announcement >= point.cutoff {
                break;
            }
            if index >= point.first_live_iteration {
                for group in classified.groups.clone() {
                    self.play_group(group)?;
                }
            }
            self.groups_done = classified.groups.end;
            // Everybody is awake for the announcement.
            self.common_energy += 1;
            if !self.winners.is_empty() {
                return Ok(End::After {
                    rounds: iteration.announcement + 1,
                    leaders: self.play_final_election(iteration)?,
                });
            }
            if let Some(end) = self.play_few_devices(iteration, classified)? {
                return Ok(end);
            }
        }
        Ok(End::Censored)
    }

    /// Runs the real second part among the winners, and gives its leaders.
    fn play_final_election<C: Contest>(
        &mut self,
        iteration: &Iteration<C>,
    ) -> Result<Vec<usize>, Fault> {
        // A device that won several instances takes the least position.
        self.winners.sort_unstable();
        self.winners.dedup_by_key(|winner| winner.device);
        let devices = self.winning_devices();
        let ids = self.winners.iter().map(|winner| winner.position);
        let contest = &iteration.final_election;
        let execution = simulate(ids, Options::default(), async |radio, id| {
            contest.compete(radio, Round::ZERO, id).await
        })?;
        self.charge(&devices, &execution.energy);
        let leaders = leaders_among(&devices, execution.results);
        self.trace_part("final election", &devices, &leaders);
        Ok(leaders)
    }

    /// The subroutine after the announcement, if the iteration has one. Gives
    /// the trial's end, if that comes in it.
    fn play_few_devices<C>(
        &mut self,
        iteration: &Iteration<C>,
        classified: &ClassifiedIteration,
    ) -> Result<Option<End>, Fault> {
        let Some(few_devices) = &iteration.specification.few_devices else {
            return Ok(None);
        };
        let start = iteration.announcement + 1;
        if start >= self.point.cutoff {
            return Ok(Some(End::Censored));
        }
        if classified.few_devices_live {
            return self.simulate_few_devices(few_devices, start);
        }
        if iteration.end > self.point.cutoff {
            return Ok(Some(End::Censored));
        }
        self.common_energy += FewDevices::SILENT_ENERGY;
        Ok(None)
    }

    /// Runs the real subroutine on all devices.
    fn simulate_few_devices(
        &mut self,
        few_devices: &FewDevices,
        start: Round,
    ) -> Result<Option<End>, Fault> {
        let everyone = self.population.make_all_known(self.coins, self.groups_done);
        let options = Options {
            max_rounds: self.point.cutoff,
            ..Options::default()
        };
        let own_coins = deal_coins(self.coins, everyone.len());
        let execution = simulate(own_coins, options, async |radio, mut coins| {
            few_devices.run(radio, start, &mut coins).await
        })?;
        self.charge(&everyone, &execution.energy);
        let was_cut_off = execution.results.contains(&None);
        let roles = execution.results.into_iter().map(Option::flatten);
        let leaders = leaders_among(&everyone, roles);
        self.trace_part("few devices", &everyone, &leaders);
        if was_cut_off {
            return Ok(Some(End::Censored));
        }
        if leaders.is_empty() {
            return Ok(None);
        }
        Ok(Some(End::After {
            rounds: execution.rounds,
            leaders,
        }))
    }

    /// Draws the energy that is still undrawn, and makes the trial's row.
    fn measure(self, end: End) -> Trial {
        let energy = self.population.draw_energy(self.coins, self.groups_done);
        let iterations = match self.point.plan {
            Plan::Estimate(_) => self.repetition,
            Plan::NoCd(_) | Plan::SenderCd(_) => self.iteration,
        };
        let mut trial = Trial {
            outcome: Outcome::Censored,
            leaders: 0,
            rounds: self.point.cutoff,
            iterations: Some(iterations),
            energy_max: self.common_energy + energy.max,
            energy_mean: self.common_energy as f64 + energy.mean,
            energy_leader: None,
            ids_assigned: None,
        };
        if let End::After { rounds, leaders } = end {
            trial.rounds = rounds;
            trial.leaders = leaders.len() as u64;
            if let [leader] = leaders[..] {
                trial.outcome = Outcome::Elected;
                trial.energy_leader = Some(self.common_energy + self.population.known[leader]);
            } else {
                trial.outcome = Outcome::Failed;
            }
        }
        trial
    }

    fn winning_devices(&self) -> Vec<usize> {
        self.winners.iter().map(|winner| winner.device).collect()
    }

    /// Charges each of `devices` what it spent on the device engine.
    fn charge(&mut self, devices: &[usize], energy: &[u64]) {
        for (&device, spent) in devices.iter().zip(energy) {
            self.population.known[device] += spent;
        }
    }

    /// The row for a part that has no calls and assigns no IDs.
    fn trace_part(&mut self, part: &str, devices: &[usize], leaders: &[usize]) {
        self.trace.add_row(&[
            &self.iteration,
            &part,
            &devices.len(),
            &"",
            &"",
            &leaders.len(),
        ]);
    }
}

/// Those of `devices` whose role, in the same order, is to lead.
fn leaders_among(devices: &[usize], roles: impl IntoIterator<Item = Option<Role>>) -> Vec<usize> {
    let mut leaders = Vec::new();
    for (&device, role) in devices.iter().zip(roles) {
        if role == Some(Role::Leader) {
            leaders.push(device);
        }
    }
    leaders
}
