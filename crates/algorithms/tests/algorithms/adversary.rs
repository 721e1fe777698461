//! `Setup::adversary`.

use elect_algorithms::{Contest, Tournament};
use elect_channel::{
    Ending, Id, NoCd, Options, Outcome, Protocol, Radio, Role, Round, Streams, Trial, elect,
};
use elect_maths::{log2, powi};
use proptest::prelude::*;
use rand::RngExt;

use crate::support::{own_setup, run_on, seeded, setup};

/// A tournament without its announcement, which ignores the lowest `skipped`
/// bits of an ID.
struct Levels {
    tournament: Tournament,
    skipped: u32,
}

impl Protocol for Levels {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, id: Id) -> Role {
        self.tournament
            .compete(radio, Round::ZERO, id >> self.skipped)
            .await
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.tournament.rounds())
    }
}

fn levels(bits: u32, skipped: u32) -> Levels {
    Levels {
        tournament: Tournament::over(1 << (bits - skipped)),
        skipped,
    }
}

#[test]
fn the_tournaments_levels_meet_the_bound_for_a_pair() {
    for bits in [1, 5, 10] {
        let attack = own_setup(levels(bits, 0), 1 << bits).adversary(2).unwrap();
        assert_eq!(attack.mean_silent_energy(), f64::from(bits));
        assert_eq!((attack.deaf_ids().len(), attack.defeats()), (1, false));
    }
}

#[test]
fn each_level_cut_from_the_tournament_doubles_the_set_that_defeats_it() {
    for skipped in 1..=4 {
        let setup = own_setup(levels(10, skipped), 1 << 10);
        let n = 1 << skipped;
        assert!(setup.adversary(n).unwrap().defeats());
        assert!(!setup.adversary(n + 1).unwrap().defeats());
    }
}

#[test]
fn it_defeats_a_table_cut_below_the_bound() {
    // Two repetitions cost 8 on a silent channel, and 2^12 · 2^-8 = 16.
    let keys = [
        ("id_space", "2^12"),
        ("constants", "lean"),
        ("repetitions", "2"),
    ];
    let attack = setup("derandomized", 16, &keys).adversary(16).unwrap();
    assert_eq!(
        (attack.mean_silent_energy(), attack.defeats()),
        (8.0, true),
        "{attack}"
    );
    assert_eq!(
        run_on("derandomized", &attack.deaf_ids()[..16], &keys).outcome,
        Outcome::Failed
    );
}

#[test]
fn correct_protocols_pay_the_bound_and_stand() {
    for algorithm in ["tournament", "dense", "derandomized"] {
        for n in [2, 5, 50] {
            let attack = setup(algorithm, n, &[("id_space", "100")])
                .adversary(n)
                .unwrap();
            assert!(
                !attack.defeats() && attack.deaf_ids().len() < n,
                "{algorithm}: {attack}"
            );
            assert!(attack.mean_silent_energy() >= log2(100.0 / (n - 1) as f64));
        }
    }
}

/// Listens until it hears something.
pub struct Patient;

impl Protocol for Patient {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, _: Id) -> Role {
        let mut round = Round::ZERO;
        while !radio.listen(round).await.is_message() {
            round += 1;
        }
        Role::Follower
    }
}

#[test]
fn what_the_lemma_or_memory_does_not_cover_is_refused() {
    for (setup, key, remedy) in [
        (
            setup("pairing", 2, &[("id_space", "8")]),
            "algorithm",
            "No-CD",
        ),
        (setup("estimate", 2, &[]), "algorithm", "deterministic"),
        (
            setup("tournament", 2, &[("id_space", "2^19")]),
            "id_space",
            "2^18",
        ),
        (own_setup(Patient, 8), "algorithm", "still running"),
    ] {
        let refusal = setup.adversary(2).unwrap_err();
        assert!(
            refusal.key == key && refusal.reason.contains(remedy),
            "{refusal}"
        );
    }
}

/// Acts at random in some of 12 rounds, and leads if it ever hears anything.
#[derive(Clone, Copy)]
struct Babble(Streams);

impl Protocol for Babble {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, id: Id) -> Role {
        let mut row = self.0.row(id);
        let mut heard = false;
        for round in (0..12).map(Round::new) {
            match row.random_range(0..6) {
                0 => radio.transmit(round, 0).await,
                1 => heard |= radio.listen(round).await.is_message(),
                _ => {}
            }
        }
        Role::leader_if(heard)
    }
}

fn babble_among(babble: &Babble, ids: &[Id]) -> Trial {
    let election = elect(babble, ids.iter().copied(), Options::default());
    election.unwrap().trial
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn it_finds_as_many_deaf_ids_as_the_lemma_promises(
        seed in any::<u64>(),
        id_space in 2..300_u128,
    ) {
        let babble = Babble(Streams::new(seed, "babble"));
        let mut promised = 0.0;
        for id in 0..id_space {
            let silent_energy = babble_among(&babble, &[id]).energy_max;
            promised += powi(0.5, silent_energy as i32);
        }
        let attack = own_setup(babble, id_space).adversary(2).unwrap();
        let deaf = attack.deaf_ids();
        prop_assert!(deaf.len() as f64 >= promised);
        prop_assert_eq!(babble_among(&babble, deaf).leaders, 0);
        // In a crowd, collisions could hide a message that a pair would hear.
        for pair in deaf.windows(2) {
            prop_assert_eq!(babble_among(&babble, pair).leaders, 0);
        }
    }
}
