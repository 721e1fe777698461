//! Computed means and tails in verdicts, tables and figures, on rows that are
//! made up.

use std::fs;

use elect_config::{Catalogue, History, Overrides};
use elect_figures::{Figure, Style};
use elect_maths::{exp2, log2};
use elect_messages::Result;
use elect_report::{Suite, default_figures, summary_table};
use elect_tables::{Cell, Record, summary};
use elect_verdicts::{Distributions, Observation};

const CONFIG: &str = "
[[sweep]]
algorithm = ['las-vegas-no-cd', 'monte-carlo-sweep']
n = [2, 5]
";

/// The numbers of one row, by column.
type Numbers<'a> = &'a [(&'a str, f64)];

const INFINITE: Numbers<'_> = &[
    ("rounds_expected", f64::INFINITY),
    ("failure_probability", 0.03125),
];

struct Fixture {
    catalogue: Catalogue,
}

impl Fixture {
    fn new() -> Self {
        let reserved = elect_tables::reserved_columns();
        Self {
            catalogue: Catalogue::new(&[], &reserved, History::RELEASED).unwrap(),
        }
    }

    /// An experiment whose first check ends with `rest`.
    fn load(&self, rest: &str) -> Result<Suite<'_>> {
        let folder = tempfile::tempdir().unwrap();
        let files = ["c.toml", "claim.toml"].map(|name| folder.path().join(name));
        let claim = format!("title = 't'\nconfigs = 'c.toml'\n[[check]]\nname = 'first'\n{rest}");
        fs::write(&files[0], CONFIG).unwrap();
        fs::write(&files[1], claim).unwrap();
        Suite::load(&files[1..], &self.catalogue, Overrides::default())
    }

    /// The first points of the config. Unless their `rows` say otherwise, 2^20
    /// trials at each all took 100 rounds.
    fn points(&self, rows: &[Numbers<'_>]) -> Vec<Observation> {
        let usual = [
            ("trials", exp2(20.0)),
            ("elected", exp2(20.0)),
            ("rounds_count", exp2(20.0)),
            ("rounds_mean", 100.0),
            ("rounds_mean_at_least", 100.0),
            ("rounds_q50", 100.0),
            ("rounds_sd", 0.0),
        ];
        let suite = self.load("at_most = 1").unwrap();
        let mut points = Vec::new();
        for (point, row) in suite.configs()[0].config.points.iter().zip(rows) {
            let mut record = Record::default();
            for (column, blank) in summary::blank_record(point, &self.catalogue).iter() {
                let given = row.iter().chain(&usual).find(|(name, _)| *name == column);
                record.push(
                    column,
                    given.map_or(blank.clone(), |cell| Cell::Real(Some(cell.1))),
                );
            }
            points.push(Observation::new("c", record));
        }
        points
    }

    /// One Las Vegas point is computed and one is not. Monte Carlo's means are
    /// infinite.
    fn mixed_points(&self) -> Vec<Observation> {
        self.points(&[&[("rounds_expected", 111_800.0)], &[], INFINITE, INFINITE])
    }

    /// The text and the figures of an experiment.
    fn conclude(&self, rest: &str, distributions: &Distributions) -> (String, Vec<Figure>) {
        let suite = self.load(rest).unwrap();
        let conclusion =
            suite.conclude(&suite.experiments()[0], &self.mixed_points(), distributions);
        let figures = conclusion.figures().iter();
        (
            conclusion.text(),
            figures.map(|named| named.figure.clone()).collect(),
        )
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

#[test]
fn a_run_shows_the_computed_mean_and_says_where_the_sample_misses_it() {
    let fixture = Fixture::new();
    let close: Numbers<'_> = &[("rounds_expected", 109.0), ("rounds_sd", 50.0)];
    let table = |points: Vec<Observation>| {
        let text = summary_table(&fixture.catalogue, &points, false);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let missed = table(fixture.points(&[&[("rounds_expected", 111_800.0)], close]));
    assert_has(
        &missed,
        &[
            "mean rounds 2 – 111800 5 – 109 In",
            "Mean times are computed.",
            "at 1 point; at worst, at las-vegas-no-cd/n=2/",
            "1,118 times the sampled one. Rare long trials",
        ],
    );
    assert!(!missed.contains("failure"));
    assert!(!table(fixture.points(&[close])).contains("misses"));

    assert_has(
        &table(fixture.mixed_points()),
        &[
            "111800 – computed",
            "100 ± ? – sampled",
            "may never halt – infinite 0.03125 computed",
            "at 3 points",
            "mean is infinite",
        ],
    );
    assert!(!table(fixture.points(&[&[]])).contains("computed"));
}

#[test]
fn a_verdict_says_where_its_mean_time_comes_from() {
    let fixture = Fixture::new();
    let (vegas, carlo) = (
        "algorithm = 'las-vegas-no-cd'",
        "algorithm = 'monte-carlo-sweep'",
    );
    for (rule, selection, words) in [
        (
            "at_most = 200",
            vegas,
            "contradicted: 111800 against 200 (mean time computed at 1 point, sampled at 1 point)",
        ),
        (
            "at_most = 'infinity'",
            vegas,
            "inconclusive: no sample can show",
        ),
        ("at_most = 'infinity'", carlo, "contradicted: infinite"),
        (
            "at_least = 'infinity'",
            carlo,
            "consistent: infinite (mean time computed)",
        ),
        (
            "within = 'n'",
            carlo,
            "rounds is infinite at monte-carlo-sweep/n=2",
        ),
        (
            "law = 'log n'",
            carlo,
            "rounds is infinite at monte-carlo-sweep/n=2",
        ),
    ] {
        let check = format!("metric = 'rounds'\n{rule}\nwhere = {{ {selection} }}");
        let (text, figures) = fixture.conclude(&check, &Distributions::default());
        assert_has(&text, &[words]);
        for figure in figures {
            assert_has(&figure.note, &["infinite, and not drawn, at 2 points"]);
            figure.render().unwrap();
        }
    }
}

#[test]
fn a_table_marks_each_kind_of_mean() {
    let table = "at_most = 1\n[[table]]\ntitle = 'Time'\nmetric = 'rounds'";
    let (text, _) = Fixture::new().conclude(table, &Distributions::default());
    assert_has(
        &text,
        &["111800 (computed)", "100 ± ?", "infinite (computed)"],
    );
}

#[test]
fn a_runs_figure_tells_of_infinite_means_and_draws_the_median() {
    let fixture = Fixture::new();
    let points = fixture.mixed_points();
    let figure = &default_figures(&fixture.catalogue, &points)[0].figure;
    assert_has(
        &figure.note,
        &[
            "computed at 3 points, sampled at 1 point",
            "monte-carlo-sweep",
            "(2 of 2)",
            "unknown error",
        ],
    );
    assert_eq!(figure.panels[2].series[0].points[0].y, 111_800.0);
    assert_eq!(figure.panels[3].series.len(), 2);

    let figure = &default_figures(&fixture.catalogue, &points[2..])[0].figure;
    assert_has(&figure.note, &["infinite at every point"]);
    assert_eq!(figure.panels[1].y.label, "median time (rounds)");
}

/// Stores `tail`, which is log P(T > t), and the 2^20 trials that fit it best.
/// Those that are left are censored at round 2^66.
fn store(distributions: &mut Distributions, point: &Observation, tail: &[(f64, f64)]) {
    let row = |numbers: Numbers<'_>, censored| {
        let mut record = Record::default();
        record.push("point", Cell::Text(Some(point.name().into())));
        record.push("metric", Cell::Text(Some("rounds".into())));
        record.push("censored", Cell::Flag(Some(censored)));
        for &(column, value) in numbers {
            record.push(column, Cell::Real(Some(value)));
        }
        [record]
    };
    let mut add_bin = |time, count, censored| {
        if count > 0.0 {
            let bin = row(&[("low", time), ("high", time), ("count", count)], censored);
            distributions.add("c", &bin);
        }
    };
    let mut left = exp2(20.0);
    for &(rounds, log2_above) in tail {
        let going_on = exp2(20.0 + log2_above).round();
        add_bin(rounds, left - going_on, false);
        left = going_on;
    }
    add_bin(exp2(66.0), left, true);
    for &(rounds, log2_above) in tail {
        distributions.add_tails(
            "c",
            &row(&[("rounds", rounds), ("log2_above", log2_above)], false),
        );
    }
}

/// Las Vegas tails that fall to 2^-256, and Monte Carlo ones that level off.
fn tails(points: &[Observation]) -> Distributions {
    let mut distributions = Distributions::default();
    for (scale, pair) in [(1.0, [0, 2]), (3.0, [1, 3])] {
        let (mut falling, mut level) = (Vec::new(), Vec::new());
        for step in (1..=22).map(f64::from) {
            falling.push((
                13.0 * scale * exp2(1.5 * step).round(),
                -step * (step + 3.0) / 2.0,
            ));
            level.push((scale * step * step, log2(0.03125 + exp2(-step))));
        }
        store(&mut distributions, &points[pair[0]], &falling);
        store(&mut distributions, &points[pair[1]], &level);
    }
    distributions
}

const SEPARATION: &str = "
agrees_with = 'computed'
[[check]]
name = 'control'
agrees_with = 'computed'
failure_times = 1.05
expect = 'contradicted'

[[figure]]
name = 'separation'
[[figure.panel]]
x = 'rounds'
share = 'above'
by = ['algorithm', 'n']
computed = true
y_min = '2^-30'
x_max = 1e6
";

#[test]
fn tails_are_checked_and_drawn_to_the_edges_of_their_window() {
    let fixture = Fixture::new();
    let (text, figures) = fixture.conclude(SEPARATION, &tails(&fixture.mixed_points()));
    assert!(text.starts_with("HOLDS"), "{text}");
    assert_has(
        &figures[0].note,
        &["Lines are computed, and markers are sampled"],
    );
    let plots = &figures[0].panels[0].series;
    let of_style = |style| plots.iter().filter(move |plot| plot.style == style);
    let mut ends = Vec::new();
    for (line, markers) in of_style(Style::Steps).zip(of_style(Style::Markers)) {
        assert_eq!(line.label, markers.label);
        assert!(markers.points.len() > 3);
        assert!(
            markers
                .points
                .iter()
                .all(|dot| dot.x <= 1e6 && dot.y >= exp2(-20.0))
        );
        let end = line.points.last().unwrap();
        ends.push((end.x == 1e6, log2(end.y).round()));
    }
    assert_eq!(
        ends,
        [(false, -30.0), (false, -30.0), (true, -5.0), (true, -5.0)]
    );
}

#[test]
fn a_key_that_would_be_ignored_or_misread_is_refused() {
    let fixture = Fixture::new();
    for (right, wrong, words) in [
        ("'computed'", "'sampled'", "computed"),
        ("1.05", "-1", "above 0"),
        ("1.05", "'n'", "above 0"),
        (
            "agrees_with = 'computed'\nfail",
            "at_most = 1\nfail",
            "does not take this key",
        ),
        (
            "expect =",
            "metric = 'rounds'\nexpect =",
            "does not take this key",
        ),
        ("'above'", "'at-most'", "only the time's tail"),
        ("x = 'rounds'", "x = 'energy_max'", "only the time's tail"),
        ("computed = true", "", "needs `computed = true`"),
        ("2^-30", "30", "below 1"),
    ] {
        let error = fixture.load(&SEPARATION.replace(right, wrong)).err();
        assert_has(&error.expect(wrong).to_string(), &["claim.toml:", words]);
    }
}
