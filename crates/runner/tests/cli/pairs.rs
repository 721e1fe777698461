//! `KEY=VALUE` on the command line, and `algorithm = "all"`.

use elect::algorithms::catalogue::{CATALOGUE, Fallback, SUBROUTINES};

use crate::support::{Ran, Sandbox, example};

const TWO_SWEEPS: &str = r#"
trials = 9
[[sweep]]
algorithm = ["aloha", "lavault"]
n = 20
trials = 7
[[sweep]]
algorithm = "lavault"
alpha = 1.05
n.from = 30
n.to = 40
n.points = 2
"#;

/// The names in a plan, without their engines.
fn points(plan: &Ran) -> Vec<&str> {
    let lines = plan.out.lines();
    lines
        .filter_map(|line| Some(line.split_once("/engine=")?.0))
        .collect()
}

fn folders(sandbox: &Sandbox) -> Vec<String> {
    let folders = sandbox.files("results").into_iter();
    folders
        .map(|path| format!("results/{}", path.file_name().unwrap().display()))
        .collect()
}

#[test]
fn pairs_are_read_as_people_type_them() {
    let sandbox = Sandbox::with("");
    sandbox.write("n=5", "[[sweep]]\nalgorithm = 'aloha'\nn = [100, 1e4]");
    for line in [
        "algorithm=aloha n=100,1e4",
        "N = 100, 1e4 --threads 1 Algorithm=“ALOHA”",
        "algorithm= aloha n=[100, 10_000]",
        "algorithm=aloha n={from = 100, to=1e4,points=2}",
        "n=5",
    ] {
        let plan = sandbox.ok(&format!("plan {line}"));
        assert_eq!(points(&plan), ["aloha/n=100", "aloha/n=10000"], "{line}");
    }
    let plan = sandbox.ok("plan algorithm=dense id_space=16 ids=1,5,9 seed=4");
    let plan = plan.stdout_has("seed 4");
    assert_eq!(points(&plan), ["dense/n=3/id_space=16/ids=1,5,9"]);
}

#[test]
fn a_bad_pair_is_named_with_its_fix() {
    let sandbox = Sandbox::with("");
    for (pairs, message) in [
        ("n=1", "n=1: `n`: \"1\" is not allowed"),
        ("n=5 n=6", "n=6: `n`: the key is given twice"),
        ("n= trials=5", "n=: the value is missing"),
        ("n=5 6", "6: this is no KEY=VALUE"),
        ("n=2,048", "write a number without them"),
        ("n=from=16 n=to=64", "the shell splits it"),
        ("n=[5]\nseed=3", "not one TOML value"),
        ("n=5 trails=3", "trails=3: `trails`: unknown key; did you"),
        ("n=5 alpha=1.1", "aloha does not take this key"),
        ("n=5 out=mine", "write --out"),
        ("--n 100", "write n=VALUE"),
    ] {
        let ran = sandbox.elect(&format!("run algorithm=aloha {pairs}"));
        assert!(!ran.exits(2).stderr_has(message).err.contains("line 1"));
    }
    sandbox.elect("run").exits(2).stderr_has("algorithm=all");
    assert!(folders(&sandbox).is_empty());
}

#[test]
fn pairs_override_every_sweep_of_a_file() {
    let sandbox = Sandbox::with(TWO_SWEEPS);
    let plan = sandbox.ok("plan c.toml alpha=1.12 n=50 trials=3");
    let plan = plan.stderr_has("`alpha` is not applied to aloha");
    let plan = plan.stdout_has("2 points, 6 trials");
    assert_eq!(points(&plan), ["aloha/n=50", "lavault/n=50/alpha=1.12"]);
    let plan = sandbox.ok("plan algorithm=decay c.toml");
    let plan = plan.stderr_has("`alpha` is not applied to decay");
    assert_eq!(points(&plan), ["decay/n=20", "decay/n=30", "decay/n=40"]);

    let ran = sandbox.elect("plan c.toml epsilon=0.25").exits(2);
    ran.stderr_has("epsilon=0.25: `epsilon`: no algorithm");
    sandbox.write("bad.toml", TWO_SWEEPS.replace("1.05", "99"));
    let ran = sandbox.elect("plan bad.toml n=5").exits(2);
    ran.stderr_has("bad.toml:9: `alpha`");
}

#[test]
fn the_stored_config_repeats_the_run_and_spares_the_users_own() {
    let sandbox = Sandbox::with(TWO_SWEEPS);
    sandbox.ok("run c.toml waking=once seed=2^63 --out a");
    sandbox.ok("run a/config.toml --out b");
    sandbox.assert_same("a", "b");
    let ran = sandbox.ok("run a/config.toml");
    ran.stderr_has("a: 32 trials at 4 points, 0 simulated");

    let stored = sandbox.read("a/config.toml");
    sandbox.elect("run c.toml seed=5 --out a").exits(2);
    assert_eq!(sandbox.read("a/config.toml"), stored);
    let edited = stored + "# mine\n";
    sandbox.write("a/config.toml", &edited);
    let ran = sandbox.ok("run algorithm=aloha n=20 trials=7 seed=2^63 --out a");
    ran.stderr_has("elect-config.toml");
    sandbox.ok("run a/config.toml --out a");
    assert_eq!(sandbox.read("a/config.toml"), edited);
    assert!(!sandbox.path("a/elect-config.toml").exists());
}

#[test]
fn more_trials_extend_a_run_and_nothing_displaces_it() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'aloha'\nn = 20");
    sandbox.ok("run algorithm=aloha n=20,100 trials=5");
    let ran = sandbox.ok("run trials=8 n=1e2,20 algorithm=Aloha model=sender-cd");
    ran.stderr_has("16 trials at 2 points, 6 simulated");
    let [first] = &folders(&sandbox)[..] else {
        panic!("not one folder")
    };
    assert!(first.starts_with("results/aloha-n-20-100-"), "{first}");
    let stored = sandbox.read(&format!("{first}/manifest.toml"));
    sandbox.ok("run algorithm=aloha n=20,100 trials=3");
    sandbox.ok("run algorithm=aloha n=20,100 trials=8 seed=1");
    sandbox.ok("run c.toml trials=3");
    assert_eq!(folders(&sandbox).len(), 4);
    assert!(!sandbox.path("results/c").exists());
    assert_eq!(sandbox.read(&format!("{first}/manifest.toml")), stored);
}

#[test]
fn all_takes_what_can_run_at_each_point() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'all'\nn = 4\nmodel = 'Receiver-CD'");
    let line = "plan algorithm=all model=Sender-CD n=4,2^40 id_space=16 constants=lean";
    let plan = sandbox.run(example("lottery"), line).exits(0);
    let plan = plan
        .stderr_has("partitions, good-bins: not a full election")
        .stderr_has("lottery: at n = 2^40")
        .stderr_has("`id_space` applies to pairing\n");
    let names = points(&plan);
    for name in ["lottery/n=4", "pairing/n=4/id_space=16", "aloha/n=2^40"] {
        assert!(names.contains(&name), "{names:?}");
    }
    assert_eq!(names.len(), 12, "{names:?}");

    let ran = sandbox.ok("submit c.toml --shards 2 --dry-run");
    ran.stderr_has("no `id_space` is given");
}

#[test]
fn all_leaves_nothing_out_for_a_bad_value() {
    let sandbox = Sandbox::with("");
    for (pairs, message) in [
        ("epsilon=7", "epsilon=7: `epsilon`"),
        ("model=radio", "model=radio: `model`"),
        ("id_space=16,2^200", "give at most \"2^120\""),
        ("capacity=8", "no algorithm that can run here takes"),
        ("channel=normal,silent", "add `max_rounds`"),
    ] {
        let ran = sandbox.elect(&format!("plan algorithm=all n=4 constants=lean {pairs}"));
        ran.exits(2).stderr_has(message);
    }
}

#[test]
fn the_listed_subroutines_are_those_that_end_without_an_announcement() {
    for algorithm in CATALOGUE {
        let mut given = Vec::new();
        for key in algorithm.keys {
            if key.fallback == Fallback::Required {
                given.push((key.name, "16"));
            } else if key.name == "constants" {
                given.push((key.name, "lean"));
            }
        }
        let setup = algorithm.setup(&4.into(), &given).unwrap();
        let is_listed = SUBROUTINES.contains(&algorithm.name);
        assert_eq!(setup.is_full_election(), !is_listed, "{}", algorithm.name);
    }
}

#[test]
fn a_one_off_run_ranks_its_algorithms_at_each_size() {
    let ran = Sandbox::with("").ok("run algorithm=lavault,halving n=1000,100 trials=20");
    let rows = ran.out.lines().skip(1).take(4);
    let cells = rows.map(|row| row.split_whitespace().take(3).collect::<Vec<_>>().join(" "));
    assert_eq!(
        cells.collect::<Vec<_>>(),
        [
            "halving Strong-CD 100",
            "lavault No-CD 100",
            "halving Strong-CD 1000",
            "lavault No-CD 1000"
        ]
    );
}
