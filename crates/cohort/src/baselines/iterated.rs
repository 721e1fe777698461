//! What `lavault` and `monte-carlo-log-star` share: iterations with independent coins, each ending
//! in an announcement, in which only the devices that could be heard are followed.

use elect_algorithms::Size;
use elect_channel::{Coins, Fault, Outcome, Round, Trial};

use super::OTHER_NEGLECT;
use crate::Unsupported;
use crate::background::{Background, Cost};
use crate::law::Law;
use crate::population::{Headcount, Population};
use crate::sampler::{Log, TrialSampler};

/// Crowds and energy tables grow with log n. Up to here a point is prepared in about a second.
const MAX_LOG2_N: u32 = 1 << 13;

pub(super) fn check_size(n: &Size) -> Result<f64, Unsupported> {
    Some(n.log2())
        .filter(|&log2| log2 <= MAX_LOG2_N.into())
        .ok_or(Unsupported::TooMany(MAX_LOG2_N))
}

/// One iteration, as it is at this n.
pub(super) struct Iteration {
    pub announcement: Round,
    /// The expected number of devices that are followed.
    pub crowd: f64,
    /// What any other device spends before the announcement.
    pub cost: Law,
}

/// What the followed devices of an iteration spent. They are numbered from 0.
pub(super) struct Played {
    /// The energy of the first few.
    pub energy: Vec<u64>,
    /// The energy of each of the rest.
    pub energy_of_rest: u64,
    pub leader: Option<usize>,
}

/// The part of an iteration in which somebody could be heard.
pub(super) trait Live: Send + Sync {
    const LOG_HEADER: &'static [&'static str];

    /// Plays the iteration at `index` with `crowd` devices.
    fn play(
        &self,
        index: usize,
        crowd: u64,
        coins: &mut Coins,
        log: &mut Log,
    ) -> Result<Played, Fault>;
}

pub(super) struct Iterated<L> {
    live: L,
    headcount: Headcount,
    background: Background,
    /// Of the iterations that end before the cutoff.
    announcements: Vec<Round>,
    crowds: Vec<f64>,
    first_live: usize,
    /// The iterations that a censored trial has begun.
    begun: u64,
    cutoff: Round,
    neglected: f64,
    rough_draws: f64,
}

impl<L: Live> Iterated<L> {
    pub fn new(
        live: L,
        mut iterations: Vec<Iteration>,
        n: &Size,
        cutoff: Round,
        neglected: f64,
        rough_draws: f64,
    ) -> Self {
        let finished = iterations.partition_point(|iteration| iteration.announcement < cutoff);
        let begun = iterations.len().min(finished + 1) as u64;
        iterations.truncate(finished);
        let announcements = iterations
            .iter()
            .map(|iteration| iteration.announcement)
            .collect();
        let crowds: Vec<f64> = iterations.iter().map(|iteration| iteration.crowd).collect();
        let first_live = crowds
            .iter()
            .position(|&crowd| crowd > 0.0)
            .unwrap_or(finished);
        let costs = iterations.into_iter().map(|iteration| Cost {
            law: iteration.cost,
            times: 1,
        });
        let headcount = Headcount::new(n);
        Self {
            live,
            headcount,
            background: Background::new(costs.collect(), first_live, headcount.ln_n),
            announcements,
            crowds,
            first_live,
            begun,
            cutoff,
            neglected: neglected + OTHER_NEGLECT,
            rough_draws,
        }
    }

    /// Gives the leader, as a known device.
    fn iterate(
        &self,
        index: usize,
        population: &mut Population,
        coins: &mut Coins,
        log: &mut Log,
    ) -> Result<Option<usize>, Fault> {
        let (known, newcomers) = population.recruit(coins, index, self.crowds[index]);
        let crowd = known.len() as u64 + newcomers;
        let Played {
            energy,
            energy_of_rest,
            leader,
        } = self.live.play(index, crowd, coins, log)?;
        let mut by_energy =
            vec![0; energy.iter().fold(energy_of_rest, |a, &b| a.max(b)) as usize + 1];
        energy
            .iter()
            .for_each(|&spent| by_energy[spent as usize] += 1);
        by_energy[energy_of_rest as usize] += crowd - energy.len() as u64;

        // The coins are fresh, so the known devices' places in the crowd are uniformly random.
        let places = rand::seq::index::sample(coins, crowd as usize, known.len());
        let mut placed: Vec<(usize, usize)> = places.into_iter().zip(known).collect();
        if let Some(leader) = leader
            && placed.iter().all(|&(place, _)| place != leader)
        {
            placed.push((leader, population.meet_newcomer(coins, index)));
        }
        for &(place, device) in &placed {
            let spent = energy.get(place).copied().unwrap_or(energy_of_rest);
            population.known[device] += spent;
            by_energy[spent as usize] -= 1;
        }
        population.file_newcomers(index, &by_energy);
        Ok(placed
            .iter()
            .find(|&&(place, _)| Some(place) == leader)
            .map(|&(_, device)| device))
    }
}

impl<L: Live> TrialSampler for Iterated<L> {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    fn rough_draws(&self) -> f64 {
        self.rough_draws
    }

    fn log_header(&self) -> &'static [&'static str] {
        L::LOG_HEADER
    }

    fn run(&self, coins: &mut Coins, mut log: Log) -> Result<Trial, Fault> {
        let mut population = Population::new(self.headcount, &self.background);
        let (mut finished, mut leader) = (self.first_live, None);
        while leader.is_none() && finished < self.announcements.len() {
            leader = self.iterate(finished, &mut population, coins, &mut log)?;
            finished += 1;
        }
        let (max, mean) = population.energy(coins, finished);
        // Everybody is awake for every announcement.
        let common = finished as u64;
        Ok(Trial {
            outcome: if leader.is_some() {
                Outcome::Elected
            } else {
                Outcome::Censored
            },
            leaders: leader.is_some().into(),
            rounds: leader.map_or(self.cutoff, |_| self.announcements[finished - 1] + 1),
            iterations: Some(if leader.is_some() { common } else { self.begun }),
            energy_max: common + max,
            energy_mean: common as f64 + mean,
            energy_leader: leader.map(|leader| common + population.known[leader]),
            ids_assigned: None,
        })
    }
}
