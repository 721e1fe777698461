//! `basic` against exact values.

use elect_algorithms::{Basic, Constants, PhaseTwo};
use elect_channel::{
    Coins, NoCd, Options, Outcome, Radio, Round, Streams, Trial, deal_coins, elect, simulate,
};
use elect_maths::powi;
use rayon::prelude::*;

use crate::support::{assert_frequency, assert_mean, count_where, trials};

fn basic(slots: u64, listens: u64, phase_two: PhaseTwo) -> Basic {
    Basic::new(
        Constants::new(slots / 2, listens, 0.9, phase_two).unwrap(),
        2,
    )
}

fn trial_of(basic: &Basic, devices: usize, mut coins: Coins) -> Trial {
    let election = elect(basic, deal_coins(&mut coins, devices), Options::default());
    election.unwrap().trial
}

/// What the first of `devices` spends in phase I.
fn phase_one_energy(basic: &Basic, devices: usize, mut coins: Coins) -> f64 {
    let execution = simulate(
        deal_coins(&mut coins, devices),
        Options::default(),
        async |radio: &Radio<NoCd>, mut coins| {
            basic.phase_one(radio, Round::ZERO, &mut coins).await
        },
    );
    execution.unwrap().energy[0] as f64
}

/// The tests tell P(no ID) to about ±0.01, which a listener that may draw its
/// own slot would miss.
#[test]
fn phase_one_matches_the_exact_table() {
    for (slots, listens, devices, mean_ids, no_id) in [
        (200, 30, 2, 0.279132045, 0.740444513),
        (400, 30, 3, 0.401541747, 0.649615187),
        (800, 30, 5, 0.655572703, 0.494844247),
        (1600, 30, 9, 1.168006808, 0.285724356),
        (3200, 30, 17, 2.195005304, 0.095029563),
        (200, 30, 20, 3.190951707, 0.030750005),
        (2, 1, 2, 1.0, 0.5),
        (4, 1, 3, 0.75, 0.430555556),
        (8, 1, 5, 1.0546875, 0.313945524),
        (16, 1, 9, 1.767131567, 0.143014299),
        (8, 2, 6, 1.189417914, 0.274618478),
    ] {
        let what = format!("N′ = {slots}, L = {listens}, s = {devices}");
        let basic = basic(slots, listens, PhaseTwo::Dense);
        let streams = Streams::new(1, &what);
        let trials: Vec<Trial> = (0..60_000)
            .into_par_iter()
            .map(|trial| trial_of(&basic, devices, streams.trial(trial)))
            .collect();
        let ids = trials
            .iter()
            .map(|trial| trial.ids_assigned.unwrap() as f64);
        assert_mean(ids, mean_ids, &what);
        let without_ids = count_where(&trials, |trial| trial.ids_assigned == Some(0));
        assert_frequency(without_ids, trials.len(), no_id, &what);
        for trial in &trials {
            assert_eq!(trial.leaders, trial.ids_assigned.unwrap().min(1), "{what}");
            assert!(trial.energy_max <= basic.energy_cap() && trial.rounds == basic.rounds());
        }
    }
}

/// Two rounds in its own slot, one in each distinct listening slot, and an echo
/// where one other calls.
#[test]
fn phase_one_spends_the_exact_mean_energy() {
    let slots: f64 = 12.0;
    let listens = 6;
    let devices = 9;
    let distinct = (slots - 1.0) * (1.0 - powi(1.0 - 1.0 / (slots - 1.0), listens));
    let one_caller = f64::from(devices - 1) / slots * powi(1.0 - 1.0 / slots, devices - 2);
    let basic = basic(slots as u64, listens as u64, PhaseTwo::Tournament);
    let streams = Streams::new(1, "energy");
    let energies =
        (0..50_000).map(|trial| phase_one_energy(&basic, devices as usize, streams.trial(trial)));
    assert_mean(energies, 2.0 + distinct * (1.0 + one_caller), "energy");
}

#[test]
fn a_device_alone_never_gets_an_id() {
    for trial in trials("basic", 1, &[("capacity", "2")], 200) {
        assert_eq!(trial.ids_assigned, Some(0));
        assert_eq!(trial.outcome, Outcome::Failed);
    }
}

#[test]
fn the_cap_stops_phase_two_when_ids_are_too_sparse() {
    let keys = [("capacity", "2^20")];
    let trials = trials("basic", 3000, &keys, 40);
    let cap = Basic::new(Constants::PAPER, 1 << 20).energy_cap();
    for trial in &trials {
        assert!(trial.leaders <= 1 && trial.energy_max <= cap, "{trial:?}");
    }
    let stopped = count_where(&trials, |trial| {
        trial.leaders == 0 && trial.ids_assigned > Some(0)
    });
    assert!(stopped > 0);
    assert_eq!(cap, Basic::new(Constants::PAPER, 1 << 40).energy_cap());
}

#[test]
fn the_tournament_is_below_the_cap_at_every_capacity() {
    let tournament = Constants::new(10_000, 1, 0.9, PhaseTwo::Tournament).unwrap();
    let dense = Constants::new(10_000, 1, 0.9, PhaseTwo::Dense).unwrap();
    for bits in 1..=40 {
        let cap = Basic::new(dense, 1 << bits).energy_cap();
        assert!(Basic::new(tournament, 1 << bits).energy_cap() < cap);
    }
}
