//! Nothing is lost, repeated or mixed, whatever happens between two runs.

use std::fs;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::{ELECT, Ran, SMALL, Sandbox, numbers};

/// Many parts, each long enough to be caught unfinished.
const LONG: &str = "trials = 8000\n[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nconstants = 'lean'\n\
                    n = { from = '2^30', to = '2^49', points = 20, spacing = 'log' }";

/// Starts a run, and returns once its folder has this many parts.
fn start_until(sandbox: &Sandbox, run: &str, parts: usize) -> Child {
    let mut command = sandbox.command(ELECT);
    let mut child = command
        .args(["run", "c.toml", "--threads", "2", "--out", run])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while sandbox.files(&format!("{run}/trials")).len() < parts {
        assert!(child.try_wait().unwrap().is_none(), "the run ended first");
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

fn signal(sandbox: &Sandbox, child: &Child, name: &str) {
    Ran::from(
        sandbox
            .command("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())]),
    )
    .exits(0);
}

#[test]
fn a_killed_run_resumes_to_the_rows_of_an_unbroken_one() {
    let sandbox = Sandbox::with(LONG);
    sandbox.ok("run c.toml --out whole");
    for (parts, name) in [(1, "KILL"), (5, "TERM"), (9, "KILL")] {
        let mut child = start_until(&sandbox, "broken", parts);
        signal(&sandbox, &child, name);
        assert!(!child.wait().unwrap().success());
        assert!(sandbox.trials("broken").height() < 160_000);
    }
    let left = 160_000 - sandbox.trials("broken").height() as u64;
    sandbox
        .ok("run c.toml --out broken")
        .stderr_has(&format!(" {} simulated now", indicatif::HumanCount(left)));
    sandbox.assert_same("whole", "broken");
}

#[test]
fn slow_trials_are_saved_long_before_their_part_is_full() {
    let slow = "trials = 100_000\n[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nn = 3000\nconstants = 'lean'\nengine = 'device'";
    let sandbox = Sandbox::with(slow);
    let mut child = start_until(&sandbox, "broken", 1);
    child.kill().and_then(|()| child.wait()).unwrap();
    let saved = sandbox.trials("broken").height();
    sandbox.write("c.toml", slow.replace("100_000", &(saved + 3).to_string()));
    sandbox
        .ok("run c.toml --out broken")
        .stderr_has(" 3 simulated now");
    sandbox.ok("run c.toml --out whole");
    sandbox.assert_same("whole", "broken");
}

#[test]
fn a_second_run_in_the_folder_is_refused_and_harms_nothing() {
    let sandbox = Sandbox::with(LONG);
    let mut first = start_until(&sandbox, "shared", 1);
    signal(&sandbox, &first, "STOP");
    sandbox.write("other.toml", SMALL);
    let second = sandbox.elect("run other.toml --out shared");
    signal(&sandbox, &first, "CONT");
    assert!(first.wait().unwrap().success());
    second.exits(2).stderr_has("another run");
    assert_eq!(sandbox.trials("shared").height(), 160_000);
}

#[test]
fn a_write_that_fails_halfway_leaves_no_half_file() {
    let sandbox = Sandbox::with(&format!(
        "{SMALL}\n[[sweep]]\nalgorithm = 'aloha'\nn = 99\ntrials = 100_000"
    ));
    let limited = "trap '' XFSZ; ulimit -f 64; exec \"$0\" run c.toml --threads 1 --out full";
    Ran::from(sandbox.command("sh").args(["-c", limited, ELECT]))
        .exits(3)
        .stderr_has("run the same command");
    assert_eq!(sandbox.trials("full").height(), 120);
    sandbox
        .ok("run c.toml --out full")
        .stderr_has("100,000 simulated now");
    sandbox.ok("run c.toml --out whole");
    sandbox.assert_same("whole", "full");
}

#[test]
fn only_new_trials_are_run_and_unwanted_ones_are_shelved() {
    let sandbox = Sandbox::with(SMALL);
    let run = |config: String, simulated: &str, rows: usize| {
        sandbox.write("c.toml", config);
        sandbox
            .ok("run c.toml --out r")
            .stderr_has(&format!(" {simulated} simulated now"));
        assert_eq!(sandbox.trials("r").height(), rows);
        assert_eq!(
            numbers(&sandbox.summary("r"), "trials")
                .iter()
                .flatten()
                .sum::<f64>(),
            rows as f64
        );
    };
    let larger = SMALL
        .replace("60", "100")
        .replace("[2, 1000]", "[2, 3, 1000]");
    run(SMALL.into(), "120", 120);
    run(SMALL.into(), "0", 120);
    run(larger.clone(), "180", 300);
    run(SMALL.replace("60", "10").replace("[2, 1000]", "3"), "0", 10);
    run(larger, "0", 300);
    sandbox.ok("run c.toml --out fresh");
    sandbox.assert_same("r", "fresh");
}

#[test]
fn a_damaged_or_missing_part_is_named_and_redone() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("run c.toml --out whole");
    sandbox.ok("run c.toml --out r");
    let part = sandbox.files("r/trials").remove(0);
    let (bytes, name) = (
        fs::read(&part).unwrap(),
        part.file_name().unwrap().to_str().unwrap(),
    );
    let flipped = |at: usize| Some([&bytes[..at], &[!bytes[at]], &bytes[at + 1..]].concat());
    for damage in [
        None,
        Some(Vec::new()),
        Some(bytes[..bytes.len() / 2].to_vec()),
        flipped(40),
        flipped(bytes.len() - 20),
    ] {
        damage
            .map_or_else(
                || fs::remove_file(&part),
                |damaged| fs::write(&part, damaged),
            )
            .unwrap();
        sandbox
            .ok("run c.toml --out r")
            .stderr_has(name)
            .stderr_has(" 60 simulated now");
        sandbox.assert_same("whole", "r");
    }
}

#[test]
fn rows_of_other_draws_are_never_mixed_in() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("run c.toml --out r");
    let manifest = sandbox.read("r/manifest.toml");
    let revision = manifest
        .lines()
        .find(|line| line.starts_with("las-vegas-no-cd = "))
        .unwrap();
    for (old, new, complaint) in [
        (revision, "las-vegas-no-cd = 0", "draws differently"),
        (revision, "las-vegas-no-cd = 99", "upgrade"),
        ("format_version = 1", "format_version = 99", "upgrade"),
    ] {
        sandbox.write("r/manifest.toml", manifest.replace(old, new));
        sandbox
            .elect("run c.toml --out r")
            .exits(2)
            .stderr_has(complaint);
    }
    sandbox.write("r/manifest.toml", manifest);
    sandbox.write("c.toml", SMALL.replace("seed = 7", "seed = 8"));
    sandbox
        .elect("run c.toml --out r")
        .exits(2)
        .stderr_has("`seed` 7")
        .stderr_has("--restart");
    sandbox.ok("run c.toml --out r --restart");
    sandbox.ok("run c.toml --out fresh");
    sandbox.assert_same("r", "fresh");
    assert_eq!(sandbox.trials("r/shelved/restart-1").height(), 120);
}

/// Stands for a protocol that was edited and rebuilt without a new revision.
#[test]
fn rows_that_a_rebuilt_program_would_not_draw_are_noticed() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("run c.toml --out r");
    let parts = sandbox.files("r/trials");
    fs::copy(&parts[0], &parts[1]).unwrap();
    fs::remove_file(sandbox.path("r/.ledger.toml")).unwrap();
    sandbox
        .elect("run c.toml --out r")
        .exits(2)
        .stderr_has("draws differently");
}
