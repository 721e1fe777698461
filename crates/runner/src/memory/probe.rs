//! Measures what a device of a user's own protocol takes.
//!
//! The size of its future is known, but not what it allocates. So the first
//! rounds of a small trial are run, and Linux is asked for their peak.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use elect_channel::{Id, Options, Round, Streams};
use elect_config::Point;

use super::limits::{own_usage, ulimits};

/// The trials grow until one adds this much, which is well above the noise of
/// the allocator and well below any limit.
const ENOUGH_BYTES: u64 = 8 << 20;

/// Or until one has this many devices, for which that noise is some 100 bytes
/// each.
const MOST_DEVICES: usize = 1 << 15;

/// A protocol may never end, so only so many rounds are run.
const ROUNDS: Round = Round::new(32);

/// The bytes of one device, by algorithm, settings and largest trial.
static MEASURED: Mutex<BTreeMap<String, u64>> = Mutex::new(BTreeMap::new());

/// 0 where the system does not tell.
pub(super) fn bytes_a_device(point: &Point) -> u64 {
    let most = point.devices().next_power_of_two().min(MOST_DEVICES);
    let probe = format!("{} {:?} {most}", point.algorithm(), point.request.settings);
    let mut measured = MEASURED.lock().unwrap_or_else(PoisonError::into_inner);
    *measured
        .entry(probe)
        .or_insert_with(|| measure(point, most))
}

fn measure(point: &Point, most_devices: usize) -> u64 {
    // This has Linux forget the peak so far, which would hide the probe's.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    // What was freed and not given back is used first, and shows no growth. So
    // only the growth from one trial to the next counts, once it has begun.
    let mut devices = 2;
    let mut before = peaks();
    loop {
        run(point, devices);
        let after = peaks();
        let growth = after[0]
            .saturating_sub(before[0])
            .max(after[1].saturating_sub(before[1]));
        if growth >= ENOUGH_BYTES || devices >= most_devices {
            return growth / (devices / 2) as u64;
        }
        (devices, before) = (2 * devices, after);
    }
}

/// The most that was resident, and the most that was reserved if that counts.
fn peaks() -> [u64; 2] {
    let counts = u64::from(!ulimits().is_empty());
    [own_usage("VmHWM:"), counts * own_usage("VmPeak:")]
}

/// A fault is for the real trials to report.
fn run(point: &Point, devices: usize) {
    let options = Options {
        max_rounds: ROUNDS,
        ..Options::default()
    };
    let _ = match point.setup.subject(point.devices()) {
        // Not the point's own IDs, which may take a search. High ones, since
        // their rows of a table are larger.
        Ok(subject) => {
            let space = subject.id_space();
            let ids: Vec<Id> = (0..devices as Id)
                .map(|id| space - 1 - id % space)
                .collect();
            subject.run(&ids, options)
        }
        Err(_) => {
            let mut coins = Streams::new(0, "probe").trial(0);
            point.setup.run(devices, &mut coins, options)
        }
    };
}
