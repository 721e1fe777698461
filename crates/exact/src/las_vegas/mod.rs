//! The Las Vegas elections of §4.2 and §5.2, and `few-devices` of §5.1.
//!
//! A run can end only with an announcement. The stretch before each uses fresh
//! coins, and one that elects nobody tells nobody anything. So the chance of
//! still running is a product of failures, and the mean is the sum of each
//! stretch's length times the chance of reaching it.
//!
//! - [`survival`] keeps that product and that sum.
//! - [`partition`] has the failure of one partition of `few-devices`.
//! - [`no_cd`] and [`sender_cd`] follow a schedule, and bound what lies past
//!   it.

mod no_cd;
mod partition;
mod sender_cd;
mod survival;

use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::{NoCdPlan, SenderCdPlan};
use elect_algorithms::{FewDevices, Size};

use crate::computed::Computed;

/// `None` if `setup` is none of this module's algorithms, or if there are not
/// two devices to elect between.
pub(crate) fn compute(setup: &Setup, n: &Size) -> Option<Computed> {
    if n.log2() < 1.0 {
        None
    } else if let Some(schedule) = setup.plan::<NoCdPlan>() {
        Some(no_cd::compute(schedule, n))
    } else if let Some(schedule) = setup.plan::<SenderCdPlan>() {
        Some(sender_cd::compute(schedule, n))
    } else {
        Some(few_devices(setup.plan()?, n))
    }
}

/// A device draws its part anew for each partition, so they fail independently.
fn few_devices(plan: &FewDevices, n: &Size) -> Computed {
    let each = partition::failure(plan.deadline(), n, 0.0);
    Computed::fixed_length(plan.rounds(), each.pow(FewDevices::PARTITIONS.into()))
}
