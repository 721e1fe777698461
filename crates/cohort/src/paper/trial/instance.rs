//! The basic algorithm, played once in a live instance.
//!
//! The number of lone callers is drawn first. If an ID could then be assigned,
//! each device's listens are drawn, and the holders of IDs run the real
//! phase II. Otherwise only the devices' energies are needed.

use elect_channel::{Fault, Id, NoCd, Options, Radio, Round, simulate};
use elect_maths::draws::{Categorical, multinomial};
use rand::RngExt;

use super::{TrialState, Winner, leaders_among};
use crate::paper::classify::LiveInstance;
use crate::paper::listening::Listening;
use crate::paper::phase_one::PhaseOne;
use crate::shared::occupancy::lone_slots;
use crate::shared::population::Followed;

/// The devices that joined one instance.
#[derive(Clone, Copy)]
pub(super) struct Crowd<'a> {
    /// The index of the instance's group.
    pub group: usize,
    pub known: &'a [usize],
    pub newcomers: u64,
}

impl Crowd<'_> {
    fn count(&self) -> u64 {
        self.known.len() as u64 + self.newcomers
    }
}

/// A crowd after its calls.
#[derive(Default)]
struct Callers {
    alone: Followed,
    collided: Followed,
}

impl TrialState<'_, '_> {
    /// Charges the known devices of `crowd`, and adds any leader to the
    /// winners. A newcomer becomes known if it gets an ID, and is otherwise
    /// counted in `newcomers_by_energy`.
    pub(super) fn play_instance(
        &mut self,
        live: &LiveInstance,
        crowd: Crowd,
        newcomers_by_energy: &mut Vec<u64>,
    ) -> Result<(), Fault> {
        let devices = crowd.count();
        if devices == 0 {
            return Ok(());
        }
        let phase_one = &*live.phase_one;
        if newcomers_by_energy.len() < phase_one.energy_levels() {
            newcomers_by_energy.resize(phase_one.energy_levels(), 0);
        }
        let lone = lone_slots(self.coins, phase_one.basic.slots(), devices);
        let callers = self.choose_lone_callers(crowd, lone);
        let holders = if phase_one.chance_of_an_id(devices, lone) > self.point.threshold {
            self.listen_one_by_one(crowd, phase_one, &callers, newcomers_by_energy)
        } else {
            // A lone caller cannot listen on its own slot.
            let other_lone = lone.saturating_sub(1);
            self.listen_by_counts(phase_one, &callers.alone, other_lone, newcomers_by_energy);
            self.listen_by_counts(phase_one, &callers.collided, lone, newcomers_by_energy);
            Vec::new()
        };
        let leaders = self.play_phase_two(phase_one, &holders)?;
        for &device in &leaders {
            let position = live.position;
            self.winners.push(Winner { device, position });
        }
        self.trace.add_row(&[
            &self.iteration,
            &format_args!("ñ = 2^{}", live.log2_estimate),
            &devices,
            &lone,
            &holders.len(),
            &leaders.len(),
        ]);
        Ok(())
    }

    /// The `lone` callers are a uniformly random subset of the crowd.
    fn choose_lone_callers(&mut self, crowd: Crowd, lone: u64) -> Callers {
        let mut callers = Callers::default();
        let mut devices_left = crowd.count();
        let mut lone_left = lone;
        for &device in crowd.known {
            if lone_left > 0 && self.coins.random_range(0..devices_left) < lone_left {
                callers.alone.known.push(device);
                lone_left -= 1;
            } else {
                callers.collided.known.push(device);
            }
            devices_left -= 1;
        }
        callers.alone.newcomers = lone_left;
        callers.collided.newcomers = devices_left - lone_left;
        callers
    }

    /// Where no ID can be assigned, the devices' energies are independent given
    /// the `audible` slots, so the newcomers' can be drawn all at once.
    fn listen_by_counts(
        &mut self,
        phase_one: &PhaseOne,
        devices: &Followed,
        audible: u64,
        newcomers_by_energy: &mut [u64],
    ) {
        if devices.count() == 0 {
            return;
        }
        let chances = phase_one.energy_chances(audible);
        if !devices.known.is_empty() {
            let energy = Categorical::new(&chances);
            for &device in &devices.known {
                self.population.known[device] += energy.draw(self.coins) as u64;
            }
        }
        multinomial(self.coins, devices.newcomers, &chances, |energy, count| {
            newcomers_by_energy[energy] += count;
        });
    }

    /// Gives the devices that are assigned IDs, all of them now known.
    fn listen_one_by_one(
        &mut self,
        crowd: Crowd,
        phase_one: &PhaseOne,
        callers: &Callers,
        newcomers_by_energy: &mut [u64],
    ) -> Vec<usize> {
        let lone = callers.alone.count();
        let mut listening = Listening::new(phase_one, crowd.count(), lone);
        for &device in &callers.collided.known {
            self.population.known[device] += listening.next_device(self.coins, None) as u64;
        }
        for _ in 0..callers.collided.newcomers {
            newcomers_by_energy[listening.next_device(self.coins, None)] += 1;
        }
        let energy_by_slot: Vec<usize> = (0..lone)
            .map(|slot| listening.next_device(self.coins, Some(slot)))
            .collect();

        // The known devices have the first lone slots, and newcomers the rest.
        let mut holders = Vec::new();
        for (slot, energy) in energy_by_slot.into_iter().enumerate() {
            let is_assigned = listening.is_assigned(slot);
            let device = if let Some(&device) = callers.alone.known.get(slot) {
                device
            } else if is_assigned {
                self.population.make_newcomer_known(self.coins, crowd.group)
            } else {
                newcomers_by_energy[energy] += 1;
                continue;
            };
            self.population.known[device] += energy as u64;
            if is_assigned {
                holders.push(device);
            }
        }
        holders
    }

    /// Gives the holders distinct random IDs, runs the real phase II, and gives
    /// its leaders.
    fn play_phase_two(
        &mut self,
        phase_one: &PhaseOne,
        holders: &[usize],
    ) -> Result<Vec<usize>, Fault> {
        if holders.is_empty() {
            return Ok(Vec::new());
        }
        let basic = &phase_one.basic;
        let ids = rand::seq::index::sample(self.coins, basic.slots() as usize, holders.len());
        let execution = simulate(ids, Options::default(), async |radio: &Radio<NoCd>, id| {
            basic.phase_two(radio, Round::ZERO, id as Id).await
        })?;
        self.charge(holders, &execution.energy);
        Ok(leaders_among(holders, execution.results))
    }
}
