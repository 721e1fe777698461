//! Configs as people write them, and as they miswrite them.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{SMALL, Sandbox, texts};

#[test]
fn each_mistake_is_refused_with_its_line_and_its_mend_before_any_work() {
    for (sweep, line, mend) in [
        (
            "algorithm = 'las-vegas-nocd'\nn = 4",
            2,
            "did you mean `las-vegas-no-cd`?",
        ),
        ("algoritm = 'aloha'\nn = 4", 2, "did you mean `algorithm`?"),
        (
            "algorithm = 'las-vegas-sender-cd'\nn = 4\nepsilom = 0.5",
            4,
            "did you mean `epsilon`?",
        ),
        (
            "algorithm = 'las-vegas-no-cd'\nn = 4\nepsilon = 0.5",
            4,
            "does not take this key",
        ),
        (
            "algorithm = 'las-vegas-sender-cd'\nn = 4\nepsilon = 1",
            4,
            "below 1",
        ),
        ("algorithm = 'aloha'\nn = [4,\n1]", 4, "2 or more"),
        ("algorithm = 'aloha'\nn = 2.5", 3, "whole"),
        ("algorithm = 'aloha'\nn = 2^40", 3, "quotes"),
        ("algorithm = 'aloha'\nn = '2^2^49'", 3, "2^2^48"),
        ("algorithm = 'aloha'\nn = []", 3, "empty"),
        ("algorithm = 'aloha'", 1, "`n` is missing"),
        ("algorithm = 'aloha'\nn = 4\nN = 5", 4, "keep one"),
        ("algorithm = 'aloha'\nn = 4\ntrials = 0", 4, "from 1"),
        (
            "algorithm = 'aloha'\nn = 4\ntrials = 1e12",
            4,
            "10000000000",
        ),
        ("algorithm = 'aloha'\nn = 4\nseed = 1", 4, "move it"),
        (
            "algorithm = 'aloha'\nn = 4\nchannel = 'silent'",
            4,
            "max_rounds",
        ),
        (
            "algorithm = 'aloha'\nn = { from = 2, to = 9, points = 1e9 }",
            3,
            "10000",
        ),
        (
            "algorithm = 'aloha'\nn = { from = 2, to = 9999, points = 9000 }\nestimate = [2, 3]",
            1,
            "10000 points",
        ),
        (
            "algorithm = 'aloha'\nn = '2^40'\nengine = 'device'",
            3,
            "engine = \"cohort\"",
        ),
        (
            "algorithm = 'basic'\nn = 4\ncapacity = 4\nengine = 'cohort'",
            5,
            "auto",
        ),
        ("algorithm = 'basic'\nn = 4", 1, "capacity"),
        (
            "algorithm = 'basic'\nn = 4\ncapacity = 4\nconstants = { slots_per_device = 0, listens = 1, sampling = 1 }",
            5,
            "from 1",
        ),
        (
            "algorithm = 'tournament'\nid_space = 8\nids = [1, 8]",
            4,
            "0 to 7",
        ),
        (
            "algorithm = 'tournament'\nid_space = 8\nn = 9",
            3,
            "raise it",
        ),
    ] {
        let sandbox = Sandbox::with(&format!(
            "[[sweep]]\n{sweep}\n\n[[sweep]]\nalgorithm = 'aloha'\nn = 2"
        ));
        sandbox
            .elect("run c.toml")
            .exits(2)
            .stderr_has(&format!("c.toml:{line}:"))
            .stderr_has(mend);
        assert!(!sandbox.path("results").exists());
    }
}

#[test]
fn files_that_are_no_config_are_refused() {
    let sandbox = Sandbox::with("");
    sandbox.write("big.toml", "#".repeat(2 << 20));
    sandbox.write("deep.toml", format!("sweep = {}", "[".repeat(100_000)));
    for name in ["c.toml", "absent.toml", "big.toml", "deep.toml", "."] {
        sandbox
            .elect(&format!("run {name}"))
            .exits(2)
            .stderr_has(name);
    }
    sandbox.write("c.toml", SMALL);
    for flags in ["--shard 0/2", "--shard 3/2", "--threads 0", "--out c.toml"] {
        sandbox.elect(&format!("run c.toml {flags}")).exits(2);
    }
}

#[test]
fn every_way_of_saving_a_config_gives_the_same_rows() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("run c.toml --out plain");
    let commented = format!("# 領袖選舉 ñ\n{SMALL}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let respelled = SMALL
        .replace("las-vegas-no-cd", "Las_Vegas_No_CD")
        .replace("trials = 60", "Trials = 6e1")
        .replace("[[sweep]]", "[[Sweep]]")
        .replace("[2, 1000]", r#"[2, "2**1", 1e3, "1_000", "10^3"]"#)
        .replace(
            "\"lean\"",
            "[\"LEAN\", { slots_per_device = 1, listens = 1, sampling = 0.9 }]\ngrowth = 2.0",
        );
    for (name, bytes) in [
        (
            "bom",
            format!("\u{FEFF}{}", commented.replace('\n', "\r\n")).into_bytes(),
        ),
        (
            "little",
            utf16(&format!("\u{FEFF}{commented}"), u16::to_le_bytes),
        ),
        (
            "big",
            utf16(&format!("\u{FEFF}{commented}"), u16::to_be_bytes),
        ),
        ("unmarked", utf16(&commented, u16::to_le_bytes)),
        (
            "legacy",
            [b"# caf\xE9 \x93\x81\n", SMALL.as_bytes()].concat(),
        ),
        ("respelled", respelled.into_bytes()),
    ] {
        sandbox.write("c.toml", bytes);
        sandbox.ok(&format!("run c.toml --out {name}"));
        sandbox.assert_same("plain", name);
    }
}

#[test]
fn a_seed_may_pass_2_to_the_63() {
    let sandbox = Sandbox::with(&SMALL.replace("seed = 7", "seed = 18446744073709551615"));
    sandbox.ok("run c.toml --out bare");
    sandbox.write("c.toml", SMALL.replace("seed = 7", "seed = '2^64-1'"));
    sandbox.ok("run c.toml --out quoted");
    sandbox.assert_same("bare", "quoted");
    sandbox.ok("trace bare --point n=2");
}

#[test]
fn ranges_land_on_round_values() {
    let sandbox = Sandbox::with(
        "trials = 1\n[[sweep]]\nalgorithm = 'aloha'\nn = [{ from = 2, to = 8, points = 4 }, \
         { from = 16, to = 256, points = 3, spacing = 'log' }, { from = '2^2^13', to = '2^2^14', points = 3, spacing = 'loglog' }]",
    );
    sandbox.ok("run c.toml");
    assert_eq!(
        texts(&sandbox.summary("results/c"), "n").join(" "),
        "2 4 6 8 16 64 256 2^2^13 2^2^13.5 2^2^14"
    );
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mangled_config_is_planned_or_refused(at in 0..SMALL.len(), cut in 0..4_usize, junk in r#"[-0-9e^.*\[\]{}=,"'\n a-zñ]{0,4}"#) {
        let sandbox = Sandbox::with(&format!("{}{junk}{}", &SMALL[..at], &SMALL[(at + cut).min(SMALL.len())..]));
        let ran = sandbox.elect("plan c.toml");
        prop_assert!(ran.status == 0 || (ran.status == 2 && ran.err.contains("c.toml:")), "{}", ran.err);
    }
}
