//! One run of the basic algorithm in a live instance.

use elect_channel::{Fault, Id, NoCd, Options, Radio, Role, Round, simulate};
use rand::RngExt;

use super::Walk;
use crate::listening::Listening;
use crate::phase_one::PhaseOne;
use crate::step::Live;
use elect_maths::draws::{categorical, multinomial};

/// The devices of an instance that call alone, or those that do not.
#[derive(Default)]
struct Callers {
    known: Vec<usize>,
    newcomers: u64,
}

impl Walk<'_> {
    /// Runs `known` devices and some `newcomers`. Those newcomers that get no ID are added to
    /// `by_energy`.
    pub(super) fn instance(
        &mut self,
        step: usize,
        live: &Live,
        known: &[usize],
        newcomers: u64,
        by_energy: &mut Vec<u64>,
    ) -> Result<(), Fault> {
        let (phase_one, crowd) = (&*live.phase_one, known.len() as u64 + newcomers);
        if crowd == 0 {
            return Ok(());
        }
        by_energy.resize(by_energy.len().max(phase_one.energy_levels()), 0);
        let lone = phase_one.lone_slots(self.coins, crowd);
        let (alone, others) = self.choose_alone(known, crowd, lone);
        let mut holders = Vec::new();
        if phase_one.chance_of_an_id(crowd, lone) > self.course.threshold {
            holders = self.listen_one_by_one(step, phase_one, &alone, &others, by_energy);
        } else {
            self.listen_by_counts(phase_one, &alone, lone.saturating_sub(1), by_energy);
            self.listen_by_counts(phase_one, &others, lone, by_energy);
        }
        let leaders = self.phase_two(phase_one, &holders)?;
        self.winners
            .extend(leaders.iter().map(|&device| (device, live.position)));
        let counts = [crowd, lone, holders.len() as u64, leaders.len() as u64];
        self.note(|| format!("ñ = 2^{}", live.log2_estimate), counts.map(Some));
        Ok(())
    }

    /// The `lone` callers are a uniformly random subset of the crowd.
    fn choose_alone(
        &mut self,
        known: &[usize],
        mut crowd: u64,
        mut lone: u64,
    ) -> (Callers, Callers) {
        let (mut alone, mut others) = (Callers::default(), Callers::default());
        for &device in known {
            if lone > 0 && self.coins.random_range(0..crowd) < lone {
                alone.known.push(device);
                lone -= 1;
            } else {
                others.known.push(device);
            }
            crowd -= 1;
        }
        (alone.newcomers, others.newcomers) = (lone, crowd - lone);
        (alone, others)
    }

    /// Where no ID can be assigned, the devices' energies are independent given the lone slots.
    fn listen_by_counts(
        &mut self,
        phase_one: &PhaseOne,
        callers: &Callers,
        audible: u64,
        by_energy: &mut [u64],
    ) {
        if callers.known.is_empty() && callers.newcomers == 0 {
            return;
        }
        let law = phase_one.energy_law(audible);
        for &device in &callers.known {
            self.population.known[device] += categorical(self.coins, &law) as u64;
        }
        multinomial(self.coins, callers.newcomers, &law, |energy, count| {
            by_energy[energy] += count
        });
    }

    /// Gives the devices that are assigned IDs, all of them now known.
    fn listen_one_by_one(
        &mut self,
        step: usize,
        phase_one: &PhaseOne,
        alone: &Callers,
        others: &Callers,
        by_energy: &mut [u64],
    ) -> Vec<usize> {
        let lone = alone.known.len() as u64 + alone.newcomers;
        let mut listening = Listening::new(phase_one, lone);
        for &device in &others.known {
            self.population.known[device] += listening.next_device(self.coins, None) as u64;
        }
        for _ in 0..others.newcomers {
            by_energy[listening.next_device(self.coins, None)] += 1;
        }
        let energies: Vec<usize> = (0..lone)
            .map(|slot| listening.next_device(self.coins, Some(slot)))
            .collect();

        let mut holders = Vec::new();
        for (slot, energy) in energies.into_iter().enumerate() {
            let is_assigned = listening.is_assigned(slot);
            let device = match alone.known.get(slot) {
                Some(&device) => device,
                None if is_assigned => self.population.meet_newcomer(self.coins, step),
                None => {
                    by_energy[energy] += 1;
                    continue;
                }
            };
            self.population.known[device] += energy as u64;
            holders.extend(is_assigned.then_some(device));
        }
        holders
    }

    /// Gives the holders distinct random IDs, and runs the real phase II.
    fn phase_two(&mut self, phase_one: &PhaseOne, holders: &[usize]) -> Result<Vec<usize>, Fault> {
        if holders.is_empty() {
            return Ok(Vec::new());
        }
        let basic = &phase_one.basic;
        let ids = rand::seq::index::sample(self.coins, basic.slots() as usize, holders.len());
        let compete =
            async |radio: &Radio<NoCd>, id| basic.phase_two(radio, Round::ZERO, id as Id).await;
        let run = simulate(ids, Options::default(), compete)?;
        Ok(self.settle(holders, &run.energy, |index| {
            run.results[index] == Some(Role::Leader)
        }))
    }
}
