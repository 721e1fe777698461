//! What tables, figures and traces show of impaired channels and radios.

use crate::support::{Sandbox, numbers, texts};

/// Every listener loses every message, so both IDs lead in every trial.
const DEAF: &str = r#"
trials = 10

[[sweep]]
algorithm = "tournament"
id_space = 4
ids = [[0, 3]]
loss = [0, 1]
"#;

const RADIOS: &str = r#"
trials = 20

[[sweep]]
algorithm = "aloha"
n = [4, 8]
radio = { transmit_mw = 125, listen_mw = 125, sleep_mw = [0, 0.5], round_ms = 2 }
"#;

fn figures(sandbox: &Sandbox) -> Vec<String> {
    let mut names = Vec::new();
    for path in sandbox.files("r/figures") {
        let name = path.file_name().unwrap().to_str().unwrap();
        names.extend(name.strip_suffix(".svg").map(String::from));
    }
    names
}

/// The words of a line of `table`.
fn cells(table: &str, line: usize) -> Vec<&str> {
    table
        .lines()
        .nth(line)
        .unwrap()
        .split_whitespace()
        .collect()
}

#[test]
fn an_impaired_sweep_shows_how_it_fails() {
    let sandbox = Sandbox::with(DEAF);
    let ran = sandbox.ok("run c.toml --out r");
    let heading = ["loss", "failure_rate", "failed", "several_leaders"];
    assert_eq!(cells(&ran.out, 0)[..4], heading);
    assert_eq!(
        cells(&ran.out, 2)[..6],
        ["1", "1.00", "±", "0.28", "10", "10"]
    );
    // Fixed IDs no longer make a trial certain.
    assert!(ran.out.lines().nth(2).unwrap().contains("± ?"));
    assert!(!ran.out.contains("jamming =") && !ran.out.contains("stagger ="));
    assert_eq!(
        figures(&sandbox),
        ["energy-and-time-by-loss", "outcomes-by-loss"]
    );
    let outcomes = sandbox.read("r/figures/outcomes-by-loss.svg");
    assert!(outcomes.contains("share with several leaders") && !outcomes.contains("jamming"));

    let fit = sandbox.elect("fit r --law loss --out f.svg").exits(1);
    fit.stdout_has("leaves out loss = 0")
        .stdout_has("impaired at 1 of 2 points");

    let perfect = sandbox.ok("table r --where loss=0").out;
    assert!(!perfect.contains("loss") && !perfect.contains("failure_rate"));
    let perfect = sandbox.ok("trace r --point loss=0.0 --out t.svg").out;
    assert!(perfect.contains("Outcome elected") && !perfect.contains("lost"));
    sandbox
        .ok("trace r --point loss=1 --out t.svg")
        .stdout_has("2 devices ended as leader.");
    assert!(
        sandbox
            .read("t.svg")
            .contains("listens, the message is lost")
    );
}

#[test]
fn a_proof_is_refused_on_an_impaired_channel() {
    let sandbox = Sandbox::with(DEAF);
    for command in ["certify", "adversary"] {
        let ran = sandbox.elect(&format!("{command} c.toml")).exits(2);
        assert_eq!(
            ran.stderr_has("loss=1").stderr_has("perfect channel").out,
            ""
        );
    }
}

#[test]
fn a_trace_says_why_it_was_cut_off() {
    let config = "[[sweep]]\nalgorithm = 'aloha'\nn = 2\ntrials = 1\njamming = 1\n";
    let sandbox = Sandbox::with(&format!("{config}max_rounds = 3"));
    sandbox.ok("run c.toml --out r");
    let ran = sandbox.ok("trace r --out t.svg");
    assert_eq!(ran.out.matches("jammed").count(), 3);
    ran.stdout_has("It was cut off at `max_rounds`. No device ended as leader by then.");
    assert!(sandbox.read("t.svg").contains("jammed round"));
}

#[test]
fn a_trace_counts_the_devices_that_did_not_hear() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'aloha'\nn = 3\ntrials = 40\nloss = 0.3");
    sandbox.ok("run c.toml --out r");
    let trials = sandbox.trials("r");
    let trial = numbers(&trials, "uninformed")
        .iter()
        .position(|&count| count == Some(2.0))
        .unwrap();
    assert_eq!(texts(&trials, "outcome")[trial], "failed");
    let ran = sandbox.ok(&format!("trace r --trial {trial} --out t.svg"));
    ran.stdout_has("2 devices did not hear the leader's last transmission.");
}

#[test]
fn a_radio_that_changes_the_engine_is_not_averaged_with_none() {
    let sweep = "[[sweep]]\nalgorithm = 'aloha'\nn = [50, 100]\ntrials = 5\n";
    let sandbox = Sandbox::with(&format!("{sweep}{sweep}radio = 'cc2420'"));
    sandbox.ok("run c.toml --out r");
    let figure = sandbox.read("r/figures/energy-and-time-by-n.svg");
    assert!(figure.contains("cohort engine") && figure.contains("device engine"));
}

#[test]
fn the_keys_of_swept_radios_are_axes() {
    let sandbox = Sandbox::with(RADIOS);
    let ran = sandbox.ok("run c.toml --out r");
    assert_eq!(cells(&ran.out, 0)[..2], ["n", "sleep_mw"]);
    ran.stdout_has("mean millijoules_max")
        .stdout_has("round_ms = 2");
    let names = [
        "energy-and-time-by-n",
        "millijoules-by-n",
        "millijoules-by-sleep_mw",
    ];
    assert_eq!(figures(&sandbox), names);
    // Both radios have the same trials, which are drawn once.
    assert!(
        !sandbox
            .read("r/figures/energy-and-time-by-n.svg")
            .contains("mW")
    );
    assert!(
        sandbox
            .read("r/figures/millijoules-by-n.svg")
            .contains("sleep power = 0.5 mW")
    );

    // A round awake costs a quarter of a millijoule, so the values are not whole.
    sandbox.ok("plot r --kind histogram --x millijoules_max --where sleep_mw=0 --where n=4 --x-max 0.8 --out h.svg");
    let caption = sandbox.read("h.svg");
    assert!(caption.contains("0.01562") && !caption.contains("value of"));

    sandbox.write("c.toml", RADIOS.replace("[0, 0.5]", "0"));
    sandbox.ok("run c.toml --out r");
    assert_eq!(figures(&sandbox), names[..2]);
}
