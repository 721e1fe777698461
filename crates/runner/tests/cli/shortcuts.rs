//! What a command keeps in memory, or leaves unread, changes no result.

use std::fs;

use crate::support::Sandbox;

#[test]
fn kept_tallies_give_the_summary_that_the_stored_rows_give() {
    // Two parts, censored trials, a silent channel, and the columns of a radio.
    let sandbox = Sandbox::with(
        "[[sweep]]\nalgorithm = 'aloha'\nn = 1000\ntrials = 140_000\nmax_rounds = 4\n\
         [[sweep]]\nalgorithm = 'decay'\nn = 4\ntrials = 300\nmax_rounds = 20\n\
         engine = 'device'\nchannel = 'silent'\n\
         [[sweep]]\nalgorithm = 'decay'\nn = 4\ntrials = 300\n\
         radio = { transmit_mw = 50, listen_mw = 60, sleep_mw = 0.1, round_ms = 1 }",
    );
    sandbox.ok("run c.toml --out r");
    let files = ["r/summary.parquet", "r/distributions.parquet"].map(|name| sandbox.path(name));
    let contents = || files.each_ref().map(|file| fs::read(file).unwrap());
    let from_memory = contents();
    fs::remove_file(&files[0]).unwrap();
    sandbox
        .ok("run c.toml --out r")
        .stderr_has(" 0 simulated now");
    assert!(contents() == from_memory);
}

#[test]
fn a_damaged_table_that_a_check_needs_gives_an_error_and_no_verdict() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'aloha'\nn = 100\ntrials = 5000");
    sandbox.write(
        "e.toml",
        "title = 'Aloha'\nconfigs = ['c.toml']\n\
         [[check]]\nname = 'fits'\nagrees_with = 'computed'",
    );
    sandbox.ok("check e.toml --out r");
    for name in ["r/c/tails.parquet", "r/c/distributions.parquet"] {
        let sound = fs::read(sandbox.path(name)).unwrap();
        sandbox.write(name, "damaged");
        let ran = sandbox.elect("check e.toml --out r --stored");
        assert_eq!(ran.exits(2).stderr_has(name).out, "");
        sandbox.write(name, sound);
    }
}
