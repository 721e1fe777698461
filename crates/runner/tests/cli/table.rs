//! `elect table`, and the table that a run ends with.

use std::path::Path;

use polars::prelude::*;

use crate::support::{ELECT, Ran, Sandbox, numbers, texts};

const MIXED: &str = r#"
trials = 20

[[sweep]]
algorithm = ["monte-carlo-sweep", "aloha"]
n = [1000, 4]

[[sweep]]
algorithm = "halving"
n = 1000
max_rounds = 3
"#;

/// The rows of a text table, with a bar between cells.
fn rows(text: &str) -> Vec<String> {
    let mut rows = Vec::new();
    for line in text.lines().take_while(|line| !line.is_empty()) {
        let cells = line.split("  ").filter(|cell| !cell.is_empty());
        rows.push(cells.map(str::trim).collect::<Vec<_>>().join("|"));
    }
    rows
}

#[test]
fn a_table_shows_bounds_and_conditions_and_its_csv_has_the_stored_values() {
    let sandbox = Sandbox::with(MIXED);
    let run = sandbox.ok("run c.toml --out r").out;
    assert_eq!(sandbox.ok("table r").out, run);
    assert!(run.lines().all(|line| line.chars().count() <= 120), "{run}");

    let times = sandbox
        .ok("table r --columns rounds --where algorithm=aloha,monte-carlo-sweep --sort n,rounds")
        .stdout_has("model = Sender-CD, engine = device or cohort, trials = 20")
        .stdout_has("For aloha: estimate = n.")
        .stdout_has("Mean times are computed.");
    // ALOHA takes (1 − 1/n)^(1 − n) rounds.
    assert_eq!(
        rows(&times.out),
        [
            "algorithm|n|conditions|mean rounds",
            "aloha|4|told n|2.37",
            "monte-carlo-sweep|4|may never halt|infinite",
            "aloha|1000|told n|2.717",
            "monte-carlo-sweep|1000|may never halt|infinite",
        ]
    );
    let cut_off = "table r --where algorithm=halving --columns energy_max,rounds_mean,rounds_q50";
    let cut_off = sandbox.ok(cut_off).stdout_has("censored = 20");
    assert_eq!(rows(&cut_off.out)[1], "halving|1000|≥ 3|≥ 3|–");

    let (csv, summary) = (sandbox.ok("table r --format csv").out, sandbox.summary("r"));
    let cells: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(cells[0].len(), summary.width());
    for (at, &name) in cells[0].iter().enumerate() {
        let written = cells[1..].iter().map(|row| row[at]);
        if summary.column(name).unwrap().dtype() == &DataType::String {
            let stored = texts(&summary, name).join("\n").replace("null", "");
            assert_eq!(written.collect::<Vec<_>>().join("\n"), stored);
        } else {
            let number = |cell: &str| cell.parse::<bool>().map(f64::from).or(cell.parse()).ok();
            let read: Vec<Option<f64>> = written.map(number).collect();
            assert_eq!(read, numbers(&summary, name), "{name}");
        }
    }
    sandbox
        .ok("table r --where algorithm=halving --columns energy_max,2~energy_max --format csv")
        .stdout_has("energy_max_mean_at_least,2 energy_max,2 energy_max low,2 energy_max high\n")
        .stdout_has("\n,,,3.0,,6.0,\n");

    for (option, message) in [
        ("--columns energy_mx", "did you mean `energy_max`?"),
        (
            "--sort 2~algorithm",
            "--sort \"2 algorithm\": `algorithm` is no number",
        ),
        ("--where n=5", "n is one of: 4, 1000"),
    ] {
        sandbox
            .elect(&format!("table r {option}"))
            .exits(2)
            .stderr_has(message);
    }
}

#[test]
fn constants_without_a_name_get_a_column_for_each_part_that_varies() {
    let sweep = "[[sweep]]\nalgorithm = 'basic'\nn = 2\ncapacity = 2\ntrials = 1\nconstants =";
    let sandbox = Sandbox::with(&format!(
        "{sweep} 'lean'\n{sweep} {{ slots_per_device = 4, listens = 1, sampling = 0.9 }}"
    ));
    sandbox.ok("run c.toml --out r");
    let table = sandbox
        .ok("table r --columns trials")
        .stdout_has("listens = 1, sampling = 0.9, phase_two = tournament");
    assert_eq!(rows(&table.out), ["slots_per_device|trials", "1|1", "4|1"]);
    assert!(!table.out.contains("constants"));
}

#[test]
fn a_folder_of_the_release_is_read_in_place() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/runs/every-algorithm");
    let sandbox = Sandbox::with("");
    let table = Ran::from(sandbox.command(ELECT).arg("table").arg(&folder))
        .exits(0)
        .stdout_has("may never halt")
        .stdout_has("Mean times are sampled")
        .stderr_has("no computed mean times");
    assert_eq!(rows(&table.out).len(), 34);
    assert!(!folder.join(".lock").exists());
}
