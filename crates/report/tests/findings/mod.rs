//! A finding's sentence follows the data, and goes when its verdict turns.

use std::fs;

use elect_config::Overrides;
use elect_messages::Result;
use elect_report::Suite;
use elect_tables::{Cell, Record, summary};
use elect_verdicts::{Distributions, Observation};

use crate::catalogue;

const CONFIG: &str = "
[[sweep]]
algorithm = ['halving', 'willard']
n = { from = '2^2^3', to = '2^2^40', points = 38, spacing = 'loglog' }
";

const CHECKS: &str = "
title = 'Halving is slow'
configs = ['c.toml']
slips = ['A plain slip.', { says = 'The bound stands.', checks = 'law' }]

[[check]]
name = 'law'
law = 'log n'
where = { algorithm = 'halving' }

[[check]]
name = 'control'
law = '1'
expect = 'contradicted'
";

const FINDING: &str = "
[[finding]]
about = 'halving'
says = 'Slope *{law.slope}*, for n from {law.n}; {one.value}, at most {all.at_most}; \
        more from {race.more_from}.'
values.law = { check = 'law' }
values.one = { where = { algorithm = 'halving', n = 256 } }
values.all = { metric = 'energy_max / log n', where = { algorithm = 'halving' } }
values.race = { where = { algorithm = 'halving' }, against = { algorithm = 'willard' } }
";

/// The energy of halving, from log n. That of willard is 10 log log n + 100.
type Energy = fn(f64) -> f64;

fn observed(suite: &Suite<'_>, energy: Energy, censored: bool) -> Vec<Observation> {
    let (named, catalogue) = (&suite.configs()[0], catalogue());
    let mut points = Vec::new();
    for point in &named.config.points {
        let blank = summary::blank_record(point, &catalogue);
        let log_n = point.request.n.log2();
        let is_willard = Observation::new("c", blank.clone()).algorithm() == "willard";
        let mean = if is_willard {
            10.0 * elect_maths::log2(log_n) + 100.0
        } else {
            energy(log_n)
        };
        let mut record = Record::default();
        for (column, blank) in blank.iter() {
            let cell = match column {
                "trials" | "elected" | "energy_max_count" => Cell::Int(Some(10_000)),
                "energy_max_mean" | "energy_max_sd" if censored && is_willard => blank.clone(),
                "energy_max_sd" => Cell::Real(Some(1.0)),
                "energy_max_mean" | "energy_max_mean_at_least" => Cell::Real(Some(mean)),
                _ => blank.clone(),
            };
            record.push(column, cell);
        }
        points.push(Observation::new(&named.name, record));
    }
    points
}

/// The report and the claim's page.
fn pages(findings: &str, energy: Energy, censored: bool, quick: bool) -> Result<[String; 2]> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.toml");
    fs::write(&path, [CHECKS, findings].concat()).unwrap();
    fs::write(folder.path().join("c.toml"), CONFIG).unwrap();
    let catalogue = catalogue();
    let suite = Suite::load(&[path], &catalogue, Overrides { seed: None, quick })?;
    let points = observed(&suite, energy, censored);
    let conclusion = suite.conclude(&suite.experiments()[0], &points, &Distributions::default());
    let page = suite.page(&conclusion);
    Ok([suite.report(&[conclusion], 1), page])
}

#[test]
fn the_numbers_of_a_sentence_follow_the_data() {
    // 7 log n passes 10 log log n + 100 before 2^32, and 3 log n before 2^64.
    for (energy, slope, crossover) in [
        ((|log_n| 3.0 * log_n) as Energy, 3, 64),
        (|log_n| 7.0 * log_n, 7, 32),
    ] {
        let sentence = format!(
            "Slope \\*{slope} (where log n is a power of two; other sizes may cost more)\\*, for n \
             from 256 to 2^2^40; {}.000 ± 0.020, at most {slope}.01; more from 2^{crossover}.",
            8 * slope
        );
        for page in pages(FINDING, energy, false, false).unwrap() {
            assert!(page.contains(&sentence), "{page}");
            assert!(page.contains("The bound stands.") && !page.contains("ot confirmed"));
        }
    }
}

#[test]
fn what_asserts_an_outcome_goes_when_its_verdict_turns() {
    let [report, page] = pages(FINDING, |log_n| log_n * log_n, false, false).unwrap();
    for page in [&report, &page] {
        assert!(!page.contains("Slope") && !page.contains("The bound stands."));
        assert!(
            page.contains("A plain slip.") && page.contains("Not confirmed: “Halving is slow”")
        );
        let in_its_place =
            "**Not confirmed:** the finding on halving, since the check “law” is contradicted.";
        assert!(page.contains(in_its_place), "{page}");
    }
    let top = "What was not confirmed\n\n- [Claim 1](claims/claim/README.md), “Halving is slow”, \
               **fails**. Not confirmed: the finding on halving; slip 2.";
    assert!(report.split("## ").nth(1).unwrap().starts_with(top));
}

#[test]
fn in_a_quick_run_inconclusive_is_not_enough() {
    let finding = "[[check]]\nname = 'short'\nlaw = 'log n'\nwhere = { n = { to = '2^32' } }\n\
                   [[finding]]\nsays = 'It is so.'\nchecks = 'short'";
    let [report, _] = pages(finding, |log_n| 3.0 * log_n, false, true).unwrap();
    assert!(!report.contains("It is so.") && report.contains("**is undecided**"));
    assert!(report.contains("finding 1, since the check “short” is inconclusive"));
}

#[test]
fn a_bound_is_no_value_and_a_loss_is_no_crossover() {
    let willard = "where = { algorithm = 'willard', n = 256 }";
    let race = "where = { algorithm = 'halving' }, against = { algorithm = 'willard' }";
    for (quantity, value, censored, why) in [
        ("value", willard, true, "only a bound on energy_max"),
        ("greatest", willard, true, "only a bound on energy_max"),
        ("at_most", willard, true, "only a bound on energy_max"),
        ("ratio", race, true, "only bounded"),
        ("more_from", race, true, "do not stand so"),
        ("less_from", race, false, "do not stand so"),
    ] {
        let finding = format!(
            "[[finding]]\nsays = 'It is {{x.{quantity}}}.'\nchecks = 'law'\nvalues.x = {{ {value} }}"
        );
        let [report, _] = pages(&finding, |log_n| 3.0 * log_n, censored, false).unwrap();
        assert!(
            !report.contains("It is ") && report.contains(why),
            "{report}"
        );
    }
}

#[test]
fn a_bad_finding_is_refused_with_its_line_and_a_fix() {
    for (right, wrong, words) in [
        ("{law.slope}", "3.1", "3.1 is typed"),
        ("{law.slope}", "{lwa.slope}", "did you mean `law`?"),
        ("{law.slope}", "{law.slop}", "did you mean `slope`?"),
        ("{law.slope}", "{law.value}", "in place of `check`"),
        ("{law.slope}", "{one.slope}", "needs `check`"),
        ("{law.slope}", "{one.less_from}", "needs `against`"),
        ("{law.slope}", "{one.tolerance}", "needs a `limit`"),
        ("{law.slope}", "{all.value}", "38 points; narrow it to one"),
        ("{law.slope}", "{race.break_even}", "narrow it to one"),
        ("{law.slope}", "{slope}", "is no placeholder"),
        ("{one.value}", "", "no placeholder in `says` uses it"),
        ("check = 'law'", "check = 'control'", "that is no control"),
        ("algorithm = 'halving', n", "n", "there are 2; make `where`"),
        ("about = 'halving'", "names = '3.1'", "a name has a letter"),
        ("check = 'law'", "metric = 'n'", "it rests on no check"),
    ] {
        let error = pages(&FINDING.replace(right, wrong), |_| 1.0, false, false).err();
        let message = error.expect(wrong).to_string();
        assert!(
            message.contains("claim.toml:") && message.contains(words),
            "{message}"
        );
    }
}
