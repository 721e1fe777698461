//! Folders on a cluster's file systems: with no locks, with locks on one node
//! only, across two disks, and through a power cut.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, SystemTime};

use crate::support::{ELECT, Ran, SMALL, Sandbox};

/// It would go on for hours, and saves a part within moments.
const ENDLESS: &str = "run algorithm=aloha n=100 trials=1e10 --threads 1 --out r";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with(SMALL);
    sandbox.write("fs.c", include_str!("../programs/file_system.c"));
    sandbox
        .run("cc", "-shared -fPIC fs.c -o fs.so -ldl")
        .exits(0);
    sandbox
}

/// `elect`, on the file system that `setting` picks in `file_system.c`.
fn elect(sandbox: &Sandbox, setting: &str, line: &str) -> Command {
    let mut command = sandbox.command(ELECT);
    command.env("LD_PRELOAD", sandbox.path("fs.so"));
    command.env(setting, "1").args(line.split(' '));
    command
}

/// Kills its process, even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn start_endless(sandbox: &Sandbox, setting: &str) -> Running {
    let mut command = elect(sandbox, setting, ENDLESS);
    let mut running = Running(command.stderr(Stdio::null()).spawn().unwrap());
    while sandbox.files("r/trials").is_empty() {
        assert_eq!(running.0.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    running
}

fn make_old(sandbox: &Sandbox, name: &str) {
    let file = File::options().write(true).open(sandbox.path(name));
    let long_ago = SystemTime::now() - Duration::from_secs(3600);
    file.unwrap().set_modified(long_ago).unwrap();
}

#[test]
fn without_locks_a_living_run_keeps_its_folder_and_a_dead_one_does_not() {
    let sandbox = sandbox();
    let first = start_endless(&sandbox, "NO_LOCKS");
    let mut second = elect(&sandbox, "NO_LOCKS", "run c.toml --out r --restart");
    Ran::from(&mut second)
        .exits(2)
        .stderr_has("is using this folder");
    drop(first);
    make_old(&sandbox, "r/.holder");
    Ran::from(&mut second).exits(0);
    assert_eq!(sandbox.trials("r").height(), 120);
    assert!(!sandbox.path("r/.holder").exists());
}

#[test]
fn a_run_on_another_node_is_noticed_though_the_lock_is_free() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("r")).unwrap();
    let heartbeat =
        "for i in $(seq 600); do echo node7 1 $i >r/next; mv r/next r/.holder; sleep 0.1; done";
    sandbox.write("r/.holder", "node7 1 0");
    let _other = Running(
        sandbox
            .command("sh")
            .args(["-c", heartbeat])
            .spawn()
            .unwrap(),
    );
    sandbox
        .elect("run c.toml --out r")
        .exits(2)
        .stderr_has("another run on node7 is using this folder");
    assert!(!sandbox.path("r/manifest.toml").exists());
}

#[test]
fn a_run_that_was_taken_for_dead_stops_and_leaves_the_folder_alone() {
    let sandbox = sandbox();
    let mut first = start_endless(&sandbox, "NODE_LOCKS");
    sandbox.write("next", "node7 1 0\n");
    fs::rename(sandbox.path("next"), sandbox.path("r/.holder")).unwrap();
    assert_eq!(first.0.wait().unwrap().code(), Some(3));
    assert_eq!(sandbox.read("r/.holder"), "node7 1 0\n");
}

#[test]
fn trials_may_be_on_another_disk_and_stay_there() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("r")).unwrap();
    symlink("../far", sandbox.path("r/trials")).unwrap();
    let run = |more: &str| {
        Ran::from(&mut elect(
            &sandbox,
            "TWO_DISKS",
            &format!("run c.toml --out r{more}"),
        ))
    };
    run("").exits(2).stderr_has("this link leads nowhere");

    fs::create_dir(sandbox.path("far")).unwrap();
    run("").exits(0);
    run(" n=2").exits(0).stderr_has("1 part moved");
    assert_eq!(sandbox.files("far").len(), 1);
    run("").exits(0).stderr_has(" 0 simulated now");
    run(" --restart").exits(0).stderr_has(" 120 simulated now");

    assert!(sandbox.path("r/trials").is_symlink());
    assert_eq!(sandbox.files("r/shelved/restart-1/trials").len(), 2);
    sandbox.ok("run c.toml --out whole");
    sandbox.assert_same("whole", "r");
}

#[test]
fn a_summary_reaches_the_disk_after_its_rows_and_leaves_it_before_them() {
    let sandbox = sandbox();
    let steps = |line| {
        Ran::from(&mut elect(&sandbox, "SHOW_ORDER", line))
            .exits(0)
            .err
    };
    let assert_synced_between = |steps: &str, before: usize, directory: &str, after: usize| {
        let sync = format!("sync {directory}\n");
        assert!(
            before < after && steps[before..after].contains(&sync),
            "{steps}"
        );
    };

    let first = steps("run c.toml --out r");
    let last_part = first.rfind("rename r/trials/").unwrap();
    let summary = first.find("rename r/summary.parquet").unwrap();
    assert_synced_between(&first, last_part, "trials", summary);
    assert_synced_between(&first, summary, "r", first.len());

    let restart = steps("run c.toml --out r --restart");
    let summary = restart.find("restart-1/summary.parquet").unwrap();
    let rows = restart.find("restart-1/trials").unwrap();
    assert_synced_between(&restart, summary, "r", rows);
}
