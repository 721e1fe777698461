//! What `lavault` and `monte-carlo-log-star` share: iterations with independent
//! coins, each ending in an announcement.
//!
//! Each algorithm describes its iterations in a [`Description`], and plays
//! their [`LivePart`] with devices that are only numbers. [`Iterated`] draws
//! how many devices those are, and which of them it has followed before.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Unsupported;
use elect_channel::{Coins, Fault, Outcome, Round, Trial};

use crate::sampler::{Trace, TrialSampler};
use crate::shared::NEGLECTED_BY_SHORTCUTS;
use crate::shared::background::{Background, Cost};
use crate::shared::distribution::Distribution;
use crate::shared::headcount::Headcount;
use crate::shared::population::Population;

/// Crowds and energy tables grow with log n. Up to here a point is prepared in
/// about a second.
const MAX_LOG2_N: u32 = 1 << 13;

/// log₂ n, unless n is too large for these samplers.
pub(super) fn checked_log2(n: &Size) -> Result<f64, Unsupported> {
    if n.log2() > f64::from(MAX_LOG2_N) {
        return Err(Unsupported::TooMany(MAX_LOG2_N));
    }
    Ok(n.log2())
}

/// An algorithm, as it is at one n.
pub(super) struct Description {
    pub iterations: Vec<Iteration>,
    /// A trial still running after this many rounds is censored.
    pub cutoff: Round,
    /// A bound on the chance that anybody is heard outside the live parts.
    pub neglected: f64,
    pub rough_draws: f64,
}

pub(super) struct Iteration {
    /// Its last round.
    pub announcement: Round,
    /// The expected number of devices that are followed.
    pub crowd: f64,
    /// What any other device spends before the announcement.
    pub cost: Distribution,
}

/// The part of an iteration in which somebody could be heard.
pub(super) trait LivePart: Send + Sync {
    const TRACE_HEADER: &'static [&'static str];

    /// Plays the iteration at `index` with `crowd` devices.
    fn play(
        &self,
        index: usize,
        crowd: u64,
        coins: &mut Coins,
        trace: &mut Trace,
    ) -> Result<Played, Fault>;
}

/// What the followed devices of an iteration did. Each has a *place* in the
/// crowd, counted from 0.
pub(super) struct Played {
    /// The energy at the first few places.
    pub energy: Vec<u64>,
    /// The energy at each of the other places.
    pub energy_of_rest: u64,
    /// The leader's place.
    pub leader: Option<usize>,
}

impl Played {
    fn energy_at(&self, place: usize) -> u64 {
        *self.energy.get(place).unwrap_or(&self.energy_of_rest)
    }

    /// By energy, how many of the `crowd` spent it.
    fn count_by_energy(&self, crowd: u64) -> Vec<u64> {
        let most_listed = self.energy.iter().copied().max().unwrap_or(0);
        let mut counts = vec![0; most_listed.max(self.energy_of_rest) as usize + 1];
        for &spent in &self.energy {
            counts[spent as usize] += 1;
        }
        counts[self.energy_of_rest as usize] += crowd - self.energy.len() as u64;
        counts
    }
}

pub(super) struct Iterated<L> {
    live_part: L,
    headcount: Headcount,
    background: Background,
    /// Only those that end before the cutoff.
    iterations: Vec<Iteration>,
    /// The index of the first iteration in which anybody is followed.
    first_live: usize,
    /// How many iterations a censored trial has begun.
    begun_at_cutoff: u64,
    cutoff: Round,
    neglected: f64,
    rough_draws: f64,
}

impl<L: LivePart> Iterated<L> {
    pub fn new(live_part: L, description: Description, n: &Size) -> Self {
        let cutoff = description.cutoff;
        let mut iterations = description.iterations;
        let finished = iterations.partition_point(|iteration| iteration.announcement < cutoff);
        let begun_at_cutoff = iterations.len().min(finished + 1) as u64;
        iterations.truncate(finished);

        let first_live = iterations
            .iter()
            .position(|iteration| iteration.crowd > 0.0)
            .unwrap_or(finished);
        let mut costs = Vec::new();
        for iteration in &iterations {
            costs.push(Cost {
                distribution: iteration.cost.clone(),
                times: 1,
            });
        }
        let headcount = Headcount::new(n);
        Self {
            live_part,
            headcount,
            background: Background::new(costs, first_live, headcount.ln_n),
            iterations,
            first_live,
            begun_at_cutoff,
            cutoff,
            neglected: description.neglected + NEGLECTED_BY_SHORTCUTS,
            rough_draws: description.rough_draws,
        }
    }

    /// Gives the iteration's leader, as a known device.
    fn play_iteration(
        &self,
        index: usize,
        population: &mut Population,
        coins: &mut Coins,
        trace: &mut Trace,
    ) -> Result<Option<usize>, Fault> {
        let joiners = population.draw_joiners(coins, index, self.iterations[index].crowd);
        let crowd = joiners.count();
        let played = self.live_part.play(index, crowd, coins, trace)?;

        // The coins are fresh, so the known devices' places in the crowd are
        // uniformly random.
        let mut known = joiners.known;
        let mut places = rand::seq::index::sample(coins, crowd as usize, known.len()).into_vec();
        if let Some(place) = played.leader
            && !places.contains(&place)
        {
            places.push(place);
            known.push(population.make_newcomer_known(coins, index));
        }

        let mut newcomers_by_energy = played.count_by_energy(crowd);
        let mut leader = None;
        for (place, device) in places.into_iter().zip(known) {
            let spent = played.energy_at(place);
            population.known[device] += spent;
            newcomers_by_energy[spent as usize] -= 1;
            if played.leader == Some(place) {
                leader = Some(device);
            }
        }
        population.add_classes(index, &newcomers_by_energy);
        Ok(leader)
    }
}

impl<L: LivePart> TrialSampler for Iterated<L> {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    fn rough_draws(&self) -> f64 {
        self.rough_draws
    }

    fn trace_header(&self) -> &'static [&'static str] {
        L::TRACE_HEADER
    }

    fn run(&self, coins: &mut Coins, mut trace: Trace) -> Result<Trial, Fault> {
        let mut population = Population::new(self.headcount, &self.background);
        let mut finished = self.first_live;
        let mut leader = None;
        while leader.is_none() && finished < self.iterations.len() {
            leader = self.play_iteration(finished, &mut population, coins, &mut trace)?;
            finished += 1;
        }

        let energy = population.draw_energy(coins, finished);
        // Everybody is awake for every announcement.
        let common_energy = finished as u64;
        let censored = Trial {
            outcome: Outcome::Censored,
            leaders: 0,
            rounds: self.cutoff,
            iterations: Some(self.begun_at_cutoff),
            energy_max: common_energy + energy.max,
            energy_mean: common_energy as f64 + energy.mean,
            energy_leader: None,
            ids_assigned: None,
        };
        let Some(leader) = leader else {
            return Ok(censored);
        };
        Ok(Trial {
            outcome: Outcome::Elected,
            leaders: 1,
            rounds: self.iterations[finished - 1].announcement + 1,
            iterations: Some(finished as u64),
            energy_leader: Some(common_energy + population.known[leader]),
            ..censored
        })
    }
}
