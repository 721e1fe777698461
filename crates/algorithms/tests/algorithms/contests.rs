//! `tournament`, `dense` and `pairing`: always one leader, within their bounds.

use std::collections::BTreeSet;

use elect_algorithms::{Announced, Contest, Dense, Pairing, Tournament};
use elect_channel::{Id, Options, Outcome, Role, Round, Trial, elect, simulate};
use elect_maths::log2;
use proptest::prelude::*;
use rayon::prelude::*;

use crate::support::{ids_in, seeded};

/// Runs the full election, which also shows that the contest keeps within its
/// stated rounds.
fn contest<C: Contest>(id_space: u128, ids: &[Id]) -> Trial {
    let contest = C::over(id_space);
    let rounds = contest.rounds();
    let trial = elect(&Announced(contest), ids.iter().copied(), Options::default())
        .unwrap()
        .trial;
    assert_eq!(
        (trial.outcome, trial.rounds),
        (Outcome::Elected, rounds + 1),
        "N = {id_space}, {ids:?}"
    );
    trial
}

// Each energy bound includes 1 for the announcement.

fn check_tournament(id_space: u128, ids: &[Id]) {
    let trial = contest::<Tournament>(id_space, ids);
    let levels = id_space.next_power_of_two().ilog2();
    assert_eq!(trial.energy_max, u64::from(levels) + 1);
    assert!(trial.rounds <= Round::new(id_space + u128::from(levels)));
}

fn check_dense(id_space: u128, ids: &[Id]) {
    let trial = contest::<Dense>(id_space, ids);
    // The attempt with log b ≥ log(N/n) wins at the latest. Attempt i costs
    // 3·2^i + 8 at most.
    let log_sparsity = log2(id_space as f64) - log2(ids.len() as f64);
    let last = log2(log_sparsity.max(1.0)).ceil() as u32;
    let bound: u64 = (0..=last).map(|attempt| (3 << attempt) + 8).sum();
    assert!(
        trial.energy_max <= bound.min(Dense::over(id_space).energy_cap()) + 1,
        "N = {id_space}, {ids:?}"
    );
    assert!(trial.rounds <= Round::new(12 * id_space));
}

fn check_pairing(id_space: u128, ids: &[Id]) {
    let trial = contest::<Pairing>(id_space, ids);
    assert!(
        trial.energy_max <= Pairing::over(id_space).energy_cap() + 1,
        "N = {id_space}, {ids:?}"
    );
    assert!(trial.rounds <= Round::new(16 * id_space));
}

fn on_every_subset(check: fn(u128, &[Id])) {
    for id_space in (1..=13).chain([16]) {
        let masks = (1..1_u32 << id_space).into_par_iter();
        masks.for_each(|mask| check(id_space, &ids_in(mask)));
    }
}

#[test]
fn tournament_on_every_subset() {
    on_every_subset(check_tournament);
}

#[test]
fn dense_on_every_subset() {
    on_every_subset(check_dense);
}

#[test]
fn pairing_on_every_subset() {
    on_every_subset(check_pairing);
}

/// The opening levels thin out a small space, so here every set of 16
/// *survivors* is tried.
#[test]
fn pairing_on_every_subset_that_reaches_the_phases() {
    (1..1_u32 << 16).into_par_iter().for_each(|mask| {
        let ids: Vec<Id> = ids_in(mask).iter().map(|id| 8 * id + id % 8).collect();
        check_pairing(128, &ids);
    });
}

#[test]
fn pairing_is_capped_at_log_log_energy() {
    for bits in 1..=120 {
        let cap = Pairing::over(1 << bits).energy_cap() as f64;
        assert!(
            cap <= 7.0 * log2(f64::from(bits)).ceil() + 7.0,
            "N = 2^{bits}: {cap}"
        );
    }
}

/// A full tree of teams survives every phase, so the play-off decides.
#[test]
fn pairing_beats_the_tournament_on_full_trees_at_2_to_the_100() {
    for (count, stride) in [
        (128, 7),
        (256, 7),
        (1024, 7),
        (1024, 50),
        (1024, 90),
        (3000, 8),
        (5000, 0),
    ] {
        let ids: Vec<Id> = (0..count).map(|i| (1 << 100) - 1 - (i << stride)).collect();
        check_pairing(1 << 100, &ids);
        assert!(contest::<Pairing>(1 << 100, &ids).energy_max <= 56);
    }
}

#[test]
fn dense_spends_a_constant_on_dense_sets_of_any_size() {
    for id_space in [16, 1000, 1 << 16] {
        let ids: Vec<Id> = (0..id_space).step_by(2).collect();
        let first_attempt = Dense::capped(id_space, 1).energy_cap();
        assert!(
            first_attempt == 11 && contest::<Dense>(id_space, &ids).energy_max <= first_attempt + 1
        );
    }
}

/// Some IDs near one centre.
#[derive(Clone, Debug)]
struct Cluster {
    centre: u128,
    /// The offsets are multiplied by 2 to this power.
    spacing: u32,
    offsets: Vec<u128>,
}

prop_compose! {
    fn clusters()(
        centre in any::<u128>(),
        spacing in 0..100_u32,
        mut offsets in prop::collection::vec(0..512_u128, 1..300),
        alone in any::<bool>(),
    ) -> Cluster {
        if alone {
            offsets.truncate(1);
        }
        Cluster { centre, spacing, offsets }
    }
}

prop_compose! {
    /// An ID space and a set in it, which may be sparse, dense or clustered.
    fn id_sets()(
        space in any::<u128>(),
        shift in 28..128_u32,
        clusters in prop::collection::vec(clusters(), 1..12),
    ) -> (u128, Vec<Id>) {
        let id_space = (space >> shift) + 1;
        let mut ids = BTreeSet::new();
        for Cluster { centre, spacing, offsets } in clusters {
            for offset in offsets {
                ids.insert((centre % id_space + (offset << spacing)) % id_space);
            }
        }
        (id_space, ids.into_iter().collect())
    }
}

fn check_capped_dense(id_space: u128, ids: &[Id], attempts: u32) {
    let dense = Dense::capped(id_space, attempts);
    let execution = simulate(ids, Options::default(), async |radio, &id| {
        dense.compete(radio, Round::ZERO, id).await
    })
    .unwrap();
    let roles = execution.results.iter();
    let leaders = roles.filter(|&&role| role == Some(Role::Leader)).count();
    let last_block_bits = 1 << (attempts - 1);
    let is_dense_enough = (ids.len() as u128) << last_block_bits >= id_space;
    assert!(leaders <= 1);
    assert!(leaders == 1 || !is_dense_enough);
    assert!(execution.rounds <= dense.rounds());
    for energy in execution.energy {
        assert!(energy <= dense.energy_cap());
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn all_three_elect_in_spaces_up_to_2_to_the_100((id_space, ids) in id_sets()) {
        check_tournament(id_space, &ids);
        check_dense(id_space, &ids);
        check_pairing(id_space, &ids);
    }

    #[test]
    fn a_capped_dense_is_safe_and_keeps_its_cap(
        (id_space, ids) in id_sets(),
        attempts in 1..6_u32,
    ) {
        check_capped_dense(id_space, &ids, attempts);
    }
}
