//! An experiment file from its text to its report, on rows that are made up.

mod findings;
mod law_figures;

use std::fs;

use elect_config::{Catalogue, History, Overrides};
use elect_messages::Result;
use elect_report::{Suite, default_figures, fit, summary_table};
use elect_tables::summary;
use elect_tables::{Cell, Record};
use elect_verdicts::{Distributions, Observation};

const CONFIG: &str = "
[[sweep]]
algorithm = 'halving'
n = { from = '2^2^3', to = '2^2^40', points = 38, spacing = 'loglog' }
";

const EXPERIMENT: &str = "
title = 'Halving takes *log n*'
configs = ['c.toml']

[[check]]
name = 'the law'
metric = 'rounds'
law = 'log n'

[[check]]
name = 'control'
metric = 'rounds'
at_most = 'log n'
where = { n = { from = '2^16' } }
expect = 'contradicted'
";

fn catalogue() -> Catalogue {
    Catalogue::new(&[], &elect_tables::reserved_columns(), History::RELEASED).unwrap()
}

fn load<'a>(experiment: &str, catalogue: &'a Catalogue) -> Result<Suite<'a>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.toml");
    fs::write(&path, experiment).unwrap();
    fs::write(folder.path().join("c.toml"), CONFIG).unwrap();
    Suite::load(&[path], catalogue, Overrides::default())
}

/// The config's points, as if 1,000 trials at each had a mean of 3 log n
/// rounds.
fn results(suite: &Suite<'_>, catalogue: &Catalogue) -> Vec<Observation> {
    let named = &suite.configs()[0];
    let mut points = Vec::new();
    for point in &named.config.points {
        let rounds = 3.0 * point.request.n.log2();
        let mut record = Record::default();
        for (column, blank) in summary::blank_record(point, catalogue).iter() {
            let cell = match column {
                "trials" | "elected" | "rounds_count" => Cell::Int(Some(1000)),
                "rounds_sd" => Cell::Real(Some(1.0)),
                "rounds_mean" | "rounds_mean_at_least" => Cell::Real(Some(rounds)),
                _ => blank.clone(),
            };
            record.push(column, cell);
        }
        points.push(Observation::new(&named.name, record));
    }
    points
}

#[test]
fn a_true_claim_holds_and_is_reported_with_its_figure() {
    let catalogue = catalogue();
    let suite = load(EXPERIMENT, &catalogue).unwrap();
    let points = results(&suite, &catalogue);
    let conclusion = suite.conclude(&suite.experiments()[0], &points, &Distributions::default());
    assert!(conclusion.holds(), "{}", conclusion.text());
    assert!(
        conclusion
            .text()
            .starts_with("HOLDS: Halving takes *log n*\n  [ok] the law: ")
    );
    assert_eq!(conclusion.figures()[0].name, "the-law");
    assert!(suite.page(&conclusion).contains("![the law](the-law.png)"));
    let report = suite.report(&[conclusion], 38_000);
    for text in ["38,000 trials", r"Halving takes \*log n\*", "(3) · log n"] {
        assert!(report.contains(text), "{text} is not in {report}");
    }
}

#[test]
fn a_false_law_or_a_control_that_is_true_fails_the_claim() {
    let catalogue = catalogue();
    for (sound, unsound) in [
        ("law = 'log n'", "law = 'log log n'"),
        ("at_most = 'log n'", "at_most = '4 log n'"),
    ] {
        let suite = load(&EXPERIMENT.replace(sound, unsound), &catalogue).unwrap();
        let points = results(&suite, &catalogue);
        let conclusion =
            suite.conclude(&suite.experiments()[0], &points, &Distributions::default());
        assert!(!conclusion.holds());
        assert_eq!(conclusion.text().matches("[FAILED]").count(), 1);
    }
}

#[test]
fn a_mistake_is_refused_with_its_line() {
    let catalogue = catalogue();
    for (right, wrong, words) in [
        ("at_most", "at_mots", "did you mean `at_most`?"),
        ("'rounds'", "'round'", "did you mean `rounds`?"),
        ("{ from = '2^16' }", "3", "values of `n`"),
        ("'control'", "' the law'", "has this name"),
        ("expect =", "by = 'n'\nexpect =", "does not take this key"),
    ] {
        let error = load(&EXPERIMENT.replace(right, wrong), &catalogue).err();
        let message = error.expect(wrong).to_string();
        assert!(
            message.contains("claim.toml:") && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn a_config_that_is_listed_twice_counts_once() {
    let catalogue = catalogue();
    let experiment = EXPERIMENT.replace("['c.toml']", "['c.toml', './c.toml']");
    let suite = load(&experiment, &catalogue).unwrap();
    assert_eq!(suite.experiments()[0].config_names(), ["c"]);
}

#[test]
fn a_run_is_fitted_drawn_and_listed_without_an_experiment() {
    let catalogue = catalogue();
    let points = results(&load(EXPERIMENT, &catalogue).unwrap(), &catalogue);

    let fitted = fit(&catalogue, &points, "rounds", "log n", &[]).unwrap();
    assert!(fitted.holds && fitted.figure.is_some());
    assert_eq!(fitted.name, "rounds against log n");
    assert!(
        fitted
            .text
            .starts_with("rounds = a + b · log n\n  halving: consistent")
    );
    assert!(!fit(&catalogue, &points, "rounds", "1", &[]).unwrap().holds);
    let error = fit(&catalogue, &points, "rounds", "log N", &[])
        .err()
        .unwrap();
    assert!(
        error
            .to_string()
            .starts_with("--law: \"log N\" needs a number")
    );

    let figures = default_figures(&catalogue, &points);
    assert_eq!(figures.len(), 1);
    assert_eq!(figures[0].name, "energy-and-time-by-n");
    assert_eq!(figures[0].figure.panels[1].series[0].points.len(), 38);
    let table = summary_table(&catalogue, &points, false);
    assert_eq!(table.lines().position(str::is_empty), Some(39));
}
