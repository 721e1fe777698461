//! `submit`, with scripts in place of Slurm's commands. `make test-slurm` runs
//! it against a real Slurm.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{ELECT, Ran, SMALL, Sandbox};

fn cluster() -> Sandbox {
    let sandbox = Sandbox::with(SMALL);
    mock(&sandbox, "sbatch", "echo \"$@\" >> calls; echo '41;far'");
    mock(&sandbox, "squeue", "");
    sandbox
}

fn mock(sandbox: &Sandbox, name: &str, body: &str) {
    sandbox.write(name, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

/// Words are split at spaces, and `~` stands for a space within one.
fn submit(sandbox: &Sandbox, line: &str) -> Ran {
    sandbox.write("calls", "");
    let mut command = sandbox.command(ELECT);
    command.env("PATH", sandbox.path("")).arg("submit");
    command
        .args(line.split(' ').map(|word| word.replace('~', " ")))
        .into()
}

fn job(sandbox: &Sandbox, out: &str, script: &str, task: &str) -> Ran {
    let mut command = sandbox.command("sh");
    command.arg(format!("{out}/slurm/{script}.sh"));
    command.env("SLURM_ARRAY_TASK_ID", task).into()
}

#[test]
fn job_scripts_keep_odd_names_as_text_and_resubmit_only_what_is_unfinished() {
    let (sandbox, odd) = (cluster(), "a 'b' $(touch x) `touch x`; %j\nc");
    let line = format!(
        "c.toml --shards 3 --out {} -- --time=5",
        odd.replace(' ', "~")
    );
    submit(&sandbox, &line).exits(0);
    let calls = sandbox.read("calls");
    assert!(calls.contains("%%j\nc/slurm/shard-%a-%A.log --array=1-3 --time=5"));
    assert!(calls.contains("--time=5 --dependency=afterany:41 --clusters=far"));
    job(&sandbox, odd, "shard", "1").exits(0);
    job(&sandbox, odd, "shard", "3").exits(0);
    job(&sandbox, odd, "merge", "")
        .exits(2)
        .stderr_has("shard 2/3 is missing");
    submit(&sandbox, &line).exits(0);
    assert!(sandbox.read("calls").contains("--array=2-2"));
    job(&sandbox, odd, "shard", "2").exits(0);
    job(&sandbox, odd, "merge", "").exits(0);
    sandbox.ok("run c.toml --out whole");
    sandbox.assert_same("whole", odd);
    assert!(!sandbox.path("x").exists());
}

#[test]
fn no_stored_row_is_simulated_again() {
    let sandbox = cluster();
    sandbox.ok("run c.toml trials=10 --out o");
    submit(&sandbox, "o/config.toml --shards 2").stdout_has("o has every row");
    assert_eq!(sandbox.read("calls"), "");

    // Each point then has trials 0 to 10, 20 to 30 and 40 to 50 of its 60.
    submit(&sandbox, "c.toml --shards 6 --out o").stdout_has("5 of 6 shards");
    for task in ["3", "5"] {
        job(&sandbox, "o", "shard", task).exits(0);
    }
    submit(&sandbox, "c.toml --shards 1 --out o").exits(0);
    job(&sandbox, "o", "shard", "1").stderr_has(" 60 simulated now");
    submit(&sandbox, "c.toml --shards 4 --out o").stdout_has("the merge");
    assert_eq!(sandbox.read("calls").lines().count(), 1);
    job(&sandbox, "o", "merge", "").stderr_has(" 0 simulated now");

    fs::remove_dir_all(sandbox.path("o/shards")).unwrap();
    sandbox.write("c.toml", SMALL.replace("60", "100"));
    submit(&sandbox, "c.toml --shards 2 --out o").stdout_has("1 of 2 shards");
    job(&sandbox, "o", "shard", "2").stderr_has(" 80 simulated now");
    job(&sandbox, "o", "merge", "").stderr_has(" 0 simulated now");
    sandbox.ok("run c.toml --out whole");
    sandbox.assert_same("whole", "o");
}

#[test]
fn jobs_that_may_not_have_ended_stop_a_submission() {
    let sandbox = cluster();
    submit(&sandbox, "c.toml --shards 2 --out o").exits(0);
    let (script, again) = (
        sandbox.read("o/slurm/shard.sh"),
        "c.toml --shards 3 --out o",
    );
    let far =
        "[ \"$4\" != --clusters=far ] || echo \"CLUSTER: far\n41 $(pwd -P)/o/slurm/shard.sh//\"";
    mock(&sandbox, "squeue", far);
    submit(&sandbox, again)
        .exits(2)
        .stderr_has("`scancel --clusters=far 41`");
    mock(&sandbox, "squeue", "echo down >&2; exit 1");
    submit(&sandbox, again)
        .exits(2)
        .stderr_has("have ended: down");
    assert_eq!(sandbox.read("o/slurm/shard.sh"), script);
    // The number has gone to another job.
    mock(
        &sandbox,
        "squeue",
        "echo '41 /elsewhere/o/slurm/shard.sh//'",
    );
    submit(&sandbox, again).exits(0);
}
