//! The value of the `constants` key: the numbers that §3 chooses for its basic
//! algorithm, and cheaper ones.

use std::fmt;

use elect_channel::bytes_to_watch;

/// The constants of the basic algorithm (§3), which the O(·) bounds hide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constants {
    slots_per_device: u32,
    listens: u32,
    sampling: f64,
    phase_two: PhaseTwo,
}

/// How the devices that got IDs in phase I elect a leader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PhaseTwo {
    /// [`Dense`](crate::Dense) with an energy cap, as in the paper.
    Dense,
    /// [`Tournament`](crate::Tournament). It costs less than that cap at every
    /// capacity allowed.
    Tournament,
}

impl PhaseTwo {
    /// The word for it in a config.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dense => "dense",
            Self::Tournament => "tournament",
        }
    }
}

impl Constants {
    /// The constants that §3 states.
    pub const PAPER: Self = Self {
        slots_per_device: 100,
        listens: 30,
        sampling: 0.9,
        phase_two: PhaseTwo::Dense,
    };
    /// Much cheaper constants, which are not the paper's. docs/paper-map.md
    /// says how they compare.
    pub const LEAN: Self = Self {
        slots_per_device: 1,
        listens: 1,
        sampling: 0.9,
        phase_two: PhaseTwo::Tournament,
    };

    /// Constants of your own, or the name of the one that is out of range with
    /// its range.
    pub fn new(
        slots_per_device: u64,
        listens: u64,
        sampling: f64,
        phase_two: PhaseTwo,
    ) -> Result<Self, (&'static str, &'static str)> {
        if !(1..=10_000).contains(&slots_per_device) {
            return Err(("slots_per_device", "a whole number from 1 to 10000"));
        }
        if !(1..=100).contains(&listens) {
            return Err(("listens", "a whole number from 1 to 100"));
        }
        if !(0.01..=1.0).contains(&sampling) {
            return Err(("sampling", "a number from 0.01 to 1"));
        }
        Ok(Self {
            slots_per_device: slots_per_device as u32,
            listens: listens as u32,
            sampling,
            phase_two,
        })
    }

    /// N′/n′: phase I's slots for each unit of capacity.
    pub fn slots_per_device(self) -> u64 {
        self.slots_per_device.into()
    }

    /// The listening IDs that a device draws.
    pub fn listens(self) -> u32 {
        self.listens
    }

    /// A device joins an instance with this probability times n′/ñ.
    pub fn sampling(self) -> f64 {
        self.sampling
    }

    /// The election of phase II.
    pub fn phase_two(self) -> PhaseTwo {
        self.phase_two
    }

    /// What a device allocates in phase I for the slots that it listens in, and
    /// what the engine does to watch them.
    pub(crate) fn bytes_of_phase_one(self) -> u64 {
        match u64::from(self.listens) {
            0..=2 => 0,
            // It listens on each side of its own slot in turn, so on average
            // the engine holds three quarters of its slots at the most.
            listens => 8 * listens + bytes_to_watch(listens * 3 / 4),
        }
    }

    /// The same for both phases, as a mean over an instance's devices: up to
    /// 1/e of them get IDs, and allocate the state of phase II.
    pub(crate) fn bytes_of_both_phases(self) -> u64 {
        let phase_two = match self.phase_two {
            PhaseTwo::Dense => 400,
            PhaseTwo::Tournament => 100,
        };
        self.bytes_of_phase_one() + phase_two
    }
}

impl fmt::Display for Constants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::PAPER => f.write_str("paper"),
            Self::LEAN => f.write_str("lean"),
            _ => write!(
                f,
                "slots{}-listens{}-sampling{}-{}",
                self.slots_per_device,
                self.listens,
                self.sampling,
                self.phase_two.name()
            ),
        }
    }
}
