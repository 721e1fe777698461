//! Phase I of `basic` and the crowd that runs it, with what plain floats can
//! tell of them: the expected IDs, and a ceiling on the chance of none.

use elect_algorithms::Basic;
use elect_maths::{exp, exp_m1, ln_1p};

use super::poisson::Weights;

/// With fewer IDs expected, the proven ceiling says next to nothing, and the
/// series is cheap.
const CEILING_FROM_IDS: f64 = 12.0;

/// −ln P(no ID) is seldom more than this many times the expected IDs.
pub(super) const DEPTH_PER_ID: f64 = 1.4;

/// How many devices take part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Crowd {
    /// Each of `devices` joins with probability `joining`.
    Binomial { devices: u64, joining: f64 },
    /// A Poisson number, with this mean.
    Poisson(f64),
}

impl Crowd {
    pub fn exactly(devices: u64) -> Self {
        Self::Binomial {
            devices,
            joining: 1.0,
        }
    }
}

/// Phase I of one instance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Phase {
    basic: Basic,
    /// The chance that a device listens on a given slot.
    hears: f64,
    /// The chance that it calls or listens there.
    touches: f64,
}

impl Phase {
    pub fn of(basic: &Basic) -> Self {
        let slots = basic.slots() as f64;
        let ln_misses = f64::from(basic.listens()) * ln_1p(-1.0 / (slots - 1.0));
        let hears = -exp_m1(ln_misses) * (1.0 - 1.0 / slots);
        Self {
            basic: *basic,
            hears,
            touches: (hears + 1.0 / slots).min(1.0),
        }
    }

    pub fn slots(self) -> u64 {
        self.basic.slots()
    }

    pub fn listens(self) -> u32 {
        self.basic.listens()
    }

    /// The expected number of IDs, roughly. It only plans the work.
    pub fn mean_ids(self, crowd: Crowd) -> f64 {
        match crowd {
            Crowd::Poisson(mean) => mean * mean * self.hears * exp(-mean * self.touches),
            Crowd::Binomial { devices: 0..2, .. } => 0.0,
            Crowd::Binomial { devices, joining } => {
                let n = devices as f64;
                let touches = (joining * self.touches).min(1.0_f64.next_down());
                let rest_stay_clear = exp((n - 2.0) * ln_1p(-touches));
                n * (n - 1.0) * joining * joining * self.hears * rest_stay_clear
            }
        }
    }

    /// At least the expected number of IDs, for any crowd of this `mean`.
    pub fn most_ids(self, mean: f64) -> f64 {
        self.most_ids_if_unjammed(mean) * exp(-mean * self.touches)
    }

    /// The same without the jamming, so it falls fourfold as `mean` halves.
    pub fn most_ids_if_unjammed(self, mean: f64) -> f64 {
        // The caller and the listener do not jam, which gains at most e². The
        // step up to 8 covers all rounding.
        8.0 * mean * mean * self.hears
    }

    /// At least P(at most `few` IDs), if exactly `devices` take part.
    pub fn few_ids_ceiling(self, devices: f64, few: f64) -> f64 {
        (exp(self.ln_few_ids_ceiling(devices, few)) + f64::MIN_POSITIVE).min(1.0)
    }

    /// Its logarithm, which never underflows. It may be a little above 0.
    pub fn ln_few_ids_ceiling(self, devices: f64, few: f64) -> f64 {
        if devices < 2.0 {
            return 0.0;
        }
        // It adds a few terms, each at most about the number of calls and
        // listens, and each rounded a few times.
        let actions = devices * f64::from(self.listens() + 1);
        let rounding = 1e-9 + 1e-13 * actions;
        self.basic.ln_few_ids(devices, few) + rounding
    }

    /// At least P(no ID) for a Poisson crowd. It need not go far below `floor`.
    pub fn poisson_ceiling(self, mean: f64, floor: f64) -> f64 {
        let mean_ids = self.mean_ids(Crowd::Poisson(mean));
        if mean_ids < CEILING_FROM_IDS {
            return 1.0;
        }
        let Some(weights) = Weights::new(mean, floor.max(exp(-DEPTH_PER_ID * mean_ids)) / 16.0)
        else {
            return 1.0;
        };
        let mut ceiling = weights.outside;
        for (devices, weight) in weights.iter() {
            ceiling += weight * self.few_ids_ceiling(devices as f64, 0.0);
        }
        (ceiling * (1.0 + weights.rounding())).min(1.0)
    }
}
