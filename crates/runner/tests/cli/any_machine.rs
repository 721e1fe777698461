//! Results do not depend on the system's maths library.

#![cfg(target_os = "linux")]

use std::ffi::OsStr;
use std::process::Command;

use crate::support::{ELECT, Ran, Sandbox};

/// Every algorithm, and every way in which a float can reach a draw, a
/// schedule, a name or the number of trials.
const CONFIG: &str = r#"
seed = 11
trials = 150

[[sweep]]
algorithm = ["estimate", "las-vegas-no-cd", "las-vegas-sender-cd"]
n = [5, 1621, "2^2^5.26", "2^99.5", "2^2^47.3"]
constants = "lean"

[[sweep]]
algorithm = ["estimate", "las-vegas-no-cd"]
n = [3, 1e9, "2^2^20.5"]
constants = ["paper", { slots_per_device = 3, listens = 2, sampling = "2^-0.5" }]
trials = 10

[[sweep]]
algorithm = ["aloha", "decay", "halving", "willard", "nakano-olariu", "monte-carlo-sweep", "lavault", "monte-carlo-log-star"]
n = { from = 7, to = "2^2^8.3", points = 4, spacing = "loglog" }

[[sweep]]
algorithm = "las-vegas-sender-cd"
n = 1000
epsilon = { from = 0.2, to = 0.9, points = 5, spacing = "log" }
constants = "lean"
trials = 5000
precision = 0.02

[[sweep]]
algorithm = ["tournament", "dense", "pairing", "derandomized"]
n = 3
id_space = "2^2^6.3"
trials = 10

[[sweep]]
algorithm = "derandomized"
n = [2, 12]
id_space = 100
constants = "lean"
ids = "worst"
trials = 1

[[sweep]]
algorithm = "partitions"
n = 3
id_space = "2^70.1"
parts = 16

[[sweep]]
algorithm = "basic"
n = 9
capacity = 16

[[sweep]]
algorithm = "few-devices"
n = 9
deadline = 8

[[sweep]]
algorithm = "good-bins"
n = 9
bins = 100
"#;

fn build_other_libm(sandbox: &Sandbox) {
    sandbox.write("other_libm.c", include_str!("other_libm.c"));
    sandbox
        .run(
            "cc",
            "-shared -fPIC -fno-builtin -o other_libm.so other_libm.c -ldl",
        )
        .exits(0);
}

fn elsewhere(sandbox: &Sandbox, program: impl AsRef<OsStr>) -> Command {
    let mut command = sandbox.command(program.as_ref());
    command.env("LD_PRELOAD", sandbox.path("other_libm.so"));
    command
}

#[test]
fn another_maths_library_gives_the_same_files() {
    let sandbox = Sandbox::with(CONFIG);
    build_other_libm(&sandbox);
    let here = sandbox.ok("run c.toml --out here");
    let there =
        Ran::from(elsewhere(&sandbox, ELECT).args(["run", "c.toml", "--out", "there"])).exits(0);
    assert_eq!(here.out, there.out);
    sandbox.assert_same("here", "there");
    assert_eq!(
        sandbox.read("here/manifest.toml"),
        sandbox.read("there/manifest.toml")
    );

    // Without its ledger, a run replays stored trials before it goes on.
    std::fs::remove_file(sandbox.path("there/.ledger.toml")).unwrap();
    sandbox
        .ok("run c.toml --out there")
        .stderr_has(" 0 simulated now");
}

/// The control: were the library not loaded, the test above could not fail.
#[test]
fn the_other_library_does_change_what_the_system_computes() {
    let sandbox = Sandbox::with("");
    build_other_libm(&sandbox);
    let this_test = std::env::current_exe().unwrap();
    let arguments = ["--ignored", "--nocapture", "print_the_systems_values"];
    let here = Ran::from(sandbox.command(&this_test).args(arguments))
        .exits(0)
        .err;
    let there = Ran::from(elsewhere(&sandbox, &this_test).args(arguments))
        .exits(0)
        .err;
    let changed = here.lines().zip(there.lines()).filter(|(a, b)| a != b);
    assert_eq!(changed.count(), 7, "{here}\n{there}");
}

#[test]
#[ignore = "the test above runs it as a program of its own"]
#[expect(
    clippy::disallowed_methods,
    reason = "it shows what the system computes"
)]
fn print_the_systems_values() {
    let functions: [fn(f64) -> f64; 7] = [
        f64::exp,
        f64::exp2,
        f64::exp_m1,
        f64::ln,
        f64::ln_1p,
        f64::log2,
        |x| x.powf(0.3),
    ];
    let arguments: Vec<f64> = (1..30)
        .map(|k| std::hint::black_box(f64::from(k) / 7.0))
        .collect();
    for function in functions {
        let values: Vec<f64> = arguments.iter().copied().map(function).collect();
        eprintln!("{values:?}");
    }
}
