//! The known algorithms, and any `Uniform` protocol.
//!
//! `chances` has what one round sounds like, and `bounds` the functions of
//! intervals that the rest share.

mod bounds;
mod chances;
mod good_bins;
mod halving;
mod lavault;
mod uniform;

use elect_algorithms::Size;
use elect_algorithms::baselines::GoodBinsPlan;
use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::{Halving, Lavault, LogLogStar, LogStar, UniformPlan};

use crate::computed::Computed;
use crate::interval::Interval;
use chances::Devices;

/// `None` if `setup` is none of this module's algorithms.
pub(crate) fn compute(setup: &Setup, n: &Size) -> Option<Computed> {
    let devices = Devices::new(n)?;
    if let Some(plan) = setup.plan::<UniformPlan>() {
        Some(uniform::compute(plan, devices, plan.horizon_steps(n)))
    } else if setup.plan::<Halving>().is_some() {
        Some(halving::compute(devices))
    } else if let Some(plan) = setup.plan::<Lavault>() {
        Some(lavault::compute(plan, devices))
    } else if let Some(plan) = setup.plan::<GoodBinsPlan>() {
        Some(good_bins::compute(plan, n))
    } else if setup.plan::<LogStar>().is_some() || setup.plan::<LogLogStar>().is_some() {
        Some(log_star())
    } else {
        None
    }
}

/// A device joins an instance of iteration i with a chance π_i < 1. These have
/// a finite sum, since each instance is run a bounded number of times. So
/// Π (1 − π_i)^n, the chance that nobody ever joins one, is positive, and then
/// the election never halts.
fn log_star() -> Computed {
    Computed {
        mean: Some(Interval::INFINITE),
        ..Computed::default()
    }
}
