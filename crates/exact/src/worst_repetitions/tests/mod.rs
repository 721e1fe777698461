//! Checks against independent truth: all draws of tiny instances, real tables,
//! and values found by other means.

mod draws;
mod known;
mod tables;

use elect_algorithms::catalogue::{CONSTANTS, Setup, Value, find};
use elect_algorithms::{Constants, PhaseTwo, Size};

use super::Bracket;

type Keys<'a> = &'a [(&'static str, &'a str)];

const LEAN: Constants = Constants::LEAN;
const PAPER: Constants = Constants::PAPER;

fn dense(slots_per_device: u64, listens: u64) -> Constants {
    Constants::new(slots_per_device, listens, 1.0, PhaseTwo::Dense).unwrap()
}

fn setup(constants: Constants, n: u64, id_space: &str, others: Keys) -> Setup {
    let mut keys = vec![("id_space", id_space)];
    keys.extend(others);
    let algorithm = find("derandomized").unwrap();
    let settings = algorithm.settings(&Size::from(u128::from(n)), |key| {
        if key.name == CONSTANTS.name {
            return Some(Value::Constants(constants));
        }
        let (_, text) = keys.iter().find(|given| given.0 == key.name)?;
        Some(key.kind.parse(text).unwrap())
    });
    (algorithm.build)(&settings.unwrap()).unwrap()
}

fn bracket(constants: Constants, n: u64, id_space: &str, others: Keys) -> Bracket {
    let setup = setup(constants, n, id_space, others);
    crate::compute(&setup, &Size::from(u128::from(n))).worst_repetitions
}

#[track_caller]
fn ends(constants: Constants, n: u64, id_space: &str, others: Keys) -> (u64, u64) {
    let Bracket { low, high } = bracket(constants, n, id_space, others);
    (low.unwrap(), high.unwrap())
}
