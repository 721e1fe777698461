//! The how-to's example, and the tests that every algorithm shares.

use std::path::Path;

use elect::algorithms::catalogue::{Algorithm, CATALOGUE, Setup};
use elect::channel::{Coins, NoCd, Protocol, Radio, Role, Round};
use elect::rand::RngExt;

use crate::support::{ELECT, Ran, Sandbox, numbers};

#[path = "../../examples/lottery.rs"]
#[expect(dead_code, reason = "its `main` is run as a program of its own")]
mod lottery;

#[test]
fn every_algorithm_passes_the_shared_tests() {
    for algorithm in CATALOGUE.iter().chain([&lottery::LOTTERY]) {
        elect::verify(algorithm).unwrap();
    }
}

#[test]
fn the_shared_tests_catch_a_second_leader() {
    struct Rash;

    impl Protocol for Rash {
        type Model = NoCd;
        type Own = Coins;

        async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
            let role = Role::leader_if(coins.random_bool(0.01));
            elect::algorithms::announce(radio, Round::ZERO, role).await;
            role
        }
    }

    let rash = Algorithm {
        build: |_| Ok(Setup::randomized(Rash)),
        ..lottery::LOTTERY
    };
    assert!(elect::verify(&rash).unwrap_err().contains("2 leaders"));
}

#[test]
fn the_how_to_shows_the_example_as_it_is() {
    assert!(
        include_str!("../../../../docs/add-a-protocol.md")
            .contains(include_str!("../../examples/lottery.rs"))
    );
}

#[test]
fn a_users_program_gets_sweeps_tables_figures_and_traces() {
    let sandbox =
        Sandbox::with("trials = 50\n[[sweep]]\nalgorithm = 'lottery'\nn = [6, 100]\nfactor = 8");
    let program = Path::new(ELECT).with_file_name("examples/lottery");
    let own = |line: &str| Ran::from(sandbox.command(&program).args(line.split(' '))).exits(0);
    own("list").says("factor");
    own("run c.toml");
    assert_eq!(
        numbers(&sandbox.trials("results/c"), "factor"),
        [Some(8.0); 100]
    );
    assert!(
        sandbox
            .path("results/c/figures/energy-and-time-by-n.png")
            .exists()
    );
    own("trace results/c --point n=6").says("8 slots");
}

/// The user's program has one more column, as a later release may.
#[test]
fn stored_parts_gain_new_columns_without_being_run_again() {
    let sandbox = Sandbox::with(crate::support::SMALL);
    sandbox.ok("run c.toml");
    let (before, program) = (
        sandbox.trials("results/c"),
        Path::new(ELECT).with_file_name("examples/lottery"),
    );
    Ran::from(sandbox.command(program).args(["run", "c.toml"]))
        .exits(0)
        .tells(" 0 simulated now");
    assert!(before.equals_missing(&sandbox.trials("results/c").drop("factor").unwrap()));
}
