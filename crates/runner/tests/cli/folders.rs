//! The user's files in our folders, our stale pictures, and folders that cannot
//! be written to.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::released::with_released;
use crate::support::Sandbox;

const TINY: &str =
    "[[sweep]]\nalgorithm = 'halving'\nn = [4, 8, 16]\ntrials = 9\nengine = 'device'";
const DEFAULT: &str = "r/figures/energy-and-time-by-n";

fn finished_run() -> Sandbox {
    let sandbox = Sandbox::with(TINY);
    sandbox.ok("run c.toml --out r");
    sandbox
}

fn names(sandbox: &Sandbox, folder: &str) -> String {
    let mut names = Vec::new();
    for path in sandbox.files(folder) {
        names.push(path.file_name().unwrap().display().to_string());
    }
    names.retain(|name| !name.starts_with('.'));
    names.join(" ")
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        match fs::read(&path) {
            Ok(bytes) => files.extend([(path, bytes)]),
            Err(_) => files.extend(contents(&path)),
        }
    }
    files
}

/// As a run in progress holds it.
fn hold(sandbox: &Sandbox) -> File {
    let lock = File::open(sandbox.path("r/.lock")).unwrap();
    lock.lock().unwrap();
    lock
}

#[test]
fn the_users_files_stay_through_every_kind_of_rerun() {
    let sandbox = finished_run();
    fs::create_dir(sandbox.path("r/figures/talk")).unwrap();
    let written = [
        "figures/poster.svg",
        "figures/talk/a.png",
        "trials/notes.txt",
    ];
    for name in written {
        sandbox.write(&format!("r/{name}"), "mine");
    }
    // These have names like ours, and one is a copy of ours.
    let drawn = ["figures/plot-abcdef.svg", "figures/plot-abcdef.png"];
    for name in drawn {
        sandbox.ok(&format!("plot r --out r/{name}"));
    }
    let copy = "figures/energy-and-time-by-n-old.svg";
    sandbox.write(
        &format!("r/{copy}"),
        sandbox.read(&format!("{DEFAULT}.svg")),
    );
    let before = contents(&sandbox.path("r"));

    sandbox.ok("run c.toml --shard 1/1 --out shard");
    for rerun in [
        "run c.toml trials=5",
        "run c.toml --restart",
        "merge shard --restart",
    ] {
        let ran = sandbox.ok(&format!("{rerun} --out r"));
        assert!(!ran.err.contains("warning"), "{}", ran.err);
        for name in [&written[..], &drawn, &[copy]].concat() {
            let path = sandbox.path(&format!("r/{name}"));
            assert_eq!(fs::read(&path).ok().as_ref(), before.get(&path), "{name}");
        }
    }
    assert_eq!(sandbox.files("r/shelved/restart-1/figures").len(), 2);

    sandbox.write("r/trials/mine.parquet", "mine");
    let ran = sandbox.ok("run c.toml --out r");
    ran.stderr_has("mine.parquet is not a part");
    assert_eq!(sandbox.read("r/shelved/mine.parquet.set-aside"), "mine");
}

#[test]
fn pictures_go_when_their_rows_change_unless_they_were_edited() {
    let sandbox = Sandbox::with(TINY);
    let shard = "run c.toml --shard 1/2 --out r";
    sandbox.ok(shard);
    sandbox.elect("fit r --law log~n");
    sandbox.ok("trace r --point n=4");
    let plot = sandbox
        .ok("plot r --y rounds")
        .out
        .replace(".png\n", ".svg");
    sandbox.ok(shard);
    assert_eq!(sandbox.files("r/figures").len(), 8);

    let edit = |name: &str| {
        let edited = sandbox.read(name).replace("#FFFFFF", "#FFFFEE");
        sandbox.write(name, &edited);
        edited
    };
    let (own, default) = (edit(&plot), edit(&format!("{DEFAULT}.svg")));
    // The config is the same, but the rows are not.
    sandbox
        .ok("run c.toml --out r")
        .stderr_has(&format!("{plot} was edited"))
        .stderr_has("needs its name");
    assert_eq!(sandbox.files("r/figures").len(), 3);
    assert_eq!(sandbox.read(&plot), own);
    let shelved = sandbox.read("r/shelved/figures/energy-and-time-by-n.svg");
    assert_eq!(shelved, default);

    sandbox.ok("run c.toml n=4 --out r");
    assert!(!names(&sandbox, "r/figures").contains("time-by-n."));
}

#[test]
fn a_picture_of_sampled_times_goes_when_the_summary_gains_computed_ones() {
    let sandbox = with_released("runs/small");
    let plot = sandbox.ok("plot old --y rounds").out;
    assert!(sandbox.path(plot.trim()).exists());
    sandbox.ok("run old/config.toml --out old");
    assert!(!sandbox.path(plot.trim()).exists());
}

#[test]
fn unmarked_pictures_of_an_earlier_version_are_shelved_and_never_deleted() {
    let sandbox = finished_run();
    let svg = sandbox.read(&format!("{DEFAULT}.svg"));
    let plain = &svg[..svg.rfind("<!--").unwrap()];
    for name in ["energy-and-time-by-n", "fit-rounds-0a1b", "fit-for-talk"] {
        sandbox.write(&format!("r/figures/{name}.svg"), plain);
        sandbox.write(&format!("r/figures/{name}.png"), "pixels");
    }
    let ran = sandbox.ok("run c.toml trials=5 --out r");
    ran.stderr_has("fit-rounds-0a1b.png looks like");
    let default = "energy-and-time-by-n.png energy-and-time-by-n.svg";
    for (folder, name) in [
        ("r/figures", "fit-for-talk"),
        ("r/shelved/figures", "fit-rounds-0a1b"),
    ] {
        let expected = format!("{default} {name}.png {name}.svg");
        assert_eq!(names(&sandbox, folder), expected);
    }
}

#[test]
fn a_renamed_figure_leaves_no_picture_and_other_experiments_keep_theirs() {
    let sandbox = Sandbox::with(TINY);
    let check = |file: &str, figure: &str| {
        let claim = format!(
            "title = 't'\nconfigs = 'c.toml'\n[[check]]\nname = 'c'\nat_most = 99\n\
             [[figure]]\nname = '{figure}'\n[[figure.panel]]\nx = 'n'\ny = 'rounds'"
        );
        sandbox.write(file, claim);
        sandbox.ok(&format!("check {file} --out r"));
    };
    check("other.toml", "new");
    check("e.toml", "old");
    sandbox.write("r/claims/e/poster.svg", "mine");
    let other = contents(&sandbox.path("r/claims/other"));
    check("e.toml", "new");
    let expected = names(&sandbox, "r/claims/other") + " poster.svg";
    assert_eq!(names(&sandbox, "r/claims/e"), expected);
    assert!(contents(&sandbox.path("r/claims/other")) == other);
    let png = |name: &str| fs::read(sandbox.path(&format!("r/claims/{name}/new.png"))).unwrap();
    assert!(
        png("e") == png("other"),
        "the mark owes nothing to the past"
    );
}

#[test]
fn a_held_folder_is_read_and_left_as_it_is() {
    let sandbox = finished_run();
    let fit = "fit r --law log~n";
    let (verdict, table) = (sandbox.elect(fit), sandbox.ok("table r"));
    let _lock = hold(&sandbox);
    let before = contents(&sandbox.path("r"));

    let held = sandbox.ok("table r").stderr_has("last run that finished");
    assert_eq!(held.out, table.out);
    let held = sandbox.elect(fit).exits(verdict.status);
    assert_eq!(held.stderr_has("--out FILE").out, verdict.out);
    let trace = sandbox.ok("trace r --point n=4");
    trace.stdout_has("Outcome elected").stderr_has("--out FILE");
    for plot in ["plot r", "plot r --y rounds"] {
        sandbox.elect(plot).exits(2).stderr_has("--out FILE");
    }
    sandbox
        .elect(&format!("{fit} --out f.pdf"))
        .exits(verdict.status);
    assert!(
        fs::read(sandbox.path("f.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
    sandbox.ok("trace r --point n=4 --out t.svg");
    assert!(sandbox.read("t.svg").contains("trial 0"));
    assert!(contents(&sandbox.path("r")) == before);

    // As in the middle of a run: with all its rows, with some, and with none.
    let whole = sandbox.ok("table r --format csv").out;
    sandbox.ok("plot r --kind tail --x rounds --where n=4 --out finished.svg");
    fs::remove_file(sandbox.path("r/summary.parquet")).unwrap();
    fs::remove_file(sandbox.path("r/distributions.parquet")).unwrap();
    let so_far = sandbox
        .ok("table r --format csv")
        .stderr_has("the trials so far");
    assert_eq!(so_far.out, whole);
    sandbox.ok("plot r --kind tail --x rounds --where n=4 --out so-far.svg");
    assert_eq!(sandbox.read("so-far.svg"), sandbox.read("finished.svg"));
    fs::remove_file(sandbox.files("r/trials").remove(0)).unwrap();
    let fewer = sandbox.ok("table r --format csv").out;
    assert_eq!(fewer.lines().count(), whole.lines().count() - 1);
    fs::remove_dir_all(sandbox.path("r/trials")).unwrap();
    for command in ["table r", fit, "plot r --out p.svg"] {
        sandbox
            .elect(command)
            .exits(2)
            .stderr_has("a run is writing");
    }
    let trace = sandbox.ok("trace r --point n=4 --out t.svg");
    trace.stderr_has("a run is writing");
}

#[test]
fn each_page_of_a_trace_gets_a_file() {
    let sandbox = Sandbox::with(
        "[[sweep]]\nalgorithm = 'aloha'\nn = 2\ntrials = 1\nengine = 'device'\n\
         channel = 'silent'\nmax_rounds = 500",
    );
    sandbox.ok("run c.toml --out r");
    sandbox.write("t-page-3.svg", "older");
    let ran = sandbox.ok("trace r --out t.svg");
    ran.stdout_has("t.svg\nt-page-2.svg\n")
        .stderr_has("t-page-3.svg");
    assert!(sandbox.read("t-page-2.svg").contains("page 2 of 2"));
}
