//! `basic` against exact values.

use elect_algorithms::{Basic, Constants, PhaseTwo};
use elect_channel::{
    NoCd, Options, Outcome, Radio, Round, Streams, Trial, deal_coins, elect, simulate,
};
use rayon::prelude::*;

use crate::support::{assert_frequency, assert_mean, trials};

fn basic(slots: u64, listens: u64, phase_two: PhaseTwo) -> Basic {
    Basic::new(
        Constants::new(slots / 2, listens, 0.9, phase_two).unwrap(),
        2,
    )
}

/// The tests tell P(no ID) to about ±0.01, which a listener that may draw its own slot would miss.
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
        let (basic, streams) = (
            basic(slots, listens, PhaseTwo::Dense),
            Streams::new(1, &what),
        );
        let run = |trial| {
            elect(
                &basic,
                deal_coins(&mut streams.trial(trial), devices),
                Options::default(),
            )
        };
        let trials: Vec<Trial> = (0..60_000)
            .into_par_iter()
            .map(|trial| run(trial).unwrap().trial)
            .collect();
        let ids = || trials.iter().map(|trial| trial.ids_assigned.unwrap());
        assert_mean(ids().map(|ids| ids as f64), mean_ids, &what);
        assert_frequency(
            ids().filter(|&ids| ids == 0).count(),
            trials.len(),
            no_id,
            &what,
        );
        for trial in &trials {
            assert_eq!(trial.leaders, trial.ids_assigned.unwrap().min(1), "{what}");
            assert!(trial.energy_max <= basic.energy_cap() && trial.rounds == basic.rounds());
        }
    }
}

/// Two rounds in its own slot, one in each distinct listening slot, and an echo where one other calls.
#[test]
fn phase_one_spends_the_exact_mean_energy() {
    let (slots, listens, devices) = (12.0_f64, 6, 9);
    let distinct = (slots - 1.0) * (1.0 - elect_maths::powi(1.0 - 1.0 / (slots - 1.0), listens));
    let one_caller =
        f64::from(devices - 1) / slots * elect_maths::powi(1.0 - 1.0 / slots, devices - 2);
    let basic = basic(slots as u64, listens as u64, PhaseTwo::Tournament);
    let energy = |trial| {
        let mut coins = Streams::new(1, "energy").trial(trial);
        let phase_one = async |radio: &Radio<NoCd>, mut coins| {
            basic.phase_one(radio, Round::ZERO, &mut coins).await
        };
        let run = simulate(
            deal_coins(&mut coins, devices as usize),
            Options::default(),
            phase_one,
        );
        run.unwrap().energy[0] as f64
    };
    assert_mean(
        (0..50_000).map(energy),
        2.0 + distinct * (1.0 + one_caller),
        "energy",
    );
}

#[test]
fn a_device_alone_never_gets_an_id() {
    let trials = trials("basic", 1, &[("capacity", "2")], 200);
    assert!(
        trials
            .iter()
            .all(|trial| trial.ids_assigned == Some(0) && trial.outcome == Outcome::Failed)
    );
}

#[test]
fn the_cap_stops_phase_two_when_ids_are_too_sparse() {
    let keys = [("capacity", "2^20")];
    let trials = trials("basic", 3000, &keys, 40);
    let cap = Basic::new(Constants::PAPER, 1 << 20).energy_cap();
    assert!(
        trials
            .iter()
            .all(|trial| trial.leaders <= 1 && trial.energy_max <= cap)
    );
    assert!(
        trials
            .iter()
            .any(|trial| trial.leaders == 0 && trial.ids_assigned > Some(0))
    );
    assert_eq!(cap, Basic::new(Constants::PAPER, 1 << 40).energy_cap());
}

#[test]
fn the_tournament_is_below_the_cap_at_every_capacity() {
    let with = |phase_two| Constants::new(10_000, 1, 0.9, phase_two).unwrap();
    for bits in 1..=40 {
        let cap = |phase_two| Basic::new(with(phase_two), 1 << bits).energy_cap();
        assert!(cap(PhaseTwo::Tournament) < cap(PhaseTwo::Dense));
    }
}
